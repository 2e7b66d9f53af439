from dataclasses import replace

import numpy as np
import pytest

from sim.sites import SKINS, cooper_site, exact_heads, noise, skin_site, with_records
from sim.yeh_chen import SCENARIOS
from slugcorr import FitSettings, InputError, Observation, Record, Slug, fit, read_case
from slugcorr.fitting import series
from slugcorr.fitting.models.base import given_values

DAY = 86_400
FIELD = {
    "dawsonville": {"k": (4.87e-6, 0.01), "ss": (1.70e-5, 0.05)},
    "lincoln-two-wells": {"k": (1.350e-5, 0.01), "ss": (9.37e-6, 0.03)},
    "lincoln-low-k": {"k": (4.40e-9, 0.02), "ss": (4.55e-4, 0.05)},
    "pratt-county": {"k": (4.67e-5, 0.08)},
    "oscillating": {"damping": (0.775, 0.05), "effective_length": (17.1, 0.05)},
    "todd": {"transmissivity": (1138 / DAY, 0.01), "storativity": (1.93e-4, 0.01)},
    "gridley": {"transmissivity": (124.2 / DAY, 0.02), "storativity": (2.05e-5, 0.04)},
    "cape-cod": {
        "k": (1.163e-3, 0.03),
        "anisotropy": (0.598, 0.03),
        "sy": (0.254, 0.03),
        "thickness": (52.2, 0.03),
    },
}
SITE, TIMES = cooper_site(1e-5, 4e-5), np.linspace(0, 1500, 301)
HEADS = exact_heads(SITE, TIMES)[0]


def of(record, h0=None, **place):
    case = with_records(SITE, TIMES, [HEADS], np.copy)
    return replace(case, test=Slug(h0), observations=(Observation(record=record, **place),))


@pytest.mark.parametrize("name", FIELD)
def test_field_cases(shared, name):
    found = fit(shared / "field" / name / "case.toml")
    values = {key: one.value for key, one in found.parameters.items()} | dict(found.derived)
    for key, (expected, tolerance) in FIELD[name].items():
        assert values[key] == pytest.approx(expected, rel=tolerance)


def test_pratt_county_by_bouwer_rice(shared):
    found = fit(shared / "field/pratt-county/case.toml", model="bouwer-rice")
    assert found.parameters["k"].value == pytest.approx(4.05e-5, rel=0.03)
    assert "has no ss" in found.warnings[0]


@pytest.mark.parametrize("name", ["dawsonville", "todd", "gridley"])
def test_all_optimizers_agree(shared, name):
    k = [
        run.parameters["k"]
        for run in fit(shared / "field" / name / "case.toml", optimizer="all").comparison
    ]
    assert len(k) == 4
    assert max(k) / min(k) < 1.01


@pytest.mark.parametrize("index", range(8))
def test_yeh_and_chens_cases(shared, index):
    table = np.loadtxt(shared / "reference/yeh-chen-2007-table2.csv", delimiter=",", skiprows=1)
    site = skin_site(*SKINS[index])
    found = fit(with_records(site, table[:, 0], [table[:, index + 1]], np.copy))
    assert found.see <= 1.02 * SCENARIOS[index].see
    for name, one in found.parameters.items():
        assert one.low <= given_values(site)[name] <= one.high, name
    assert any(one.flags for one in found.parameters.values())


def test_intervals_allow_for_an_h0_that_was_only_read_off_the_record():
    spoil = noise(np.random.default_rng(0), 0.01)
    fits = [fit(of(Record(TIMES[:60], spoil(HEADS[:60])))).parameters["k"] for _ in range(100)]
    assert np.mean([one.low < 1e-5 < one.high for one in fits]) >= 0.9


def test_bins_give_the_fit_of_all_readings(monkeypatch):
    times = np.linspace(0, 400, 20_000)
    case = with_records(
        SITE, times, exact_heads(SITE, times), noise(np.random.default_rng(0), 0.003)
    )
    binned = fit(case)
    monkeypatch.setattr(series, "MOST_READINGS", 10**9)
    full = fit(case)
    assert binned.records[0].times.size < 500
    assert binned.records[0].readings == 20_000
    assert binned.parameters["k"].value == pytest.approx(full.parameters["k"].value, rel=2e-4)
    assert binned.see == pytest.approx(full.see, rel=0.01)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (of(Record(TIMES, 4.2 - HEADS, "depth"), static=4.2), None),
        (of(Record(TIMES + 5e4, 9 + HEADS, "level"), 1.0, start=5e4, static=9), None),
        (of(Record(TIMES, HEADS, "normalised"), 0.3), None),
        (of(Record(TIMES[2:], HEADS[2:])), "clock is restarted"),
        (of(Record(TIMES + 5e4, HEADS), 1.0), "start at the first reading"),
        (of(Record(TIMES[:8], HEADS[:8]), 1.0), "incomplete"),
    ],
)
def test_records_in_any_terms_give_one_k(case, words):
    found = fit(case)
    assert found.parameters["k"].value == pytest.approx(1e-5, rel=1e-3)
    assert words is None or words in " ".join(found.warnings)


def test_a_level_takes_its_static_from_a_plateau_or_is_refused():
    found = fit(of(Record(TIMES, 12 + HEADS, "level")))
    assert found.parameters["k"].value == pytest.approx(1e-5, rel=0.1)
    assert "static level is taken" in " ".join(found.warnings)
    with pytest.raises(InputError, match="static"):
        fit(of(Record(TIMES[:12], 12 + HEADS[:12], "level")))


def test_heads_in_the_wrong_unit_do_not_pass_quietly():
    assert "Check h0" in " ".join(fit(of(Record(TIMES, HEADS / 0.3048), 1.0)).warnings)


def test_a_static_typed_in_the_files_own_unit_is_refused():
    in_feet = Record(TIMES, 4.4 + HEADS, "depth", head_unit="ft", head_unit_size=0.3048)
    with pytest.raises(InputError, match='write "14.44 ft"'):
        fit(of(in_feet, static=14.44))


def test_a_bound_that_sets_the_answer_is_flagged():
    case = replace(
        of(Record(TIMES, HEADS), 1.0), fit=FitSettings("cooper", bounds={"ss": (1e-7, 1e-6)})
    )
    assert "at-bound" in fit(case).parameters["ss"].flags


def test_a_held_out_well_is_scored_and_moves_nothing(cases):
    case = read_case(cases / "skin/case.toml")
    well, near = case.observations
    wrong = replace(near, hold_out=True, record=replace(near.record, heads=3 * near.record.heads))
    alone, both = (
        fit(replace(case, observations=places), model="cooper")
        for places in ((well,), (well, wrong))
    )
    assert both.parameters == alone.parameters
    assert both.records[1].held_out
    assert "held-out well 'near' is missed" in " ".join(both.warnings)


def test_sensitivities_and_repeated_runs():
    found = fit(of(Record(TIMES, HEADS), 1.0), optimizer="sce", repeat=3, seed=5)
    assert [run.seed for run in found.comparison] == [5, 6, 7]
    assert found.geometric_means["sce"]["k"] == pytest.approx(1e-5, rel=1e-3)
    by_time = exact_heads(SITE, TIMES * 1.0001)[0] - HEADS  # K only scales time
    assert found.records[0].sensitivities["k"] == pytest.approx(by_time / 1e-4, rel=2e-3)
