"""The inversion made linear about one point, where it can be solved for any errors of the tests.

With the Jacobian J at the point, and a prior of covariance C, the tests read `base` + g, where g
is Gaussian with the covariance A = J C J', plus that of any bias of the tubes. For Gaussian tests
d of variances R,

    S = A + R,        w = S^-1 (d - base),        g = A w,
    -ln evidence = the tests' cost + w' A w / 2 + ln det(S R^-1) / 2.

An unknown scatter is learned from that evidence, as variance components are: by Newton's steps in
u = ln scatter, with the average information for the curvature. The answer is then averaged over
u by Gauss-Hermite quadrature, so that it allows for what is not known of the scatter.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.linalg import cho_solve, cholesky

from slugcorr.core.arrays import Floats
from slugcorr.inversion.errors import OUTLIER, Errors

LONGEST_STEP = 1.0  # in ln scatter
TOLERANCE = 0.03  # in ln evidence; a step that promises less is not taken
SETTLED = 0.15  # a ln scatter whose standard deviation is less is taken as known
NODES = 3  # of the quadrature, for each scatter
REWEIGHTINGS = 2  # of the robust errors, at each node


@dataclass(frozen=True, eq=False)
class Solution:
    """The linear problem's answer for some `errors`, whose Gaussian stand-ins have `sigma`.

    `factor` is Cholesky's of S, `weights` is w, and the tests would read `predicted`.
    """

    errors: Errors
    sigma: Floats
    factor: Floats
    weights: Floats
    predicted: Floats

    @cached_property
    def inverse(self) -> Floats:
        """Of S."""
        return cho_solve((self.factor, True), np.eye(self.sigma.size), check_finite=False)

    @property
    def occam(self) -> float:
        """What the evidence is charged for the freedom of the ground, and an unusual scatter."""
        unusual = self.errors.unusual
        return float(np.log(np.diag(self.factor) / self.sigma).sum() + unusual @ unusual / 2)

    @cached_property
    def misses(self) -> tuple[Floats, Floats]:
        """Each test's residual in standard errors, and the part of it that the fit leaves free."""
        errors = self.errors
        z = (errors.measured - self.predicted) / errors.sigma
        z = np.where(errors.side * z > 0, 0.0, z)  # a bound that is met has no residual
        return z, self.sigma**2 * np.diag(self.inverse)

    @cached_property
    def misfit_ratio(self) -> float:
        """The tests' scatter over their errors: of those that were given one, if any were."""
        (z, free), given = self.misses, self.errors.given
        counted = given | (not given.any())
        squares = np.minimum(z**2, 2 * OUTLIER * abs(z)) @ counted
        return math.sqrt(squares / max(free @ (counted & (self.errors.side == 0)), 1.0))

    def variance(self, before: Floats, cross: Floats, gain: Floats) -> Floats:
        """Of quantities (rows) with the prior variance `before`, and covariance `cross` with g.

        `gain` is `cross` S^-1. Where the tests scatter more than the user said, their part of the
        variance is widened to match, and the prior's part is not.
        """
        more = max(self.misfit_ratio**2 - 1, 0.0) * self.sigma**2 * self.errors.given
        return before - np.einsum("ij,ij->i", gain, cross - gain * more)

    @cached_property
    def slopes(self) -> tuple[Floats, Floats]:
        """The gradient of ln evidence by u, and its curvature with the sign changed."""
        errors = self.errors
        parts = errors.members * (errors.scatter[:, None] / errors.sigma) ** 2  # d ln sigma / du
        leverage = 1 - self.sigma**2 * np.diag(self.inverse)
        each = (errors.measured - self.predicted) * self.weights + leverage - (errors.side == 0)
        gradient = parts @ each - errors.unusual / errors.doubt
        pulls = parts * self.sigma**2 * self.weights
        return gradient, 2 * pulls @ self.inverse @ pulls.T + np.diag(errors.doubt**-2)

    def _newton(self) -> Floats:
        gradient, curvature = self.slopes
        return np.linalg.solve(curvature, gradient).clip(-LONGEST_STEP, LONGEST_STEP)

    def learned(self) -> tuple[Floats, Floats]:
        """The most probable u, and its variance."""
        return np.log(self.errors.scatter) + self._newton(), np.diag(np.linalg.inv(self.slopes[1]))

    def improved(self) -> tuple[Errors, float] | None:
        """The errors after a step in u, and the gain that it promises, if that is worth having."""
        if not self.errors.methods:
            return None
        step = self._newton()
        scatter, gain = self.errors.scatter * np.exp(step), float(self.slopes[0] @ step) / 2
        return (replace(self.errors, scatter=scatter), gain) if gain > TOLERANCE else None


@dataclass(frozen=True, eq=False)
class Tangent:
    """What the tests would read at the prior's mean (`base`), and their covariance A (`spread`)."""

    base: Floats
    spread: Floats

    def solve(self, errors: Errors, predicted: Floats, robust: bool = True) -> Solution:
        """With the Gaussian stand-ins that the errors have where the tests read `predicted`."""
        residuals, sigma = errors.gaussian(predicted, robust)
        factor = cholesky(self.spread + np.diag(sigma**2), lower=True, check_finite=False)
        weights = cho_solve((factor, True), residuals + predicted - self.base, check_finite=False)
        return Solution(errors, sigma, factor, weights, self.base + self.spread @ weights)

    def evidence(self, one: Solution) -> float:
        """Its logarithm, for one value of u."""
        prior = float(one.weights @ (one.predicted - self.base)) / 2
        return -one.errors.cost(one.predicted) - prior - one.occam

    def about(self, best: Solution) -> Iterator[tuple[Solution, float]]:
        """The quadrature around the `best` u. With no unknown scatter it has that one node.

        Beside each solution is ln of its part of the evidence, over the evidence at the best u.
        """
        errors, peak = best.errors, self.evidence(best)
        precisions, axes = np.linalg.eigh(best.slopes[1])
        widths = precisions**-0.5
        rules = [zip(*hermegauss(NODES if sd > SETTLED else 1), strict=True) for sd in widths]
        for node in product(*rules):
            z, weights = np.reshape(node, (-1, 2)).T
            moved, one = replace(errors, scatter=errors.scatter * np.exp(axes @ (widths * z))), best
            for _ in range(REWEIGHTINGS if z.any() else 0):
                one = self.solve(moved, one.predicted)
            volume = float(np.log(weights * widths / errors.doubt).sum() + z @ z / 2)
            yield one, volume + self.evidence(one) - peak
