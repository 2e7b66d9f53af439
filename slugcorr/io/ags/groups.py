"""The groups of an AGS 3 or AGS 4 file, as rows that remember their lines and units."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from slugcorr.core.errors import InputError
from slugcorr.io.spelling import is_blank
from slugcorr.io.tabular.numbers import parse_number
from slugcorr.io.units import factor

_SIGNATURE = re.compile(
    r'^\s*("\*\*\??[A-Z]{4}"|"?GROUP"?, ?"?[A-Z]{4}"?)[,\s]*\n\W*(HEADING|\*)', re.M
)


@dataclass
class Row:
    """The `cells` on a `line`, and their `units`, by heading. `fault` says why it is garbled."""

    line: int
    cells: dict[str, str]
    units: dict[str, str]
    fault: str | None = None

    def text(self, *headings: str) -> str:
        """The first of these cells that is not blank, or ""."""
        cells = (self.cells.get(heading, "").strip() for heading in headings)
        return next((cell for cell in cells if not is_blank(cell)), "")

    @property
    def hole(self) -> str:
        """The name of its borehole."""
        return (self.cells.get("LOCA_ID") or self.cells.get("HOLE_ID", "")).strip()

    def number(self, heading: str, kind: str, standard: str) -> float | None:
        """A cell in SI, without any < or >. The unit is the file's, else the `standard` one."""
        text = self.text(heading)
        if not text:
            return None
        try:
            value, unit = parse_number(text.lstrip("<>≤≥= "), ".")
        except ValueError:
            value, unit = math.nan, None
        if math.isnan(value):
            raise InputError(f"its {heading} is '{text[:40]}', which is not a number.")
        return float(f"{value * factor(unit or self.units.get(heading) or standard, kind):.12g}")


@dataclass
class Groups:
    """Each group's rows. A group that comes twice has the rows of both."""

    rows: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    version: int = 4

    def of_hole(self, group: str, hole: str) -> list[Row]:
        """The sound rows of one borehole."""
        return [row for row in self.rows[group] if row.hole == hole and not row.fault]


def is_ags(opening: str) -> bool:
    """Whether a file that opens with this text is in AGS."""
    return bool(_SIGNATURE.search(opening))


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """Each line by itself, so that one unclosed quote does not swallow the rest of the file."""
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.strip(","):
            line = line.rstrip(",") if line.rstrip(",").endswith('"') else line
            cells = _strictly(line) or line.removeprefix('"').removesuffix('"').split('","')
            yield number, cells


def _strictly(line: str) -> list[str] | None:
    """A line's cells, or None if a quote within one is not doubled."""
    try:
        return next(csv.reader([line], strict=True, skipinitialspace=True))
    except csv.Error:
        return None


def read_groups(text: str) -> Groups:
    """Take a file apart. Rows that do not fit their headings are kept, with a `fault`."""
    groups, rows = Groups(), list[Row]()
    headings, units, named_units = list[str](), list[str](), dict[str, str]()
    for number, raw in _lines(text):
        cells = [cell.strip() for cell in raw]  # a continued line needs its spaces
        mark = cells[0].upper()
        if mark.startswith("**") or (mark == "GROUP" and len(cells) > 1):
            groups.version = 3 if mark.startswith("**") else 4
            rows = groups.rows[(mark if groups.version == 3 else cells[1]).strip("*?").upper()]
            headings, units, named_units = [], [], {}
        elif mark.startswith("*") or mark == "HEADING":  # in AGS 3 they may take several lines
            headings += [cell.strip("*?").upper() for cell in cells if cell]
        elif mark in ("<UNITS>", "UNIT") or (units and len(units) + len(cells) <= len(headings)):
            units += cells
            named_units.update(zip(headings[1:], units[1:], strict=False))
        elif mark == "<CONT>" and rows:
            for heading, more in zip(headings[1:], raw[1:], strict=False):
                rows[-1].cells[heading] = rows[-1].cells.get(heading, "") + more
        elif not (mark == "TYPE" and groups.version == 4):
            fits = len(cells) == len(headings) or (
                len(cells) > len(headings) and not any(cells[len(headings) :])
            )
            fault = None if fits else f"it has {len(cells)} cells under {len(headings)} headings."
            rows.append(Row(number, dict(zip(headings, raw, strict=False)), named_units, fault))
            units = []
    return groups
