"""What the tests of a profile would read, given the K of every layer: three ways to say.

A forward model takes log10 K of each layer of a Column. It returns log10 of each test's
conventional estimate, and on request the derivatives of those by each log10 K.
"""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from slugcorr.analytic.shape_factors import shape_factor
from slugcorr.correction.table import Table, group_of
from slugcorr.model.arrays import Floats, Integers, Progress, no_progress
from slugcorr.model.errors import InputError
from slugcorr.model.formation import MAX_LAYERS
from slugcorr.model.profile import Geometry, Measurement

#: Untested ground modelled above and below the tests, in m. More changes K by under 1 %.
MARGIN = 10.0

#: A line of Sakata's can pass through zero. It is held at this estimate / K_T.
SMALLEST_RATIO = 1e-3


@dataclass(frozen=True)
class Column:
    """The layers whose K is unknown: each tested interval, each gap, and the ground beyond."""

    boundaries: tuple[float, ...]
    top_boundary: str = "closed"

    @property
    def size(self) -> int:
        """The number of layers."""
        return len(self.boundaries) - 1

    def layer_at(self, depths: Sequence[float] | Floats) -> Integers:
        """The layer just below each depth."""
        return np.searchsorted(self.boundaries, depths, "right") - 1


def make_column(tests: Sequence[Measurement], water_table: float | None) -> Column:
    """Layers between the depths of the tests. A tube within an interval does not split it."""
    intervals = np.array([(test.top, test.bottom) for test in tests])
    depths = np.unique(intervals)
    within = (intervals[:, 0] < depths[:, None]) & (depths[:, None] < intervals[:, 1])
    depths = depths[~within.any(axis=1)].tolist()
    if len(depths) > 2 * MAX_LAYERS:
        raise InputError(f"with its gaps, the profile is past the limit of {MAX_LAYERS} layers.")
    if water_table is None:  # the datum is most likely the ground surface
        top = max(depths[0] - MARGIN, 0.0) if depths[0] >= 0 else depths[0] - MARGIN
        return Column(tuple(sorted({top, *depths, depths[-1] + MARGIN})))
    for test in tests:
        if test.top < water_table or test.bottom == water_table:
            raise InputError(
                f"{test.place or 'a test'}: the {test.label} is not below the water table at "
                f"{water_table:g} m. Correct --water-table, or give only the saturated part."
            )
    return Column(tuple(sorted({water_table, *depths, depths[-1] + MARGIN})), "fixed_head")


class Forward(Protocol):
    """See the module's docstring."""

    def estimates(self, x: Floats) -> Floats: ...

    def derivatives(self, x: Floats) -> Floats: ...


class SolverForward:
    """One steady finite-volume solve for each distinct test."""

    def __init__(
        self,
        tests: Sequence[Measurement],
        column: Column,
        geometry: Geometry,
        refinement: float = 1.0,
        progress: Progress = no_progress,
    ) -> None:
        from slugcorr.solver.grid import Layout, stretch_for
        from slugcorr.solver.steady import SteadyFlow

        wells = [geometry.well(test.method, test.top, test.bottom) for test in tests]
        distinct = {well: index for index, well in enumerate(dict.fromkeys(wells))}
        self._rows = [distinct[well] for well in wells]
        self._factors = np.array([shape_factor(w, 1.0, geometry.tube_formula) for w in distinct])
        self._flows = []
        for well, index in distinct.items():
            progress("Grids", index, len(distinct))
            layout = Layout(
                well,
                column.boundaries,
                geometry.radius,
                column.top_boundary,
                stretch_for(geometry.anisotropy),
                lumped=True,
                refinement=refinement,
            )
            self._flows.append(SteadyFlow(layout, geometry.anisotropy))
        self._latest: tuple[bytes, Floats, Floats] | None = None

    def first(self, count: int) -> "SolverForward":
        """The model of the first `count` tests, on the same grids."""
        part, distinct = copy(self), max(self._rows[:count]) + 1
        part._rows, part._latest = self._rows[:count], None
        part._flows, part._factors = self._flows[:distinct], self._factors[:distinct]
        return part

    def _solve(self, x: Floats) -> tuple[bytes, Floats, Floats]:
        if self._latest is None or self._latest[0] != x.tobytes():
            conductances, shares = zip(*(flow.solve(10.0**x) for flow in self._flows), strict=True)
            estimates = np.log10(conductances / self._factors)
            self._latest = x.tobytes(), estimates[self._rows], np.array(shares)[self._rows]
        return self._latest

    def estimates(self, x: Floats) -> Floats:
        return self._solve(x)[1]

    def derivatives(self, x: Floats) -> Floats:
        return self._solve(x)[2]


#: log10(estimate / K_T) of a piezometer from (R_U, R_L), and of a tube from R_U.
Ratios = tuple[Callable[[Floats, Floats], Floats], Callable[[Floats], Floats]]


def surface_ratios(table: Table) -> Ratios:
    """Splines through a table's surfaces, continued as planes beyond their edges."""
    from scipy.interpolate import CubicSpline, RectBivariateSpline

    if table.surfaces is None:
        raise InputError(
            f"the table '{table.name}' has only lines, no response surfaces. Use "
            "--forward linear with it, or --table converged, or a table from `slugcorr regress`."
        )
    nodes, far = table.surfaces.log10_ratios, 20.0

    def continued(values: Floats) -> Floats:
        """Along the first axis, in steps of the nodes' own spacing."""
        steps = np.arange(1, far / (nodes[1] - nodes[0]))
        before = values[0] + np.multiply.outer(steps[::-1], values[0] - values[1])
        after = values[-1] + np.multiply.outer(steps, values[-1] - values[-2])
        return np.concatenate([before, values, after])

    wide = continued(nodes)
    heights = continued(continued(np.log10(table.surfaces.piezometer)).T).T
    tube = CubicSpline(wide, continued(np.log10(table.surfaces.upper_tube)))
    return RectBivariateSpline(wide, wide, heights).ev, tube


def linear_ratios(table: Table) -> Ratios:
    """A table's lines. A tube is the upper tube of the layer under it."""
    lines = {quantity: table.lines(quantity) for quantity in ("piezometer", "upper_tube")}

    def ratio(quantity: str, upper: Floats, lower: Floats) -> Floats:
        a, b, c = lines[quantity][group_of(quantity, upper, lower)].T
        return np.log10(np.maximum(a * upper + b * lower + c, SMALLEST_RATIO))

    return (
        lambda upper, lower: ratio("piezometer", upper, lower),
        lambda upper: ratio("upper_tube", upper, upper),
    )


class TableForward:
    """Each test from its own layer and the two beside it, through a table's `ratios`."""

    STEP = 1e-5  # of the central differences, in decades

    def __init__(
        self, tests: Sequence[Measurement], column: Column, ratios: Ratios, tube_factor: float
    ) -> None:
        tops = np.array([test.top for test in tests])
        own = column.layer_at(tops)
        self._tube = np.array([test.method == "tube" for test in tests])
        on_boundary = np.array(column.boundaries)[own] == tops
        above, below = np.maximum(own - on_boundary, 0), np.minimum(own + 1, column.size - 1)
        self._layers, self._size = np.array([own, above, below]), column.size
        self._ratios, self._offset = ratios, np.log10(tube_factor)

    def _local(self, own: Floats, above: Floats, below: Floats) -> Floats:
        piezometer, tube = self._ratios
        upper = above - own
        return own + np.where(
            self._tube, tube(upper) - self._offset, piezometer(upper, below - own)
        )

    def estimates(self, x: Floats) -> Floats:
        return self._local(*x[self._layers])

    def derivatives(self, x: Floats) -> Floats:
        local, rows = x[self._layers], np.arange(self._tube.size)
        matrix = np.zeros((rows.size, self._size))
        for columns, move in zip(self._layers, self.STEP * np.eye(3)[:, :, None], strict=True):
            slope = (self._local(*(local + move)) - self._local(*(local - move))) / (2 * self.STEP)
            matrix[rows, columns] += np.clip(slope, -3, 3)  # a jump between groups is no slope
        return matrix
