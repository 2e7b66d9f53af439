"""How the properties of the ground and the well reach the solver."""

import numpy as np
import pytest

from slugcorr import Case, Formation, Layer, Well, simulate
from slugcorr.solver.grid import Layout, make_grid
from slugcorr.solver.medium import Medium


def test_lumped_layers_keep_their_transmissivity_and_their_resistance():
    faces, k = np.arange(81) / 4, 10 ** np.random.default_rng(0).normal(-5, 1, 80)
    well = Well("piezometer", 10, 11, 0.09, 0.086)
    grid = make_grid(Layout(well, tuple(faces.tolist()), 30.0, lumped=True))
    kr, kz = (mean[1:] for mean in Medium(k, k / 3, k).row_means(grid))
    heights = grid.z.widths[1:]
    assert heights.max() > 0.5
    assert heights @ kr == pytest.approx(k.sum() / 4)
    assert heights @ (1 / kz) == pytest.approx((3 / k).sum() / 4)


@pytest.mark.parametrize(
    "more", [{"filter_pack_porosity": 0.3}, {"cable_diameter": 0.03}, {"shut_in_volume": 50.0}]
)
def test_without_storage_in_the_ground_the_estimate_is_thiems_whatever_the_well_stores(more):
    ground = Formation([Layer(0, 2, 1e-5, 1e-12)], radius=5)
    run = simulate(Case(Well("screen", 0, 2, 0.05, 0.1, **more), ground))
    assert run.apparent_k == pytest.approx(1e-5 * np.arcsinh(20) / np.log(100), rel=1e-3)
