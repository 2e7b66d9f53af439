"""The time of each row of a record, from elapsed times, or from dates and times of day."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.interpretation import UsedColumn
from slugcorr.core.messages import Warnings, say, warning
from slugcorr.io.reader import Reading
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.columns import Clocks
from slugcorr.io.tabular.dial import EARLIEST, dial_times
from slugcorr.io.tabular.durations import hours_or_minutes, layout_of, sexagesimal
from slugcorr.io.tabular.headings import CLOCK_FORMAT
from slugcorr.io.tabular.numbers import read_numbers, require_saved
from slugcorr.io.tabular.roles import content_of, role_of
from slugcorr.io.tabular.scale import heading_unit, scale_of
from slugcorr.io.tabular.stamps import (
    DAY,
    HOUR,
    SPREADSHEET_EPOCH,
    Stamps,
    calendar_seconds,
    moment_at,
    read_stamps,
)
from slugcorr.io.tabular.turnover import unwound, without_summer_time
from slugcorr.io.units import TIMES, factor

SERIAL_DATES = (25_000.0, 75_000.0)  # a spreadsheet's day numbers, from 1968 to 2105
UNIX_TIMES = (3e8, 4e9)  # seconds since 1970, from 1979 to 2096
SERIAL_STEP = 0.002  # days; elapsed times of that size would not step by so little
STOPWATCH = 600.0  # s; times of day that start before 00:10 are read as a stopwatch's
AGREEMENT = 0.1  # the part by which elapsed time may differ from a clock that is read coarsely
FAULTS_KEPT = 1000
_UNREAD = warning("dates-unread", "Its dates could not be read, so only the elapsed time is used.")


@dataclass
class Timeline:
    """`times` (s) from `origin`, NaN where a row has none, and the messages of garbled rows.

    They were read from the `columns`.
    """

    times: Floats
    origin: datetime | None = None
    unit: str = "s"
    faults: dict[int, str] = field(default_factory=dict)
    warnings: Warnings = field(default_factory=Warnings)
    columns: tuple[UsedColumn, ...] = ()
    zone: float | None = None


def _first(values: Floats) -> float:
    return float(values[np.argmax(~np.isnan(values))])


def _stamps(block: Block, index: int, line: Timeline, dotted: bool = False) -> Stamps:
    require_saved(block, index)
    cells = block.columns[index]
    stamps = read_stamps(np.strings.replace(cells, ".", ":") if dotted else cells)
    for row in np.flatnonzero(stamps.faults)[:FAULTS_KEPT].tolist():
        line.faults[row] = block.fault(row, index, "a date or a time")
    line.zone = line.zone if stamps.zone is None else stamps.zone
    return replace(stamps, seconds=np.where(stamps.faults, np.nan, stamps.seconds))


def _dates(
    block: Block, index: int, reading: Reading, line: Timeline
) -> tuple[Floats, Floats, frozenset[str]]:
    """The seconds to each row's date and from midnight, and what their spelling settles."""
    if content_of(block, index) != "number":
        stamps = _stamps(block, index, line)
        if np.isnan(stamps.date).any(axis=0).all():
            return np.full(stamps.seconds.size, np.nan), stamps.seconds, stamps.marks
        days, doubts = calendar_seconds(stamps, reading.date_order)
        line.warnings += doubts
        return days, stamps.seconds, stamps.marks
    serial = read_numbers(block, index, "time", reading.decimal)
    line.faults |= serial.faults
    if SERIAL_DATES[0] < _first(serial.values) < SERIAL_DATES[1]:
        days = np.floor(np.clip(serial.values, -1e9, 1e9))
        return days * DAY + SPREADSHEET_EPOCH, np.round(serial.values % 1 * DAY, 3), frozenset()
    if UNIX_TIMES[0] < _first(serial.values) < UNIX_TIMES[1]:
        return serial.values // DAY * DAY, serial.values % DAY, frozenset({"half", "zone"})
    raise refusal("the {} holds no dates. See {--time-column}.", block.label(index))


def _filled_down(days: Floats) -> Floats:
    """A field sheet gives the date only where it changes."""
    return days[np.maximum.accumulate(np.where(np.isnan(days), 0, np.arange(days.size)))]


def _calendar(
    block: Block, clocks: Clocks, reading: Reading, of_day: Floats | None = None
) -> Timeline:
    """From dates and times of day. `of_day` holds the latter (s), if they were plain numbers."""
    line = Timeline(np.full(block.lines.size, np.nan))
    days, seconds, marks = line.times, line.times, frozenset[str]()
    if clocks.date is not None:
        days, seconds, marks = _dates(block, clocks.date, reading, line)
    if clocks.time is not None:
        stamps = _stamps(block, clocks.time, line, content_of(block, clocks.time) == "date")
        # Beside a date or a stopwatch, 09:30 is the time of day.
        evident = (clocks.date, clocks.day, clocks.elapsed) != (None, None, None)
        seconds, marks = stamps.seconds, stamps.marks
        if not evident:
            seconds = hours_or_minutes(block, clocks.time, stamps, reading.time_unit, line.warnings)
    elif of_day is not None:
        seconds = np.round(of_day, 3)
    elif clocks.date is not None:  # a spreadsheet shows midnight as the bare date
        seconds = np.where(np.isnan(seconds) & ~np.isnan(days), 0.0, seconds)
    if clocks.fraction is not None:
        parts = np.nan_to_num(read_numbers(block, clocks.fraction, "time", reading.decimal).values)
        tenths = block.headings[clocks.fraction].name.startswith("100") and parts.max() < 10
        seconds = seconds + parts / (10 if tenths else 1000)
    used = [i for i in (clocks.day, clocks.date, clocks.time, clocks.fraction) if i is not None]
    line.columns = tuple(
        block.used(i, "date" if i in (clocks.day, clocks.date) else "time") for i in used
    )
    if np.isnan(days).all():
        counted = None
        if clocks.day is not None:
            numbers = read_numbers(block, clocks.day, "time", reading.decimal).values
            counted = _filled_down(np.clip(numbers - _first(numbers), -1e9, 1e9) * DAY)
        seconds = unwound(seconds, counted, block.lines, "half" not in marks, line.warnings)
        line.times = seconds if counted is None else seconds + counted
        if STOPWATCH <= _first(line.times) < 365 * DAY:
            line.origin = datetime.min + timedelta(seconds=_first(line.times))
            line.times = np.round(line.times - _first(line.times), 6)
        return line
    days = _filled_down(days)
    seconds = unwound(seconds, days, block.lines, "half" not in marks, line.warnings)
    moments = days - _first(days) + seconds
    if np.isnan(moments).all():
        return line
    line.origin = moment_at(_first(days) + _first(moments))
    headings = " ".join(block.headings[index].text for index in used)
    if "zone" not in marks and not re.search(r"(?i)\b(gmt|utc)", headings):
        whole = np.clip(np.round(_first(days) + moments), -5e9, 1e10)
        moments += without_summer_time(whole, block.lines, line.warnings) - whole
    line.times = np.round(moments - _first(moments), 6)
    return line


def _beside(block: Block, clocks: Clocks, reading: Reading, line: Timeline) -> Timeline | None:
    """The calendar that stands beside elapsed times, if there is one."""
    stamped = clocks.date is not None and ":" in block.columns[clocks.date][0]
    if not stamped and clocks.time is None:
        return None
    try:
        return _calendar(block, clocks, reading)
    except (InputError, OverflowError):
        line.warnings.append(_UNREAD)
        return None


def _spans(elapsed: Floats, calendar: Timeline) -> tuple[float, float, float]:
    """How long the record is by each of two clocks, and how coarsely the calendar is read."""
    both = ~np.isnan(elapsed + calendar.times)
    if both.sum() < 2:
        return 0.0, 0.0, 0.0
    stamps = calendar.times[both]
    tick = 1.0 if ((stamps - stamps[0]) % 60).any() else 60.0
    return float(np.ptp(np.clip(elapsed[both], -1e100, 1e100))), float(np.ptp(stamps)), tick


def _unit_by_calendar(elapsed: Floats, calendar: Timeline | None) -> str | None:
    """The unit in which elapsed times without one would agree with the clock beside them."""
    own, true, tick = _spans(elapsed, calendar) if calendar else (0.0, 0.0, 0.0)
    units = ("s", "min", "h", "d", "ms") if true > tick else ()
    return next((u for u in units if abs(own * TIMES[u] - true) <= AGREEMENT * true + tick), None)


def _from_numbers(
    block: Block, blocks: Sequence[Block], clocks: Clocks, index: int, reading: Reading
) -> Timeline:
    numbers = read_numbers(block, index, "time", reading.decimal)
    line = Timeline(numbers.values, faults=numbers.faults)
    line.warnings += numbers.warnings
    values = numbers.values[~np.isnan(numbers.values)]
    dated = clocks.date is not None and clocks.time is None
    hourly = all(factor(unit, "time") == HOUR for unit in numbers.units)  # as in 0945 hrs
    typed = np.where(numbers.bare, numbers.values, np.round(numbers.values / HOUR, 9))
    alone = clocks.time is None and not clocks.wholes and hourly
    of_day = dial_times(block, index, typed, reading.time_unit) if alone else None
    if of_day is not None:
        calendar = _calendar(block, clocks, reading, of_day)
        columns = (*calendar.columns, block.used(index, "clock"))
        return replace(calendar, columns=columns, faults=calendar.faults | line.faults)
    if (seconds := sexagesimal(block, index, numbers.values, reading.time_unit)) is not None:
        if (
            dated
            and role_of(block.headings[index]) != "elapsed"
            and _first(seconds) >= 6 * STOPWATCH
        ):
            return _calendar(block, clocks, reading, seconds)
        line.times = seconds
        line.columns = (block.used(index, "time", layout_of(block, index, reading.time_unit)),)
        return line
    given = None if CLOCK_FORMAT.fullmatch(reading.time_unit or "") else reading.time_unit
    if not (heading_unit(block, index, "time") or given or numbers.units) and values.size > 1:
        if re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d\d{4}(\d\d)?", f"{values[0]:.0f}"):
            raise InputError(
                f"{block.label(index)} seems to hold dates without separators. "
                + say("Write them as in 2024-03-14 09:50, or give {--time-unit} for elapsed times.")
            )
        if dated and 0 <= values.min() <= values.max() < 1:
            line = _calendar(block, clocks, reading, numbers.values * DAY)
            return replace(line, columns=(*line.columns, block.used(index, "clock", "days")))
        steps = np.diff(np.clip(values, -1e100, 1e100))
        if SERIAL_DATES[0] < values[0] < SERIAL_DATES[1] and 0 < np.median(steps) < SERIAL_STEP:
            line = _calendar(block, Clocks(date=index), reading)
            line.warnings.tell(
                "clock-assumed",
                f"The {block.label(index)} is read as a spreadsheet's dates: "
                + say("see {--time-unit}."),
            )
            return line
        if given := _unit_by_calendar(
            numbers.values, _beside(block, clocks, reading, Timeline(values))
        ):
            line.warnings.tell(
                "unit-assumed",
                f"The {block.label(index)} has no unit, and is read in {given}, which agrees with "
                "the clock beside it.",
            )
            line.times, line.unit = numbers.scaled(TIMES[given]), given
            return replace(line, columns=(block.used(index, "time", given, "by the clock"),))
    scale = scale_of(block, blocks, index, numbers, "time", given, line.warnings)
    line.times, line.unit = numbers.scaled(scale.size), scale.unit
    used: tuple[UsedColumn, ...] = (block.used(index, "time", scale.unit, scale.whence),)
    for whole in reversed(clocks.wholes):
        counts = read_numbers(block, whole, "time", reading.decimal)
        unit = heading_unit(block, whole, "time") or "s"
        seconds = _filled_down(np.clip(counts.scaled(factor(unit, "time")), -1e100, 1e100))
        line.times = line.times + seconds - _first(seconds) * (factor(unit, "time") == DAY)
        line.faults |= counts.faults
        used = (block.used(whole, "time", unit), *used)
    named = any(role_of(block.headings[i]) == "time of day" for i in clocks.wholes)
    bare = all(block.headings[i].name in TIMES for i in clocks.wholes)
    split = clocks.wholes and clocks.time is None and (named or bare)
    if split and EARLIEST <= _first(line.times) < DAY:  # a clock's hours and minutes
        line = replace(_calendar(block, clocks, reading, line.times), faults=line.faults)
    return replace(line, columns=used)


def read_timeline(
    block: Block, blocks: Sequence[Block], clocks: Clocks, reading: Reading
) -> Timeline:
    """Elapsed time is preferred, being the finer; a calendar beside it gives the origin."""
    index = clocks.elapsed
    if index is None:
        return _calendar(block, clocks, reading)
    if content_of(block, index) in ("number", None):
        line = _from_numbers(block, blocks, clocks, index, reading)
    else:
        line = Timeline(np.empty(0), columns=(block.used(index, "time"),))
        stamps = _stamps(block, index, line)
        line.times = hours_or_minutes(block, index, stamps, reading.time_unit, line.warnings)
        if "minutes" not in stamps.marks:  # a stopwatch's hours start again after a day
            line.times = unwound(line.times, None, block.lines, False, line.warnings)
    calendar = None if line.origin else _beside(block, clocks, reading, line)
    if calendar is None or calendar.origin is None:
        return line
    own, true, tick = _spans(line.times, calendar)
    if true and abs(own - true) > AGREEMENT * true + 2 * tick:
        if reading.time_column is None:
            raise InputError(
                f"its readings span {own:g} s by {block.label(index)}, but {true:g} s by "
                f"{' and '.join(one.cited for one in calendar.columns)}. "
                + say("Name the right one with {--time-column}, and see {--time-unit}.")
            )
        return line
    lead = _first(calendar.times - line.times)
    try:
        line.origin, line.zone = calendar.origin + timedelta(seconds=lead), calendar.zone
        line.warnings += calendar.warnings
    except (OverflowError, ValueError):
        line.warnings.append(_UNREAD)
    return line
