"""Shape factors and slopes, against figures worked out here."""

import numpy as np
import pytest

from slugcorr import Well
from slugcorr.analytic.recovery import decay_rate
from slugcorr.analytic.shape_factors import bouwer_rice_factor, image_effect


@pytest.mark.parametrize(("base", "log_gap"), [(22, np.log(80)), (2000, 6)])
def test_bouwer_and_rices_gap_counts_only_up_to_its_cap(base, log_gap):
    """At log10(Le/rw) = 1.6855, Halford and Kuniansky (2002) have A = 3.057 and B = 0.49."""
    aspect, radius = 10**1.6855, 0.05 * 0.25**0.5
    well = Well("screen", 20 - aspect * radius, 20, 0.05, 0.1)
    expected = 2 * np.pi * well.length * (1.1 / np.log(600) + (3.057 + 0.49 * log_gap) / aspect)
    assert bouwer_rice_factor(well, 5, base, 0.25) == pytest.approx(expected)


@pytest.mark.parametrize("anisotropy", [1.0, 0.04])
def test_a_far_boundary_acts_as_a_point_source_at_the_mirror_image(anisotropy):
    """Straight above a unit source the head is 1 / (4 pi Kr z), whatever Kz is."""
    factor = 2 * np.pi / np.arcsinh(10 / anisotropy**0.5)
    found = image_effect(Well("screen", 5, 6, 0.05, 0.1), 25.5, anisotropy)
    assert found == pytest.approx(factor / (4 * np.pi * 40), rel=1e-3)


def test_a_weighted_slope_is_that_of_so_many_repeated_readings():
    times, heads, counts = np.array([1.0, 2, 4, 9]), np.array([0.9, 0.5, 0.4, 0.1]), [1, 2, 9, 30]
    slope = np.polyfit(np.repeat(times, counts), np.log(np.repeat(heads, counts)), 1)[0]
    assert decay_rate(times, heads, np.array(counts, float)) == pytest.approx(-slope)
