"""Numerical inversion of Laplace transforms, and Bessel functions that survive its arguments."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ive, kve

from slugcorr.core.arrays import Complexes, Floats

#: ln of the reduction in error that the contour is sized for: about 1e-9.
DIGITS = 21.0

#: Beyond this modulus SciPy's complex Bessel functions give NaN; their leading term is exact here.
HUGE = 1e8

STEHFEST_TERMS = 12

_ANGLES = np.linspace(np.pi / 4, np.pi / 2, 40)[1:-1]  # of the hyperbola, among which one is chosen


@dataclass(frozen=True, eq=False)
class Contour:
    """Nodes `p` at which to evaluate a transform, and the weights that give f at each time."""

    p: Complexes
    weights: Complexes
    at_start: Floats

    def invert(self, transform: Complexes, initial: float) -> Floats:
        """f at the contour's times, from F at its nodes and the value f(0)."""
        return (self.weights @ transform).imag + initial * self.at_start

    def invert_with_slopes(self, transforms: list[Complexes], initial: float) -> Floats:
        """A row for f, and one for each of its derivatives by a parameter, which start at zero."""
        rows = (np.array(transforms) @ self.weights.T).imag
        rows[0] += initial * self.at_start
        return rows


def contour(times: Floats) -> Contour:
    """One hyperbola for all `times`, for transforms singular only on the negative real axis.

        f(t) = h / (2 pi i) sum of exp(p t) F(p) p'(u),   p(u) = mu (1 + sin(iu - a)),   u = k h

    with the a, h and mu of Weideman and Trefethen (2007). Nodes grow with ln of the span.

    >>> path = contour(np.array([0.0, 1.0, 2.0]))
    >>> path.invert(1 / (path.p + 1), initial=1.0).round(6).tolist()
    [1.0, 0.367879, 0.135335]
    """
    later = times[times > 0] if (times > 0).any() else np.ones(1)
    last, span = later.max(), later.max() / later.min()
    a = _ANGLES
    reach = np.arccosh(((np.pi - 2 * a) * span + 4 * a - np.pi) / ((4 * a - np.pi) * np.sin(a)))
    rate = np.pi * (np.pi - 2 * a) / reach
    best = rate.argmax()
    count = math.ceil(DIGITS / rate[best])
    step = reach[best] / count
    mu = np.pi * (4 * a[best] - np.pi) / (step * last)
    angle = 1j * step * np.arange(count + 1) - a[best]
    p, slope = mu * (1 + np.sin(angle)), 1j * mu * np.cos(angle)
    slope[0] /= 2  # the lower half of the contour is the conjugate of the upper
    weights = np.exp(np.outer(times, p)) * (step / np.pi * slope) * (times > 0)[:, None]
    return Contour(p, weights, (times <= 0).astype(float))


@cache
def stehfest_weights() -> Floats:
    """V_j of Stehfest (1970): f(t) = ln 2 / t sum of V_j F(j ln 2 / t)."""
    half, factorial = STEHFEST_TERMS // 2, math.factorial
    return np.array(
        [
            (-1) ** (j + half)
            * sum(
                i**half * factorial(2 * i)
                / math.prod(map(factorial, (half - i, i, i - 1, j - i, 2 * i - j)))
                for i in range((j + 1) // 2, min(j, half) + 1)
            )
            for j in range(1, STEHFEST_TERMS + 1)
        ]
    )  # fmt: skip


def scaled_k(order: int, z: Complexes) -> Complexes:
    """K(z) exp(z)."""
    value = kve(order, z)
    huge = abs(z) > HUGE
    return np.where(huge, np.sqrt(np.pi / (2 * z)), value) if np.count_nonzero(huge) else value


def scaled_i(order: int, z: Complexes) -> Complexes:
    """I(z) exp(-z), for Re z > 0."""
    value = ive(order, z) * np.exp(-1j * z.imag)
    return np.where(abs(z) > HUGE, 1 / np.sqrt(2 * np.pi * z), value)
