"""Sakata's steady problem by bilinear finite elements, sharing no code with the solver.

Elements with the well's head fixed on their nodes can only overestimate the flow.
"""

import numpy as np
from skfem import Basis, BilinearForm, ElementQuad1, MeshQuad, condense, solve
from skfem.helpers import dot, grad

from slugcorr.core.arrays import Floats

CASING, HOLE, DEPTH, RADIUS = 0.045, 0.043, 11.0, 10.0  # m; the first two are radii


def paper_lines(wall: float) -> tuple[Floats, Floats]:
    """Elements 0.1 m tall, and 5.5 mm wide at the well, growing to about 1 m."""
    inner = np.r_[np.linspace(0, HOLE, 9), CASING, CASING + wall]
    outer = CASING + wall + np.cumsum(np.minimum(0.0055 * 1.35 ** np.arange(30), 1.0))
    return np.r_[inner, outer[outer < RADIUS - 0.3], RADIUS], np.linspace(0, DEPTH, 111)


def graded_lines(wall: float, smallest: float, growth: float) -> tuple[Floats, Floats]:
    """Lines that close in geometrically on every corner."""
    steps = smallest * growth ** np.arange(np.log(DEPTH / smallest) / np.log(growth))

    def lines(corners: list[float], end: float) -> Floats:
        found = [np.array([0.0, *corners, end])]
        for index, corner in enumerate(corners):
            near = np.r_[corner - steps, corner + steps]
            nearest = np.abs(near[:, None] - corners).argmin(axis=1)
            found.append(near[(nearest == index) & (near > 0) & (near < end)])
        return np.concatenate(found)

    return lines([HOLE, CASING, CASING + wall], RADIUS), lines([5.0, 6.0], DEPTH)


def estimate_ratio(
    method: str, lines: tuple[Floats, Floats], wall: float, upper: float = 1.0, lower: float = 1.0
) -> tuple[float, int]:
    """estimate / K_T of the piezometer or the lower tube, and the number of elements."""
    mesh = MeshQuad.init_tensor(*(np.unique(values.round(10)) for values in lines))
    r, z = mesh.p[:, mesh.t].mean(axis=1)
    shoe = 6.0 if method == "tube" else 5.0
    mesh = mesh.restrict(np.flatnonzero(~((z < shoe) & (r < CASING + wall) | (z < 6) & (r < HOLE))))

    @BilinearForm
    def darcy(u, v, w):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        k = np.where(w.x[1] < 5, upper, np.where(w.x[1] > 6, lower, 1.0))
        return 2 * np.pi * w.x[0] * k * dot(grad(u), grad(v))

    matrix = darcy.assemble(Basis(mesh, ElementQuad1()))
    r, z = mesh.p.round(9)
    opening = (r <= (CASING if method == "tube" else HOLE)) & (z >= shoe) & (z <= 6)
    fixed = np.flatnonzero(opening | (r == RADIUS))
    head = solve(*condense(matrix, np.zeros(r.size), x=opening.astype(float), D=fixed))
    factor = 4 * np.pi * CASING if method == "tube" else 2 * np.pi / np.arcsinh(0.5 / HOLE)
    return float(head @ matrix @ head / factor), mesh.nelements
