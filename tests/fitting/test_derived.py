"""What a fit takes from a case and works out for a report, against the definitions."""

import numpy as np
import pytest

from sim.sites import lee_site
from slugcorr import Case, Formation, Layer, Record, Well, fit, record_case
from slugcorr.fitting.models.base import given_values
from slugcorr.fitting.models.registry import MODELS

WELL = {"top": 10, "bottom": 12, "casing_diameter": 0.05, "hole_diameter": 0.1}
GROUND = {"water_table": 4, "aquifer_base": 20}
TIMES = np.arange(0, 300.0)
DECAY = Record(TIMES, 0.5 * np.exp(-TIMES / 60), "displacement")


@pytest.mark.parametrize(
    ("model", "low", "high"), [("hvorslev", 0.15, 0.25), ("bouwer-rice", 0.2, 0.3)]
)
def test_a_line_is_drawn_through_butlers_window(model, low, high):
    (record,) = fit(record_case(DECAY, model, h0=0.5, **WELL, **GROUND)).records
    within = (60 * np.log(1 / high) < TIMES) & (60 * np.log(1 / low) > TIMES)
    assert record.times[record.used].tolist() == TIMES[within].tolist()


def test_the_leakage_factor_and_the_vertical_conductivity():
    site, values = lee_site(), {"k": 2e-4, "resistance": 3e7, "anisotropy": 0.1}
    leaky, unconfined = (MODELS[name].derived(site, values) for name in ("hantush", "neuman"))
    assert leaky["leakage_factor"] == pytest.approx((2e-4 * 23.2 * 3e7) ** 0.5)
    assert unconfined["k_vertical"] == pytest.approx(2e-5)


def test_layers_count_by_their_length_along_the_screen():
    ground = Formation([Layer(0, 10.5, 1e-4, 1e-5), Layer(10.5, 20, 1e-6, 5e-5)])
    values = given_values(Case(Well("screen", **WELL), ground))
    assert values["k"] == pytest.approx((0.5e-4 + 1.5e-6) / 2)
    assert values["ss"] == pytest.approx((0.5e-5 + 7.5e-5) / 2)


def test_a_pack_that_may_drain_scales_k_as_bouwers_effective_radius_does():
    found = fit(record_case(DECAY, "bouwer-rice", water_table=10.1, aquifer_base=20, **WELL))
    (check,) = (check for check in found.checks if check.name == "pack")
    factor = (0.7 * 0.025**2 + 0.3 * 0.05**2) / 0.025**2
    assert check.k == pytest.approx(factor * found.parameters["k"].value)
