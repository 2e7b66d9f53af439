"""A case's own settings, over those that its records and its row of a site's sheet state."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import Warnings, about, as_message
from slugcorr.core.options import AUTO, OPTIONS, SECTIONS, CaseOptions, options_of
from slugcorr.core.profile import Profile
from slugcorr.core.record import FLOWS, Record
from slugcorr.core.stress import TESTS
from slugcorr.io.forms.pairs import TOLD
from slugcorr.io.forms.rest import offer_levels, returns_to_rest
from slugcorr.io.forms.stated import DIAMETERS, Stated, dimensions, in_metres, typed
from slugcorr.io.settings import Settings, values_of

STATABLE = ("well", "model", *options_of(CaseOptions))
NEAR_PEAK = 0.2  # of the time of pumping; the drawdown turns so near to a stop that is stated


def pumping_for(settings: Settings) -> set[bool]:
    """Whether the model is for a test that is pumped, for one that is not, or for both."""
    name = values_of(settings).get("model", AUTO)
    if name == AUTO:
        return {True, False}
    from slugcorr.fitting.models.registry import EVERY  # which loads SciPy

    return {TESTS[kind].pumped for one in EVERY if one.name == name for kind in one.tests}


def details_of(record: Record | None) -> tuple[Detail, ...]:
    """Those that its file states."""
    return record.interpretation.details if record and record.interpretation else ()


def _offer_pumping(stated: Stated, record: Record) -> None:
    """A column of flows comes before a rate in the title, since it shows the changes too."""
    if "rates" in stated.given:
        steady = (replace(a, role="rates", text=f"0={typed(a)}") for a in stated.having("rate"))
        stated.offer([*stated.having("rates"), *steady] if not stated.having("stop") else [])
        return
    for name in ("rates", "rate"):
        stated.offer(stated.having(name))
    if stated.having("rates") and "rate" in stated.given:
        template = "One {--rate} is used, though the flows of {} change: see {--rates}."
        stated.warnings.add("file-overruled", template, stated.having("rates")[0].cited)
    peak = record.times[np.abs(record.heads - record.heads[0]).argmax()]
    stops = [one for one in stated.having("stop") if one.values]
    stated.offer(
        [
            a
            for a in stops
            if abs(stated.setting(a).value - peak) <= NEAR_PEAK * peak and peak < record.times[-1]
        ]
    )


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
    levels = record is not None and record.quantity not in FLOWS
    rated = stated.having("rate", "rates") if levels and "rate" in wanted else []
    if record and rated and True in (kinds := pumping_for(given)):
        said = kinds == {True} or given.keys() & {"rate", "rates", "stop"} or rated[0].rank == TOLD
        if said or not returns_to_rest(stated, record):
            _offer_pumping(stated, record)
        else:
            template = (
                "{} is not used, since the readings return to rest as a slug test's do. If they "
                "are a recovery from pumping, give {--stop}."
            )
            stated.warnings.add("not-used", template, rated[0].cited)
    pumped = bool(stated.every.keys() & {"rate", "rates"})
    stated.offer([one for one in stated.having("distance") if pumped or one.rank == TOLD])
    dated = record and record.origin and record.origin.year > 1
    if "well" in wanted and not dated:
        stated.offer(stated.having("date")[:1])
    offer_levels(stated, record, pumped or "distance" in stated.every, "water_table" in wanted)
    return stated.settings, Warnings(about(name, text) for text in stated.warnings)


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


def rig_of(profile: Profile, given: Settings) -> tuple[Settings, Warnings]:
    """The diameters that a profile's file adds to the `given` settings."""
    details, name = (
        profile.interpretation.understood if profile.interpretation else [],
        Path(profile.source).name,
    )
    stated = dimensions(details, given, name, DIAMETERS)
    if "water_table" in given and profile.water_table is not None:
        for one in stated.having("water_table", "static")[:1]:
            stated.offer([in_metres(one, "water_table", profile.water_table, None, one)])
    return stated.settings, Warnings(about(name, text) for text in stated.warnings)
