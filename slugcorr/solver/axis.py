"""One graded direction of the grid.

Near a focus x_i, where the flow is singular, cells have size s_i, and away from it they grow
geometrically:

    size(x) = min over i of (s_i + growth |x - x_i|),      xi(x) = integral of dx / size(x).

Faces are evenly spaced in xi. Each node lies midway between its faces *in xi*, not in x. The
steps between nodes are then the geometric means of the cells' widths, which cancels the leading
error of a stretched grid (Ingerman, Druskin and Knizhnerman, 2000).
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from slugcorr.core.arrays import Floats, Integers
from slugcorr.core.well import SAME_DEPTH


@dataclass(frozen=True, eq=False)
class Axis:
    """The n + 1 `faces` and n `nodes` of a row of cells, in m."""

    faces: Floats
    nodes: Floats

    @property
    def widths(self) -> Floats:
        """Of the cells."""
        return np.diff(self.faces)

    def overlap(self, edges: Floats) -> Floats:
        """The length that each cell (row) shares with each interval between `edges` (column)."""
        low = np.maximum(self.faces[:-1, None], edges[:-1])
        high = np.minimum(self.faces[1:, None], edges[1:])
        return np.maximum(high - low, 0.0)


class Grading:
    """The map between x and xi for `foci` of (position, cell size), on [low, high].

    Cells grow by the factor exp(growth) from one to the next.
    """

    def __init__(
        self, foci: Iterable[tuple[float, float]], growth: float, low: float, high: float
    ) -> None:
        at, size = np.array(sorted([(low, np.inf), *foci, (high, np.inf)])).T
        # The size is piecewise linear: it has a valley at each focus and a ridge between two.
        from_left = np.minimum.accumulate(size - growth * at) + growth * at
        from_right = np.minimum.accumulate((size + growth * at)[::-1])[::-1] - growth * at
        size = np.minimum(size, np.minimum(from_left, from_right))
        ridges = np.clip((at[:-1] + at[1:] + np.diff(size) / growth) / 2, at[:-1], at[1:])
        between = np.arange(1, at.size)
        self._knots = np.insert(at, between, ridges)
        self._sizes = np.insert(size, between, size[:-1] + growth * (ridges - at[:-1]))
        self._slopes = np.resize([growth, -growth], self._knots.size - 1)
        steps = np.abs(np.diff(np.log(self._sizes))) / growth
        self._xi = np.concatenate([[0.0], np.cumsum(steps)])

    def _piece(self, knots: Floats, values: Floats) -> Integers:
        return np.clip(np.searchsorted(knots, values, "right") - 1, 0, self._slopes.size - 1)

    def xi(self, x: Floats) -> Floats:
        """The number of cells, as a real number, from `low` to `x`."""
        i = self._piece(self._knots, x)
        slope = self._slopes[i]
        return self._xi[i] + np.log1p(slope * (x - self._knots[i]) / self._sizes[i]) / slope

    def x(self, xi: Floats) -> Floats:
        """The inverse of `xi`."""
        i = self._piece(self._xi, xi)
        slope = self._slopes[i]
        return self._knots[i] + self._sizes[i] * np.expm1(slope * (xi - self._xi[i])) / slope

    def axis(self, breaks: Iterable[float], refinement: float = 1.0) -> Axis:
        """Cells with a face on every one of `breaks`, and `refinement` of them per unit of xi."""
        fixed = np.sort(np.fromiter(breaks, float))
        fixed = fixed[np.diff(fixed, prepend=-np.inf) > SAME_DEPTH]
        ends = self.xi(fixed)
        # The small allowance keeps rounding, as from a shift of datum, from changing a count.
        counts = np.maximum(np.ceil(np.diff(ends) * refinement - 1e-4), 1).astype(int)
        first = np.concatenate([[0], np.cumsum(counts)])
        points = self.x(np.interp(np.arange(2 * first[-1] + 1) / 2, first, ends))
        points[2 * first] = fixed
        return Axis(faces=points[::2], nodes=points[1::2])
