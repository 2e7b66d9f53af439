"""What `invert` learns of the tests' errors, and what it says of all that it was not given."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import others, sampled
from slugcorr import Measurement, Profile, invert, read_profile
from slugcorr.core.messages import warning
from slugcorr.report.describe import describe
from slugcorr.report.display import Units
from slugcorr.report.figures.inversions import inverted_profile

RIG = {"casing_diameter": 0.09, "hole_diameter": 0.086, "anisotropy": 1}


def codes(result):
    return [one.code for one in result.notices]


def pairs(method, sigma, first=5):
    """Twelve intervals far apart, each read twice. A pair's standard deviation is `sigma`."""
    tops = first + 6 * np.arange(12)
    levels, half = -5 + 0.8 * np.sin(tops), sigma / np.sqrt(2)
    return [Measurement(method, z, z + 1, 10 ** (x + d)) for z, x in zip(tops, levels, strict=True) for d in (-half, half)]  # fmt: skip


@pytest.fixture(scope="module")
def toyohira(cases):
    return invert(cases / "toyohira/profile.csv", water_table=4.5)


def test_each_method_has_the_scatter_of_its_own_repeats():
    result = invert(Profile(pairs("piezometer", 0.04) + pairs("screen", 0.4, 8)), **RIG)
    close, wild = result.scatter
    assert [(one.method, one.tests, one.repeated) for one in result.scatter] == [("piezometer", 24, True), ("screen", 24, True)]  # fmt: skip
    assert (close.sigma, wild.sigma) == pytest.approx((0.04, 0.4), rel=0.15)
    assert np.log(wild.high / wild.low) == pytest.approx(2 * 1.96 / np.sqrt(24), rel=0.2)
    assert {test.sigma for test in result.tests} == {close.sigma, wild.sigma}
    assert "The screen tests scatter by a factor of 2." in " ".join(result.warnings)
    assert f"{wild.sigma:.2f} decades" in dict(describe(result).findings)["Error of a screen"]


def test_a_sigma_that_is_given_is_kept_beside_those_that_are_learned():
    tests = [*pairs("screen", 0.3), Measurement("screen", 2, 3, 1e-5, 0.02), Measurement("tube", 9, 9, 1e-5)]  # fmt: skip
    result = invert(Profile(tests), sigma_tube=0.07, **RIG)
    assert [test.sigma for test in result.tests[-2:]] == [0.02, 0.07]
    assert [(one.method, one.tests) for one in result.scatter] == [("screen", 24)]
    assert invert(Profile(tests[:4]), sigma_piezometer=0.5, **RIG).scatter == ()


@settings(max_examples=12)
@given(
    st.sampled_from([("piezometer", 3), ("screen", 0.3), ("tube", 0)]),
    st.lists(st.floats(-8, -4), min_size=2, max_size=3),
    st.lists(st.floats(-8, -2), max_size=2),
    st.sampled_from([None, 0.05]),
)
def test_no_repeat_or_neighbour_turns_a_measured_k_into_a_limit(opening, repeats, beside, sigma):
    method, length = opening
    tests = [Measurement(method, 5, 5 + length, 10**x, sigma) for x in repeats]
    tests += [Measurement(method, z, z + length, 10**x, sigma) for z, x in zip((5 + length, 5 - length), beside, strict=False)]  # fmt: skip
    assert not any(layer.limited for layer in invert(Profile(tests), **RIG).layers)


@pytest.mark.parametrize(("apart", "widest"), [(2.5, 1.2), (20, 2.0)])
def test_two_repeats_give_their_mean_in_an_interval_that_holds_both(apart, widest):
    one, two = (invert(Profile([Measurement("piezometer", 2, 5, 2e-6 * f) for f in factors]), **RIG).layers[0] for factors in ([1], [apart**0.5, apart**-0.5]))  # fmt: skip
    assert two.k == pytest.approx(one.k, rel=0.06)
    assert apart < two.k_high / two.k_low < 10**widest


def test_thin_permeable_beds_are_not_smoothed_away_as_scatter():
    levels = [-4.9, -3.3, -4.1, -2.7, -4.2, -4.2, -4.4, -4.1, -4.2, -4.2]
    tests = [Measurement("piezometer", z, z + 1, 10**x) for z, x in enumerate(levels, 5)]
    tests += [Measurement("tube", z, z, 1.5e-5) for z in range(5, 16)]
    assert np.log10(invert(Profile(tests), **RIG).layers[3].k) == pytest.approx(-2.7, abs=0.25)


def test_one_bound_does_not_outvote_the_repeats_that_it_contradicts():
    tests = [Measurement("screen", 11, 12, k) for k in (3e-6, 2.5e-6, 2.8e-6, 3.2e-6)]
    profile = Profile([*tests, Measurement("screen", 11, 12, 1e-8, bound="below")])
    given, learned = invert(profile, sigma_piezometer=0.1, **RIG), invert(profile, **RIG)
    assert given.layers[0].k == pytest.approx(2.7e-6, rel=0.25)
    assert [bool(test.flags) for test in given.tests] == [False] * 4 + [True]
    assert learned.scatter[0].high > 2 * learned.scatter[0].low  # five tests cannot fix it better


def test_tubes_that_all_read_low_are_named_and_do_not_move_k():
    def run(factor):
        tests = [Measurement("piezometer", z, z + 1, 1.13e-5) for z in range(5, 15)]
        return invert(Profile(tests + [Measurement("tube", z, z, factor * 4.2e-6) for z in range(5, 16)]), **RIG)  # fmt: skip

    sound, silted = run(1), run(0.25)
    assert (sound.tube_bias, silted.tube_bias) == pytest.approx((1, 0.25), rel=0.25)
    assert [a.k for a in silted.layers] == pytest.approx([1e-5] * 10, rel=0.08)
    assert (codes(sound), codes(silted)) == ([], ["tubes-low"])


def test_the_limits_are_those_of_a_sampled_posterior():
    drawn = sampled.Draws(sampled.PIEZOMETERS[:1], 150, np.random.default_rng(0))
    for readings in [[-5]], [[-4.8, -5.2]]:
        exact, _ = drawn.posterior(readings, {})
        assert sampled.approximated(drawn.profile(readings), {}) == pytest.approx(exact, abs=0.1)


def test_each_test_is_predicted_much_as_a_search_without_it_would(toyohira):
    exact = others.left_out(toyohira)
    assert np.log10([t.k_from_others for t in toyohira.tests]) == pytest.approx(
        exact[:, 0], abs=0.3
    )
    inside = [low < np.log10(t.k_measured) < high for t, (_, low, high) in zip(toyohira.tests, exact, strict=True)]  # fmt: skip
    held = [test.as_predicted for test in toyohira.tests]
    assert (held[6], inside[6], np.not_equal(held, inside).sum() <= 1) == (False, False, True)
    assert dict(describe(toyohira).findings)["Check"].startswith(f"{sum(held)} of 13 tests")


def test_a_test_does_not_vouch_for_itself():
    tests = [Measurement("screen", z, z + 1, 1e-8 if z == 20 else 1e-5) for z in range(5, 45, 5)]
    result = invert(Profile([*tests, Measurement("screen", 50, 51, 1e-4, bound="below")]), **RIG)
    assert [test.as_predicted for test in result.tests] == [True] * 3 + [False] + [True] * 4 + [
        None
    ]
    assert result.tests[3].k_from_others == pytest.approx(1e-5, rel=0.2)
    assert invert(Profile(tests[:1]), **RIG).tests[0].k_from_others is None


def test_the_figure_shows_each_test_in_the_range_from_the_others(toyohira):
    side = inverted_profile(toyohira, Units()).axes[1]
    ranges = [one.get_segments()[0] for one in side.collections]
    for test, bar, point in zip(toyohira.tests, ranges, side.lines[1:], strict=True):
        shown = np.array([*bar[:, 0], *point.get_xdata()]) * test.k_from_others
        assert shown == pytest.approx([test.k_from_others_low, test.k_from_others_high, test.k_measured])  # fmt: skip
        assert point.get_ydata() == pytest.approx([(test.top + test.bottom) / 2])


def test_it_says_how_far_the_anisotropy_would_move_k(toyohira):
    other = invert(toyohira.profile, water_table=4.5, anisotropy=0.1)
    assert [a.k_anisotropic for a in toyohira.layers] == pytest.approx([a.k for a in other.layers], rel=0.03)  # fmt: skip
    moves = [b.k / a.k for a, b in zip(toyohira.layers, other.layers, strict=True)]
    assert f"K would be {min(moves):.1f} to {max(moves):.1f} times" in " ".join(toyohira.warnings)
    assert "anisotropy-assumed" not in codes(other)
    assert not any(layer.k_anisotropic for layer in other.layers)


@pytest.mark.parametrize(
    ("method", "own", "options", "code", "rig"),
    [
        ("piezometer", {}, {}, "rig-assumed", "casing 90 mm, its wall 3 mm, hole 86 mm"),
        ("screen", {}, {}, "rig-assumed", "hole 86 mm"),
        ("screen", {"hole_diameter": 0.105}, {}, None, "hole 105 mm"),
        ("screen", {}, {"hole_diameter": 0.105}, None, "hole 105 mm"),
        ("tube", {}, {"casing_diameter": 0.15}, None, "casing 150 mm, its wall 3 mm"),
        ("piezometer", {"casing_diameter": 0.1}, {}, "diameter-assumed", "casing 100 mm, its wall 3 mm, hole 86 mm"),
    ],
)  # fmt: skip
def test_the_rig_is_that_of_the_tests_and_a_guess_at_it_is_said_first(
    method, own, options, code, rig
):
    profile = Profile([Measurement(method, 5, 5 + (method != "tube"), 1e-5, **own)], warnings=(warning("not-used", "A column."),))  # fmt: skip
    result = invert(profile, **options)
    document = describe(result)
    assert (codes(result)[0], dict(document.inputs)["Rig"]) == (code or "not-used", rig)
    assert document.answer.verdict.startswith("No diameters") == (code == "rig-assumed")
    assert ("Sakata" in repr(document.method), "Sakata" in repr(document.warnings)) == (False, bool(code))  # fmt: skip


def test_sakata_is_cited_for_his_alternating_tests(toyohira, cases):
    assert "Sakata" in describe(toyohira).method.reference
    tests = [replace(t, hole_diameter=0.1 + t.top / 100) for t in read_profile(cases / "toyohira/profile.csv").tests[2::4]]  # fmt: skip
    assert dict(describe(invert(Profile(tests))).inputs)["Rig"].endswith("hole 150 mm to 190 mm")
