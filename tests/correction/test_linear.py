from dataclasses import replace

import numpy as np
import pytest

from slugcorr import Measurement, Profile, correct, read_profile, read_table, regress, write_table
from slugcorr.correction.regression import fit_lines
from slugcorr.correction.table import Surfaces
from slugcorr.report.figures.profiles import piezometer_surface


@pytest.fixture
def toyohira(cases):
    return read_profile(cases / "toyohira/profile.csv")


def one_layer(piezometer, upper, lower, length=1.0):
    ends = (("piezometer", 5, 5 + length), ("tube", 5, 5), ("tube", 5 + length, 5 + length))
    return Profile(
        [Measurement(*e, k) for e, k in zip(ends, (piezometer, upper, lower), strict=True)]
    )


def test_toyohira(toyohira):
    result = correct(toyohira)
    first, *middle, last = result.layers
    expected = [2.160e-3, 1.337e-4, 3.640e-6, 1.994e-3, 1.857e-3]
    assert [layer.k for layer in middle] == pytest.approx(expected, rel=1e-3)
    assert ["ill-conditioned" in layer.flags for layer in middle] == [False] * 4 + [True]
    assert [layer.error for layer in middle[:3]] == pytest.approx([0.62, 0.48, 1.27], rel=0.05)
    assert [layer.r_upper for layer in middle[:4]] == pytest.approx(
        [-0.36, -0.39, 5.96, -4.30], rel=0.02
    )
    assert "out-of-range" in middle[2].flags
    assert "group-mismatch" in middle[0].flags
    assert first.k is last.k is None
    assert "4.6-5 m" in result.warnings[0]
    assert "invert" in result.warnings[-1]


def test_estimates_that_obey_the_equations_give_back_the_truth():
    upper, lower, k = -0.8, -0.6, 1e-5
    ratios = 0.15 * upper + 0.25 * lower + 1.14, 0.16 * upper + 0.70, 0.38 * lower + 0.69
    (layer,) = correct(one_layer(*(k * ratio for ratio in ratios))).layers
    assert (layer.k, layer.r_upper, layer.r_lower) == pytest.approx((k, upper, lower))
    assert "group-assumed" in layer.flags


def test_a_negative_k_is_withheld():
    (layer,) = correct(one_layer(1e-5, 2e-5, 5e-6)).layers
    assert layer.k is None
    assert "negative" in layer.flags


def test_tube_estimates_by_hvorslevs_formula_are_converted(toyohira):
    tests = [
        replace(t, k=t.k * 2 * np.pi / 2.75) if t.method == "tube" else t for t in toyohira.tests
    ]
    converted = correct(Profile(tests), tube_formula="hvorslev").layers[1].k
    assert converted == pytest.approx(correct(toyohira).layers[1].k)


def test_the_table_governs_the_geometry_and_says_so():
    result = correct(one_layer(1e-5, 7e-6, 6e-6, length=2), hole_diameter=0.15, casing_wall=0.003)
    assert result.geometry.hole_diameter == 0.086
    assert sum("is ignored" in warning for warning in result.warnings) == 1
    assert "other-length" in result.layers[0].flags


@pytest.mark.parametrize(
    ("name", "anisotropy"), [("converged", 1.0), ("converged-anisotropic", 0.1)]
)
def test_the_shipped_tables_are_what_regress_makes(name, anisotropy):
    shipped, fresh = read_table(name), regress(anisotropy=anisotropy)
    assert shipped.geometry == fresh.geometry
    for quantity in ("piezometer", "upper_tube", "lower_tube"):
        assert shipped.lines(quantity) == pytest.approx(fresh.lines(quantity), rel=1e-5)
        assert getattr(shipped.surfaces, quantity) == pytest.approx(
            getattr(fresh.surfaces, quantity)
        )


def test_regress_meets_the_independent_values():
    table = regress(jobs=2)
    assert dict(table.homogeneous) == pytest.approx({"piezometer": 1.127, "tube": 0.419}, rel=0.003)
    # The independent lines were fitted to ratios half a decade apart.
    surfaces = table.surfaces
    halves = surfaces.log10_ratios % 0.5 == 0
    ratios, zero = surfaces.log10_ratios[halves], np.zeros(halves.sum())
    steep, _, _ = fit_lines("lower_tube", zero, ratios, surfaces.lower_tube[halves])
    _, flat = fit_lines("upper_tube", ratios, zero, surfaces.upper_tube[halves])
    assert (steep.a, steep.b, steep.c) == pytest.approx((0, 43.7, -55.3), rel=0.01)
    assert (flat.a, flat.b, flat.c) == pytest.approx((0.05, 0, 0.40), abs=0.005)


@pytest.mark.parametrize("name", ["converged", "converged-anisotropic"])
def test_no_line_fits_exactly_for_want_of_ratios(name):
    assert max(line.r2 for line in read_table(name).relations) < 0.9999


def test_a_table_saved_with_ratios_half_a_decade_apart_still_serves(tmp_path, toyohira):
    table = read_table("converged")
    fine = table.surfaces
    coarse = Surfaces(
        fine.log10_ratios[::2], fine.piezometer[::2, ::2], fine.upper_tube[::2], fine.lower_tube[::2]
    )  # fmt: skip
    write_table(replace(table, surfaces=coarse), tmp_path / "table.json")
    saved = read_table(tmp_path / "table.json")
    assert saved.surfaces.piezometer == pytest.approx(coarse.piezometer)
    assert correct(toyohira, table=saved).layers[1].k == correct(toyohira, table=table).layers[1].k
    for one in (saved, table):
        assert len(piezometer_surface(one).axes[0].texts) == 81


def test_a_table_depends_only_on_the_shape_of_the_rig():
    doubled = regress(
        casing_diameter=0.18, hole_diameter=0.172, casing_wall=0.006, length=2, radius=20
    )
    assert doubled.surfaces.piezometer == pytest.approx(
        read_table("converged").surfaces.piezometer, rel=1e-4
    )


def test_another_formula_is_converted_and_other_tests_are_named(cases):
    profile = read_profile(cases / "toyohira/profile.csv")
    by_hvorslev = [
        replace(t, k=t.k * 2 * np.pi / 2.75, formula="hvorslev") if t.method == "tube" else t
        for t in profile.tests
    ]
    result = correct(Profile([*by_hvorslev, Measurement("packer", 5, 9, 1e-3)]))
    assert [a.k for a in result.layers[1:6]] == pytest.approx([a.k for a in correct(profile).layers[1:6]])  # fmt: skip
    assert "screen at 5-9 m: left out" in result.warnings[0]
