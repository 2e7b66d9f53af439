"""A site's sheet: a row for each well, with its record and any of the options of `fit`."""

import difflib
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from slugcorr.core.errors import InputError, located
from slugcorr.core.messages import about, warning
from slugcorr.core.option import Option, Setting
from slugcorr.core.options import OPTIONS, CaseOptions, options_of
from slugcorr.io.files import beside
from slugcorr.io.reader import Reading
from slugcorr.io.settings import Settings, read_setting
from slugcorr.io.spelling import words_of
from slugcorr.io.tabular.entries import Entries, Entry, read_entries
from slugcorr.io.tabular.frames import Data, source_of
from slugcorr.io.units import mark_of
from slugcorr.io.vocabulary import SUMMARIES

_OPTIONS = {name: OPTIONS[name] for name in ("well", "date", "model", *options_of(CaseOptions))}
COLUMNS = ("well", "record", *list(_OPTIONS)[1:])
#: How alike an unknown heading and a known one must be, for it to be taken as a slip of the pen.
MISSPELT = 0.8


@dataclass(frozen=True)
class SheetRow:
    """A well's `name`, its `record` and its `settings`; or the `error` that its row has."""

    name: str
    line: int
    record: Path | None = None
    settings: Settings = field(default_factory=dict)
    error: str | None = None


def _require_columns(entry: Entry) -> None:
    """Ignoring a misspelt column would give every well a wrong K, so it stops the run."""
    absent = [name for name in COLUMNS if name not in entry.columns]
    for index, heading in enumerate(entry.block.headings):
        near = difflib.get_close_matches(heading.name.replace(" ", "_"), absent, 1, MISSPELT)
        if near and index not in entry.columns.values():
            raise InputError(
                f"the column '{heading.text}' is not known. Did you mean '{near[0]}'? If not, give "
                "it a less similar name, and it is passed over."
            )
    for name in ("well", "record"):
        if name in absent:
            raise InputError(f"it has no column '{name}'. Each row needs a well and its record.")


def _setting(entry: Entry, option: Option, text: str, source: str) -> Setting:
    """A bare number takes its heading's unit. A column's decimal mark is judged as a whole."""
    if option.dimension and option.form == "one" and option.kind not in ("moment", "temperature"):
        text = entry.quantity(option.name, option.dimension, option.kind in ("depth", "length"))
    unit = entry.unit(option.name) if option.dimension not in (None, "number") else None
    mark = entry.block.headings[entry.columns[option.name]].mark
    if mark and (option.kind == "depth" or option.name == "static") and not mark_of(words_of(text)):
        text += f" below {mark}" if " " in text else f" m below {mark}"
    with located(f"line {entry.line}"):
        return read_setting(option, text, source, unit or "")


def _require_bottom(entry: Entry) -> None:
    """A well without a bottom is a tube. Among screens that is a slip, and K is far out."""
    if "bottom" not in entry.columns or entry.text("bottom") or entry.text("kind"):
        return
    if any(re.search(r"\d", cell) for cell in entry.block.columns[entry.columns["bottom"]]):
        raise InputError(
            f"line {entry.line} has no bottom. Give it, or write tube in a column 'kind'."
        )


def _is_summary(entry: Entry) -> bool:
    named = re.fullmatch(SUMMARIES, words_of(entry.text("well") or ""))
    return bool(named) and not (entry.text("record") or "").partition(".")[2].isalpha()


def _row(sheet: Path, entry: Entry) -> SheetRow:
    name = entry.text("well")
    try:
        if name is None or (record := entry.text("record")) is None:
            raise InputError(f"line {entry.line} has no {'record' if name else 'well name'}.")
        _require_bottom(entry)
        source = ", ".join(filter(None, [sheet.name, f"line {entry.line}"]))
        settings = {
            column: _setting(entry, option, text, source)
            for column, option in _OPTIONS.items()
            if (text := entry.text(column, option.choices))
        }
        if one := settings.get("barometer"):
            settings["barometer"] = replace(one, value=beside(sheet, one.value))
        return SheetRow(name, entry.line, beside(sheet, record), settings)
    except InputError as error:
        fault = about(sheet.name, error.message)
        return SheetRow(name or f"line {entry.line}", entry.line, error=fault)


def read_site(sheet: Data, reading: Reading) -> tuple[list[SheetRow], Entries]:
    """The rows of a sheet, and how it was read. A fault in one row is that row's alone."""
    entries, lines = read_entries(sheet, COLUMNS, reading), dict[str, int]()
    with located(source_of(sheet)):
        for entry in {id(entry.block): entry for entry in entries.rows}.values():
            _require_columns(entry)
        sums = [entry for entry in entries.rows if _is_summary(entry)]
        template = "Line {} is taken for a summary, and not used."
        unused = (warning("not-used", template, entry.line) for entry in sums)
        entries = replace(entries, warnings=(*entries.warnings, *unused))
        rows = [_row(Path(source_of(sheet)), entry) for entry in entries.rows if entry not in sums]
        for row in rows:
            if (first := lines.setdefault(row.name, row.line)) != row.line:
                raise InputError(
                    f"lines {first} and {row.line} are both named '{row.name}'. Give each row its "
                    f"own name, such as '{row.name} a' and '{row.name} b'."
                )
    return rows, entries
