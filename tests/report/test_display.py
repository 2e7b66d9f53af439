import pytest
from hypothesis import given
from hypothesis import strategies as st

from slugcorr.core.report import ReportSettings
from slugcorr.report.display import Units, supported


@given(st.floats(-12, 5), st.floats(1e-3, 1.5), st.floats(1e-3, 1.5))
def test_rounding_never_narrows_an_interval_nor_moves_the_value_out_of_it(power, below, above):
    value, low, high = 10**power, 10 ** (power - below), 10 ** (power + above)
    shown, shown_low, shown_high = map(float, supported(value, low, high))
    assert shown_low <= low * (1 + 1e-6)
    assert shown_high >= high * (1 - 1e-6)
    assert shown_low <= shown <= shown_high
    assert abs(shown - value) <= (high - low) / 2


@pytest.mark.parametrize(
    ("k_unit", "length_unit", "si", "name", "value"),
    [
        ("ft/day", "ft", "m/s", "ft/day", 86_400 / 0.3048),
        ("ft/day", "ft", "m2/s", "ft2/day", 86_400 / 0.3048**2),
        ("m/d", None, "m2/s", "m2/day", 86_400),
        ("cm/s", "cm", "1/m", "1/cm", 0.01),
        ("cm/s", "cm", "s", "s", 1),
    ],
)
def test_other_units_follow_those_of_k_and_length(k_unit, length_unit, si, name, value):
    unit = Units.of(ReportSettings(k_unit=k_unit, length_unit=length_unit)).like(si)
    assert (unit.name, unit(1.0)) == (name, pytest.approx(value))
