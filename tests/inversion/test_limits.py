"""The 95 % limits of `invert`: where the answer is known exactly, and by how often they hold."""

import numpy as np
import pytest

from sim.coverage import held, profile_misses, width
from sim.ground import GROUNDS
from slugcorr import Measurement, Profile, invert
from slugcorr.inversion import priors


def repeated(errors, layering):
    """A long screen inside a near boundary reads its own ground alone. Its stated error is 0.05."""
    tests = [Measurement("screen", 5, 45, 1e-5 * 10**error, 0.05) for error in errors]
    return invert(Profile(tests), layering=layering, radius=0.5)


def half_width(low, high):
    return np.log10(high / low) / 2


@pytest.mark.parametrize("layering", ["fine", "intervals"])
@pytest.mark.parametrize(
    ("errors", "sigma"), [([0.0] * 4, 0.05), ([-0.07, 0.07] * 2, 0.07 * (4 / 3) ** 0.5)]
)
def test_repeats_get_the_error_of_their_mean_as_stated_or_as_they_scatter(layering, errors, sigma):
    found, expected = repeated(errors, layering), pytest.approx(1.96 * sigma / 2, rel=0.05)
    (layer,) = found.layers
    assert half_width(layer.k_low, layer.k_high) == expected
    assert half_width(found.transmissivity.low, found.transmissivity.high) == expected


def test_in_ground_known_to_be_uniform_every_cell_has_that_error(monkeypatch):
    monkeypatch.setattr(priors, "GROUND_TYPES", (priors.GroundType("anywhere", 1e-3, 1.0),))
    tests = [Measurement("screen", 5, 7, 1e-5, 0.05)] * 4
    cells = [cell for cell in invert(Profile(tests)).cells if cell.k]
    widths = [half_width(cell.k_low, cell.k_high) for cell in cells]
    assert len(cells) > 4
    assert widths == pytest.approx([1.96 * 0.05 / 2] * len(cells), rel=0.02)


@pytest.mark.parametrize(
    ("layering", "kind", "parts"),
    [("fine", "graded", "layers cells"), ("fine", "logged", "strata"), ("intervals", "aligned", "layers")],
)  # fmt: skip
def test_the_limits_hold_the_truth(layering, kind, parts):
    misses = profile_misses(GROUNDS[kind], layering, 3)
    for part in parts.split():
        assert held(misses[part]) >= 0.85, part
        assert width(misses[part]) < 2, part
    assert held(misses["T"]) >= 2 / 3
