"""The level at rest that a file states: as the readings' static level, and as the water table.

A form seldom says on which datum each is, so the readings themselves must bear the level out.
"""

from dataclasses import replace

import numpy as np

from slugcorr.core.interpretation import Detail
from slugcorr.core.record import DATUMS, Record
from slugcorr.io.datums import datum_typed
from slugcorr.io.forms.stated import LAST, Stated, in_metres, size_of, typed
from slugcorr.io.tabular.headings import parse_heading
from slugcorr.io.tabular.roles import role_of

BY_HAND = 200  # readings; a record with more is a logger's
#: The part of the displacement that may be left at the record's end, for a level to be its static
#: one: beyond doubt; if the readings are depths; and if they only may be.
SURE, OF_DEPTHS, OF_LEVELS = 0.2, 0.95, 0.6
OVERSHOOT = 0.1  # of the displacement


def _left(record: Record, level: float, pumped: bool) -> float:
    """The part of the largest displacement from `level` that there is at the end nearest rest."""
    away = record.heads - level
    return float(away[0 if pumped else -1] / (away[np.abs(away).argmax()] or np.inf))


def _decays_to(record: Record, level: float) -> bool:
    """Whether the readings lie straighter, in their logarithm, from a level than from zero."""

    def crookedness(zero: float) -> float:
        away = np.abs(record.heads - zero)
        kept = away > OVERSHOOT * away.max()
        if kept.sum() < 4:
            return np.inf
        slope, offset = np.polyfit(record.times[kept], np.log(away[kept]), 1)
        return float(np.std(away[kept] - np.exp(slope * record.times[kept] + offset)))

    return abs(_left(record, level, False)) < SURE and 2 * crookedness(level) < crookedness(0.0)


def _may_be_dips(record: Record, level: float) -> bool:
    """Whether readings that are not headed as depths could be, at rest at this `level`."""
    tables = record.interpretation.tables if record.interpretation else ()
    heading = parse_heading(tables[0].columns[-1].heading if tables else "")
    by_hand = record.times.size <= BY_HAND and not record.pressure
    if not by_hand or heading.datum or record.quantity not in ("level", "head"):
        return False
    role = role_of(heading)
    return _decays_to(record, level) if role == "head" else role != "sensor"


def _as_readings(stated: Stated, detail: Detail, record: Record) -> list[float]:
    """What the level may read, the likelier first. That is nothing if the datums cannot be met."""
    level, stick_up = size_of(detail), stated.every.get("stick_up")
    depths = record.quantity == "depth"
    if detail.datum in ("sea", "above"):
        return [level] if record.quantity in ("level", "head") else []
    if not depths and not _may_be_dips(record, level):
        return [level] if detail.datum is None and record.quantity == "level" else []
    if detail.datum not in DATUMS or detail.datum == record.datum:
        return [level]
    moved = [level + stick_up.value * (1 if detail.datum == "ground" else -1)] if stick_up else []
    return moved if record.datum else [level, *moved]


def _static(stated: Stated, record: Record, pumped: bool) -> Detail | None:
    """Offer the level that the readings bear out, and return its detail."""
    depths, found = record.quantity == "depth", []
    for detail in stated.having("static"):
        for place, level in enumerate(_as_readings(stated, detail, record)):
            left = _left(record, level, pumped)
            implied = record.static is not None and abs(record.static - level) < 0.02 * np.ptp(
                record.heads
            )
            most = (
                SURE
                if place or (pumped and record.times[0] <= 0)
                else OF_DEPTHS
                if depths
                else OF_LEVELS
            )
            if implied or (-OVERSHOOT < left < most and (depths or record.static is None)):
                doubt = 0 if implied else 1 + (abs(left) > SURE)
                found.append((doubt, detail.rank, place, level, detail))
    if not found:
        return None
    doubt, _, place, level, detail = min(found, key=lambda one: one[:3])
    dipped = depths or (_may_be_dips(record, level) and detail.datum not in ("sea", "above"))
    if dipped and not depths and "quantity" not in stated.given:
        stated.offer([replace(detail, role="quantity", text="depth", values=(), unit="")])
        if doubt > 1 or (doubt and detail.datum is None):
            template = (
                "The readings tend to {}, and are taken as depths to water. If they are heights, "
                "give {--quantity:level} and {--water-table}."
            )
            stated.warnings.add("quantity-assumed", template, detail.cited)
    elif place or (doubt > 1 and detail.datum in DATUMS and not record.datum):
        template = (
            "The readings name no datum. On theirs, {} is taken to be {:.4g m}: see {--static}."
        )
        stated.warnings.add("datum-assumed", template, detail.cited, level)
    at_rest = abs(_left(record, level, pumped=True)) < SURE and not pumped
    if not (at_rest and record.times.size > BY_HAND):  # a log has a better level of its own
        given = stated.given.get("static")
        rank = LAST if given and datum_typed(given) else detail.rank
        stated.offer([replace(in_metres(detail, "static", level, None, detail), rank=rank)])
    datum = detail.datum if detail.datum in DATUMS else record.datum or "below"
    return replace(detail, datum=datum) if dipped else detail


def _water_table(stated: Stated, detail: Detail) -> None:
    """Offer a level as the water table. A doubtful one is taken only where it matters little."""
    every, detail = stated.every, replace(detail, role="water_table")
    depths = [one for name, one in every.items() if name in ("top", "bottom")]
    if not depths:
        return
    marks = {datum_typed(one) for one in depths} - {None}
    level, top = size_of(detail), min(map(stated.below_ground, depths))
    mixed = "stick_up" not in every and detail.datum in DATUMS and marks != {detail.datum}
    mixed = mixed and bool(marks or detail.datum == "casing")
    if every.keys() & {"water_table", "aquifer_top"} and (mixed or detail.datum is None):
        return
    if detail.datum is None and level >= top:
        template = (
            "{} may not be a depth, and is not taken as the water table: see {--water-table}."
        )
        stated.warnings.add("not-used", template, detail.cited)
        return
    if mixed and (level < top or not marks):
        template = (
            "{} is below {}, and there is no {--stick-up}. The water table is taken at {}, as if on "
            "the screen's datum."
        )
        datum, detail = DATUMS[detail.datum or ""], replace(detail, datum=None)
        stated.warnings.add("datum-assumed", template, detail.cited, datum, typed(detail))
    elif mixed is False and not marks and "stick_up" not in every:
        detail = replace(detail, datum=None)  # which would otherwise lend its datum to the rest
    stated.offer([detail])


def offer_levels(stated: Stated, record: Record | None, pumped: bool, unconfined: bool) -> None:
    """Add the static level, and if the ground may be `unconfined` the water table."""
    stated_ones = stated.having("static")
    borne_out = _static(stated, record, pumped) if record else None
    if stated_ones and record and record.quantity == "depth" and not borne_out:
        if "static" not in stated.given:
            template = (
                "{} is not used, since the readings do not tend to it on their own datum. Check it, "
                "and any {--stick-up}; or give {--static}."
            )
            stated.warnings.add("not-used", template, stated_ones[0].cited)
        stated_ones = [one for one in stated_ones if one.datum in DATUMS]
    if not unconfined:
        return
    if told := stated.having("water_table"):
        stated.offer(told)
        return
    depths = [one for one in stated_ones if one.datum not in ("sea", "above")]
    if borne_out and borne_out.datum is None:  # a logger's reading, and no depth
        depths = [one for one in depths if one.datum]
    elif borne_out and borne_out.datum not in ("sea", "above"):
        depths = [borne_out]
    if depths:
        _water_table(stated, min(depths, key=lambda one: (one.datum is None, one.rank)))
