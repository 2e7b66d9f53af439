"""What a drop holds: saved work, a case file, a site's sheet, a profile, or a record."""

import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from slugcorr.app.jobs import Job
from slugcorr.app.tabs import LARGEST_WORK
from slugcorr.app.typed import as_texts
from slugcorr.app.wells import REPLACED, columns_of
from slugcorr.app.work import DATA, SAVED_AS, BoreholeWork, SiteWork, WellWork, Work, checked
from slugcorr.core.errors import InputError, located, require_choice
from slugcorr.core.messages import listed
from slugcorr.core.version import require_known_format
from slugcorr.io.archive import unpack
from slugcorr.io.bundled import copy_example
from slugcorr.io.cases import is_case_file, read_case, read_sections
from slugcorr.io.corrections import Corrections
from slugcorr.io.files import LARGEST_FILE, confined, read_bytes
from slugcorr.io.profiles import PROFILES, holds_ags, read_boreholes
from slugcorr.io.reader import Reading
from slugcorr.io.settings import values_of
from slugcorr.io.sites import lists_wells, read_site
from slugcorr.io.tabular.profile_columns import parts_of
from slugcorr.io.tabular.source import is_workbook, read_source
from slugcorr.io.tabular.stage_columns import TAKES
from slugcorr.io.tabular.workbook import open_workbook
from slugcorr.io.templates import is_template

LARGEST_LIST = 1_000_000  # bytes; a larger table is a log, and not a sheet or a profile
#: Each example's page, its file, and what its fields hold.
EXAMPLES: dict[str, tuple[str, str, dict[str, float]]] = {
    "logger": (
        "well",
        "log.csv",
        {"top": 12.0, "bottom": 15.0, "casing_diameter": 0.05, "hole_diameter": 0.15}
        | {"aquifer_top": 12.0, "aquifer_base": 15.0},
    ),
    "toyohira": ("borehole", "profile.csv", {"water_table": 4.5}),
    "site": ("site", "wells.csv", {}),
}
_PARTS = {"well": WellWork, "borehole": BoreholeWork, "site": SiteWork}
#: Files that lie about in a project's folder, and hold no readings.
_NO_DATA = (".md", ".pdf", ".png", ".jpg", ".jpeg", ".doc", ".docx", ".json")


class Drop(BaseModel):
    """The folder that files were uploaded to, or an `example` to put there.

    `as_profile` says that its text was pasted as a borehole's tests.
    """

    drop: str
    example: str = ""
    as_profile: bool = False


def _is_sheet(path: Path, sheet: str | None) -> bool:
    """Whether it lists wells and their records. A profile may too, but with the kind of test."""
    return lists_wells(path, Reading(sheet=sheet))


def _is_profile(path: Path, sheet: str | None) -> bool:
    blocks = read_source(path, sheet, PROFILES, Corrections()).blocks
    roles = [{part[0] for part in parts_of(block) if part} for block in blocks]
    values, places = {"k", "lugeon", "k_piezometer", "k_tube", *TAKES}, {"top", "bottom", "depth"}
    return any((own & values and own & places) or own >= {"record", "top"} for own in roles)


def _kind(path: Path) -> str:
    """One of "case", "site" and "borehole"; or else "well", for what can only be a record."""
    sheets: list[str | None] = []
    with suppress(InputError):  # whoever reads the file will tell of its fault
        content = read_bytes(path)
        if is_case_file(path):
            return "case"
        if holds_ags(content):
            return "borehole"
        if len(content) < LARGEST_LIST:
            sheets += open_workbook(content) if is_workbook(content) else [None]
    for (kind, test), sheet in product((("site", _is_sheet), ("borehole", _is_profile)), sheets):
        with suppress(InputError):  # then it is not of this kind
            if test(path, sheet):
                return kind
    return "well"


def _files(folder: Path) -> list[Path]:
    """The shallowest first."""
    found = (path for path in folder.rglob("*") if path.is_file())
    return sorted(found, key=lambda path: (len(path.parts), path))


def _unpack_zips(folder: Path) -> None:
    room = LARGEST_FILE
    for archive in [path for path in _files(folder) if path.suffix.lower() == ".zip"]:
        with located(archive.name):
            room -= unpack(archive, archive.parent, room)
        archive.unlink()


def _resumed(job: Job, saved: Path) -> dict[str, Any]:
    """The work of a zip, with its data as a drop of their own."""
    with located(saved.name):
        work = checked(Work, read_bytes(saved, LARGEST_WORK))
        require_known_format(work.format)
    if (part := getattr(work, work.page, None)) is None:
        raise InputError(f"{saved.name} holds no work.")
    part.drop = job.tab.new_drop()
    if isinstance(part, SiteWork):
        part.shown = None
        for well in part.wells.values():
            well.drop = part.drop
    if (saved.parent / DATA).is_dir():
        shutil.copytree(saved.parent / DATA, job.tab.drop(part.drop), dirs_exist_ok=True)
    return {"page": work.page, "part": part.model_dump(), "report": work.report}


def _supplies(job: Job, work: Work, files: list[Path]) -> bool:
    """Add the files to the page's own, if its sheet, profile or case file lacks one of them."""
    part = getattr(work, work.page, None)
    if part is None or not part.file or (work.page == "well" and not part.is_case):
        return False
    readers: dict[str, Callable[[Path], object]] = {
        "site": lambda path: read_site(path, Reading(sheet=part.fields.get("sheet") or None)),
        "borehole": lambda path: read_boreholes(path, Reading(method="screen", ground_level=9e3)),
        "well": read_case,
    }
    with confined(job.tab.folder / part.drop) as missing, suppress(InputError):
        readers[work.page](job.tab.path(part.drop, part.file))
    names = {path.name.lower() for path in files}
    homes = {path.parent for path in missing if path.name.lower() in names}
    if len(homes) != 1 or len(names) < len(files):  # it must be beyond doubt where each belongs
        return False
    (home,) = homes
    home.mkdir(parents=True, exist_ok=True)
    for path in files:
        if not (home / path.name).exists():
            shutil.copyfile(path, home / path.name)
    job.tab.forget()
    return True


def _require_table(job: Job, drop: str, path: Path) -> None:
    """Refuse a file that no menu could make readable, and so leave the open work as it is."""
    try:
        columns_of(job, drop, path, Reading())
    except InputError as error:
        if error.setting is None:
            raise


def _case_work(job: Job, work: Work, drop: str, path: Path) -> dict[str, Any]:
    with located(path.name):
        how = values_of(read_sections(path, {})[0]["fit"])
    given = {name: how.get(name) for name in REPLACED}
    file = path.relative_to(job.tab.drop(drop)).as_posix()
    part = WellWork(drop=drop, file=file, fields=as_texts(given, work.units), is_case=True)
    return {"page": "well", "part": part.model_dump()}


def _fresh(job: Job, work: Work, asked: Drop, files: list[Path]) -> dict[str, Any]:
    templates = [path for path in files if path.suffix.lower() == ".toml" and is_template(path)]
    if not (files := [path for path in files if path not in templates]):
        raise InputError(f"{templates[0].name} is a template. Drop it together with a form.")
    kinds = {path: "borehole" if asked.as_profile else _kind(path) for path in files}
    leads = [path for path, kind in kinds.items() if kind != "well"]
    if not leads and _supplies(job, work, files):
        return {"supplied": len(files)}
    first, *others = leads or files
    if kinds[first] == "case":
        opened = _case_work(job, work, asked.drop, first)
    else:
        if kinds[first] == "well":
            _require_table(job, asked.drop, first)
        file = first.relative_to(job.tab.drop(asked.drop)).as_posix()
        paths = [Path(os.path.relpath(one, first.parent)).as_posix() for one in templates]
        fields = {"template": paths[0]} if paths else {}
        part = _PARTS[kinds[first]](drop=asked.drop, file=file, fields=fields)
        opened = {"page": kinds[first], "part": part.model_dump()}
    if others:
        opened["notice"] = (
            f"Only {first.name} is open, and not {listed([path.name for path in others])}."
            + ("" if leads else " To see several wells, drop them with a sheet that lists them.")
        )
    return opened


def _example(job: Job, work: Work, asked: Drop) -> dict[str, Any]:
    require_choice("example", asked.example, EXAMPLES)
    page, file, options = EXAMPLES[asked.example]
    copy_example(asked.example, job.tab.drop(asked.drop))
    part = _PARTS[page](drop=asked.drop, file=file, fields=as_texts(options, work.units))
    return {"page": page, "part": part.model_dump()}


def open_drop(job: Job, work: Work, asked: Drop) -> None:
    """Send the work that a drop begins. Its folder is removed unless that work needs it."""
    folder, opened = job.tab.drop(asked.drop), {}
    job.progress("Reading the file")
    try:
        if asked.example:
            opened = _example(job, work, asked)
        else:
            _unpack_zips(folder)
            every = _files(folder)
            files = [path for path in every if path.suffix.lower() not in _NO_DATA]
            with confined(folder):
                if saved := [path for path in every if path.name == SAVED_AS]:
                    opened = _resumed(job, saved[0])
                elif files:
                    opened = _fresh(job, work, asked, files)
                else:
                    raise InputError(
                        "no readings were found there. Drop a logger's export, a table as text or "
                        "as a workbook, an AGS file, or a zip of those."
                    )
    finally:
        if opened.get("part", {}).get("drop") != asked.drop:
            shutil.rmtree(folder, ignore_errors=True)
    job.send({"opened": opened})
