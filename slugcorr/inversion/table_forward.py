"""What the tests would read according to a correction table: quick, and approximate."""

from collections.abc import Callable, Sequence

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import InputError
from slugcorr.core.messages import say
from slugcorr.core.profile import Measurement
from slugcorr.correction.table import Table, group_of
from slugcorr.inversion.cells import Column

#: A line of Sakata's can pass through zero. It is held at this estimate / K_T.
SMALLEST_RATIO = 1e-3

#: log10(estimate / K_T) of a piezometer from (R_U, R_L), and of a tube from R_U.
Ratios = tuple[Callable[[Floats, Floats], Floats], Callable[[Floats], Floats]]


def surface_ratios(table: Table) -> Ratios:
    """Splines through a table's surfaces, continued as planes beyond their edges."""
    from scipy.interpolate import CubicSpline, RectBivariateSpline

    if table.surfaces is None:
        raise InputError(
            f"the table '{table.name}' has only lines, no response surfaces. "
            + say(
                "Use {--forward:linear} with it, or {--table:converged}, or a table from "
                "{@regress}."
            )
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


#: The forward models that a table gives, by name.
TABLE_RATIOS = {"surface": surface_ratios, "linear": linear_ratios}
