"""FiPy's part: the cylindrical mesh and the diffusion operator on it.

FiPy numbers cells row by row, and faces with those between rows first. Its areas and volumes
are per radian. It joins cell centres, so each face's coefficient carries the factor that moves
the link to the grid's own nodes.
"""

import os
import sys
from functools import lru_cache
from typing import Any
from unittest.mock import patch

import numpy as np

from slugcorr.model.arrays import Floats
from slugcorr.model.well import Well
from slugcorr.solver.axis import Axis
from slugcorr.solver.grid import Grid, Layout

# As it loads, FiPy reads the command line, and settings that a user may keep for other work.
with patch.object(sys, "argv", sys.argv[:1]), patch.dict(os.environ):
    for name in [name for name in os.environ if name.startswith("FIPY_")]:
        del os.environ[name]
    os.environ["FIPY_SOLVERS"] = "scipy"
    import fipy
    from fipy.solvers.scipy import LinearLUSolver

__all__ = [
    "diffusion",
    "direct_solver",
    "fipy",
    "make_mesh",
    "ring_conductances",
    "unit_conductances",
]


def make_mesh(grid: Grid) -> Any:
    """FiPy's mesh for a grid."""
    return fipy.CylindricalGrid2D(dr=grid.r.widths, dz=grid.z.widths)


def direct_solver() -> Any:
    """FiPy's default criterion takes the tiny residuals of tight ground for convergence."""
    return LinearLUSolver(tolerance=1e-10, criterion="initial")


def diffusion(grid: Grid, mesh: Any, radial: Floats, vertical: Floats) -> Any:
    """FiPy's term div(K grad h), given K on the faces between columns and between rows."""
    rows, columns = grid.shape
    r, z = grid.r.faces, grid.z.faces[:, None]
    r_centres, z_centres = (r[:-1] + r[1:]) / 2, (z[:-1] + z[1:]) / 2
    radial_path, vertical_path = (first + second for first, second in grid.half_paths)
    areas = grid.ring_areas / (r_centres * grid.r.widths)

    between_rows, between_columns = np.zeros((rows + 1, columns)), np.zeros((rows, columns + 1))
    between_rows[1:-1] = vertical * areas * np.diff(z_centres, axis=0) / vertical_path
    between_columns[:, 1:-1] = radial * np.diff(r_centres) / (r[1:-1] * radial_path)
    values = np.concatenate([between_rows.ravel(), between_columns.ravel()])
    return fipy.DiffusionTerm(coeff=fipy.FaceVariable(mesh=mesh, value=values))


@lru_cache(maxsize=64)
def ring_conductances(faces: bytes, nodes: bytes, well: Well) -> tuple[Floats, Floats]:
    """FiPy's conductances for two rows 1 m tall: along a row, and from one row to the other."""
    r = Axis(np.frombuffer(faces), np.frombuffer(nodes))
    grid = Grid(
        Layout(well, (0.0, 2.0), r.faces[-2]), r, Axis(np.arange(3.0), np.array([0.5, 1.5]))
    )
    mesh, columns = make_mesh(grid), r.nodes.size
    term = diffusion(grid, mesh, np.ones((2, columns - 1)), np.ones((1, columns)))
    term.cacheMatrix()
    term.justResidualVector(var=fipy.CellVariable(mesh=mesh), solver=direct_solver())
    matrix = 2 * np.pi * term.matrix.matrix
    return matrix.diagonal(1)[: columns - 1], matrix.diagonal(columns)


def unit_conductances(grid: Grid) -> tuple[Floats, Floats]:
    """Conductance (m2/s) of each radial and vertical link for K = 1 m/s, from FiPy's matrix.

    A radial link grows with its row's height, a vertical one falls with its length, and both are
    linear in K. So one assembly serves every medium and every grid that has the same rings.
    """
    bore = Well("screen", 0.0, 1.0, hole_diameter=2 * grid.layout.well.open_radius)
    along, between = ring_conductances(grid.r.faces.tobytes(), grid.r.nodes.tobytes(), bore)
    radial, vertical = grid.open_links
    return (
        radial * along * grid.z.widths[:, None],
        vertical * between / np.diff(grid.z.nodes)[:, None],
    )
