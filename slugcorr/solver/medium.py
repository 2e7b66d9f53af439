"""The properties of the ground, laid onto the cells of a grid."""

from dataclasses import dataclass

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.solver.grid import Grid, Role


@dataclass(frozen=True, eq=False)
class Medium:
    """Radial and vertical conductivity (m/s) and specific storage (1/m) of each layer.

    The skin has its own k and ss, and the anisotropy of the layer that it is in.
    """

    kr: Floats
    kz: Floats
    ss: Floats
    sy: float = 0.0
    skin_k: float = 1.0
    skin_ss: float = 0.0

    def row_means(self, grid: Grid) -> tuple[Floats, Floats]:
        """Kr and Kz of each row: layers that share it conduct in parallel and in series."""
        return grid.layer_share @ self.kr, 1 / (grid.layer_share @ (1 / self.kz))

    def resistivities(self, grid: Grid) -> tuple[Floats, Floats]:
        """1/Kr and 1/Kz of each cell, in s/m. They are zero where there is no ground."""
        kr, kz = (mean[:, None] for mean in self.row_means(grid))
        scale = np.where(grid.skin, kr / self.skin_k, grid.ground)
        return scale / kr, scale / kz

    def storage(self, grid: Grid) -> Floats:
        """The water that each cell takes up per metre of head, in m2."""
        ss = np.where(grid.skin, self.skin_ss, (grid.layer_share @ self.ss)[:, None])
        depth_of_water = ss * grid.ground * grid.z.widths[:, None]
        depth_of_water[grid.roles == Role.SURFACE] = self.sy
        return 2 * np.pi * grid.ring_areas * depth_of_water
