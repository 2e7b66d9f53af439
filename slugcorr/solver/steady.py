"""Steady flow from a well, and its sensitivity to each layer.

The flow Q at unit head equals the energy that the ground dissipates, and the head field
minimises that energy. So d ln Q / d ln K of any part of the ground is that part's share of the
energy, and one solve gives the derivatives for all layers.
"""

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.solver.assembly import unit_conductances
from slugcorr.solver.grid import Layout, make_grid
from slugcorr.solver.medium import Medium
from slugcorr.solver.operator import Operator, Resolvent, in_series, one_thread


def dissipation(operator: Operator, head: Floats) -> tuple[Floats, Floats]:
    """The energy that radial and that vertical flow lose in each cell, in m4/s."""
    (inner, outer), (upper, lower) = operator.halves
    across = operator.radial * np.diff(head, axis=1) ** 2 * in_series(inner, outer)
    down = operator.vertical * np.diff(head, axis=0) ** 2 * in_series(upper, lower)
    radial, vertical = np.zeros_like(head), np.zeros_like(head)
    radial[:, :-1] = across * inner
    radial[:, 1:] += across * outer
    vertical[:-1] = down * upper
    vertical[1:] += down * lower
    return radial, vertical


class SteadyFlow:
    """One well in one layering, assembled once and then solved for any conductivities.

    >>> from slugcorr.core.well import Well
    >>> well = Well("screen", 0, 2, casing_diameter=0.1, hole_diameter=0.2)
    >>> flow = SteadyFlow(Layout(well, (0.0, 2.0), radius=10.0))
    >>> conductance, shares = flow.solve(np.array([1e-5]))
    >>> round(float(conductance / (2 * np.pi * 1e-5 * 2 / np.log(10 / 0.1))), 6)  # Thiem
    1.0
    """

    def __init__(self, layout: Layout, anisotropy: float | Floats = 1.0) -> None:
        self.grid, self._anisotropy = make_grid(layout), anisotropy
        self._unit = unit_conductances(self.grid)

    def solve(self, k: Floats) -> tuple[float, Floats]:
        """For each layer's radial `k`: the flow per metre of head, and d ln(flow) / d ln k."""
        medium = Medium(kr=k, kz=k * self._anisotropy, ss=np.zeros_like(k))
        with one_thread():
            operator = Operator(self.grid, medium, self._unit)
            steady = Resolvent(operator)
            radial, vertical = (part.sum(axis=1) for part in dissipation(operator, steady.unit))
            row_kr, row_kz = medium.row_means(self.grid)
            share = self.grid.layer_share
            energy = (radial / row_kr) @ share * medium.kr + (vertical * row_kz) @ share / medium.kz
        return steady.conductance, energy / steady.conductance
