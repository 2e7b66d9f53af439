"""A case's own settings, over those that its records and its row of a site's sheet state."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import Warnings, about, as_message
from slugcorr.core.options import OPTIONS, SECTIONS, CaseOptions, options_of
from slugcorr.core.record import FLOWS, Record
from slugcorr.io.forms.dimensions import dimensions
from slugcorr.io.forms.pumping import offer_pumping
from slugcorr.io.forms.rest import offer_levels
from slugcorr.io.settings import Settings

STATABLE = ("well", "model", *options_of(CaseOptions))


def details_of(record: Record | None) -> tuple[Detail, ...]:
    """Those that its file states."""
    return record.interpretation.details if record and record.interpretation else ()


def stated_by(
    record: Record | None,
    given: Settings,
    row: Sequence[Detail] = (),
    sections: Collection[str] = tuple(SECTIONS),
) -> tuple[Settings, Warnings]:
    """What a record's file and its `row` add to the `given` settings, in some `sections`."""
    details = [one for one in (*row, *details_of(record)) if one.role]
    name, unit = (Path(record.source).name, record.head_unit) if record else ("", "")
    wanted = [one for one in STATABLE if OPTIONS[one].section in sections]
    stated = dimensions(details, given, name or "the table", wanted, unit)
    if record and record.quantity not in FLOWS and "rate" in wanted:
        offer_pumping(stated, record)
    pumped = bool(stated.every.keys() & {"rate", "rates"})
    stated.offer([one for one in stated.having("distance") if pumped or one.told])
    dated = record and record.origin and record.origin.year > 1
    if "well" in wanted and not dated:
        stated.offer(stated.having("date")[:1])
    offer_levels(stated, record, pumped or "distance" in stated.every, "water_table" in wanted)
    place = name if details_of(record) else ""
    return stated.settings, Warnings(about(place, text) for text in stated.warnings)


def as_depths(record: Record) -> Record:
    """A record whose levels have proved to be depths to water."""
    still = tuple(text for text in record.warnings if as_message(text).code != "quantity-assumed")
    record = replace(record, quantity="depth", warnings=still)
    if (read := record.interpretation) is None:
        return record
    tables = tuple(
        replace(one, columns=(*one.columns[:-1], replace(one.columns[-1], role="depth")))
        for one in read.tables
    )
    read = replace(read, tables=tables)
    return replace(record, interpretation=read, taken=str(read))
