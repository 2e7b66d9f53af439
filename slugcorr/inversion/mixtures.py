"""Quantiles of a weighted mixture of densities, for many quantities at once."""

import numpy as np
from scipy.special import ndtr

from slugcorr.core.arrays import Floats

LIMITS = (0.025, 0.975)
HALVINGS = 30


def normalised(evidence: Floats) -> Floats:
    """Probabilities from their logarithms, down the first axis."""
    odds = np.exp(evidence - evidence.max(axis=0))
    return odds / odds.sum(axis=0)


def gaussian_quantile(means: Floats, sds: Floats, weights: Floats, level: float) -> Floats:
    """Of a mixture of Gaussians (rows), for each quantity (columns), by bisection.

    >>> gaussian_quantile(np.array([[1.0]]), np.array([[2.0]]), np.ones((1, 1)), 0.975).round(2)
    array([4.92])
    """
    low, high = (means - 3 * sds).min(axis=0), (means + 3 * sds).max(axis=0)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        under = (weights * ndtr((middle - means) / sds)).sum(axis=0) < level
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    return (low + high) / 2


def tabulated_limits(values: Floats, mass: Floats) -> Floats:
    """The 95 % limits, as two rows, of quantities (rows) that take `values` with this `mass`."""
    order = values.argsort(axis=1)
    values, mass = np.take_along_axis(values, order, 1), np.take_along_axis(mass, order, 1)
    below = mass.cumsum(axis=1) - mass / 2
    return np.array([np.interp(LIMITS, *row) for row in zip(below, values, strict=True)]).T
