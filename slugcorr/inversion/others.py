"""Each test as the other tests predict it: the one check that a real borehole allows.

In the linear problem nothing need be solved again. Without test i, what it would read has the mean
and the variance

    base + (S w)_i - w_i / S^-1_ii,        1 / S^-1_ii - R_ii.

Each kind of ground and each scatter is weighted by its evidence without that test. The test still
has a hand in the point about which the problem is made linear.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.inversion.means import Spread
from slugcorr.inversion.mixtures import LIMITS, gaussian_quantile, normalised
from slugcorr.inversion.tangent import Solution

LEAST_VARIANCE = 1e-8  # rounding can leave less, or none, beside a bound that is easily met


class Forecast(NamedTuple):
    """The `mean` and `sd` of each test's log10 K, and the ln `evidence` of the others."""

    mean: Floats
    sd: Floats
    evidence: Floats


def forecast(one: Solution, evidence: float) -> Forecast:
    """From a solution that has this ln `evidence` with all the tests."""
    total = 1 / np.diag(one.inverse)
    variance = np.maximum(total - one.sigma**2, LEAST_VARIANCE)
    drawn = one.weights * variance  # towards itself, by each test
    cost = one.weights * drawn + np.log(total / one.sigma**2)
    own = one.errors.costs(one.predicted) + cost / 2
    return Forecast(one.predicted - drawn, np.sqrt(variance + one.errors.sigma**2), evidence + own)


def from_others(forecasts: Sequence[Forecast]) -> Spread:
    """The median of the mixture, and the limits within which the test should read."""
    means, sds, evidence = np.swapaxes(forecasts, 0, 1)
    weights = normalised(evidence)
    return Spread(*(gaussian_quantile(means, sds, weights, level) for level in (0.5, *LIMITS)))
