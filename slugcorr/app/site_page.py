"""A site: K by well, with whatever was changed in the wells that have been opened."""

from dataclasses import replace

from slugcorr.api.sites import batch
from slugcorr.app import views, wells
from slugcorr.app.jobs import Job
from slugcorr.app.typed import as_texts, parsed
from slugcorr.app.wording import placed, without_folder
from slugcorr.app.work import SiteWork, TestChanges, WellWork, Work, required
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.fitting.site import Site, SiteWell
from slugcorr.io.files import confined
from slugcorr.io.reader import Reading
from slugcorr.io.sites import SheetRow, read_site
from slugcorr.report.describe import describe
from slugcorr.report.display import Units

FIELDS = ("decimal", "sheet")
#: Words of a sheet for what a menu of the page leaves empty.
_DEFAULTS = {"model": "auto", "kind": "screen", "optimizer": "lm"}


def rows_of(job: Job, work: SiteWork) -> dict[str, SheetRow]:
    """The sheet's rows by name. The sheet's decimal mark serves its records too, as in `batch`."""
    path, given = job.tab.path(work.drop, work.file), parsed(work.fields, FIELDS, Units())
    with confined(job.tab.drop(work.drop)), placed(FIELDS, source=path):
        rows = read_site(path, Reading(**given))[0]
    given.pop("sheet", None)
    return {row.name: replace(row, options=given | dict(row.options)) for row in rows}


def opened(job: Job, drop: str, row: SheetRow, units: Units) -> WellWork | None:
    """A row of the sheet as the fields of a well, unless the row itself cannot be read."""
    if row.record is None:
        return None
    options = {n: v for n, v in row.options.items() if n not in _DEFAULTS or v != _DEFAULTS[n]}
    tests = {number: TestChanges(out=True) for number in options.pop("leave_out", ())}
    if "kind" not in row.options and options.get("bottom") in (None, options.get("top")):
        options |= {"kind": "tube"} if "top" in options else {}
    fields = as_texts(options | {"well": row.name, "date": row.date}, units)
    file = wells.name_in_drop(job, drop, row.record)
    return WellWork(drop=drop, file=file, fields=fields, tests=tests)


def _as_changed(job: Job, name: str, well: WellWork, units: Units) -> SiteWell:
    try:
        found = SiteWell.of(name, wells.result_of(job, well, units))
    except (InputError, ConvergenceError) as error:
        return SiteWell(name, error=str(error))
    by_eye = {"k_low": None, "k_high": None, "flags": ("matched by eye",)}
    return replace(found, **by_eye) if well.eye else found  # type: ignore[arg-type]


def changed_wells(work: SiteWork) -> dict[str, WellWork]:
    """Those that are no longer as the sheet has them."""
    return {name: well for name, well in work.wells.items() if well.changed}


def site_of(job: Job, work: SiteWork, units: Units) -> Site:
    """The sheet's result, in which each well that was changed on the page is as it is there."""
    path, given = job.tab.path(work.drop, work.file), parsed(work.fields, FIELDS, units)
    job.progress("Wells")
    with job.tab.analysing, confined(job.tab.drop(work.drop)), placed(FIELDS, source=path):
        key = (path, "site", repr(given))
        site = job.tab.remember(key, lambda: batch(path, progress=job.progress, **given))
    changed, found = changed_wells(work), []
    for well in site.wells:
        if well.name in changed:
            well = _as_changed(job, well.name, changed[well.name], units)
        error = well.error and without_folder(well.error, job.tab.folder)
        found.append(replace(well, error=error))
    of_wells = tuple(f"{w.name}{end}" for w in site.wells for end in (": ", " has no result: "))
    warnings = [text for text in site.warnings if not text.startswith(of_wells)]
    warnings += [f"{well.name}: {text}" for well in found for text in well.warnings]
    warnings += [f"{well.name} has no result: {well.error}" for well in found if well.error]
    taken = site.taken + f"; then changed on the page: {', '.join(changed)}" * bool(changed)
    return replace(site, wells=tuple(found), taken=taken, warnings=tuple(warnings))


def show_site(job: Job, work: Work) -> None:
    """Send K by well, and the fields with which each well opens."""
    own, units = required(work.site), work.units
    seeds = {name: opened(job, own.drop, row, units) for name, row in rows_of(job, own).items()}
    site = site_of(job, own, units)
    failures = tuple(f"{well.name} has no result: " for well in site.wells)  # told in their rows
    others = tuple(text for text in site.warnings if not text.startswith(failures))
    document = views.worded(job, describe(replace(site, warnings=others), units))
    job.progress("Drawing")
    states = {
        name: "changed" if name in changed_wells(own) else "" for name in seeds if seeds[name]
    }
    errors = {well.name: well.error and job.worded(well.error) for well in site.wells}
    html = {
        "answer": views.part("answer", document),
        "read": views.part("read", site.taken, []),
        "wells": views.part("wells", document, states, errors),
        "figures": views.figures(document.plots),
    }
    sent = [[name, seed and seed.model_dump()] for name, seed in seeds.items()]
    job.send({"result": document.answer.headline, "html": html, "wells": sent})
