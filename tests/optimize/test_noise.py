"""The allowance for correlated noise, against the same statistics done with whole matrices."""

import numpy as np
import pytest
from scipy import linalg, optimize, stats

from slugcorr.optimize.intervals import intervals
from slugcorr.optimize.noise import PRIOR, RHO, allowance
from slugcorr.optimize.problem import Problem
from slugcorr.optimize.registry import minimize


@pytest.mark.parametrize(("sizes", "rho"), [([8], 0.0), ([60], 0.8), ([20, 30], 0.6)])
def test_the_allowance_is_the_95_per_cent_point_of_the_mixture(sizes, rho):
    def correlation(own):
        return linalg.block_diag(*(linalg.toeplitz(own ** np.arange(size)) for size in sizes))

    count = sum(sizes)
    jacobian = np.vander(np.linspace(0, 1, count), 3)
    estimator, contrasts = np.linalg.pinv(jacobian), linalg.null_space(jacobian.T)
    errors = np.linalg.cholesky(correlation(rho)) @ np.random.default_rng(0).normal(size=count)
    seen, freedom, weights, scales = contrasts.T @ errors, count - 3, [], []
    for own, prior in zip(RHO, PRIOR, strict=True):
        covariance = contrasts.T @ correlation(own) @ contrasts
        variance = seen @ np.linalg.solve(covariance, seen) / freedom
        weights.append(prior / np.sqrt(np.linalg.det(variance * covariance)))
        inflation = estimator[0] @ correlation(own) @ estimator[0] / (estimator[0] @ estimator[0])
        scales.append(np.sqrt(variance * inflation))
    expected = optimize.brentq(
        lambda q: np.average(stats.t.cdf(q / np.array(scales), freedom), weights=weights) - 0.975,
        1e-3,
        1e3,
    )
    assert allowance(jacobian, contrasts @ seen, sizes)[0][0] == pytest.approx(expected, rel=2e-3)


def test_the_slope_and_the_intercept_of_a_line_trade_off():
    t = np.linspace(0, 1, 30)
    y = np.random.default_rng(0).normal(1 + 2 * t, 0.05)
    problem = Problem(lambda x: x[0] + x[1] * t - y, np.full(2, -9.0), np.full(2, 9.0), np.zeros((1, 2)))  # fmt: skip
    found = intervals(problem, minimize(problem), [t.size]).correlation[0, 1]
    assert found == pytest.approx(-t.mean() / np.mean(t**2) ** 0.5, rel=1e-4)
