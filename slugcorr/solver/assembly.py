"""FiPy's part: the cylindrical mesh and the diffusion operator on it.

FiPy numbers cells row by row, and faces with those between rows first. Its areas and volumes
are per radian. It joins cell centres, so each face's coefficient carries the factor that moves
the link to the grid's own nodes.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.well import Well
from slugcorr.solver.axis import Axis
from slugcorr.solver.grid import Grid, Layout
from slugcorr.solver.loading import LinearLUSolver, fipy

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


def _node_factors(grid: Grid) -> tuple[Floats, Floats]:
    """What turns FiPy's radial links, and the plan areas of its rings, into the grid's own."""
    r, (inner, outer) = grid.r.faces, grid.half_paths[0]
    centres = (r[:-1] + r[1:]) / 2
    links = np.diff(centres) / (r[1:-1] * (inner + outer))
    return links, grid.ring_areas / (centres * grid.r.widths)


def diffusion(grid: Grid, mesh: Any, radial: Floats, vertical: Floats) -> Any:
    """FiPy's term div(K grad h), given K on the faces between columns and between rows."""
    rows, columns = grid.shape
    z, (upper, lower) = grid.z.faces[:, None], grid.half_paths[1]
    links, areas = _node_factors(grid)

    between_rows, between_columns = np.zeros((rows + 1, columns)), np.zeros((rows, columns + 1))
    between_rows[1:-1] = vertical * areas * np.diff((z[:-1] + z[1:]) / 2, axis=0) / (upper + lower)
    between_columns[:, 1:-1] = radial * links
    values = np.concatenate([between_rows.ravel(), between_columns.ravel()])
    return fipy.DiffusionTerm(coeff=fipy.FaceVariable(mesh=mesh, value=values))


@lru_cache(maxsize=64)
def ring_conductances(faces: bytes, nodes: bytes, well: Well) -> tuple[Floats, Floats]:
    """FiPy's conductances for a row of rings 1 m tall: along it, and through it."""
    r = Axis(np.frombuffer(faces), np.frombuffer(nodes))
    grid = Grid(Layout(well, (0.0, 1.0), r.faces[-2]), r, Axis(np.arange(2.0), np.array([0.5])))
    links, areas = _node_factors(grid)
    mesh = fipy.CylindricalGrid1D(dr=r.widths)
    term = fipy.DiffusionTerm(coeff=fipy.FaceVariable(mesh=mesh, value=np.r_[0.0, links, 0.0]))
    head = fipy.CellVariable(mesh=mesh)
    # No face is constrained. Left to find that out, FiPy takes twice as long over the assembly.
    term.constraintL[head] = term.constraintB[head] = np.zeros(mesh.numberOfCells)
    term.cacheMatrix()
    term.justResidualVector(var=head, solver=direct_solver())
    along, through = term.matrix.matrix.diagonal(1), areas * np.array(mesh.cellVolumes)
    return 2 * np.pi * along, 2 * np.pi * through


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
