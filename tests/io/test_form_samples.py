"""Made-up forms, tables and sheets. Each command gives only what its file does not state."""

import json
import re
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "samples/forms"
CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["command"][1][:24])
def test_each_gives_the_value_that_it_was_made_from(run, monkeypatch, case):
    monkeypatch.chdir(FOLDER)
    done, close = run(*case["command"], "--json"), case.get("tolerance")
    if not case.keys() & {"k", "tests", "wells", "says"}:
        assert done.status == 2
        assert re.search(case["refused"], done.err)
        return
    found = done.json
    if "k" in case:
        assert found["parameters"]["k"]["value"] == pytest.approx(case["k"], rel=close or 0.03)
    if "tests" in case:
        read = [one[key] for one in found["tests"] for key in ("top", "bottom", "k_measured")]
        assert read == pytest.approx(
            [value for one in case["tests"] for value in one], rel=close or 1e-3
        )
    if "wells" in case:
        ks = {one["name"]: one["k"] for one in found["wells"]}
        assert ks == pytest.approx(case["wells"], rel=close)
    assert re.search(case.get("says", ""), done.err)
    assert not re.search(r"-0\.0000|Did you mean|Heads are read from|Not understood", done.err)
