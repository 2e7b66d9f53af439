"""From what is typed of a well to its options, its case and its result."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from slugcorr.api.by_eye import match_by_eye
from slugcorr.api.records import fit, record_case
from slugcorr.app import labels
from slugcorr.app.jobs import Job
from slugcorr.app.typed import WINDOWS, assumptions, parsed
from slugcorr.app.wording import Faults, placed
from slugcorr.app.work import WellWork
from slugcorr.core.case import Case
from slugcorr.core.errors import InputError
from slugcorr.core.observation import Adjustment
from slugcorr.core.record import Record
from slugcorr.core.report import ReportSettings
from slugcorr.fitting.results import Fit
from slugcorr.io.cases import read_case
from slugcorr.io.files import confined
from slugcorr.io.fit_options import READING
from slugcorr.io.reader import Reading
from slugcorr.io.records import read_record, record_columns
from slugcorr.report.display import Units

FIELDS = [one.name for group in labels.WELL.values() for one in group]
TITLES = ("well", "date")
#: All that the page may change of a case file.
OF_A_CASE = [one.name for group in ("method", "window") for one in labels.WELL[group]]
SETTINGS = ("model", "time_window", "head_window")


class Incomplete(InputError):
    """Some dimensions, which have these `names`, are still to be typed."""

    def __init__(self, names: list[str]) -> None:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in names)
        super().__init__(f"fill in {flags}.")
        self.names = names


def adjustments_of(well: WellWork, units: Units) -> list[Adjustment]:
    """The starts and static levels that were moved."""
    found = []
    for number, test in sorted(well.tests.items()):
        try:
            own = parsed({"start": test.start, "static": test.static}, ("start", "static"), units)
        except Faults as faults:
            raise Faults({f"tests.{number}.{n}": t for n, t in faults.by_field.items()}) from None
        with placed(own, f"tests.{number}."):
            found += [Adjustment(number, **own)] if own else []
    return found


def options_of(well: WellWork, units: Units) -> dict[str, Any]:
    """The options of `record_case` and of `Reading` that are given, in SI."""
    names = OF_A_CASE if well.is_case else [name for name in FIELDS if name not in TITLES]
    options = parsed(well.fields, names, units)
    changes = {
        "leave_out": [number for number, test in sorted(well.tests.items()) if test.out],
        "adjustments": adjustments_of(well, units),
    }
    return options | {name: value for name, value in changes.items() if value}


def require_dimensions(options: Mapping[str, Any]) -> None:
    """Give no K while a dimension is missing for which the library would assume a value."""
    tube, pumped = options.get("kind") == "tube", options.keys() & {"rate", "rates"}
    needed = {
        "top": True,
        "bottom": not tube,
        "casing_diameter": not (pumped or "shut_in_volume" in options),
        "hole_diameter": not (tube or pumped),
    }
    if missing := [name for name, need in needed.items() if need and name not in options]:
        raise Incomplete(missing)


def reading_of(well: WellWork) -> Reading:
    """What the menus say of how the record is to be read."""
    return Reading(**parsed(well.fields, READING, Units()))


def columns_of(job: Job, path: Path, sheet: str | None = None) -> dict[int, str]:
    """The headings of a record, by the numbers that the menus send."""
    with confined(path.parent):
        key = (path, "columns", sheet)
        return job.tab.remember(key, lambda: record_columns(path, Reading(sheet=sheet)))


def record_of(job: Job, well: WellWork) -> Record:
    """The well's record."""
    path = job.tab.path(well.drop, well.file)
    with confined(job.tab.drop(well.drop)), placed(READING, source=path):
        reading = reading_of(well)
        return job.tab.remember((path, reading), lambda: read_record(path, reading))


def filed_case(job: Job, well: WellWork) -> Case:
    """The case of a case file, as it stands."""
    path = job.tab.path(well.drop, well.file)
    with confined(job.tab.drop(well.drop)):
        return job.tab.remember((path, "case"), lambda: read_case(path))


def case_of(job: Job, well: WellWork, options: Mapping[str, Any]) -> Case:
    """The case to fit."""
    if well.is_case:
        case = filed_case(job, well)
        settings: dict[str, Any] = {name: options.get(name) for name in SETTINGS}
        return replace(case, fit=replace(case.fit, **settings))
    own = {name: value for name, value in options.items() if name not in READING}
    return record_case(record_of(job, well), **own)


def key_of(well: WellWork, units: Units) -> str:
    """What tells one best fit from another."""
    return repr((well.drop, well.file, options_of(well, units)))


def best_fit(job: Job, well: WellWork, units: Units) -> Fit:
    """The well's best fit, with its name and date."""
    options, path = options_of(well, units), job.tab.path(well.drop, well.file)
    if not well.is_case:
        require_dimensions(options)

    def analyse() -> Fit:
        with placed(OF_A_CASE if well.is_case else FIELDS, source=path):
            case = case_of(job, well, options)
            job.progress("Fitting")
            try:
                return fit(case, progress=lambda *_: job.progress("Fitting"))
            except InputError as error:
                window = next((name for name in WINDOWS if name in options), None)
                error.setting = error.setting or (window if "window" in str(error) else None)
                raise

    if (found := job.tab.recall(key := key_of(well, units))) is None:
        job.progress("Fitting")
        with job.tab.analysing:
            found = job.tab.remember(key, analyse)
    titles = ReportSettings(**parsed(well.fields, TITLES, units)).over(found.case.report)
    warnings = (*assumptions(well.fields), *found.warnings)
    return replace(found, case=replace(found.case, report=titles), warnings=warnings)


def result_of(job: Job, well: WellWork, units: Units) -> Fit:
    """The match by eye if there is one, and otherwise the best fit."""
    found = best_fit(job, well, units)
    return match_by_eye(found, well.eye) if well.eye else found


def name_in_drop(job: Job, drop: str, source: str | Path) -> str:
    """The path of a file that was read, from the folder of its drop."""
    return Path(source).resolve().relative_to(job.tab.drop(drop).resolve()).as_posix()
