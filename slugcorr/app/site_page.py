"""A site: K by well, with whatever was changed in the wells that have been opened."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from slugcorr.api.sites import batch
from slugcorr.app import views, wells
from slugcorr.app.jobs import Job
from slugcorr.app.labels import SITE
from slugcorr.app.typed import as_texts, parsed
from slugcorr.app.wording import placed
from slugcorr.app.work import SiteWork, TestChanges, WellWork, Work, required
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.core.messages import place_of
from slugcorr.core.observation import reasons_by_test
from slugcorr.core.result import NO_RESULT
from slugcorr.fitting.site import Site, SiteWell
from slugcorr.io.files import confined
from slugcorr.io.forms.merging import stated_by
from slugcorr.io.reader import Reading
from slugcorr.io.records import read_record
from slugcorr.io.settings import Settings, values_of
from slugcorr.io.sites import SheetRow, read_site
from slugcorr.report.display import Units


def _settings(job: Job, work: SiteWork) -> Settings:
    """Those of the page's fields, with the whole path of any template."""
    given = parsed(work.fields, SITE, Units())
    if one := given.get("template"):
        with placed(SITE):
            path = wells.reading_in(job, work.drop, work.file, given).template
        given["template"] = replace(one, value=path)
    return given


def _whole(row: SheetRow, defaults: Settings) -> SheetRow:
    """A row with all the settings that `batch` gives it, save those of its record's own file."""
    settings = defaults | row.settings
    if any(one.role for one in row.details) and row.record:
        with suppress(InputError):  # the fit tells of the fault
            record = read_record(row.record, Reading(**values_of(settings, Reading)))
            own = stated_by(record, settings)[0]
            every = stated_by(record, settings, row.details)[0].items()
            settings |= {name: one for name, one in every if own.get(name) != one}
    return replace(row, settings=settings)


def rows_of(job: Job, work: SiteWork) -> dict[str, SheetRow]:
    """The sheet's rows by name. How the sheet is read serves its records too, as in `batch`."""
    path, given = job.tab.path(work.drop, work.file), _settings(job, work)

    def rows() -> dict[str, SheetRow]:
        sheet = read_site(path, Reading(**values_of(given)))
        return {row.name: _whole(row, sheet.for_records(given)) for row in sheet.rows}

    with confined(job.tab.drop(work.drop)), placed(SITE, source=path):
        return job.tab.remember((path, "rows", repr(values_of(given))), rows)


def opened(job: Job, drop: str, row: SheetRow, units: Units) -> WellWork | None:
    """A row of the sheet as the fields of a well, unless the row itself cannot be read."""
    if row.record is None:
        return None
    values = values_of(row.settings)
    reasons = reasons_by_test(values.pop("leave_out", ()), values.pop("reason", ()))
    tests = {number: TestChanges(out=True, reason=reason) for number, reason in reasons.items()}
    if "top" in values and values.get("bottom") in (None, values["top"]):
        values.setdefault("kind", "tube")
    for name, one in row.settings.items():
        if one.option.form == "one" and any(one.units):
            values[name] = one.typed
    for name in values.keys() & {"barometer", "template"}:
        values[name] = Path(os.path.relpath(values[name], row.record.parent)).as_posix()
    file = wells.name_in_drop(job, drop, row.record)
    return WellWork(drop=drop, file=file, fields=as_texts(values, units), tests=tests)


def _as_changed(job: Job, name: str, well: WellWork, units: Units) -> SiteWell:
    try:
        found = SiteWell.of(name, wells.result_of(job, well, units))
    except (InputError, ConvergenceError) as error:
        return SiteWell(name, error=error.message)
    by_eye = {"k_low": None, "k_high": None, "flags": ("matched by eye",)}
    return replace(found, **by_eye) if well.eye else found  # type: ignore[arg-type]


def changed_wells(work: SiteWork) -> dict[str, WellWork]:
    """Those that are no longer as the sheet has them."""
    return {name: well for name, well in work.wells.items() if well.changed}


def site_of(job: Job, work: SiteWork, units: Units) -> Site:
    """The sheet's result, in which each well that was changed on the page is as it is there."""
    path, given = job.tab.path(work.drop, work.file), values_of(_settings(job, work))
    given["length_unit"] = units.length.name  # beside feet, a bare depth is warned of
    job.progress("Wells")
    with job.tab.analysing, confined(job.tab.drop(work.drop)), placed(SITE, source=path):
        key = (path, "site", repr(given))
        site = job.tab.remember(key, lambda: batch(path, progress=job.progress, **given))
    changed, found = changed_wells(work), []
    for well in site.wells:
        if well.name in changed:
            well = _as_changed(job, well.name, changed[well.name], units)
        found.append(replace(well, error=well.error and job.worded(well.error)))
    taken = site.taken + (f"; then changed on the page: {', '.join(changed)}" if changed else "")
    own = [text for text in site.warnings if place_of(text) == path.name]
    return replace(Site.of(site.source, taken, found, own), interpretation=site.interpretation)


def show_site(job: Job, work: Work) -> None:
    """Send K by well, and the fields with which each well opens."""
    own, units = required(work.site), work.units
    seeds = {name: opened(job, own.drop, row, units) for name, row in rows_of(job, own).items()}
    site = site_of(job, own, units)
    others = tuple(one.text for one in site.notices if one.code != NO_RESULT)  # told in their rows
    document = views.described(replace(site, warnings=others), units)
    job.progress("Drawing")
    states = {
        name: "changed" if name in changed_wells(own) else "" for name in seeds if seeds[name]
    }
    errors = {well.name: well.error for well in site.wells}
    html = {
        "answer": views.part("answer", document),
        "read": views.part("read", site.taken, []),
        "wells": views.part("wells", document, states, errors),
        "figures": views.figures(document.plots),
    }
    sent = [[name, seed and seed.model_dump()] for name, seed in seeds.items()]
    job.send({"result": document.answer.headline, "html": html, "wells": sent})
