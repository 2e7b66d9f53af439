"""Against quadrature, Cooper's curve, the series summed term by term, and the solver."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import kve

from slugcorr import Case, Formation, Layer, Observation, Skin, Slug, Well, simulate
from slugcorr.analytic.cooper import cooper
from slugcorr.analytic.hantush import hantush
from slugcorr.analytic.kgs import depth_terms, kgs
from slugcorr.analytic.laplace import contour
from slugcorr.analytic.moench_hsieh import Zone

TIMES = np.geomspace(0.5, 300, 12)
PATH, STORAGE = contour(TIMES), np.pi * 0.025**2


@pytest.mark.parametrize("resistance", [1e5, 1e7, 1e12])
def test_hantush_is_the_integral_of_the_leaky_well_function(resistance):
    t, s, r, times = 2e-3, 3e-4, 20.0, np.geomspace(10, 1e5, 6)
    leak = r**2 / (4 * t * resistance)
    exact = [
        quad(
            lambda x: np.exp(-np.exp(x) - leak * np.exp(-x)), np.log(r**2 * s / (4 * t * time)), 5
        )[0]
        for time in times
    ]
    assert 4 * np.pi * t * hantush(contour(times), t, s, resistance, r) == pytest.approx(
        exact, rel=1e-6
    )


@pytest.mark.parametrize("distance", [None, 2.0])
def test_kgs_meets_cooper_in_a_fully_penetrating_well(distance):
    terms = depth_terms(3.0, (0, 3), (0, 3), water_table=False)
    found = kgs(PATH, terms, Zone(1e-5, 2e-5), 0.2, 0.07, STORAGE, distance=distance)
    assert found == pytest.approx(
        cooper(PATH, 3e-5, 6e-5, 0.07, STORAGE, distance), rel=1e-5, abs=1e-9
    )


@pytest.mark.parametrize("water_table", [False, True])
def test_gathered_terms_equal_the_plain_sum(water_table):
    w = (np.arange(3000) + 0.5 * water_table + 1e-9)[:, None] * np.pi / 8
    integral = -np.cos(w * 3.5) + np.cos(w * 2) if water_table else np.sin(w * 3.5) - np.sin(w * 2)
    x = 0.07 * np.sqrt(0.3 * w**2 + PATH.p * 5)
    terms = np.where(w > 1e-6, 2, 1) * (integral / w / 1.5) ** 2 * kve(0, x) / (x * kve(1, x))
    lag = STORAGE * terms.sum(axis=0) / (2 * np.pi * 1e-5 * 8)
    found = kgs(
        PATH, depth_terms(8, (2, 3.5), (2, 3.5), water_table), Zone(1e-5, 5e-5), 0.3, 0.07, STORAGE
    )
    assert found == pytest.approx(PATH.invert(lag / (1 + PATH.p * lag), 1.0), rel=1e-3)


@pytest.mark.parametrize("top", ["closed", "fixed_head"])
def test_kgs_with_a_skin_and_a_second_well_is_near_the_solver(top):
    """Behind a tight skin the solver's flux is nearly even too, so the two must agree closely."""
    ground = Formation([Layer(0, 8, 1e-4, 5e-5, 0.3)], top)
    case = Case(
        Well("screen", 2, 4, 0.05, 0.14),
        ground,
        Slug(1, tuple(TIMES)),
        Skin(0.05, 4e-6, 2e-4),
        [Observation("a", 1.5, 3, 5)],
    )
    run, skin = simulate(case), (Zone(4e-6, 2e-4), 0.05)
    terms = depth_terms(8, (2, 4), (3, 5), top != "closed")
    in_well, beside = (
        kgs(PATH, terms, Zone(1e-4, 5e-5), 0.3, 0.07, STORAGE, skin, r) for r in (None, 1.5)
    )
    assert in_well[:8] == pytest.approx(run.head[:8], rel=0.03)
    assert beside[:8] == pytest.approx(run.observations["a"][:8], rel=0.03)
