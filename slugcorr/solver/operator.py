"""The discrete flow equation, M dh/dt = -A h + q, and its direct solution.

A is symmetric and M diagonal. A head is an array over the grid in which all cells of the well
hold the same value, and fixed or sealed cells hold zero. A load is an array of inflows, of which
those into the well's cells count as their sum.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import diags
from scipy.sparse.linalg import splu
from threadpoolctl import ThreadpoolController

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import ConvergenceError
from slugcorr.solver.assembly import unit_conductances
from slugcorr.solver.grid import Grid, Role
from slugcorr.solver.medium import Medium

#: Entries (8 bytes each) up to which a band is factorised. Below it a band beats SuperLU.
LARGEST_BAND = 40_000_000

#: The fraction of its load that a solve should lose to rounding at most, and that it may.
SMALL_LEAK, WORST_LEAK = 1e-10, 1e-6

#: Far out, cells are so flat that their vertical links would swamp all digits of the radial ones.
#: A link is held to this many times its column's radial conductance, which is as good as infinite.
STIFFEST = 1e10

TOO_STIFF = (
    "the flow equations lose too many digits to be solved: the contrast in K is too "
    "great, or the response spreads too far. Narrow the range of K, raise ss, or set a radius."
)


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Keep BLAS to one thread. On matrices this small, more of them only wait for each other."""
    return _thread_pools().limit(limits=1, user_api="blas")  # type: ignore[no-any-return]


def link_resistivities(grid: Grid, medium: Medium) -> list[tuple[Floats, Floats]]:
    """For radial and vertical links, the parts of 1/K that lie in the first and second cell."""
    across, down = medium.resistivities(grid)
    cells = (across[:, :-1], across[:, 1:]), (down[:-1], down[1:])
    return [
        (first * (to_face / (to_face + onward)), second * (onward / (to_face + onward)))
        for (first, second), (to_face, onward) in zip(cells, grid.half_paths, strict=True)
    ]


def in_series(first: Floats, second: Floats) -> Floats:
    """1 / (first + second), and zero for a link with no ground in it."""
    total = first + second
    return np.divide(1.0, total, out=np.zeros_like(total), where=total > 0)


class Operator:
    """A and M for one medium on one grid. `unit` is FiPy's assembly, if the caller has kept it."""

    def __init__(
        self, grid: Grid, medium: Medium, unit: tuple[Floats, Floats] | None = None
    ) -> None:
        self.grid, self.medium = grid, medium
        self.halves = link_resistivities(grid, medium)
        unit_radial, unit_vertical = unit or unit_conductances(grid)
        radial_k, vertical_k = (in_series(*halves) for halves in self.halves)
        self.radial = unit_radial * radial_k
        across = self.radial.sum(axis=0)
        cap = STIFFEST * np.append(across, across[-1]) / np.maximum(unit_vertical, 1e-100)
        self.face_k = radial_k, np.minimum(vertical_k, cap)
        self.vertical = unit_vertical * self.face_k[1]
        self.in_well = grid.roles == Role.WELL
        self.free = grid.ground | (grid.roles == Role.SURFACE)
        self.storage = medium.storage(grid)
        self.storage[0, 0] = grid.layout.well.storage  # the corner cell is always in the well

    def outflow(self, head: Floats) -> Floats:
        """A h, in m3/s. Summed link by link, so that rounding neither makes nor loses water."""
        outward = self.radial * (head[:, :-1] - head[:, 1:])
        downward = self.vertical * (head[:-1] - head[1:])
        net = np.zeros(head.shape)
        net[:, :-1] = outward
        net[:, 1:] -= outward
        net[:-1] += downward
        net[1:] -= downward
        return net

    def conductance_to(self, role: Role) -> Floats:
        """Of each free cell to the neighbours that have `role`, in m2/s."""
        return -self.outflow((self.grid.roles == role).astype(float)) * self.free


def factorise(diagonal: Floats, radial: Floats, vertical: Floats) -> Callable[[Floats], Floats]:
    """The inverse of a positive definite five-point matrix."""
    shape = rows, columns = diagonal.shape
    if columns > rows:  # number the cells along the short side, for a narrow band
        transposed = factorise(diagonal.T, vertical.T, radial.T)
        return lambda load: transposed(load.T).T
    if diagonal.size * columns > LARGEST_BAND:
        beside, below = -np.pad(radial, ((0, 0), (0, 1))).ravel()[:-1], -vertical.ravel()
        matrix = diags([below, beside, diagonal.ravel(), beside, below],
                       [-columns, -1, 0, 1, columns], format="csc")  # fmt: skip
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0)
        return lambda load: factors.solve(load.ravel()).reshape(shape)
    band = np.zeros((rows, columns, columns + 1))
    band[..., 0], band[:, :-1, 1], band[:-1, :, columns] = diagonal, -radial, -vertical
    factor, failed = lapack.dpbtrf(band.reshape(-1, columns + 1).T, lower=1, overwrite_ab=1)
    if failed:
        raise ConvergenceError(TOO_STIFF)
    return lambda load: lapack.dpbtrs(factor, load.ravel(), lower=1)[0].reshape(shape)


def _worth_refining(leaks: list[float]) -> bool:
    """Whether the latest of a solve's leaks is too large, and sweeps are still shrinking it."""
    if leaks[-1] <= SMALL_LEAK:
        return False
    if len(leaks) == 1 or leaks[-1] < leaks[-2] / 2:
        return True
    if leaks[-1] <= WORST_LEAK:
        return False
    raise ConvergenceError(TOO_STIFF)


class Resolvent:
    """(A + shift M)^-1. A shift of zero gives steady flow.

    The well borders an otherwise banded matrix, and is eliminated through `unit`: the head
    around a well held at 1 m, which then takes the flow `conductance` (m2/s).

    Flat cells far out make the factorisation lose digits. A solve that then leaks water is refined
    iteratively.
    """

    def __init__(self, operator: Operator, shift: float = 0.0) -> None:
        self._operator, self._mass = operator, shift * operator.storage
        radial, vertical, free = operator.radial, operator.vertical, operator.free
        diagonal = self._mass.copy()
        diagonal[:, :-1] += radial
        diagonal[:, 1:] += radial
        diagonal[:-1] += vertical
        diagonal[1:] += vertical
        self._inverse = factorise(
            np.where(free, diagonal, 1.0),
            radial * (free[:, :-1] & free[:, 1:]),
            vertical * (free[:-1] & free[1:]),
        )
        self.unit: Floats = operator.in_well.astype(float)
        excess, leaks = self.load_of(self.unit), list[float]()
        # Late in a slug test a leak from this solve is magnified a thousandfold, hence two sweeps.
        while len(leaks) < 1 + (shift > 0) or _worth_refining(leaks):
            self.unit = self.unit - self._inverse(excess * free)
            excess = self.load_of(self.unit)
            self.conductance = float(np.vdot(self.unit, excess))
            leaks.append(abs(excess[free].sum() / self.conductance))

    def load_of(self, head: Floats) -> Floats:
        """(A + shift M) h: the load that sustains `head`."""
        return self._operator.outflow(head) + self._mass * head

    def _solve_once(self, load: Floats) -> Floats:
        level = np.vdot(self.unit, load) / self.conductance
        return self._inverse(load * self._operator.free) + level * self.unit

    def solve(self, load: Floats) -> Floats:
        """The head that `load` sustains."""
        head, size, leaks = self._solve_once(load), np.abs(load).sum(), list[float]()
        while True:
            leaks.append(abs(load.sum() - np.vdot(self._drains, head)) / size)
            if not _worth_refining(leaks):
                return head
            head += self._solve_once(load - self.load_of(head))

    @cached_property
    def _drains(self) -> Floats:
        """Where a load ends up, per metre of head: in storage, or over a fixed boundary."""
        return self._mass + self._operator.conductance_to(Role.FIXED)
