import pickle
from dataclasses import FrozenInstanceError
from datetime import datetime

import numpy as np
import pytest

import slugcorr
from slugcorr import Case, Formation, InputError, Layer, Observation, Record, Well

WELL, GROUND = Well("screen", 5, 6, 0.05, 0.1), Formation([Layer(0, 10)], radius=20)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Well("screen", 5, 6, 90), '"90 mm"'),
        (lambda: Well("tube", 5, 6, 0.09), "tube has no length"),
        (lambda: Well("screen", 6, 5, 0.09), "positive down"),
        (lambda: Well("piezomter", 5, 6, 0.09), "Did you mean 'piezometer'"),
        (lambda: Well("screen", 5, 6, 0.09, casing_wall=3), '"3 mm"'),
        (lambda: Well("screen", 5, 6, "50 mm"), "plain number"),
        (lambda: Layer(0, 1, k="1 cm/s"), "plain number"),
        (lambda: Layer(0, 1, k=0), "greater than zero"),
        (lambda: Layer(0, 1, k=float("nan")), "greater than zero"),
        (lambda: Formation([Layer(0, 2), Layer(1, 3)]), "layer 2 overlaps"),
        (lambda: Formation([Layer(0, 1), Layer(2, 3)]), "layer 2 leaves a gap"),
        (lambda: Formation([Layer(z, z + 1) for z in range(501)]), "limit of 500"),
        (lambda: Case(Well("screen", 9, 11, 0.05), GROUND), "outside the formation"),
        (lambda: Case(Well("screen", 5, 6), GROUND), "casing_diameter"),
        (lambda: Case(WELL, GROUND, observations=[Observation("a", 0.04)]), "'a'.*inside the hole"),
        (lambda: Case(WELL, GROUND, observations=[Observation("a", 25)]), "'a'.*radius"),
        (lambda: Record([0, 2, 1], [3, 2, 1]), "backward"),
    ],
)
def test_impossible_descriptions_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_draining_filter_pack_adds_its_pores_to_the_casing():
    well = Well("screen", 0, 3, 0.05, 0.2, filter_pack_porosity=0.3)
    assert well.storage == pytest.approx(np.pi * (0.7 * 0.025**2 + 0.3 * 0.1**2))


def test_only_the_screen_under_the_water_table_counts():
    case = Case(Well("screen", 1, 5, 0.05, 0.1), Formation([Layer(2, 10)], "fixed_head"))
    assert case.wetted.length == 3
    assert "above the water table" in case.cautions[0]


def test_a_time_of_day_finds_its_place_across_midnight():
    record = Record([0, 7200], [0, 0], origin=datetime(2024, 2, 28, 23, 30))
    assert record.seconds(datetime(1, 1, 1, 0, 15)) == 2700
    assert record.stamp(2700) == "2024-02-29T00:15:00.000"


def test_results_cannot_be_changed_but_can_be_pickled():
    table = slugcorr.read_table("converged")
    with pytest.raises(FrozenInstanceError):
        table.origin = ""
    with pytest.raises(TypeError):
        table.homogeneous["tube"] = 1
    with pytest.raises(ValueError, match="read-only"):
        table.surfaces.piezometer[0, 0] = 1
    assert pickle.loads(pickle.dumps(table)).to_dict() == table.to_dict()
    assert list(table.table.columns) == ["quantity", "condition", "a", "b", "c", "r2", "rmse"]


def test_every_public_name_loads():
    assert all(getattr(slugcorr, name) for name in slugcorr.__all__)
