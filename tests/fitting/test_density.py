"""In brine a pressure is a shorter column of water. The records are simulated by closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import exp1

from slugcorr import InputError, Well, fit

WEIGHT = 1200 * 9.80665  # Pa for each metre
WELL = {"top": 10, "bottom": 20, "casing_diameter": 0.05, "hole_diameter": 0.2}
TIMES = np.arange(0.0, 1200, 2)
#: Theis's drawdown at 20 m from 10 L/s, for K = 1e-4 m/s and Ss = 1e-5 1/m.
DRAWDOWN = 0.01 / (4 * np.pi * 1e-3) * exp1(20**2 * 1e-4 / (4e-3 * (TIMES + 1e-9)))
PUMPED = WELL | {"model": "theis", "rate": 0.01, "distance": 20}
SIZES = {"kPa": 1e3, "psi": 6894.757, "mbar": 100, "cm H2O": 98.0665}


def readings(heights, heading="Level", unit="kPa"):
    return pd.DataFrame({"Time (s)": TIMES, f"{heading} ({unit})": heights * WEIGHT / SIZES[unit]})


@pytest.mark.parametrize("unit", SIZES)
def test_a_drawdown_in_any_unit_of_pressure(unit):
    record, static = readings(15 - DRAWDOWN, unit=unit), f"{15 * WEIGHT / SIZES[unit]} {unit}"
    brine, fresh = (fit(record, static=static, density=one, **PUMPED) for one in (1200, None))
    assert brine.parameters["k"].value == pytest.approx(1e-4, rel=1e-4)
    assert brine.parameters["ss"].value == pytest.approx(1e-5, rel=1e-4)
    assert fresh.parameters["k"].value == pytest.approx(1e-4 / 1.2, rel=1e-4)
    assert fit(brine.case).parameters["k"].value == pytest.approx(1e-4, rel=1e-4)


def test_a_level_is_left_as_it_is_unless_it_is_called_a_pressure():
    record = pd.DataFrame({"Time (s)": TIMES, "Level (m)": 1.2 * (15 - DRAWDOWN)})
    level, pressure = (
        fit(record, static=18, density=1200, quantity=one, **PUMPED) for one in (None, "pressure")
    )
    assert level.parameters["k"].value == pytest.approx(1e-4 / 1.2, rel=1e-4)
    assert ("density", "quantity") in [one.settings for one in level.notices]
    assert pressure.parameters["k"].value == pytest.approx(1e-4, rel=1e-4)
    assert ("density", "quantity") not in [one.settings for one in pressure.notices]


@pytest.mark.parametrize("size", [{"h0": 0.5}, {"h0": "5.884 kPa"}, {"volume": "0.9817 L"}, {}])
def test_a_slug_has_its_true_height(size):
    record = readings(0.5 * np.exp(-TIMES / 200), "Displacement")
    found = fit(record, model="hvorslev", density="1.2 g/cm3", **WELL, **size)
    assert found.records[0].h0 == pytest.approx(0.5, rel=1e-3)
    assert found.records[0].observed[100] == pytest.approx(0.5 / np.e, rel=1e-6)


def test_so_have_the_slugs_of_a_log_whose_static_level_stays_a_reading():
    slugs = sum(h0 * np.exp((t - TIMES) / 40) * (t <= TIMES) for t, h0 in ((100, 0.5), (600, -0.4)))
    found = fit(readings(15 + slugs), model="hvorslev", density=1200, **WELL)
    assert [test.h0 for test in found.tests] == pytest.approx([0.5, 0.4], rel=1e-3)
    assert [test.static for test in found.tests] == pytest.approx([18, 18], rel=1e-4)
    assert [one.observed[0] for one in found.records] == pytest.approx([0.5, 0.4], rel=1e-3)


def test_a_shut_in_interval_stores_more_for_each_metre_of_brine():
    well = Well("screen", 10, 20, hole_diameter=0.2, shut_in_volume=0.05, density=1200)
    assert well.storage == pytest.approx(0.05 * 4.6e-10 * WEIGHT)


def test_a_density_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="between 600 .* 2500 kg/m3.*g/cm3"):
        Well("screen", 10, 20, density=1.2)
