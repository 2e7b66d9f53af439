"""From a record that holds one test to its displacements: the static level, and the opening."""

import math
from typing import NamedTuple

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case, Observation
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Mention, Warnings, say
from slugcorr.core.record import Moment, Record
from slugcorr.core.stress import Test
from slugcorr.extraction.baseline import (
    ABSOLUTE,
    H0_MISMATCH,
    TYPED_ERROR,
    Static,
    static_from_rest,
    static_of_slug,
)
from slugcorr.extraction.jumps import noise_of
from slugcorr.extraction.splash import end_of_rise

SAME_TIME = 1e-9  # s
DISPLACED = 0.5  # of the largest displacement; earlier readings below this come before the slug
VOLUME_TRUSTED = 1.05  # factor; if the record opens further from the volume's H0, it is believed


class Displacements(NamedTuple):
    """`heads` (m) at `times` since the start. A reading is `static.level + sign * head`."""

    times: Floats
    heads: Floats
    static: Static
    sign: float


def record_of(place: Observation) -> Record:
    """The record, which every place that is fitted must have."""
    if place.record is None:
        raise InputError(f"observation '{place.name}' has no file. Name its record.")
    return place.record


def height_of(case: Case, place: Observation) -> float:
    """How far the level there moves for each metre of a reading."""
    record = record_of(place)
    return case.well.height(record.pressure, record.quantity == "depth" and not place.distance)


def only(name: str, values: tuple[Moment, ...] | list[Moment]) -> Moment | None:
    """The one value of a setting that a record with one test may have."""
    if len(values) > 1:
        template = "{} has {} values, but the record holds one test."
        raise refusal(template, Mention(name), len(values))
    return values[0] if values else None


def displacements(
    case: Case, place: Observation, start: float, end: float, warnings: Warnings
) -> Displacements:
    """From `start` to `end` on the record's clock, and positive the way the test pushed them."""
    record, test = record_of(place), case.test
    times = record.times - start
    kept = (times >= -SAME_TIME) & (record.times <= end + SAME_TIME)
    if kept.sum() < 2:
        ends = f" and come before the end at {end:g} s" if math.isfinite(end) else ""
        raise InputError(
            f"{kept.sum()} readings follow the start at {start:g} s{ends}. "
            + say("Check {--start}, any {--end}, and the time unit.")
        )
    slugged, h0 = test.decays and place.distance is None, test.h0
    heads, before = record.heads[kept], record.heads[times < -SAME_TIME]
    if place.static is not None:
        record.require_static(place.static)
        static = Static(place.static, TYPED_ERROR)
    elif record.static == 0:  # its heads are displacements already
        static = Static()
    elif record.static is not None:
        static = Static(record.static, TYPED_ERROR)
        template = (
            "The static level is taken as {:.4f m}, which the file's own column of displacements "
            "implies."
        )
        warnings.add("static-assumed", template, record.static)
    elif not slugged:
        static = static_from_rest(
            record.quantity, record.heads[times <= SAME_TIME], heads, warnings
        )
    elif before.size and abs(before[-1] - heads[-1]) < abs(before[-1] - heads[0]):
        static = static_from_rest(record.quantity, before, heads, warnings)
    else:
        below, water = case.datum_below(record), case.water_table
        dipped = None if below is None or water is None else water + below
        static = static_of_slug(record.quantity, times[kept], heads, h0, warnings, dipped)
    scale = abs(h0 or 1.0) if record.quantity == "normalised" else height_of(case, place)
    heads = (heads - static.level) * scale
    if not np.ptp(heads):
        raise InputError("the level never changes. Check which column holds it.")
    large = heads[np.abs(heads) >= DISPLACED * np.abs(heads).max()]
    sign = float(np.sign(large[0] if slugged else np.median(large)))
    return Displacements(np.maximum(times[kept], 0.0), heads * sign, static, sign / scale)


def direction_of(record: Record, sign: float, slug: Test) -> str | None:
    """ "falling" if the level was raised, or None if the record is only the size of a change."""
    if record.quantity in ABSOLUTE or sign < 0:
        return "falling" if sign * record.upward > 0 else "rising"
    return "rising" if (slug.h0 or 0.0) < 0 else None


def at_the_start(times: Floats, heads: Floats) -> float:
    """The displacement at time zero, carried back along the first fall of ln H."""
    later = int(
        np.clip(np.searchsorted(times, 2 * times[0]), min(3, times.size - 1), times.size - 1)
    )
    if times[later] <= times[0] or not 0 < heads[later] < heads[0]:
        return float(heads[0])
    growth = math.log(heads[0] / heads[later]) * times[0] / (times[later] - times[0])
    return float(heads[0] * math.exp(min(growth, 2 * math.log(H0_MISMATCH) + 1)))


class Opening(NamedTuple):
    """The `first` reading to fit, the time at which the `clock` is set, and `h0` then."""

    first: int
    clock: float
    h0: float
    stated: bool


def opening_of(place: Observation, found: Displacements, slug: Test, warnings: Warnings) -> Opening:
    """Where the recovery of the slugged well begins."""
    times, heads = found.times, found.heads
    restart, splash = only("restart", list(place.restart)), only("splash", list(place.splash))
    if restart is not None or splash is not None:
        time = place.seconds(restart) - place.began if restart is not None else splash
        first = int(np.searchsorted(times, place.seconds(time or 0.0) - SAME_TIME))
        if place.seconds(time or 0.0) < 0 or first > times.size - 3 or heads[first] <= 0:
            raise refusal(
                "{} puts the restart {:g} s after the start, which is outside the recovery ({:g} "
                "to {:g} s).",
                Mention("splash" if restart is None else "restart"),
                time,
                *times[[0, -1]],
            )
        return Opening(first, float(times[first]), float(heads[first]), False)
    first = int((heads >= DISPLACED * heads.max()).argmax())
    if slug.h0 is None or first:
        first += end_of_rise(heads[first:], noise_of(heads))
    if first:
        template = "The first {} readings come before the full displacement, and are left out."
        warnings.add("early-readings", template, first)
    if slug.h0 is not None:
        ratio = at_the_start(times[first:], heads[first:]) / abs(slug.h0)
        if not slug.volume or 1 / VOLUME_TRUSTED < ratio < VOLUME_TRUSTED:
            return Opening(first, 0.0, abs(slug.h0), True)
    elif times[first] > 0:
        template = (
            "No {--h0} is given, so the clock is restarted at the reading of {:.4g m} at {:g} s."
        )
        warnings.add("clock-restarted", template, heads[first], times[first])
    return Opening(first, float(times[first]), float(heads[first]), False)
