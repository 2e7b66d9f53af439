import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq, least_squares

from slugcorr.optimize.least_squares import descend
from slugcorr.optimize.marquardt import marquardt
from slugcorr.optimize.noise import _mixture_point
from slugcorr.optimize.problem import Problem

TIMES = np.linspace(0, 5, 40)


def decay(seed, lower=(-3, -3, -3), upper=(3, 3, 3), simple=False):
    heads = 2 * np.exp(-0.7 * TIMES) + 0.3 + np.random.default_rng(seed).normal(0, 0.02, TIMES.size)

    def residuals(x):
        return 10 ** x[0] * np.exp(-(10 ** x[1]) * TIMES) + x[2] - heads

    bounds = np.array(lower, float), np.array(upper, float)
    return Problem(residuals, *bounds, np.zeros((1, 3)), simple=simple)


@pytest.mark.parametrize("seed", range(12))
def test_it_ends_where_scipy_does_whichever_bounds_bind(seed):
    rng = np.random.default_rng(seed)
    lower = rng.uniform(-0.8, 0.4, 3)
    problem = decay(seed, lower, lower + rng.uniform(0.2, 1.5, 3))
    start = rng.uniform(problem.lower, problem.upper)
    bounds = problem.lower, problem.upper
    other = least_squares(problem.residuals, start, bounds=bounds, ftol=1e-14, xtol=1e-14, gtol=1e-14)  # fmt: skip
    found = marquardt(problem, start, 1e-10, 100)
    assert found.converged
    assert found.misfit == pytest.approx(2 * other.cost, rel=1e-7)
    assert found.misfit == pytest.approx(problem.misfit(found.x), rel=1e-8)
    assert 10**found.x == pytest.approx(10**other.x, rel=1e-3)


def test_an_unknown_that_has_no_effect_stays_where_it_is():
    problem = Problem(lambda x: x[0] - TIMES, np.full(2, -9.0), np.full(2, 9.0), np.ones((1, 2)))
    assert marquardt(problem, np.ones(2), 1e-10, 50).x == pytest.approx([TIMES.mean(), 1])


def test_a_search_that_is_cut_short_says_so():
    start = np.array([2.0, 1.0, -2.0])
    assert not marquardt(decay(0), start, 1e-10, 2).converged
    assert not descend(decay(0, simple=True), start, 1e-10, 2).converged


@pytest.mark.parametrize("freedom", [2, 20, 5000])
@pytest.mark.parametrize("weights", [(1, 0, 0), (0.5, 0.3, 0.2), (0, 0, 1), (0.94, 0, 0.06)])
def test_the_point_of_a_mixture_of_t_distributions(freedom, weights):
    weights, scales = np.array(weights, float), np.array([1e-3, 3e-3, 0.1])
    exact = brentq(lambda q: weights @ stats.t.cdf(q / scales, freedom) - 0.975, 1e-4, 10)
    assert _mixture_point(weights, scales[:, None], freedom) == pytest.approx([exact], rel=1e-4)
