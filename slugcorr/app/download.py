"""The zip: the report, the workbook, the data, and what gives the same numbers by a command."""

import os
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from slugcorr.app import views, wells
from slugcorr.app.borehole_page import filed_records, inversion_of
from slugcorr.app.jobs import Job
from slugcorr.app.labels import NAMES, SITE
from slugcorr.app.site_page import changed_wells, rows_of, site_of
from slugcorr.app.tabs import ARCHIVE
from slugcorr.app.typed import parsed
from slugcorr.app.wells import name_in_drop
from slugcorr.app.wording import without_folder
from slugcorr.app.work import DATA, SAVED_AS, BoreholeWork, SiteWork, WellWork, Work, required
from slugcorr.core.record import Record
from slugcorr.core.result import Result
from slugcorr.core.values import as_tuple
from slugcorr.fitting.results import Fit
from slugcorr.io.archive import pack, safe_path
from slugcorr.io.builder import Sections, in_sections, with_record
from slugcorr.io.case_writing import profile_text, record_text, to_toml
from slugcorr.io.cases import read_sections
from slugcorr.io.files import write_bytes
from slugcorr.io.settings import Settings, report_of
from slugcorr.report.describe import settings_for
from slugcorr.report.display import Units
from slugcorr.report.folder import write_document
from slugcorr.report.shell import command_lines

BEST_FIT_ONLY = (
    "The report's K was matched by eye. The case file gives the best fit instead, which is "
    "another K. To see the match again, drop the zip on the page of slugcorr app."
)
_WRITTEN_BY = "Written by slugcorr app. A bare number is in SI."
_CONTENTS = f"""\
report.html    The report. Open it in a browser, and print it from there.
results.xlsx   The workbook. The CSV files and result.json have the same numbers, in SI.
{DATA}/          The files that were analysed, unchanged.

To go on with this work, start slugcorr app and drop the zip on its page.
"""


@dataclass
class _Contents:
    """A `result` with its `name`, the `files` that repeat it, and the `command` that does.

    Unless that command `repeats` every number of the report, the report does not offer it.
    """

    name: str
    result: Result
    command: list[str]
    files: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    repeats: bool = True


def _flags(settings: Settings) -> list[str]:
    return [f"{s.option.flag}={';'.join(map(str, as_tuple(s.typed)))}" for s in settings.values()]


def _template(job: Job, part: WellWork | BoreholeWork | SiteWork) -> str:
    """The name in its drop of the template that a page's field gives, or ""."""
    given = parsed(part.fields, {"template": SITE["template"]}, Units())
    path = wells.reading_in(job, part.drop, part.file, given).template
    return name_in_drop(job, part.drop, Path(path)) if path else ""


def _name_files(job: Job, drop: str, sections: Sections, fit: Fit, data: str) -> None:
    """Name the files that a fit read, for a folder from which the drop is at `data`."""
    for keys, place in zip(sections["observations"], fit.case.observations, strict=True):
        read = place.record and place.record.interpretation
        paths = {"template": read and read.template}
        paths |= {
            key: a and a.source
            for key, a in (("file", place.record), ("barometer", place.barometer))
        }
        keys |= {key: f"{data}/{name_in_drop(job, drop, a)}" for key, a in paths.items() if a}


def _case_file(job: Job, work: Work, well: WellWork, fit: Fit, data: str) -> str:
    """The case file of a well, for a folder from which the data are at `data`."""
    titles = parsed(well.fields, wells.TITLES, work.units) | work.settings
    settings = wells.settings_of(well, work.units) | titles
    if well.is_case:
        sections = read_sections(job.tab.path(well.drop, well.file), settings, wells.REPLACED)[0]
    else:
        changes = wells.adjustments_of(well, work.units)
        sections = with_record(in_sections(settings), well.file, changes)
    _name_files(job, well.drop, sections, fit, data)
    return to_toml(sections, [_WRITTEN_BY, BEST_FIT_ONLY] if well.eye else [_WRITTEN_BY])


def _of_well(job: Job, work: Work) -> _Contents:
    well = required(work.well)
    fit = wells.result_of(job, well, work.units)
    files = {"case.toml": _case_file(job, work, well, fit, DATA)}
    name = fit.case.report.well or PurePosixPath(well.file).stem
    notes = [BEST_FIT_ONLY] if well.eye else []
    return _Contents(name, fit, ["fit", "case.toml"], files, notes, repeats=not well.eye)


def _of_borehole(job: Job, work: Work) -> _Contents:
    own = required(work.borehole)
    result, options = inversion_of(job, own, work.units)

    files: dict[str, str] = {}

    def path_of(record: Record) -> str:
        if record.source:
            return f"{DATA}/{name_in_drop(job, own.drop, record.source)}"
        files[path := f"records/{len(files) + 1}.csv"] = record_text(record)
        return path

    # These serve a profile and its records alike, so records that need them go in as K.
    shared = any(own.fields.get(name) for name in ("decimal", "columns", "template"))
    text = profile_text(result.profile.tests, None if shared else path_of)
    name = own.shown or PurePosixPath(own.file).stem or "borehole"
    command = ["invert", "profile.csv", *_flags(options | work.settings), f"--well={name}"]
    note = "profile.csv has the tests as they stood in the page's table."
    return _Contents(name, result, command, {"profile.csv": text, **files}, [note])


def _of_site(job: Job, work: Work) -> _Contents:
    own = required(work.site)
    site, changed = site_of(job, own, work.units), changed_wells(own)
    rows, files = rows_of(job, own), {}
    for number, well in enumerate(site.wells, start=1):
        row, stem = rows[well.name], safe_path(well.name.replace("/", "_").replace("\\", "_") + "_")
        path = f"wells/{number:02d} {str(stem)[:-1]}.toml"
        if well.fit and well.name in changed:
            files[path] = _case_file(job, work, changed[well.name], well.fit, f"../{DATA}")
        elif well.fit and row.record:
            sections = with_record(in_sections(work.settings | row.settings), row.record)
            _name_files(job, own.drop, sections, well.fit, f"../{DATA}")
            files[path] = to_toml(sections, [_WRITTEN_BY])
    notes = ["The folder wells has a case file for each well, which slugcorr fit takes."]
    if changed:
        notes.append(
            f"These wells were changed on the page: {', '.join(changed)}. The command fits them as "
            "the sheet has them; their case files have the changes."
        )
    notes += [f"{name}: {BEST_FIT_ONLY}" for name, well in changed.items() if well.eye]
    template = _template(job, own)
    fields = own.fields | {"template": template and f"{DATA}/{template}"}
    flags = _flags(parsed(fields, SITE, work.units) | work.settings)
    command = ["batch", f"{DATA}/{own.file}", *flags]
    return _Contents(PurePosixPath(own.file).stem, site, command, files, notes, repeats=not changed)


def _read_me(commands: Mapping[str, str], notes: Iterable[str]) -> str:
    lines = [
        _CONTENTS,
        "To repeat the analysis by a command, unpack the zip and run this in its folder.",
    ]
    lines += [f"\n{shell}:\n    {command}" for shell, command in commands.items()]
    return "\n".join([*lines, *(f"\n{note}" for note in notes)]) + "\n"


def _copy_data(source: Path, sources: Iterable[str], folder: Path) -> None:
    """Only the files that were read: the rest of a dropped folder may be private."""
    for name in filter(None, sources):
        if (path := Path(name).resolve()).is_relative_to(source.resolve()) and path.is_file():
            write_bytes(folder / path.relative_to(source.resolve()), path.read_bytes())


def _named_files(job: Job, work: Work) -> list[str]:
    """Files that the work needs in order to resume, though they may have given no result."""
    part = getattr(work, work.page)
    own = (part.file, part.file and _template(job, part))
    names = [job.tab.path(part.drop, name) for name in own if name]
    if work.page == "site":
        names += [row.record for row in rows_of(job, part).values() if row.record]
    elif work.page == "borehole":
        records = (row.get("record") for hole in part.holes.values() for row in hole.rows)
        names += [job.tab.path(part.drop, name) for name in records if name]
        names += filed_records(job, part, work.units)
    return list(map(os.fspath, names))


def make_zip(job: Job, work: Work) -> None:
    """Write the zip of the page that is shown, and send the name by which to fetch it."""
    makers = {"well": _of_well, "borehole": _of_borehole, "site": _of_site}
    part = required(getattr(work, work.page, None))
    contents = makers[work.page](job, work)
    document = views.described(contents.result, work.units)
    place = job.tab.drop(name := job.tab.new_drop())
    folder, commands = place / "contents", command_lines(contents.command)
    try:
        settings = settings_for(contents.result, report_of(work.settings))
        with views.DRAWING:
            shown = commands if contents.repeats else {}
            write_document(
                contents.result, document, folder, settings, shown, NAMES, progress=job.progress
            )
        job.progress("Packing")
        saved = Work(page=work.page, report=work.report, **{work.page: part})  # type: ignore[arg-type]
        texts = contents.files | {
            "result.json": without_folder(
                (folder / "result.json").read_text("utf-8"), job.tab.folder
            ),
            "README.txt": _read_me(commands, contents.notes),
            SAVED_AS: saved.model_dump_json(indent=1),
        }
        for file, text in texts.items():
            write_bytes(folder / file, text.encode())
        sources = [s for one in (document, *document.sections.values()) for s in one.sources]
        _copy_data(job.tab.drop(part.drop), [*sources, *_named_files(job, work)], folder / DATA)
        pack(folder, place / ARCHIVE)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    notes = [] if contents.repeats else ["Its README.txt says what the command does not repeat."]
    job.send({"zip": {"drop": name, "name": f"{contents.name}-slugcorr.zip", "notes": notes}})
