"""`regress`: a correction table for any geometry, from steady solves."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from slugcorr.analytic.shape_factors import shape_factor
from slugcorr.core.arrays import Floats, Progress, no_progress
from slugcorr.core.parallel import in_order
from slugcorr.core.profile import Geometry
from slugcorr.correction.table import FITTED_DECADES, GROUPS, Relation, Surfaces, Table, group_of
from slugcorr.solver.grid import Layout, stretch_for
from slugcorr.solver.steady import SteadyFlow

#: A quarter of a decade apart. The narrowest groups are one decade wide, and so hold four ratios:
#: a line through only two would fit exactly, and its R2 would mean nothing.
LOG10_RATIOS = np.linspace(-4, 4, 33)
GROUND_DEPTH, GROUND_INTERVALS = 11.0, 11  # the model is the deeper of 11 m and 11 intervals
ORIGIN = "Steady finite-volume solves, regressed as in Sakata et al. (2015)"


def _sweep(geometry: Geometry, task: tuple[str, list[tuple[float, float]]]) -> list[float]:
    """estimate / K_T of one quantity, for each (R_U, R_L)."""
    quantity, ratios = task
    depth = max(GROUND_DEPTH, GROUND_INTERVALS * geometry.length)
    top, bottom = (depth - geometry.length) / 2, (depth + geometry.length) / 2
    well = {
        "piezometer": geometry.well("piezometer", top, bottom),
        "upper_tube": geometry.well("tube", top, top),
        "lower_tube": geometry.well("tube", bottom, bottom),
    }[quantity]
    stretch = stretch_for(geometry.anisotropy)
    layout = Layout(well, (0.0, top, bottom, depth), geometry.radius, stretch=stretch, lumped=True)
    flow = SteadyFlow(layout, geometry.anisotropy)
    factor = shape_factor(well, tube_formula=geometry.tube_formula)
    return [flow.solve(10.0 ** np.array([upper, 0, lower]))[0] / factor for upper, lower in ratios]


def fit_lines(quantity: str, upper: Floats, lower: Floats, ratio: Floats) -> Iterator[Relation]:
    """The least-squares line through estimate / K_T in each of the paper's groups."""
    used = np.array([quantity != "lower_tube", quantity != "upper_tube", True])
    columns = np.column_stack([upper, lower, np.ones_like(ratio)])
    fitted = np.maximum(abs(upper), abs(lower)) <= FITTED_DECADES
    for index, condition in enumerate(GROUPS[quantity]):
        members = fitted & (group_of(quantity, upper, lower) == index)
        values, line = ratio[members], np.zeros(3)
        line[used] = np.linalg.lstsq(columns[members][:, used], values)[0]
        variance = np.mean((columns[members] @ line - values) ** 2)
        a, b, c = line.tolist()
        r2, rmse = float(1 - variance / values.var()), float(np.sqrt(variance))
        yield Relation(quantity, condition, a, b, c, r2, rmse)


def regress(geometry: Geometry, jobs: int = 1, progress: Progress = no_progress) -> Table:
    """Sweep the neighbours' K for the piezometer and both tubes, in `jobs` processes."""
    steps = LOG10_RATIOS.tolist()
    tasks = [("piezometer", list(product([upper], steps))) for upper in steps]
    tasks += [
        ("upper_tube", list(product(steps, [0.0]))),
        ("lower_tube", list(product([0.0], steps))),
    ]
    sweeps = in_order(partial(_sweep, geometry), tasks, jobs, "Sweeps", progress)
    surfaces = Surfaces(LOG10_RATIOS, np.array(sweeps[:-2]), *np.array(sweeps[-2:]))
    upper, lower = (axis.ravel() for axis in np.meshgrid(steps, steps, indexing="ij"))
    zero, middle = np.zeros(len(steps)), steps.index(0.0)
    relations = (
        *fit_lines("piezometer", upper, lower, surfaces.piezometer.ravel()),
        *fit_lines("upper_tube", LOG10_RATIOS, zero, surfaces.upper_tube),
        *fit_lines("lower_tube", zero, LOG10_RATIOS, surfaces.lower_tube),
    )
    homogeneous = {"piezometer": sweeps[middle][middle], "tube": sweeps[-1][middle]}
    return Table(ORIGIN, geometry, homogeneous, relations, surfaces, warnings=geometry.cautions)
