"""The level at rest that a file states: as the readings' static level, and as the water table.

A form seldom says on which datum each is, so the readings themselves must bear the level out.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import say
from slugcorr.core.record import DATUMS, Record
from slugcorr.io.datums import datum_typed
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.forms.stated import LAST, SAME_DEPTH, Stated, in_metres, size_of, typed
from slugcorr.io.settings import values_of
from slugcorr.io.tabular.headings import parse_heading
from slugcorr.io.tabular.roles import role_of

BY_HAND = 200  # readings; a record with more is a logger's
#: The part of the displacement that may be left at the record's end, for a level to be its static
#: one: if it has got there; beyond much doubt; if its readings may be depths; and if they are.
THERE, SURE, OF_LEVELS, OF_DEPTHS = 0.03, 0.2, 0.6, 0.95
OVERSHOOT = 0.1  # of the displacement
STRAIGHTER = 2.0  # the factor by which one level must fit better than another, to be preferred
_HEIGHTS = ("sea", "above")  # the datums of a level that is no depth


class _Level(NamedTuple):
    """What a `detail` reads on the record's datum (m), if it is itself on this `datum`."""

    reading: float
    datum: str | None
    detail: Detail


def _left(record: Record, level: float, at: int) -> float:
    """The part of the largest displacement from `level` that there is `at` one reading."""
    away = record.heads - level
    return float(away[at] / (away[np.abs(away).argmax()] or np.inf))


def _crookedness(record: Record, level: float) -> float:
    """How far the readings stray (m) from an exponential decay to a level."""
    away = record.heads - level
    away = away * np.sign(away[peak := np.abs(away).argmax()])
    times, away = record.times[peak:] - record.times[peak], away[peak:]
    kept = away > OVERSHOOT * away[0]
    if np.unique(times[kept]).size < 3:
        return math.inf
    slope, offset = np.polyfit(times[kept], np.log(away[kept]), 1, w=away[kept])
    return float(np.sqrt(np.mean((away - np.exp(min(slope, 0) * times + offset)) ** 2)))


def _may_be_dips(record: Record, level: float) -> bool:
    """Whether readings that are not headed as depths could be, at rest at this `level`."""
    tables = record.interpretation.tables if record.interpretation else ()
    heading = parse_heading(tables[0].columns[-1].heading if tables else "")
    by_hand = record.times.size <= BY_HAND and not record.pressure
    if not by_hand or heading.datum or record.quantity not in ("level", "head"):
        return False
    if role_of(heading) == "head":  # which most often dies away to zero
        straighter = STRAIGHTER * _crookedness(record, level) < _crookedness(record, 0.0)
        return straighter and abs(_left(record, level, -1)) < SURE
    return role_of(heading) != "sensor"


def _levels(detail: Detail, record: Record, stick_up: float | None) -> list[_Level]:
    """What a detail may read, the likeliest first. That is nothing if the datums cannot be met."""
    level, datum = size_of(detail), detail.datum
    if datum in _HEIGHTS:
        return [_Level(level, datum, detail)] if record.quantity in ("level", "head") else []
    if record.quantity != "depth" and not _may_be_dips(record, level):
        return [_Level(level, None, detail)] if datum is None and record.quantity == "level" else []
    own = datum if datum in DATUMS else None
    alike = [_Level(level, own or record.datum or "below", detail)]
    if not stick_up or (own and own == record.datum):
        return [] if own and record.datum not in (None, own) and stick_up is None else alike
    lower = record.datum == "ground" or own == "casing"  # the readings' datum, than the level's
    apart = [
        _Level(level + stick_up * (-1 if lower else 1), "casing" if lower else "ground", detail)
    ]
    return apart if own and record.datum else alike + apart


def _borne_out(stated: Stated, record: Record, pumped: bool) -> tuple[_Level, bool] | None:
    """The level that the readings tend to, and whether they leave no doubt of it."""
    depths, stick_up = record.quantity == "depth", values_of(stated.every).get("stick_up")
    most = SURE if pumped and record.times[0] <= 0 else OF_DEPTHS if depths else OF_LEVELS
    each = [one for detail in stated.having("static") for one in _levels(detail, record, stick_up)]
    left = {one: _left(record, one.reading, 0 if pumped else -1) for one in each}
    if record.static is not None:
        near = THERE * np.ptp(record.heads)
        implied = [one for one in each if abs(record.static - one.reading) < near]
        if implied or not depths:
            return (implied[0], True) if implied else None
    found = [one for one in each if -OVERSHOOT < left[one] < most]
    if not found:
        return None
    first, rivals = found[0], [a for a in found if abs(a.reading - found[0].reading) > SAME_DEPTH]
    if not rivals:
        named = depths and (first.detail.datum not in DATUMS or record.datum is not None)
        return first, -THERE < left[first] < (most if named else SURE)
    misfit = {
        a: abs(left[a]) if pumped else _crookedness(record, a.reading) for a in (first, *rivals)
    }
    best = min(rivals, key=misfit.__getitem__)
    if STRAIGHTER * misfit[best] < misfit[first]:
        return best, best.detail is not first.detail and abs(left[best]) < SURE
    return first, STRAIGHTER * misfit[first] < misfit[best]


def _static(stated: Stated, record: Record, pumped: bool) -> Detail | None:
    """Offer the level that the readings bear out, and return its detail with its datum."""
    if (found := _borne_out(stated, record, pumped)) is None:
        return None
    (level, datum, detail), sure = found
    given = stated.given.get("static")
    if record.quantity != "depth" and datum not in (None, *_HEIGHTS):
        if "quantity" in stated.given:
            datum = detail.datum
        else:
            stated.offer([replace(detail, role="quantity", text="depth", values=(), unit="")])
            implied = record.static is not None
            if not implied and (not sure or detail.datum is None):
                template = (
                    "The readings tend to {}, and are taken as depths to water. If they are "
                    "heights, give {--quantity:level} and {--water-table}."
                )
                stated.warnings.add("quantity-assumed", template, detail.cited)
    moved = level != size_of(detail) and not (record.datum and detail.datum in DATUMS)
    if not given and (moved or not sure):
        template = (
            "The static level is taken to read {:.4g m}, from {}, since that suits the readings. "
            "Check that it is on their datum, or give {--static}."
        )
        stated.warnings.add("static-assumed", template, level, detail.cited)
    is_log = not pumped and record.times.size > BY_HAND and abs(_left(record, level, 0)) < SURE
    if not is_log:  # which has a better level of its own
        rank = LAST if given and datum_typed(given) else detail.rank
        stated.offer([replace(in_metres(detail, "static", level, None, detail), rank=rank)])
    return replace(detail, datum=datum)


def returns_to_rest(stated: Stated, record: Record) -> bool:
    """Whether the readings open far from a level that is known, and end near it, as a slug's do."""
    stick_up = values_of(stated.every).get("stick_up")
    levels = [a.reading for one in stated.having("static") for a in _levels(one, record, stick_up)]
    levels += [0.0] if record.quantity in ("displacement", "normalised") else []
    levels += filter(None, [record.static, values_of(stated.given).get("static")])
    ends = ([_left(record, level, at) for at in (0, -1)] for level in levels)
    return any(first > 1 - SURE and -OVERSHOOT < last < OF_LEVELS for first, last in ends)


def _may_be_displaced(detail: Detail) -> bool:
    """Whether it is only an initial level, which may be the one just after the slug."""
    ideas = meaning_of(detail.label).ideas
    return "initial" in ideas and not ideas & {"static", "groundwater"} and not detail.told


def _water_table(stated: Stated, detail: Detail) -> None:
    """Offer a level as the water table. A doubtful one is taken only where it matters little."""
    every, detail = stated.every, replace(detail, role="water_table")
    ends = [one for name, one in every.items() if name in ("top", "bottom")]
    marks, stick_up = {datum_typed(one) for one in ends} - {None}, every.get("stick_up")
    above = ends and size_of(detail) < min(map(stated.below_ground, ends))
    if detail.datum not in DATUMS:
        adrift = bool(stick_up and stick_up.value)
    else:  # depths that name no datum are most often below the ground
        adrift = not stick_up and (marks or {"ground"}) != {detail.datum}
    if not ends or (every.keys() & {"water_table", "aquifer_top"} and (adrift or not detail.datum)):
        return
    if detail.datum is None and not above:
        template = (
            "{} may not be a depth, and is not taken as the water table: see {--water-table}."
        )
        stated.warnings.add("not-used", template, detail.cited)
        return
    if not stick_up and (above or not marks):  # otherwise the builder refuses two datums
        detail = replace(detail, datum=None)
    if adrift and detail.datum not in DATUMS:
        template = (
            "The water table is taken at {}, from {}, as if that were on the screen's datum. If it "
            "is not, give {--water-table}{}."
        )
        more = "" if stick_up else say(" or {--stick-up}")
        stated.warnings.add("datum-assumed", template, typed(detail), detail.cited, more)
    stated.offer([detail])


def offer_levels(stated: Stated, record: Record | None, pumped: bool, unconfined: bool) -> None:
    """Add the static level, and if the ground may be `unconfined` the water table."""
    every = stated.having("static")
    borne_out = _static(stated, record, pumped) if record and every else None
    depths = [one for one in every if one.datum not in _HEIGHTS and not _may_be_displaced(one)]
    if borne_out:  # unless it has a datum, it may be a logger's reading, and no depth
        own = [borne_out] if borne_out.datum not in (None, *_HEIGHTS) else []
        depths = own or [one for one in depths if one.datum]
    elif every and record and record.quantity == "depth" and "static" not in stated.given:
        template = (
            "{} is not the static level, since the readings do not tend to it on their own datum. "
            "Check it, and any {--stick-up}; or give {--static}."
        )
        stated.warnings.add("not-used", template, every[0].cited)
        depths = [one for one in depths if one.datum in DATUMS]
    elif every and not depths and not stated.given.keys() & {"water_table", "aquifer_top"}:
        template = "{} is not known to be a depth at rest, and is not used: see {--water-table}."
        stated.warnings.add("not-used", template, every[0].cited)
    if unconfined and stated.having("water_table"):
        stated.offer(stated.having("water_table"))
    elif unconfined and depths:
        _water_table(stated, min(depths, key=lambda one: (one.datum is None, one.rank)))
