"""The most probable K of every cell under each kind of ground, and the weight of each kind.

For a prior with mean m and covariance C, the search minimises

    the tests' cost + (x - m)' C^-1 (x - m) / 2,        x = log10 K,

by Gauss-Newton steps in the space of the data. With the Jacobian J, the residuals r and their
variances R, the linearised problem has its minimum at

    x = m + C J' S^-1 (r + J (x - m)),        S = J C J' + R.

Laplace's approximation then gives the evidence for the kind:
-ln evidence = the minimum + ln det(S R^-1) / 2.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, cholesky

from slugcorr.core.arrays import Floats, Progress, no_progress
from slugcorr.inversion.errors import Errors
from slugcorr.inversion.forward import SolverForward
from slugcorr.inversion.priors import Prior

PLAIN_STEPS = 2  # before any tube may be set aside, the fit tries to honour it
MOST_STEPS = 60
LONGEST_STEP = 1.5  # decades, in any cell
SHORTEST_STEP = 1 / 64  # of the Gauss-Newton step
#: The search ends when a whole step promises to lower the cost by less than this, for each test.
TOLERANCE = 2e-4
#: A prior is dropped once it trails the best by this margin in ln evidence, after it is credited
#: with this many times the gain that its next step predicts.
EVIDENCE_MARGIN, GAIN_ALLOWANCE = 7.0, 3.0


@dataclass(frozen=True, eq=False)
class Point:
    """x = m + C `dual`, with the tests `predicted` there and their `jacobian`."""

    x: Floats
    dual: Floats
    predicted: Floats
    jacobian: sparse.csr_array


class ModeSearch:
    """The search under one prior, which can be advanced a step at a time."""

    def __init__(self, prior: Prior, forward: SolverForward, errors: Errors, start: Point) -> None:
        self.prior, self._forward, self.errors = prior, forward, errors
        self.point, self._mean = start, start.x
        self.steps, self.solves, self.converged = 0, 0, False
        self._plan()

    @property
    def _robust(self) -> bool:
        return self.steps >= PLAIN_STEPS

    def cost(self, point: Point) -> float:
        """The objective at a point."""
        prior = float(point.dual @ (point.x - self._mean)) / 2
        return self.errors.cost(point.predicted, self._robust) + prior

    def linearise(self) -> tuple[Floats, Floats, Floats]:
        """At the present point: r, the square root of R, and the Cholesky factor of S."""
        residuals, sigma = self.errors.gaussian(self.point.predicted, self._robust)
        spread = self.prior.projected(self.point.jacobian)
        spread[np.diag_indices_from(spread)] += sigma**2
        return residuals, sigma, cholesky(spread, lower=True, check_finite=False)

    def _plan(self) -> None:
        """Find the next step, the fall in cost that it promises, and the evidence so far."""
        point, (residuals, sigma, factor) = self.point, self.linearise()
        data = residuals + point.jacobian @ (point.x - self._mean)
        weights = cho_solve((factor, True), data, check_finite=False)
        dual = point.jacobian.T @ weights
        self._move = self._mean + self.prior.times(dual[:, None])[:, 0] - point.x
        self._dual_move = dual - point.dual
        change = point.jacobian @ self._move / sigma
        self.promise = float(change @ change + self._move @ self._dual_move) / 2
        occam = float(np.log(np.diag(factor) / sigma).sum())
        self.evidence = math.log(self.prior.kind.odds) - self.cost(point) - occam
        self.converged = self._robust and self.promise < TOLERANCE * sigma.size

    def advance(self) -> None:
        """Take the planned step, or as much of it as lowers the cost."""
        point, before = self.point, self.cost(self.point)
        part = LONGEST_STEP / max(abs(self._move).max(), LONGEST_STEP) if self.steps else 1.0
        while True:
            x = point.x + part * self._move
            trial = Point(x, point.dual + part * self._dual_move, *self._forward.solve(x))
            self.solves += 1
            # The cost along the step is a parabola with a known slope at the start.
            fall, slope = before - self.cost(trial), 2 * self.promise * part
            if fall > 0.1 * slope or part < SHORTEST_STEP or not slope:
                break
            part *= max(slope / (2 * (slope - fall)), 0.2)
        self.point, self.steps = trial, self.steps + 1
        self._plan()


def explore(
    priors: Sequence[Prior],
    forward: SolverForward,
    errors: Errors,
    progress: Progress = no_progress,
) -> tuple[list[ModeSearch], int]:
    """The searches of the kinds that stay in the running, best first, and the solves in all."""
    size = priors[0].variance.size
    unit, jacobian = forward.solve(np.zeros(size))
    mean = float(np.median(errors.measured - unit))
    start = Point(np.full(size, mean), np.zeros(size), unit + mean, jacobian)
    running = everyone = [ModeSearch(prior, forward, errors, start) for prior in priors]
    for _ in range(MOST_STEPS):
        for search in running:
            if not search.converged:
                search.advance()
                progress("Solves of the borehole", sum(one.solves for one in everyone), None)
        if min(search.steps for search in running) >= PLAIN_STEPS:
            best = max(search.evidence for search in running)
            least = best - EVIDENCE_MARGIN
            running = [s for s in running if s.evidence + GAIN_ALLOWANCE * s.promise > least]
        if all(search.converged for search in running):
            break
    running.sort(key=lambda search: -search.evidence)
    return running, 1 + sum(search.solves for search in everyone)
