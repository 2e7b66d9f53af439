"""The air's pressure on a record's clock, and what a long test without it must be told."""

from pathlib import Path

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Warnings
from slugcorr.core.observation import Observation
from slugcorr.core.record import Record

SLACK = 1.5  # of a barometer's own steps, by which a test may outlast it
LONGEST_GAP = 6 * 3600.0  # s; the weather can change unseen within a longer one
MOST_AIR, MOST_CHANGE = 12.0, 2.0  # m of water; no weather goes beyond these
LEAST_AIR = 7.0  # m of water, as on a high plateau
LONG_TEST, BRIEF_TEST = 2 * 3600.0, 600.0  # s
AIR_SPEED, AIR_RANGE = 0.003 / 3600, 0.2  # of ordinary weather, in m of water a second and in all
FELT = 0.02  # of the test's own movement


def _name(barometer: Record) -> str:
    return f"'{Path(barometer.source).name}'" if barometer.source else "record"


def _clock(record: Record, barometer: Record) -> Floats:
    if (record.origin is None) != (barometer.origin is None):
        template = (
            "the {--barometer} {} has {} and the record has {}, so they cannot be matched. Export "
            "both with their dates and times."
        )
        kinds = "elapsed times", "dates"
        raise refusal(template, _name(barometer), *(kinds if record.origin else kinds[::-1]))
    return barometer.times + record.behind(barometer)


def _reach(times: Floats) -> tuple[float, float]:
    slack = SLACK * float(np.median(np.diff(times)))
    return times[0] - slack, times[-1] + slack


def _too_short(record: Record, barometer: Record, first: float, last: float) -> InputError:
    template = (
        "the {--barometer} {} runs from {} to {}, which does not cover the test, from {} to {}. "
        "Check its clock and the order of its dates, or shorten the test with {--end}."
    )
    ends = [*map(barometer.stamp, barometer.times[[0, -1]]), *map(record.stamp, (first, last))]
    shown = (end[:-4] if isinstance(end, str) else f"{end:g} s" for end in ends)
    return refusal(template, _name(barometer), *shown)


def air_at(record: Record, barometer: Record) -> tuple[Floats, slice]:
    """The air's pressure at each reading, in m of water, and the readings that it covers."""
    air, times = barometer.heads, _clock(record, barometer)
    if air.max() > MOST_AIR or np.ptp(air) > MOST_CHANGE:
        template = (
            "the {--barometer} {} reads from {:.4g (m)} to {:.4g m} of water, which no air does. "
            "Put its unit in its heading, as in 'Pressure (hPa)', and check that it is no well's "
            "log."
        )
        raise refusal(template, _name(barometer), air.min(), air.max())
    if record.quantity == "normalised":
        raise refusal("a {--barometer} cannot be taken off H/H0. Give the levels themselves.")
    first, end = np.searchsorted(record.times, _reach(times)).tolist()
    if first == end:
        raise _too_short(record, barometer, *record.times[[0, -1]])
    return np.interp(record.times, times, air), slice(first, end)


def air_cautions(place: Observation, first: float, last: float, depth: float = 10.0) -> list[str]:
    """For a test from `first` to `last` (s) with at most `depth` m of water over the logger.

    A barometer that does not cover it is refused.
    """
    record, barometer, warnings = place.record, place.barometer, Warnings()
    assert record is not None
    if barometer is not None:
        times = _clock(record, barometer)
        earliest, latest = _reach(times)
        if first < earliest or last > latest:
            raise _too_short(record, barometer, first, last)
        gap = np.diff(times)[(times[1:] > first) & (times[:-1] < last)].max(initial=0.0)
        if gap > LONGEST_GAP:
            template = (
                "The {--barometer} has no reading for {:.3g} h of the test, which is bridged."
            )
            warnings.add("barometer-gap", template, gap / 3600)
        return [*barometer.warnings, *warnings]
    level = float(np.median(record.heads))
    absolute = (
        record.quantity in ("level", "head", "pressure") and LEAST_AIR < level < MOST_AIR + depth
    )
    weather = min(AIR_SPEED * (last - first), AIR_RANGE)
    moved = np.ptp(record.heads[(record.times >= first) & (record.times <= last)])
    if record.air and last - first > BRIEF_TEST:
        template = (
            "The file has a barometer's column, '{}', which is not used. To use it, give this "
            "file as {--barometer} too, with {--vented} if the levels are already corrected."
        )
        warnings.add("barometer-unused", template, record.air)
    elif absolute and not place.vented and last - first > LONG_TEST and weather > FELT * moved:
        template = (
            "The test lasts for hours, and readings near {:.3g m} may include the air's pressure, "
            "whose changes would bias K. If the logger is sealed, give a {--barometer}; if it is "
            "not, give {--vented}."
        )
        warnings.add("no-barometer", template, level)
    return warnings
