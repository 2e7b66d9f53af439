"""From the searches to an answer: the mean K over stretches of depth, with 95 % limits.

The mean is weighted by thickness, since that is what carries horizontal flow. Under one kind of
ground its log10 has a variance from the linearised posterior. But beds carry flow side by side.
If a stretch with the share s of a test's flow changes by d decades, the test changes by

    s f(d),        f(d) = log10(1 - s + s 10^d) / s,

which levels off as d falls. So a tight bed between permeable ones may be far tighter than the
linearised posterior says. Its density is therefore taken as the prior's Gaussian in d times the
tests' Gaussian in f(d). The kinds are then mixed by their evidence.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve

from slugcorr.core.arrays import Floats, Integers, Mask
from slugcorr.inversion.errors import OUTLIER, QUANTILE, STUDENTISED_OUTLIER
from slugcorr.inversion.posterior import ModeSearch

LN10 = math.log(10)
WIDEST = 1.5  # decades; the prior of a stretch is taken as no wider than this
NEGLIGIBLE = 1e-3  # the weight below which a kind is left out of the mixture
#: Where a density is tabulated, in standard deviations: closely near 0, and far out below.
NODES = 2 * np.sinh(np.linspace(-3.6, 1.8, 271))


@dataclass(frozen=True, eq=False)
class Spread:
    """log10 K of some stretches or cells: its best `value`, and its 95 % limits."""

    value: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Means:
    """What the tests say, over all kinds of ground.

    `open_below` marks the stretches that the tests alone would let be as tight as one likes.
    `gain` is the change in each stretch (rows) for a unit change in each test (columns).
    `misfit_ratio` is the scatter of the tests over their stated errors.
    """

    stretches: Spread
    cells: Spread
    open_below: Mask
    gain: Floats
    predicted: Floats
    disagrees: Mask
    misfit_ratio: float


def weights_of(searches: Sequence[ModeSearch]) -> Floats:
    """The probability of each search's kind of ground."""
    evidence = np.array([search.evidence for search in searches])
    odds = np.exp(evidence - evidence.max())
    return odds / odds.sum()


class _Linearised:
    """The posterior of one search, for stretches that have `lengths` (m) in each cell."""

    def __init__(self, search: ModeSearch, lengths: sparse.csr_array, sealing: Mask) -> None:
        point, prior, errors = search.point, search.prior, search.errors
        self._in_beds = prior.kind.beds != "anywhere"
        _, sigma, factor = search.linearise()
        cross = prior.times(point.jacobian.T.toarray())
        inverse = cho_solve((factor, True), np.eye(sigma.size), check_finite=False)
        cell_gain = cross @ inverse

        # A test's residual is only as large as the fit has left free: 1 - its leverage.
        free = sigma**2 * np.diag(inverse)
        z = (errors.measured - point.predicted) / errors.sigma
        self.z = np.where(errors.side * z > 0, 0.0, z)  # a bound that is met has no residual
        self.studentised = abs(self.z) / np.sqrt(free + 0.01)
        squares = np.minimum(self.z**2, 2 * OUTLIER * abs(self.z))
        self.misfit_ratio = math.sqrt(squares.sum() / max(free[errors.side == 0].sum(), 1.0))
        widened = max(self.misfit_ratio, 1.0) ** 2
        self.cell_variance = widened * (prior.variance - np.einsum("ij,ij->i", cell_gain, cross))

        flows = lengths * 10.0**point.x
        total, thickness = flows.sum(axis=1), lengths.sum(axis=1)
        self.value, parts = np.log10(total / thickness), sparse.csr_array(flows / total[:, None])
        self.gain = parts @ cell_gain
        before = np.diag(prior.projected(parts))
        self.variance = widened * (before - np.einsum("ij,ij->i", self.gain, parts @ cross))
        inside = lengths > 0
        shares = (inside @ point.jacobian.T).toarray()
        telling = np.maximum(self.gain, 0) * shares
        share = (telling * np.maximum(shares, sealing)).sum(axis=1) / np.maximum(
            telling.sum(axis=1), 1e-300
        )
        self.share = np.clip(share, 1e-6, 1 - 1e-9)
        # The resolution: the part of a change in the stretch alone that the answer would show.
        resolution = np.clip((self.gain * shares).sum(axis=1), 0, None)
        resolution = np.minimum(resolution, 1 / (1 + self.variance / WIDEST**2))
        self.from_tests, self.from_prior = np.array([resolution, 1 - resolution]) / self.variance
        self.pull = inside @ point.dual  # of the tests on d, which the prior balances at d = 0

    def density(self) -> tuple[Floats, Floats]:
        """Values of log10 K for each stretch (rows), and the probability of each."""
        d, s = np.sqrt(self.variance)[:, None] * NODES, self.share[:, None]
        f = np.logaddexp(np.log1p(-s), np.log(s) + LN10 * d) / (LN10 * s)
        cost = (self.from_tests[:, None] * f**2 + self.from_prior[:, None] * d**2) / 2
        cost += np.maximum(-self.pull, 0)[:, None] * (f - d)
        mass = np.exp(cost.min(axis=1, keepdims=True) - cost) * np.gradient(NODES)
        return self.value[:, None] + d, mass / mass.sum(axis=1, keepdims=True)

    def centre(self) -> Floats:
        """The best single value of each stretch.

        A bed is one unknown, and takes the mean of its density. Where K is gradual, the peak is
        better: the variation within cells, which raises their mean K, offsets the density's skew.
        """
        values, mass = self.density()
        return (values * mass).sum(axis=1) if self._in_beds else self.value


def _limits(fits: Sequence[_Linearised], weights: Floats) -> Floats:
    """The 2.5 and 97.5 % points of the mixture, as two rows."""
    each, masses = zip(*(fit.density() for fit in fits), strict=True)
    values = np.hstack(each)
    mass = np.hstack([one * weight for one, weight in zip(masses, weights, strict=True)])
    order = values.argsort(axis=1)
    values, mass = np.take_along_axis(values, order, 1), np.take_along_axis(mass, order, 1)
    below = mass.cumsum(axis=1) - mass / 2
    return np.array([np.interp([0.025, 0.975], *row) for row in zip(below, values, strict=True)]).T


def answer(
    searches: Sequence[ModeSearch], lengths: sparse.csr_array, under_tube: Integers
) -> Means:
    """Mix the searches, for stretches (rows) that have `lengths` (m) in each cell (columns).

    `under_tube` is the cell on which each test stands, or -1 if it is no tube. All of a tube's
    flow must pass through that cell, so its response to a stretch that holds it never levels off.
    """
    sealing = (lengths[:, np.maximum(under_tube, 0)].toarray() > 0) & (under_tube >= 0)
    weights = weights_of(searches)
    searches = [one for one, weight in zip(searches, weights, strict=True) if weight > NEGLIGIBLE]
    weights, fits = weights_of(searches), [_Linearised(one, lengths, sealing) for one in searches]

    def mean(values: list) -> Floats:
        return np.average(values, axis=0, weights=weights)

    x = mean([one.point.x for one in searches])
    between = [(one.point.x - x) ** 2 for one in searches]
    reach = QUANTILE * np.sqrt(mean([fit.cell_variance for fit in fits]) + mean(between))
    # How many standard errors the tests would move if the stretch carried no flow at all.
    objection = [np.sqrt(fit.from_tests) * -np.log10(1 - fit.share) / fit.share for fit in fits]
    return Means(
        Spread(mean([fit.centre() for fit in fits]), *_limits(fits, weights)),
        Spread(x, x - reach, x + reach),
        mean(objection) < QUANTILE,
        mean([fit.gain for fit in fits]),
        mean([one.point.predicted for one in searches]),
        (abs(mean([fit.z for fit in fits])) > OUTLIER)
        | (mean([fit.studentised for fit in fits]) > STUDENTISED_OUTLIER),
        float(mean([fit.misfit_ratio for fit in fits])),
    )
