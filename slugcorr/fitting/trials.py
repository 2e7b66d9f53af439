"""From the records of a case to trials: one set of series for each test that they hold.

A record may be a clean displacement, a level with a static to take off, or a whole log.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slugcorr.extraction.baseline import ABSOLUTE, H0_MISMATCH, static_from_rest, static_of_slug
from slugcorr.extraction.extract import COMPLETE, Choices, Extraction, FoundTest, extract
from slugcorr.extraction.jumps import ONE_EVENT, find_jumps, noise_of
from slugcorr.extraction.splash import settles_off_static, swings
from slugcorr.fitting.series import Series, make_series
from slugcorr.model.arrays import Floats
from slugcorr.model.case import Case, Observation, Slug
from slugcorr.model.errors import InputError, located
from slugcorr.model.flags import MEANINGS, Flag
from slugcorr.model.record import Record


@dataclass(frozen=True, eq=False)
class Trial:
    """One test. `h0` (m) is 1 for pumping.

    `delay` is how long after the slug the clock was restarted, in s. Unless `h0_stated`, H0 was
    read off the record, and is no surer than any other reading. With `static_floats`, the same
    holds for the static level, and the record runs long enough to check it.
    """

    series: tuple[Series, ...]
    h0: float
    flags: tuple[Flag, ...] = ()
    warnings: tuple[str, ...] = ()
    delay: float = 0.0
    h0_stated: bool = False
    static_floats: bool = False


def _record(place: Observation) -> Record:
    if place.record is None:
        raise InputError(f"observation '{place.name}' has no file. Name its record.")
    return place.record


def _displacements(
    case: Case, place: Observation, start: float, end: float, said: list[str]
) -> tuple[Floats, Floats]:
    """Times since `start`, and displacements that are positive the way the test pushed them."""
    record, test = _record(place), case.test
    times = record.times - start
    kept = (times >= -1e-9) & (record.times <= end)
    if kept.sum() < 2:
        raise InputError(f"{kept.sum()} readings follow the start. Check start and the time unit.")
    slugged = isinstance(test, Slug) and place.distance is None
    h0 = test.h0 if isinstance(test, Slug) else None
    heads, static = record.heads[kept], place.static
    if static is not None:
        record.require_static(static)
    elif slugged:
        before = record.heads[times < -1e-9]
        if before.size and abs(before[-1] - heads[-1]) < abs(before[-1] - heads[0]):
            static = static_from_rest(record.quantity, before, heads, said)
        else:
            static = static_of_slug(record.quantity, times[kept], heads, h0, said)
    else:
        static = static_from_rest(record.quantity, record.heads[times <= 1e-9], heads, said)
    heads = (heads - static) * (abs(h0 or 1.0) if record.quantity == "normalised" else 1.0)
    if not np.ptp(heads):
        raise InputError("the level never changes. Check which column holds it.")
    large = heads[np.abs(heads) >= 0.5 * np.abs(heads).max()]
    return np.maximum(times[kept], 0.0), heads * np.sign(large[0] if slugged else np.median(large))


def _start_of(place: Observation, said: list[str]) -> float:
    record = _record(place)
    if place.start is not None:
        return record.seconds(place.start)
    first, span = float(record.times[0]), float(np.ptp(record.times))
    if first <= span and (record.origin is None or first != 0):
        return 0.0
    said.append(
        f"The test is taken to start at the first reading, {record.stamp(first)}. "
        "If it began at another time, give start."
    )
    return first


def _opening(
    times: Floats, heads: Floats, stated: float | None, said: list[str]
) -> tuple[int, float, float]:
    """For the slugged well: the readings to skip, the time at which to set the clock, and H0."""
    skip = int((heads >= 0.5 * heads.max()).argmax())
    if skip:
        said.append(f"The first {skip} readings come before the displacement, and are left out.")
    if stated is None:
        if times[skip] > 0:
            said.append(
                f"No h0 is given, so the clock is restarted at the reading of {heads[skip]:.4g} m "
                f"at {times[skip]:g} s."
            )
        return skip, float(times[skip]), float(heads[skip])
    peak, stated = float(np.median(heads[skip : skip + 3])), abs(stated)
    if peak > H0_MISMATCH * stated or heads.max() < stated / H0_MISMATCH**2:
        said.append(
            f"h0 is {stated:g} m, but the record opens at {heads[skip]:.4g} m. Check h0, the "
            "static level and the unit of the heads."
        )
    return skip, 0.0, stated


def _single(case: Case) -> Trial:
    """The one test of records that are not searched."""
    curves, said, h0, clock, flags = {}, [], 1.0, 0.0, []
    for place in case.observations:
        own: list[str] = []
        with located(_record(place).source or f"observation '{place.name}'"):
            times, heads = _displacements(case, place, _start_of(place, own), np.inf, own)
        if isinstance(case.test, Slug) and place.distance is None:
            skip, clock, h0 = _opening(times, heads, case.test.h0, own)
            times, heads = times[skip:], heads[skip:]
            noise = noise_of(heads)
            if swings(times, heads, noise):
                flags.append(Flag.OSCILLATES)
            elif settles_off_static(times, heads, h0, noise):
                own.append(f"Check the static level: {MEANINGS[Flag.OFF_STATIC]}.")
            elif heads[-3:].min() > (1 - COMPLETE) * h0:
                own.append(f"Recovery is incomplete: {MEANINGS[Flag.INCOMPLETE]}.")
        curves[place] = times, heads
        said += [f"'{place.name}': {text}" if len(case.observations) > 1 else text for text in own]
    if isinstance(case.test, Slug) and all(place.distance for place in case.observations):
        if case.test.h0 is None:
            raise InputError("without a record of the tested well, h0 is needed. Give it.")
        h0 = abs(case.test.h0)
    stated = not isinstance(case.test, Slug) or case.test.h0 is not None
    series = tuple(
        make_series(
            place,
            times[times >= clock] - clock,
            heads[times >= clock],
            case.fit.time_window,
            Flag.OSCILLATES in flags,
        )
        for place, (times, heads) in curves.items()
    )
    return Trial(series, h0, tuple(flags), tuple(said), clock, stated)


def _from_log(case: Case, tested: Observation, found: FoundTest) -> Trial:
    """One test of a log. Other wells are cut at the same times."""
    log, span, window, said = _record(tested), found.span, case.fit.time_window, list[str]()
    start, restart, end = log.times[[span.start, span.restart, span.end - 1]]
    start = start if tested.start is None else min(log.seconds(tested.start), restart)
    series = []
    for place in case.observations:
        times, heads = found.record.times, found.record.heads * np.sign(span.h0)
        if place is not tested:
            other = _record(place)
            lag = (log.origin - other.origin).total_seconds() if log.origin and other.origin else 0
            with located(other.source):
                times, heads = _displacements(case, place, start + lag, end + lag, said)
            later = times >= restart - start
            times, heads = times[later] - (restart - start), heads[later]
        series.append(make_series(place, times, heads, window, span.oscillates))
    floats = tested.static is None and len(series) == 1 and found.recovery > 0.95
    delay = float(restart - start)
    return Trial(tuple(series), found.h0, found.flags, tuple(said), delay, False, floats)


def _is_log(place: Observation) -> bool:
    """Whether the record is to be searched: it has no stated start, or a jump at that start."""
    record = _record(place)
    if place.start is None:  # a displacement that opens at its full size is one clean test
        size = np.abs(record.heads)
        return record.quantity in ABSOLUTE or not size[0] > 0.5 * size.max() > 2 * size[-1]
    times, start = record.times, record.seconds(place.start)
    if not times[min(2, times.size - 1)] < start < times[-1]:
        return False
    jumps = find_jumps(times, record.heads, noise_of(record.heads))
    return any(abs(times[jump.index] - start) < 2 * ONE_EVENT for jump in jumps)


def trials_of(case: Case) -> tuple[Sequence[Trial], Extraction | None]:
    """The tests in a case's records. Those in a log come with how they were found."""
    if not case.observations:
        raise InputError("there is nothing to fit. Add an [[observations]] with a file.")
    tested = [place for place in case.observations if place.distance is None]
    if len(tested) > 1 and isinstance(case.test, Slug):
        raise InputError(
            f"'{tested[0].name}' and '{tested[1].name}' both have no distance, so both are the "
            "tested well. Give one a distance, or fit repeated tests one at a time."
        )
    if isinstance(case.test, Slug) and tested and _is_log(tested[0]):
        start, static = tested[0].start, tested[0].static
        choices = Choices(
            () if start is None else (start,), static=() if static is None else (static,)
        )
        with located(_record(tested[0]).source):
            found = extract(_record(tested[0]), choices)
        if found.tests:
            return [_from_log(case, tested[0], test) for test in found.tests], found
    return [_single(case)], None
