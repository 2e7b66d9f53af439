"""Static levels and bridged spikes, in records whose true levels are known."""

import numpy as np
import pytest

from slugcorr.core.messages import Warnings
from slugcorr.extraction.baseline import static_from_rest, static_of_slug
from slugcorr.extraction.log import Log


def test_a_tail_that_fades_as_one_over_time_is_carried_on_to_its_plateau():
    times = np.linspace(0, 1000, 1001)
    heads = 12 + 1 / (1 + times / 10)
    level = static_of_slug("level", times, heads, None, Warnings()).level
    assert abs(level - 12) < 0.2 * (heads[-1] - 12)


def test_the_error_of_a_level_at_rest_is_near_its_scatter():
    """The median of ten readings scatters 1.18 times as much as their mean."""
    records = np.random.default_rng(0).normal(12, 0.002, (200, 210))
    levels, errors = np.transpose(
        [static_from_rest("level", r[:10], r[10:], Warnings()) for r in records]
    )
    assert errors.mean() == pytest.approx(levels.std(), rel=0.25)


def test_a_spike_is_replaced_by_the_level_on_either_side():
    times = np.arange(200.0)
    true = np.random.default_rng(0).normal(10 + 1e-3 * times, 1e-3)
    assert Log(times, true - 4 * (times == 80)).levels == pytest.approx(true, abs=0.005)
