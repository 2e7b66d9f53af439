"""The figures that `correct` and `regress` give of their own reliability."""

import numpy as np
import pytest

from slugcorr import Measurement, Profile, correct
from slugcorr.correction.regression import fit_lines


def test_the_amplification_is_what_small_errors_in_the_estimates_do_to_k():
    def corrected(estimates):
        ends = (("piezometer", 5, 6), ("tube", 5, 5), ("tube", 6, 6))
        tests = [Measurement(*end, k) for end, k in zip(ends, estimates.tolist(), strict=True)]
        return correct(Profile(tests)).layers[0]

    estimates = np.array([8.7e-6, 5.7e-6, 4.6e-6])
    layer = corrected(estimates)
    moves = [np.log(corrected(estimates * (1 + e)).k / layer.k) / 1e-6 for e in 1e-6 * np.eye(3)]
    assert layer.amplification == pytest.approx(np.linalg.norm(moves), rel=1e-3)


def test_a_regressed_line_has_the_statistics_of_least_squares():
    upper = np.linspace(-2, 2, 9)
    ratio = np.exp(upper)
    line = next(fit_lines("upper_tube", upper, np.zeros(9), ratio))
    x, y = upper[upper > 0], ratio[upper > 0]
    slope, intercept = np.polyfit(x, y, 1)
    assert (line.a, line.c) == pytest.approx((slope, intercept))
    assert line.rmse == pytest.approx(np.std(y - slope * x))
    assert line.r2 == pytest.approx(np.corrcoef(x, y)[0, 1] ** 2)
