"""What `design` predicts, against formulas that are written out here."""

from dataclasses import replace

import numpy as np
import pytest

from slugcorr import Case, FitSettings, Formation, Layer, Plan, Skin, Slug, Well, design

WELL = Well("screen", 10, 11, 0.05, 0.1)


def test_a_lines_error_allows_for_noise_that_grows_in_ln_h():
    """The slope is a sum of w ln H, and each ln H errs by noise / H."""
    times, lag = np.arange(2.0, 500, 2), 0.025**2 * np.arcsinh(10) / (2 * 1e-5)
    settings = FitSettings("hvorslev", head_window=(0.05, 0.9))
    case = Case(WELL, Formation([Layer(0, 20, 1e-5)]), Slug(0.5, tuple(times)), fit=settings)
    t = times[(times > lag * np.log(1 / 0.9)) & (times < lag * np.log(20))]
    weights = (t - t.mean()) / ((t - t.mean()) ** 2).sum()
    slope_error = np.linalg.norm(weights * 0.002 / (0.5 * np.exp(-t / lag)))
    (option,) = design(Plan(case, noise=0.002)).options
    assert option.sigma_log10["k"] == pytest.approx(slope_error * lag / np.log(10), rel=1e-3)


def test_a_swinging_level_has_recovered_when_its_envelope_has():
    """(Le / g) H'' + T0 H' + H = 0 has the envelope exp(-g T0 t / (2 Le))."""
    case = Case(WELL, Formation([Layer(0, 20, 5e-3, 1e-9)]), Slug(0.5), fit=FitSettings("hvorslev"))
    (outlook,) = design(Plan(case, noise=0.001, water_level=2)).options[0].outlooks
    length = 8 + 0.5 / 4
    lag = outlook.damping * np.sqrt(length / 9.80665)
    assert lag == pytest.approx(0.025**2 * np.arcsinh(10) / (2 * 5e-3), rel=0.1)
    assert np.exp(-9.80665 * lag * outlook.time_to_90 / (2 * length)) == pytest.approx(0.1)


def test_a_range_of_k_only_scales_time_skin_and_all_and_is_judged_by_its_worst():
    case = Case(WELL, Formation([Layer(10, 11, 1e-6, 1e-5)]), Slug(0.5, tuple(range(20, 2000, 20))))
    case = replace(case, skin=Skin(0.1, 2e-7, 1e-5), fit=FitSettings("moench-hsieh", ("k",)))
    (option,) = design(Plan(case, noise=0.001, k_range=(1e-6, 1e-5))).options
    slow, fast = option.outlooks
    assert slow.time_to_90 == pytest.approx(10 * fast.time_to_90, rel=1e-3)
    best, worst = sorted(one.sigma_log10["k"] for one in (slow, fast))
    assert option.sigma_log10["k"] == worst > best
