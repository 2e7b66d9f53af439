"""Columns of dates and times in the usual spellings.

A log has a million cells but few shapes, a shape being a cell with its digits zeroed. Each
shape is parsed once, and NumPy then reads the digits of all its cells by position.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from slugcorr.core.arrays import Floats, Integers, Mask
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Warnings, say
from slugcorr.io import vocabulary
from slugcorr.io.tabular.cells import ZEROED, Cells

HOUR, DAY = 3600.0, 86_400.0
EPOCH = datetime(1970, 1, 1)
SPREADSHEET_EPOCH = (datetime(1899, 12, 30) - EPOCH).total_seconds()
LONGEST_GAP = 20 * DAY  # an order of day and month that makes a longer gap is not evident
STRETCH = 100_000  # cells that are taken apart at one time

_HALVES = dict.fromkeys(vocabulary.MORNING.split(), 0) | dict.fromkeys(
    vocabulary.AFTERNOON.split(), 12
)
_ZONES = dict.fromkeys(vocabulary.WINTER_ZONES.split(), 0.0) | dict.fromkeys(
    vocabulary.SUMMER_ZONES.split(), HOUR
)
_HALF = "|".join(r"\.? ?".join(word) for word in sorted(_HALVES, key=len, reverse=True))
_SHAPE = re.compile(
    r"(?:(?:(?P<a>0{1,4})(?P<mark>[-/._年]) ?(?P<b>00?)[-/._月] ?(?P<c>0{1,4})日?\.?"
    r"|(?P<day>00?)[-./ ]*(?P<month>[^\W\d]{3,9})[-./, ]+(?P<year>0{2,4})"
    r"|(?P<month2>[^\W\d]{3,9})\.? (?P<day2>00?),? (?P<year2>0000))(?:[t ,_]+|$)"
    r"|(?P<days>0{1,4})(?: ?d(?:ays?)?,? ?|[. ](?=00:00:00)))?"
    rf"(?:(?:(?P<early>{_HALF}) ?)?(?P<hour>0{{1,6}})(?::|(?P<lettered> ?[hu時] ?))"
    r"(?P<minute>00?)(?:(?::|(?(lettered) ?(?:m|mi?n|'|分) ?|:))(?P<second>00?))?"
    r"(?(lettered)(?(second) ?[s秒]?|分?))"
    r"(?:(?:[.,]|:(?=000))(?P<fraction>0{1,9}))?"
    rf"\s*(?:(?P<half>{_HALF})\.?)?\s*(?P<named_zone>{'|'.join(_ZONES)})?"
    r" ?(?:(?P<sign>[-+])(?P<zone>00?):?(?P<zone_minutes>00)?)?)?"
)


@dataclass(frozen=True, eq=False)
class Stamps:
    """The parts of each cell. `date` holds its three numbers as written; NaN marks a missing part.

    `seconds` run from midnight. `orders` are those that the spelling allows, the likeliest
    first. `two_part` marks times such as 01:30, which have nothing to tell hours from minutes and
    are read as hours. `marks` names what the spelling settles: "half" of the day, "zone",
    "minutes" for a time such as 01:30.0, and "hours" for one such as 1h30. `zone` is how far the
    first of them is ahead of UTC (s), if it says.
    """

    date: Floats
    seconds: Floats
    orders: tuple[str, ...]
    two_part: Mask
    faults: Mask
    marks: frozenset[str]
    zone: float | None = None


def stamp_kind(cell: str) -> str | None:
    """Whether a cell is spelt as a "date" (with or without a time), a "time", or neither."""
    found = _SHAPE.fullmatch(cell.translate(ZEROED).lower())
    if found and (found["a"] or found["month"] or found["month2"]):
        return "date"
    if found and found["lettered"] and found["second"] and found["hour"] == "0":
        return None  # 0h05m30s is a sum of parts, among others such as 45s
    return "time" if found and found["hour"] else None


def _month_number(name: str) -> float:
    plain = unicodedata.normalize("NFD", name).encode("ascii", "ignore").decode()
    months = enumerate(vocabulary.MONTHS, 1)
    return next((number for number, start in months if re.match(start, plain)), np.nan)


def _grouped(texts: list[str]) -> Mapping[str, Sequence[int]]:
    """The rows of each shape."""
    zeroed, first = "\0".join(texts).translate(ZEROED), texts[0].translate(ZEROED)
    if zeroed + "\0" == (first + "\0") * len(texts):
        return {first: range(len(texts))}
    shapes = defaultdict(list)
    for row, shape in enumerate(zeroed.split("\0")):
        shapes[shape].append(row)
    return shapes


def _shapes(cells: Cells) -> Iterator[tuple[Integers, str, re.Match[str] | None, dict]]:
    """For each shape: its rows, itself, its match, and the numbers in the match's groups."""
    for first in range(0, cells.size, STRETCH):
        texts = cells[first : first + STRETCH].tolist()
        shapes = _grouped(texts)
        for shape, members in shapes.items():
            rows = first + (np.arange(len(texts)) if len(shapes) == 1 else np.array(members))
            found = _SHAPE.fullmatch(re.sub(r"\s", " ", shape.lower()))
            if found is None or not shape or len(shape.lower()) != len(shape):
                yield rows, shape, None, {}
                continue
            joined = "".join(map(texts.__getitem__, members)).encode("ascii", "replace")
            digits = np.frombuffer(joined, np.uint8).reshape(rows.size, -1) - ord("0")
            part = {
                name: digits[:, slice(*found.span(name))] @ 10.0 ** np.arange(len(text))[::-1]
                for name, text in found.groupdict().items()
                if text and text[0] == "0"
            }
            yield rows, shape, found, part


def _orders(found: re.Match[str]) -> tuple[str, ...]:
    """The orders that a date in figures could have."""
    if len(found["a"]) > 2:
        return ("ymd",)
    orders = ("mdy", "dmy") if found["half"] else ("dmy", "mdy")
    return (("dmy",) if found["mark"] == "." else orders) + ("ymd",) * (len(found["c"]) == 2)


def read_stamps(cells: Cells) -> Stamps:
    """Take a column apart. A cell with digits that is no date or time is marked as a fault."""
    changes = np.append(True, cells[1:] != cells[:-1])  # a fast log repeats each date and second
    cells, source = cells[changes], np.cumsum(changes) - 1
    if (on_the_hour := np.strings.endswith(cells, "h")).any():  # 10h, between 9h55 and 10h05
        on_the_hour &= np.strings.isdigit(np.strings.rstrip(cells, " h"))
        cells = np.where(on_the_hour, cells + "00", cells)
    date, seconds = np.full((3, cells.size), np.nan, dtype=np.float32), np.full(cells.size, np.nan)
    faults, two_part = np.zeros((2, cells.size), dtype=bool)
    orders, marks, first_offset, zone = tuple[str, ...](), set[str](), None, None
    for rows, shape, found, part in _shapes(cells):
        if found is None:
            faults[rows] = "0" in shape and not shape.startswith("#")
            continue
        if found["a"]:
            date[:, rows] = part["a"], part["b"], part["c"]
            orders = orders if orders == ("ymd",) else _orders(found)
        elif name := found["month"] or found["month2"]:
            date[0, rows] = part.get("day", part.get("day2"))
            date[1, rows], orders = _month_number(name), ("dmy",)
            date[2, rows] = part.get("year", part.get("year2"))
            faults[rows] = np.isnan(date[1, rows])
        if found["hour"]:
            seconds[rows] = _time_of_day(found, part)
            if found["sign"] or found["named_zone"]:  # stay on the clock of the first reading
                offset = _offset(found, part)
                first_offset = offset[0] if first_offset is None else first_offset
                seconds[rows] -= offset - first_offset
                marks.add("zone")
                if found["sign"] or found["named_zone"] in ("z", "utc", "gmt"):
                    zone = float(first_offset)
            faults[rows] |= (part["minute"] > 59) | (part.get("second", 0) > 60)
            marks |= {"half"} if found["half"] or found["early"] else set()
            marks |= {"minutes"} if found["fraction"] and not found["second"] else set()
            marks |= {"hours"} if found["lettered"] else set()
            told = ("second", "fraction", "half", "early", "a", "day", "day2", "days", "named_zone")
            two_part[rows] = not any(found[name] for name in told)
    zero = cells == "0"  # as a stopwatch's first reading is often typed
    seconds[zero], faults[zero] = 0.0, False
    parts = date[:, source], seconds[source], orders, two_part[source], faults[source]
    return Stamps(*parts, frozenset(marks), zone)


def _time_of_day(found: re.Match[str], part: dict[str, Floats]) -> Floats:
    hour = part["hour"]
    if half := found["half"] or found["early"]:
        hour = np.where(hour > 12, hour, hour % 12 + _HALVES[re.sub("[. ]", "", half)])
    seconds = HOUR * hour + 60 * part["minute"] + part.get("second", 0)
    if found["fraction"]:
        seconds = seconds if found["second"] else seconds / 60  # 01:30.5 is minutes and seconds
        seconds = seconds + part["fraction"] / 10 ** len(found["fraction"])
    return seconds + DAY * part.get("days", 0)


def _offset(found: re.Match[str], part: dict[str, Floats]) -> Floats:
    """How far a time's zone is ahead: of UTC, or for a named zone, of its own winter time."""
    if not found["sign"]:
        return np.full(part["hour"].size, _ZONES[found["named_zone"]])
    return int(found["sign"] + "1") * (3600 * part["zone"] + 60 * part.get("zone_minutes", 0))


def _midnights(date: Floats, order: str) -> Floats | None:
    """Seconds from EPOCH to each date, or None if they are not all dates in this order."""
    year, month, day = (date[order.index(part)].astype(int) for part in "ymd")
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    first = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = first.astype("datetime64[D]") + (day - 1)
    valid = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == first)
    return days.astype(float) * DAY if (valid & (year > 1800) & (year < 2300)).all() else None


def calendar_seconds(stamps: Stamps, given: str | None) -> tuple[Floats, list[str]]:
    """Seconds from EPOCH to each cell's date, and a warning if their order is a guess."""
    dated = ~np.isnan(stamps.date).any(axis=0)
    orders = (given,) if given and stamps.orders != ("ymd",) else stamps.orders
    dates = stamps.date[:, dated]
    new = np.append(True, (dates[:, 1:] != dates[:, :-1]).any(axis=0))  # a log repeats each date
    found = {o: m for o in orders if (m := _midnights(dates[:, new], o)) is not None}
    example = "/".join(f"{part:02.0f}" for part in stamps.date[:, dated.argmax()])
    fix = say("with {--date-order:dmy} or mdy")
    if not found:
        raise refusal("its dates, from {} on, are not all valid. Check them, {}.", example, fix)
    gaps = {order: np.abs(np.diff(days)).max(initial=0) for order, days in found.items()}
    best = min(gaps, key=gaps.__getitem__)
    rivals = [o for o in found if o != "ymd" and not np.array_equal(found[o], found[best])]
    if rivals and gaps[best] > LONGEST_GAP:
        template = "dates such as {} could have day or month first. Say which, {}."
        raise refusal(template, example, fix)
    warnings = Warnings()
    if rivals:
        first = {"dmy": "day", "mdy": "month", "ymd": "year"}[best]
        tied = any(gaps[order] == gaps[best] for order in rivals)
        why = (
            "elapsed times do not depend on it" if tied else "otherwise the log would skip a month"
        )
        template = "Dates such as {} are read {} first ({}). Change that {}."
        warnings.add("date-order-assumed", template, example, first, why, fix)
    seconds = np.full(dated.size, np.nan)
    seconds[dated] = found[best][np.cumsum(new) - 1]
    return seconds, warnings


def moment_at(seconds: float) -> datetime:
    """The date and time so long after EPOCH."""
    if not -5e9 < seconds < 1e10:
        raise InputError("its dates are out of range. Check the column of times.")
    return EPOCH + timedelta(seconds=round(seconds, 6))
