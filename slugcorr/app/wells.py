"""From what is typed of a well to its options, its case and its result."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from slugcorr.api.by_eye import match_by_eye
from slugcorr.api.records import case_of, fit
from slugcorr.app.jobs import Job
from slugcorr.app.labels import WELL, WINDOWS
from slugcorr.app.typed import SOURCE, parsed
from slugcorr.app.wording import Faults, Incomplete, placed
from slugcorr.app.work import WellWork
from slugcorr.core.case import Case
from slugcorr.core.errors import located
from slugcorr.core.messages import Mention
from slugcorr.core.options import FitOptions
from slugcorr.core.record import Record
from slugcorr.core.stress import ConstantHead
from slugcorr.fitting.results import Fit
from slugcorr.io.cases import filed_case, read_case
from slugcorr.io.files import beside, confined
from slugcorr.io.forms.merging import stated_by
from slugcorr.io.forms.missing import dimensions_lacking
from slugcorr.io.reader import Reading
from slugcorr.io.records import as_record, read_barometer, record_columns
from slugcorr.io.settings import Settings, read_settings, report_of, values_of
from slugcorr.report.display import Units

_ALL = {name: option for part in WELL.values() for name, option in part.items()}
TITLES = {name: option for name, option in _ALL.items() if option.section == "report"}
FIELDS = {name: option for name, option in _ALL.items() if name not in TITLES}
#: All that the page may change of a case file: as fields, and as the settings that those replace.
OF_A_CASE, REPLACED = WELL["method"] | WELL["window"], ("model", *WINDOWS)


def adjustments_of(well: WellWork, units: Units) -> list[dict[str, Any]]:
    """The starts and static levels that were moved, as a table of settings for each test."""
    found, fields = [], {name: FIELDS[name] for name in ("start", "static")}
    for number, test in sorted(well.tests.items()):
        try:
            own = parsed(test.model_dump(), fields, units)
        except Faults as faults:
            raise Faults({f"tests.{number}.{n}": t for n, t in faults.by_field.items()}) from None
        found += [{"test": number, **own}] if own else []
    return found


def settings_of(well: WellWork, units: Units) -> Settings:
    """Those that the fit depends on. A case file's bare depths are judged by the page's unit."""
    if well.is_case:
        shown = {"length_unit": units.length.name if units.length.size != 1 else None}
        return parsed(well.fields, OF_A_CASE, units) | read_settings(shown, FitOptions, SOURCE)
    reasons = {number: test.reason for number, test in sorted(well.tests.items()) if test.out}
    left_out = {"leave_out": [*reasons], "reason": [*reasons.values()] * any(reasons.values())}
    return parsed(well.fields, FIELDS, units) | read_settings(left_out, FitOptions, SOURCE)


def typed(*tables: Mapping[str, Any]) -> list[tuple[str, Any]]:
    """Tables of settings in short, to tell one request from another."""
    return [(name, getattr(one, "typed", one)) for table in tables for name, one in table.items()]


def with_stated(record: Record, settings: Settings) -> Settings:
    """The settings over those that the record's own file states."""
    return stated_by(record, settings)[0] | settings


def reading_in(job: Job, drop: str, file: str, settings: Settings) -> Reading:
    """What the menus say of how a file is to be read. A template is among those dropped with it."""
    given = values_of(settings, Reading)
    if "template" in given:
        with confined(job.tab.drop(drop)), located(Mention("template")):
            given["template"] = beside(job.tab.path(drop, file), given["template"])
    return Reading(**given)


def reading_of(job: Job, well: WellWork) -> Reading:
    """That of a well's record."""
    return reading_in(job, well.drop, well.file, parsed(well.fields, WELL["reading"], Units()))


def columns_of(job: Job, drop: str, path: Path, reading: Reading) -> dict[int, str]:
    """The headings of a record, by the numbers that the menus send."""
    own = Reading(sheet=reading.sheet, columns=reading.columns, template=reading.template)
    with confined(job.tab.drop(drop)):
        return job.tab.remember((path, "columns", own), lambda: record_columns(path, own))


def record_of(job: Job, well: WellWork) -> Record:
    """The well's record."""
    path = job.tab.path(well.drop, well.file)
    with confined(job.tab.drop(well.drop)), placed(WELL["reading"], source=path):
        reading = reading_of(job, well)
        sought = ConstantHead.sought if well.fields.get("head", "").strip() else None
        return job.tab.remember((path, reading, sought), lambda: as_record(path, reading, sought))


def with_files(job: Job, well: WellWork, settings: Settings) -> Settings:
    """The settings with any barometer read, from among the files that were dropped."""
    if (one := settings.get("barometer")) is None:
        return settings
    with confined(job.tab.drop(well.drop)), placed(FIELDS), located(Mention("barometer")):
        path, reading = beside(job.tab.path(well.drop, well.file), one.value), reading_of(job, well)
        record = job.tab.remember((path, reading, "air"), lambda: read_barometer(path, reading))
    return settings | {"barometer": replace(one, value=record)}


def case_as_filed(job: Job, well: WellWork) -> Case:
    """The case of a case file, as it stands."""
    path = job.tab.path(well.drop, well.file)
    with confined(job.tab.drop(well.drop)):
        return job.tab.remember((path, "case"), lambda: read_case(path))


def _case(job: Job, well: WellWork, settings: Settings, units: Units) -> Case:
    if well.is_case:
        with confined(job.tab.drop(well.drop)):
            return filed_case(job.tab.path(well.drop, well.file), settings, drop=REPLACED)
    record = record_of(job, well)
    # No K is given while a dimension is missing for which the library would assume a value.
    if missing := dimensions_lacking(with_stated(record, settings), strictly=True):
        raise Incomplete(missing)
    own = {name: one for name, one in settings.items() if name not in WELL["reading"]}
    return case_of(record, with_files(job, well, own), adjustments_of(well, units))


def key_of(well: WellWork, units: Units) -> str:
    """What tells one best fit from another."""
    return repr(
        (well.drop, well.file, typed(settings_of(well, units), *adjustments_of(well, units)))
    )


def best_fit(job: Job, well: WellWork, units: Units) -> Fit:
    """The well's best fit, with its name and date."""
    path, told = job.tab.path(well.drop, well.file), lambda *_: job.progress("Fitting")
    if (found := job.tab.recall(key := key_of(well, units))) is None:
        with placed(OF_A_CASE if well.is_case else FIELDS, source=path):
            case = _case(job, well, settings_of(well, units), units)
            told()
            with job.tab.analysing:
                found = job.tab.remember(key, lambda: fit(case, progress=told))
    titles = report_of(parsed(well.fields, TITLES, units)).over(found.case.report)
    return replace(found, case=replace(found.case, report=titles))


def result_of(job: Job, well: WellWork, units: Units) -> Fit:
    """The match by eye if there is one, and otherwise the best fit."""
    found = best_fit(job, well, units)
    return match_by_eye(found, well.eye) if well.eye else found


def name_in_drop(job: Job, drop: str, source: str | Path) -> str:
    """The path of a file that was read, from the folder of its drop."""
    return Path(source).resolve().relative_to(job.tab.drop(drop).resolve()).as_posix()
