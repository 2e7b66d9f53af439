"""95 % intervals around an optimum, whichever optimizer found it.

An interval holds the values of one parameter for which the others can be set so that the misfit
rises by less than q^2, with q from `noise.allowance`. Where the misfit proves to be quadratic that
is the usual linear interval. Elsewhere the valley is followed, re-fitting at every step.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.optimize.least_squares import descend, scout, settle
from slugcorr.optimize.noise import allowance
from slugcorr.optimize.problem import Optimum, Problem

#: A trial end of an interval is accepted if sqrt(rise) / q is within this of one.
CLOSE_ENOUGH = 0.07
FIRST_STEP = 0.3  # decades, at the most
MAX_STEPS = 15
REFIT_ITERATIONS = 20

#: A re-fit ends when it expects to gain less than this share of q^2. That moves an end by 0.1 %.
REFIT_SHARE = 0.002


@dataclass(frozen=True, eq=False)
class Intervals:
    """`low` and `high` in log10, with the correlations of the parameters and of the residuals.

    `beaten` says that a clearly lower misfit was met, so the optimum is not the true one.
    """

    low: Floats
    high: Floats
    correlation: Floats
    autocorrelation: float
    beaten: bool


def unit_covariance(jacobian: Floats) -> Floats:
    """(J'J)^-1. A direction that J cannot see gets a huge variance, never zero."""
    count, size = jacobian.shape
    padded = np.vstack([jacobian, np.zeros((max(size - count, 0), size))])
    _, singular, directions = np.linalg.svd(padded, full_matrices=False)
    singular = np.maximum(singular, max(1e-10 * singular[0], 1e-100))
    return (directions.T / singular**2) @ directions


@dataclass
class _Valley:
    """The points met so far, each with its misfit, and the means to find more."""

    problem: Problem
    optimum: Optimum
    met: list[tuple[Floats, float]] = field(default_factory=list)

    def height(self, misfit: float, q: float) -> float:
        """sqrt(rise in misfit) / q, which is one at the end of an interval."""
        return math.sqrt(max(misfit - self.optimum.misfit, 0.0)) / q

    def refit(self, guess: Floats, held: int, q: float) -> tuple[Floats, float]:
        """The best point that shares its parameter `held` with `guess`."""
        whole = self.problem
        if whole.size == 1:
            return guess, whole.misfit(guess)
        others, x = np.arange(whole.size) != held, guess.copy()

        def residuals(y: Floats) -> Floats:
            x[others] = y
            return whole.residuals(x)

        def derivatives(y: Floats) -> Floats:
            x[others] = y
            return whole.jacobian(x)[:, others]

        exact = derivatives if whole.derivatives else None
        bounds = whole.lower[others], whole.upper[others]
        rest = Problem(residuals, *bounds, guess, exact, whole.step, whole.simple)
        if whole.simple:
            tolerance = REFIT_SHARE * q**2 / (self.optimum.misfit + q**2)
            found = descend(rest, guess[others], tolerance, REFIT_ITERATIONS)
        else:
            found = settle(rest, guess[others], 2e-3, REFIT_ITERATIONS)
        x[others] = found.x
        return x, found.misfit

    def end(self, i: int, sign: int, q: float, covariance: Floats) -> float:
        """Where parameter `i`, going down (`sign` -1) or up, leaves its interval."""
        problem, centre = self.problem, self.optimum.x
        bound = problem.upper[i] if sign > 0 else problem.lower[i]
        tangent, half = covariance[i] / covariance[i, i], q * math.sqrt(covariance[i, i])
        inside, level = max(
            ((x, self.height(misfit, q)) for x, misfit in self.met),
            key=lambda point: sign * point[0][i] if point[1] < 1 else -np.inf,
        )
        linear = centre + sign * half * tangent
        if sign * (linear[i] - inside[i]) > 0 and (linear == problem.clip(linear)).all():
            height = self.height(problem.misfit(linear), q)
            if abs(height - 1) < CLOSE_ENOUGH:
                return float(centre[i] + sign * half / height)

        step, outside = min(half, FIRST_STEP), None
        for _ in range(MAX_STEPS):
            step = min(step, abs(bound - inside[i]))
            if step < max(1e-5 * min(half, 1.0), 1e-12):
                break
            x, misfit = self.refit(problem.clip(inside + sign * step * tangent), i, q)
            self.met.append((x, misfit))
            height = self.height(misfit, q)
            if abs(height - 1) < CLOSE_ENOUGH:
                return float(x[i] + sign * step * (1 - height) / max(height - level, 0.5))
            if height < 1:
                tangent, slope = (x - inside) / (x[i] - inside[i]), (height - level) / step
                inside, level = x, height
            else:
                outside = x[i], height
            if outside is None:
                step = min(2.5 * step, (1 - level) / max(slope, 1e-9))
            else:
                fraction = (1 - level) / (outside[1] - level)
                step = abs(outside[0] - inside[i]) * min(max(fraction, 0.25), 0.9)
        if half < 1e-9:  # an exact fit: the interval is below the rounding of x
            return float(linear[i])
        return float(bound if outside is None else outside[0])  # unsure: the wider answer


def intervals(
    problem: Problem, optimum: Optimum, sizes: Sequence[int], wanted: int | None = None
) -> Intervals:
    """The intervals of all parameters, or of the first `wanted`; the others' are not traced.

    `sizes` are the lengths of the series of residuals.
    """
    residuals = problem.residuals(optimum.x)
    jacobian = problem.jacobian(optimum.x, residuals)
    q, autocorrelation = allowance(jacobian, residuals, sizes)
    covariance = unit_covariance(jacobian)
    rivals = optimum.rivals if optimum.rivals is not None else [end.x for end in scout(problem)]
    valley = _Valley(problem, optimum, [(optimum.x, optimum.misfit)])
    valley.met.extend((x, problem.misfit(x)) for x in rivals)

    low, high = optimum.x.copy(), optimum.x.copy()
    for sign, ends in ((-1, low), (1, high)):
        for i in range(problem.size if wanted is None else wanted):
            ends[i] = valley.end(i, sign, q[i], covariance)
    points, misfits = map(np.array, zip(*valley.met, strict=True))
    within = misfits[:, None] - optimum.misfit <= q**2  # one walk may show another to be short
    spread = np.sqrt(np.diag(covariance))
    return Intervals(
        low=problem.clip(np.minimum(low, np.where(within, points, np.inf).min(axis=0))),
        high=problem.clip(np.maximum(high, np.where(within, points, -np.inf).max(axis=0))),
        correlation=covariance / np.outer(spread, spread),
        autocorrelation=autocorrelation,
        beaten=bool(optimum.misfit - misfits.min() > max(0.25 * q.min() ** 2, 1e-12)),
    )
