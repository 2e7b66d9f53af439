"""What the page shows of a well: how its file was read, its log, its sketch and its result."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from slugcorr.api.outlines import shape_of, tests_in
from slugcorr.app import charts, views, wells
from slugcorr.app.jobs import Job
from slugcorr.app.labels import WELL
from slugcorr.app.typed import parsed
from slugcorr.app.wording import Faults, Incomplete, placed
from slugcorr.app.work import WellWork, Work
from slugcorr.core.errors import InputError
from slugcorr.core.messages import apart_from
from slugcorr.core.record import Record
from slugcorr.extraction.extract import Extraction
from slugcorr.io.settings import Settings, values_of
from slugcorr.report.display import Units
from slugcorr.report.figures.sketch import well_sketch
from slugcorr.report.inputs import case_facts

#: The fields that a sketch of the well shows, and those that decide where a record's tests are.
SHAPE = (
    WELL["size"]
    | WELL["ground"]
    | {
        name: wells.FIELDS[name]
        for name in ("kind", "stick_up", "inclination", "pack_top", "pack_bottom")
    }
)
SEARCH = {
    name: one
    for name, one in wells.FIELDS.items()
    if one.section in ("test", "observations") and name not in WELL["reading"]
}


def _show_columns(job: Job, well: WellWork) -> None:
    """The menus of columns, which are needed most when the file cannot be read without them."""
    path, columns = job.tab.path(well.drop, well.file), {}
    with suppress(InputError):  # reading it tells of the fault
        columns = wells.columns_of(job, well.drop, path, wells.reading_of(job, well))
    job.send({"columns": [[str(n), f"{n}: {text or 'no heading'}"] for n, text in columns.items()]})


def _found(job: Job, record: Record, given: Settings, changes: Sequence[Any]) -> Extraction | None:
    key = (record, repr(wells.typed(given, *changes)))
    return job.tab.remember(key, lambda: [tests_in(record, given, changes)])[0]


def _adjusted(job: Job, record: Record, given: Settings, changes: list[Any]) -> Extraction | None:
    """The tests of the log. A change that cannot be made is refused beside its own box."""
    try:
        return _found(job, record, given, changes)
    except InputError:
        _found(job, record, given, ())
        for change in changes:
            try:
                _found(job, record, given, [change])
            except InputError as error:
                static = "start" not in change or error.setting == "static"
                name = f"tests.{change['test']}.{'static' if static else 'start'}"
                raise Faults({name: apart_from(record.source, error.message)}) from None
        raise


def _show_log(job: Job, well: WellWork, units: Units) -> None:
    """The record and its tests. If a change to them is refused, they are shown as found."""
    _show_columns(job, well)
    try:
        record = wells.record_of(job, well)
    except InputError:
        job.send({"log": None, "stated": {}, "html": {"read": ""}})
        raise
    read = views.part("read", record.taken, [job.worded(text) for text in record.warnings])
    found, given, stated = None, Settings(), Settings()
    with suppress(InputError):  # the fit tells of the fault
        own = wells.settings_of(well, units)
        stated = {n: one for n, one in wells.with_stated(record, own).items() if n not in own}
    job.send({"stated": {name: str(one.typed) for name, one in stated.items()}})
    try:
        with placed(wells.FIELDS, source=job.tab.path(well.drop, well.file)):
            given = wells.with_files(job, well, parsed(well.fields, SEARCH, units))
            found = _adjusted(job, record, given, wells.adjustments_of(well, units))
    except InputError:
        with suppress(InputError):
            found = _found(job, record, given, ())
        raise
    finally:
        job.send({"log": charts.log_chart(record, found, units), "html": {"read": read}})


def _sketch(job: Job, well: WellWork, units: Units) -> str | None:
    """None until the depths are typed. The page then keeps its own drawing of any well."""
    if well.is_case:
        case = wells.case_as_filed(job, well)
    else:
        every = wells.with_stated(wells.record_of(job, well), parsed(well.fields, SHAPE, units))
        shape = {name: one for name, one in every.items() if name in SHAPE}
        if "top" not in shape or ("bottom" not in shape and values_of(shape).get("kind") != "tube"):
            return None
        case = shape_of(shape)
    draw = partial(well_sketch, case, units)
    return job.tab.remember(
        repr((case.well, case.formation, case.datum, units)), lambda: views.picture(draw)
    )


def show_well(job: Job, work: Work) -> None:
    """Send each part of the well's page as soon as it is ready."""
    well, units = work.shown_well, work.units
    job.progress("Reading the file")
    sketch = None
    with suppress(InputError):  # the fit tells of the fault
        sketch = _sketch(job, well, units)
    job.send({"sketch": sketch})
    if well.is_case:
        facts = case_facts(wells.case_as_filed(job, well), units)
        job.send({"html": {"case": views.part("facts", facts)}})
    else:
        _show_log(job, well, units)
    try:
        best = wells.best_fit(job, well, units)
    except Incomplete as incomplete:
        job.send({"needed": incomplete.names})
        return
    document = views.described(wells.result_of(job, well, units), units)
    html = {"answer": views.part("answer", document), "details": views.part("details", document)}
    chart = charts.fit_chart(best, units) | {"key": wells.key_of(well, units)}
    job.send({"result": document.answer.headline, "html": html, "fit": chart})


def show_figures(job: Job, work: Work) -> None:
    """The report's figures, which are drawn only when they are asked for."""
    document = views.described(wells.result_of(job, work.shown_well, work.units), work.units)
    drawn, plots = "", [plot for plot in document.plots if plot.place != "inputs"]
    for done, plot in enumerate(plots):
        job.progress("Figures", done, len(plots))
        drawn += views.figures([plot])
        job.send({"html": {"figures": drawn}})
