"""A site's sheet: a row for each well, with its record and any of the options of `fit`."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from slugcorr.core.errors import InputError, located
from slugcorr.io.files import beside
from slugcorr.io.fit_options import DEPTHS, PARSERS, QUANTITIES, bare_depths
from slugcorr.io.reader import Reading
from slugcorr.io.spelling import words_of
from slugcorr.io.tabular.entries import Entries, Entry, read_entries
from slugcorr.io.vocabulary import SUMMARIES

COLUMNS = ("well", "record", "date", *QUANTITIES, *PARSERS)
#: How alike an unknown heading and a known one must be, for it to be taken as a slip of the pen.
MISSPELT = 0.8
_TIMES = ("start", "stop", "restart", "end", "splash", "time_window")


@dataclass(frozen=True)
class SheetRow:
    """A well's `name`, `record`, `date` and `options` in SI; or the `error` that its row has."""

    name: str
    line: int
    record: Path | None = None
    date: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    error: str | None = None
    warnings: tuple[str, ...] = ()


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


def _option(entry: Entry, name: str, text: str) -> Any:
    if name in QUANTITIES:
        return entry.number(name, QUANTITIES[name])
    if name in _TIMES and (unit := entry.unit(name)):  # a bare number takes its heading's unit
        text = re.sub(r"(^|[,;])\s*([\d.]+)\s*(?=$|[,;])", lambda m: f"{m[0]} {unit}", text)
    with located(f"line {entry.line}, {name}"):
        return PARSERS[name](text)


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


def _converted_by_note(entry: Entry, column: str, value: float) -> bool:
    """Whether a bare number took its unit from a note above the table."""
    text = (entry.text(column) or "").replace(",", ".")
    return (
        not entry.unit(column) and bool(re.fullmatch(r"\d+\.?\d*", text)) and float(text) != value
    )


def _row(sheet: Path, entry: Entry) -> SheetRow:
    name = entry.text("well")
    try:
        if name is None or (record := entry.text("record")) is None:
            raise InputError(f"line {entry.line} has no {'record' if name else 'well name'}.")
        _require_bottom(entry)
        texts = {column: entry.text(column) for column in (*QUANTITIES, *PARSERS)}
        options = {column: _option(entry, column, text) for column, text in texts.items() if text}
        date = re.sub(r"[ T]00:00:00(\.0+)?$", "", entry.text("date") or "") or None
        typed = {
            column: f"{text} {entry.unit(column) or ''}"
            for column, text in texts.items()
            if text and column in DEPTHS and not _converted_by_note(entry, column, options[column])
        }
        doubts = tuple(bare_depths(typed))
        return SheetRow(name, entry.line, beside(sheet, record), date, options, warnings=doubts)
    except InputError as error:
        return SheetRow(name or f"line {entry.line}", entry.line, error=f"{sheet.name}: {error}")


def read_site(sheet: Path, reading: Reading) -> tuple[list[SheetRow], Entries]:
    """The rows of a sheet, and how it was read. A fault in one row is that row's alone."""
    entries, lines = read_entries(sheet, COLUMNS, reading), dict[str, int]()
    with located(str(sheet)):
        for entry in {id(entry.block): entry for entry in entries.rows}.values():
            _require_columns(entry)
        sums = [entry for entry in entries.rows if _is_summary(entry)]
        unused = (f"Line {entry.line} is taken for a summary, and not used." for entry in sums)
        entries = replace(entries, warnings=(*entries.warnings, *unused))
        rows = [_row(sheet, entry) for entry in entries.rows if entry not in sums]
        for row in rows:
            if (first := lines.setdefault(row.name, row.line)) != row.line:
                raise InputError(
                    f"lines {first} and {row.line} are both named '{row.name}'. Give each row its "
                    f"own name, such as '{row.name} a' and '{row.name} b'."
                )
    return rows, entries
