from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from slugcorr import Measurement
from slugcorr.inversion.errors import errors_of

SIGMAS = {"piezometer": 0.1, "tube": 0.3}
TESTS = [
    Measurement("packer", 5, 6, 1e-5),
    Measurement("tube", 6, 6, 1e-5),
    Measurement("tube", 9, 9, 1e-5),
    Measurement("screen", 12, 13, 1e-5, bound="below"),
    Measurement("screen", 15, 16, 1e-5, bound="above"),
]


@pytest.mark.parametrize(
    ("index", "log_density"),
    [
        (0, lambda d: stats.norm.logpdf(d / 0.1)),
        (1, lambda d: stats.t.logpdf(d / 0.3, 3)),
        (2, lambda d: stats.norm.logpdf(d / 0.3)),
        (3, lambda d: stats.norm.logcdf(-d / 0.1)),
        (4, lambda d: stats.norm.logcdf(d / 0.1)),
    ],
)
def test_each_kind_of_test_has_its_likelihood(index, log_density):
    errors = errors_of(TESTS, SIGMAS)
    rise = errors.cost(errors.measured + 0.15 * np.eye(5)[index]) - errors.cost(errors.measured)
    assert rise == pytest.approx(log_density(0) - log_density(0.15), rel=0.01)


@pytest.mark.parametrize("miss", [-1.0, -0.1, 0.25, 1.0])
@pytest.mark.parametrize("outlier", [2.0, np.inf])
def test_the_gaussian_stand_in_pulls_as_the_cost_does(miss, outlier):
    errors = replace(errors_of(TESTS, SIGMAS), outlier=np.full(5, outlier))
    at = errors.measured + miss
    slopes = [(errors.cost(at + step) - errors.cost(at - step)) / 2e-6 for step in 1e-6 * np.eye(5)]
    residuals, sigma = errors.gaussian(at)
    assert -residuals / sigma**2 == pytest.approx(slopes, rel=1e-4, abs=1e-6)
