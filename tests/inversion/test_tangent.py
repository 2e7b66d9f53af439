"""The linear problem, against the same sums done by brute force."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.special import logsumexp

from slugcorr import Measurement
from slugcorr.inversion import errors as likelihood
from slugcorr.inversion.others import forecast
from slugcorr.inversion.tangent import Tangent


@pytest.fixture(autouse=True, scope="module")
def gaussian():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(likelihood, "OUTLIER", 1e9)
        yield


def problem(seed, sigmas):
    """Three pairs of repeats, which scatter by 0.3."""
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(3, 5)).repeat(2, axis=0)
    read = rng.normal(rows @ rng.normal(size=5), 0.3)
    tests = [
        Measurement("screen", i // 2, i // 2 + 1, 10 ** (x / 3 - 6)) for i, x in enumerate(read)
    ]
    errors = replace(likelihood.errors_of(tests, sigmas), measured=read)
    return Tangent(np.zeros(6), rows @ rows.T), errors


def log_density(tangent, errors, kept=slice(None)):
    covariance = (tangent.spread + np.diag(errors.sigma**2))[kept][:, kept]
    values = errors.measured[kept]
    return (
        stats.multivariate_normal(cov=covariance).logpdf(values)
        + values.size * np.log(2 * np.pi) / 2
    )


@given(st.integers(0, 999), st.integers(0, 5))
def test_a_test_is_predicted_as_by_leaving_it_out(seed, i):
    tangent, errors = problem(seed, {"piezometer": 0.2})
    one, rest = tangent.solve(errors, errors.measured), np.arange(6) != i
    assert tangent.evidence(one) == pytest.approx(log_density(tangent, errors))
    total = tangent.spread + np.diag(errors.sigma**2)
    gain = np.linalg.solve(total[rest][:, rest], total[i, rest])
    mean, sd, evidence = (part[i] for part in forecast(one, tangent.evidence(one)))
    assert mean == pytest.approx(gain @ errors.measured[rest])
    assert sd**2 == pytest.approx(total[i, i] - gain @ total[i, rest])
    assert evidence == pytest.approx(log_density(tangent, errors, rest))


@pytest.mark.parametrize("seed", range(5))
def test_the_scatter_is_averaged_over_as_a_fine_grid_would(seed):
    tangent, errors = problem(seed, {})
    grid = np.log(0.1) + np.linspace(-4, 4, 400)
    exact = [log_density(tangent, replace(errors, scatter=np.exp([u]))) for u in grid]
    exact += stats.norm.logpdf(grid, np.log(0.1), 0.7) + np.log(grid[1] - grid[0])
    best = tangent.solve(errors, errors.measured)
    for _ in range(10):
        best = tangent.solve((best.improved() or [best.errors])[0], errors.measured)
    nodes = list(tangent.about(best))
    found = np.array([tangent.evidence(best) + share for _, share in nodes])
    u = np.log([one.errors.scatter[0] for one, _ in nodes])
    assert logsumexp(found) - np.log(2 * np.pi) / 2 == pytest.approx(logsumexp(exact), abs=0.05)
    mean = np.exp(exact - logsumexp(exact)) @ grid
    assert np.exp(found - logsumexp(found)) @ u == pytest.approx(mean, abs=0.05)
