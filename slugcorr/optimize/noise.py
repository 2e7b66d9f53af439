"""How far least-squares intervals must widen for residuals that are correlated in time.

The errors of each series are taken to be AR(1), with correlation rho from one reading to the
next. For the estimator G = (J'J)^-1 J', a parameter's variance is then s^2 G R(rho) G'. A fit
absorbs the slow part of the noise, so the residuals' own correlation understates rho. Each rho
is therefore weighted by its restricted likelihood, which allows for that, and the interval is the
95 % point of the resulting mixture of Student's t distributions.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import stdtr, stdtrit

from slugcorr.core.arrays import Floats

CONFIDENCE = 0.95
EXACT_FIT = 1e-20  # a smaller sum of squares is rounding
NEWTON_STEPS, LAST_STEP = 50, 3e-3  # at most; and the relative step that leaves an error near 1e-5

#: The correlations tried, and their prior: half on white noise, the rest even in asin(rho).
RHO = np.sin(np.linspace(0, np.arcsin(0.99), 25))
PRIOR = np.append(0.5, np.full(RHO.size - 1, 0.5 / (RHO.size - 1)))


def _restricted_likelihood(
    basis: Floats, residuals: Floats, cuts: Sequence[int]
) -> tuple[Floats, Floats]:
    """For each of RHO: its log likelihood, and the variance of one reading."""
    count, rank = basis.shape
    series = np.split(np.column_stack([basis, residuals]), cuts)
    rho = RHO[:, None, None]
    gram = np.zeros((RHO.size, rank + 1, rank + 1))
    for z in series:  # of the whitened columns, z[t] - rho z[t-1]
        lagged, first = z[1:].T @ z[:-1], np.outer(z[0], z[0])
        gram += z.T @ z - rho * (lagged + lagged.T) + rho**2 * (z[:-1].T @ z[:-1] - first)
    normal, cross = gram[:, :-1, :-1], gram[:, :-1, -1:]
    explained = (cross * np.linalg.solve(normal, cross)).sum(axis=(1, 2))
    unexplained = np.maximum(gram[:, -1, -1] - explained, EXACT_FIT)
    twice = (
        len(series) * np.log(1 - RHO**2)
        - np.linalg.slogdet(normal)[1]
        - (count - rank) * np.log(unexplained)
    )
    return twice / 2, unexplained / (count - rank) / (1 - RHO**2)


def _inflation(estimator: Floats, cuts: Sequence[int]) -> Floats:
    """G R G' over G G', for each of RHO (rows) and each parameter (columns)."""
    total = np.zeros((RHO.size, estimator.shape[1]))
    for weights in np.split(estimator, cuts):
        count = len(weights)
        power = np.abs(np.fft.rfft(weights, 2 * count, axis=0)) ** 2
        lagged = np.fft.irfft(power, axis=0)[:count]
        total += 2 * RHO[:, None] ** np.arange(count) @ lagged - lagged[0]
    return np.divide(total, total[0], out=np.ones_like(total), where=total[0] > 0)


def _mixture_point(weights: Floats, scales: Floats, freedom: int) -> Floats:
    """For each column of `scales`, the q within which the mixture of scaled t holds CONFIDENCE.

    It is never below that of the first row, white noise. The distribution function is concave
    there, so Newton's method climbs from that start to the answer without passing it.
    """
    point, power = (1 + CONFIDENCE) / 2, (freedom + 1) / 2
    peak = math.exp(math.lgamma(power) - math.lgamma(freedom / 2)) / math.sqrt(math.pi * freedom)
    q = stdtrit(freedom, point) * scales[0]
    for _ in range(NEWTON_STEPS):
        t = q / scales
        density = weights @ (peak * (1 + t**2 / freedom) ** -power / scales)
        step = np.maximum(point - weights @ stdtr(freedom, t), 0.0) / np.maximum(density, 1e-300)
        q = q + step
        if (step < LAST_STEP * q).all():
            break
    return q


def allowance(jacobian: Floats, residuals: Floats, sizes: Sequence[int]) -> tuple[Floats, float]:
    """For each parameter, the q whose interval is where the misfit rises by less than q^2.

    `sizes` are the lengths of the series that make up `residuals`. For white noise, q is
    Student's t times the standard error of estimate. The likeliest mean rho is returned too.
    """
    cuts = np.cumsum(sizes)[:-1].tolist()
    basis, singular, directions = np.linalg.svd(jacobian, full_matrices=False)
    freedom = residuals.size - singular.size
    likelihood, variance = _restricted_likelihood(basis, residuals, cuts)
    weights = PRIOR * np.exp(likelihood - likelihood.max())
    weights /= weights.sum()

    relative = np.maximum(singular / max(singular[0], 1e-300), 1e-10)
    scales = np.sqrt(variance[:, None] * _inflation(basis / relative @ directions, cuts))
    return _mixture_point(weights, scales, freedom), float(weights @ RHO)
