from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp
from scipy.special import erfcx, j0, j1, y0, y1

from sim.sites import SKINS, exact_heads, skin_site
from slugcorr import InputError, Well
from slugcorr.analytic.cooper import cooper
from slugcorr.analytic.laplace import contour
from slugcorr.analytic.moench_hsieh import Zone, moench_hsieh
from slugcorr.analytic.oscillatory import oscillatory
from slugcorr.analytic.quasi_steady import quasi_steady
from slugcorr.analytic.recovery import head_window
from slugcorr.analytic.shape_factors import bouwer_rice_factor, shape_factor
from slugcorr.core.well import GRAVITY


def decades(low, high):
    return st.floats(low, high).map(lambda x: 10**x)


def unit_cooper(beta, alpha, distance=None):
    return cooper(contour(np.asarray(beta, dtype=float)), 1.0, alpha, 1.0, np.pi, distance)


def cooper_integral(beta, alpha):
    def integrand(ln_u):
        u = np.exp(ln_u)
        delta = (u * j0(u) - 2 * alpha * j1(u)) ** 2 + (u * y0(u) - 2 * alpha * y1(u)) ** 2
        return np.exp(-beta * u * u / alpha) / delta

    edges = np.linspace(np.log(alpha * 1e-12) / 2, np.log(40 * alpha / beta) / 2, 80)
    parts = (quad(integrand, a, b, epsabs=0, epsrel=1e-10)[0] for a, b in pairwise(edges))
    return 8 * alpha / np.pi**2 * sum(parts)


@pytest.mark.parametrize("alpha", 10.0 ** np.arange(-10, 2))
def test_cooper_against_its_integral_form(alpha):
    betas = np.geomspace(1e-4, 1e3, 8)
    expected = [cooper_integral(beta, alpha) for beta in betas]
    assert unit_cooper(betas, alpha) == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_cooper_against_the_published_table(shared):
    table = np.loadtxt(shared / "reference/cooper-1967-table.csv", delimiter=",", skiprows=1)
    table[table == 0.8283] = 0.8293  # a known misprint
    for column, alpha in enumerate((1e-1, 1e-3, 1e-5), start=1):
        assert unit_cooper(table[:, 0], alpha) == pytest.approx(table[:, column], abs=1e-3)


def test_cooper_at_extreme_times_has_the_plane_and_the_line_source_limits():
    early, late = unit_cooper([0, 1e-20, 1e-9], 10.0), unit_cooper([1e6], 1e-3)
    assert early == pytest.approx(erfcx(2 * np.sqrt(10 * np.array([0, 1e-20, 1e-9]))), rel=1e-7)
    assert late == pytest.approx(1 / (4 * 1e6), rel=1e-3)


def test_water_that_leaves_the_well_is_in_the_aquifer():
    alpha, radii = 1e-2, np.geomspace(1, 300, 2000)
    heads = np.array([unit_cooper([1.0], alpha, r)[0] for r in radii])
    stored = 2 * alpha * np.trapezoid(heads * radii, radii)
    assert stored == pytest.approx(1 - unit_cooper([1.0], alpha)[0], rel=1e-4)


def test_moench_hsieh_against_yeh_and_chen(shared):
    table = np.loadtxt(shared / "reference/yeh-chen-2007-table2.csv", delimiter=",", skiprows=1)
    for column, scenario in enumerate(SKINS, start=1):
        heads = exact_heads(skin_site(*scenario), table[:, 0])[0]
        assert heads == pytest.approx(table[:, column], abs=6e-4)


@pytest.mark.parametrize("distance", [None, 0.2, 3.0])
def test_a_skin_like_the_formation_is_no_skin(distance):
    path, zone = contour(np.geomspace(0.1, 1e3, 30)), Zone(1e-5, 1e-4)
    with_skin = moench_hsieh(path, zone, zone, 0.4, 10, 0.1, 0.008, distance)
    assert with_skin == pytest.approx(cooper(path, 1e-4, 1e-3, 0.1, 0.008, distance), abs=1e-10)


@given(decades(-14, 1), decades(-12, 0), decades(-14, 1), decades(-8, -2), decades(-3, 0.3))
def test_moench_hsieh_falls_from_one_to_zero_anywhere_in_the_bounds(k, ss, skin_k, skin_ss, width):
    path = contour(np.r_[0, np.geomspace(1e-4, 1e9, 40)])
    zones = Zone(k, ss), Zone(skin_k, skin_ss)
    well, far = (moench_hsieh(path, *zones, width, 3, 0.05, 0.002, r) for r in (None, 5.0))
    assert (well[0], far[0]) == (1, 0)
    assert (np.diff(well) < 1e-6).all()
    assert min(well.min(), far.min()) > -1e-6
    assert far.max() < 1


@pytest.mark.parametrize("alpha", [1e-1, 1e-3, 1e-7])
def test_quasi_steady_is_near_cooper_in_its_window(alpha):
    betas = np.r_[0, np.geomspace(1e-3, 30, 100)]
    exact = unit_cooper(betas, alpha)
    assert quasi_steady(betas, alpha)[exact > 0.33] == pytest.approx(exact[exact > 0.33], abs=0.018)


@pytest.mark.parametrize("damping", [0.05, 0.8, 2 - 1e-9, 2, 2 + 1e-9, 5, 300])
def test_oscillatory_solves_its_equation_through_critical_damping(damping):
    times = np.linspace(0, 30, 31)
    solved = solve_ivp(
        lambda t, w: [w[1], -damping * w[1] - w[0]],
        (0, 30),
        [1, 0],
        "LSODA",
        times,
        rtol=1e-10,
        atol=1e-12,
    )
    assert oscillatory(times, damping, GRAVITY) == pytest.approx(solved.y[0], abs=1e-7)


def test_shape_factors():
    piezometer, tube = Well("piezometer", 5, 6, 0.09, 0.086), Well("tube", 6, 6, 0.09, 0.086)
    ratio = np.sqrt(10) / 0.086
    assert shape_factor(piezometer, 0.1) == pytest.approx(
        2 * np.pi / np.log(ratio + np.hypot(1, ratio))
    )
    assert tube.storage / shape_factor(tube) == pytest.approx(0.09 / 8)  # Sakata's Eq. 12
    assert shape_factor(tube, 1, "hvorslev") == pytest.approx(2.75 * 0.09)


def test_bouwer_rice_reads_the_published_curves(shared):
    rows = np.loadtxt(shared / "reference/bouwer-rice-abc.csv", delimiter=",", skiprows=1)
    for log_aspect, a, b, c in rows:
        aspect = 10**log_aspect
        well = Well("screen", 200 - 0.1 * aspect, 200, 0.1, 0.2)
        for base, bracket in ((200, c), (205, a + b * np.log(50)), (900, a + 6 * b)):
            expected = 2 * np.pi * well.length * (1.1 / np.log(2000) + bracket / aspect)
            assert bouwer_rice_factor(well, 0, base, 1) == pytest.approx(expected, rel=1e-9)


def test_a_window_is_widened_only_when_it_must_be_and_says_so():
    dense, sparse = np.exp(-np.linspace(0, 4, 81)), np.exp(-np.linspace(0, 4, 9))
    chosen, said = head_window(dense, (0.15, 0.25))
    assert chosen.tolist() == np.flatnonzero((dense >= 0.15) & (dense <= 0.25)).tolist()
    assert said is None
    chosen, said = head_window(sparse, (0.15, 0.25))
    assert chosen.tolist() == [2, 3, 4, 5]
    assert "widened" in said
    with pytest.raises(InputError, match="log faster"):
        head_window(np.array([1, 0.1, -0.01, 0.0]), (0.15, 0.25))
