"""The mean K over stretches of depth, with 95 % limits.

The mean is weighted by thickness, since that is what carries horizontal flow. Under one kind of
ground and one scatter, its log10 has a variance from the linearised posterior. But beds carry flow
side by side. If a stretch with the share s of a test's flow changes by d decades, the test changes
by

    s f(d),        f(d) = log10(1 - s + s 10^d) / s,

which levels off as d falls. So a tight bed between permeable ones may be far tighter than the
linearised posterior says. Its density is therefore taken as the prior's Gaussian in d times the
tests' Gaussian in f(d). The kinds and the scatters are then mixed by their evidence.

Flow cannot pass by the cell under a tube. Nor does it pass by a test's whole opening where K is
gradual, as a sampled posterior shows: the ground at its ends falls with it. There s counts as 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from slugcorr.core.arrays import Floats, Mask
from slugcorr.inversion.mixtures import tabulated_limits
from slugcorr.inversion.posterior import ModeSearch
from slugcorr.inversion.tangent import Solution

LN10 = math.log(10)
WIDEST = 1.5  # decades; the prior of a stretch is taken as no wider than this
#: Where a density is tabulated, in standard deviations: closely near 0, and far out below.
NODES = 2 * np.sinh(np.linspace(-3.6, 1.8, 181))


@dataclass(frozen=True, eq=False)
class Spread:
    """log10 K of some stretches, cells or tests: its best `value`, and its 95 % limits."""

    value: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Stretches:
    """Stretches of depth (rows), which have `lengths` (m) in each cell.

    `sealed` marks the tubes (columns) that stand on each, and `opened` the other tests whose whole
    opening it holds.
    """

    lengths: sparse.csr_array
    sealed: Mask
    opened: Mask


@dataclass(frozen=True, eq=False)
class Density:
    """Of the stretches, for one kind and one scatter: about their most probable `value`.

    The precision 1 / `variance` is split by the `resolution` into that from the tests and that from
    the prior. `pull` is that of the tests on d, which the prior balances at d = 0.
    """

    value: Floats
    variance: Floats
    share: Floats
    resolution: Floats
    pull: Floats
    in_beds: bool

    @cached_property
    def tabulated(self) -> tuple[Floats, Floats]:
        """Values of log10 K for each stretch (rows), and the probability of each."""
        sd, s, seen = (one[:, None] for one in (self.variance**0.5, self.share, self.resolution))
        d = sd * NODES
        f = np.logaddexp(np.log1p(-s), np.log(s) + LN10 * d) / (LN10 * s)
        cost = (seen * f**2 + (1 - seen) * d**2) / (2 * sd**2)
        cost += np.maximum(-self.pull, 0)[:, None] * (f - d)
        mass = np.exp(cost.min(axis=1, keepdims=True) - cost) * np.gradient(NODES)
        return self.value[:, None] + d, mass / mass.sum(axis=1, keepdims=True)

    @property
    def centre(self) -> Floats:
        """The best single value of each stretch.

        A bed is one unknown, and takes the mean of its density. Where K is gradual, the peak is
        better: the variation within cells, which raises their mean K, offsets the density's skew.
        """
        return np.multiply(*self.tabulated).sum(axis=1) if self.in_beds else self.value


class Averages:
    """The stretches, made linear about the end of a search, which is the `best` solution there.

    `shares` has the part of each test's flow (columns) that each stretch carries.
    """

    def __init__(self, search: ModeSearch, best: Solution, stretches: Stretches) -> None:
        point, prior, lengths = search.point, search.prior, stretches.lengths
        self._in_beds, self._weights = prior.kind.beds in ("tests", "strata"), best.weights
        flows = lengths * 10.0**point.x
        total = flows.sum(axis=1)
        self._value = np.log10(total / lengths.sum(axis=1))
        parts = sparse.csr_array(flows / total[:, None])
        self._before = np.diag(prior.projected(parts))
        self.cell_cross = prior.times(point.jacobian.T.toarray())
        self._cross = parts @ self.cell_cross
        self.shares = ((lengths > 0) @ point.jacobian.T).toarray()
        self._whole = stretches.sealed | (stretches.opened & (not self._in_beds))

    def gain(self, one: Solution) -> Floats:
        """The change in each stretch (rows) for a unit change in each test (columns)."""
        return self._cross @ one.inverse

    def density(self, one: Solution) -> Density:
        """For one scatter."""
        gain, shares = self.gain(one), self.shares
        variance = one.variance(self._before, self._cross, gain)
        telling = np.maximum(gain, 0) * shares
        share = (telling * np.maximum(shares, self._whole)).sum(axis=1)
        share /= np.maximum(telling.sum(axis=1), 1e-300)
        # The resolution: the part of a change in the stretch alone that the answer would show.
        resolution = np.clip((gain * shares).sum(axis=1), 0, 1 / (1 + variance / WIDEST**2))
        value = self._value + self._cross @ (one.weights - self._weights)
        share, pull = np.clip(share, 1e-6, 1 - 1e-9), shares @ one.weights
        return Density(value, variance, share, resolution, pull, self._in_beds)


def mixed(densities: Sequence[Density], weights: Floats) -> Spread:
    """Over the kinds and the scatters."""
    values, mass = np.swapaxes([one.tabulated for one in densities], 0, 1)
    limits = tabulated_limits(np.hstack(values), np.hstack(mass * weights[:, None, None]))
    return Spread(weights @ [one.centre for one in densities], *limits)
