"""A plain list under one row of headings, such as a site sheet with a row for each well."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from slugcorr.core.errors import InputError, located, suggestion
from slugcorr.io.files import PathLike, read_bytes
from slugcorr.io.reader import Reading
from slugcorr.io.spelling import is_blank
from slugcorr.io.tabular.blocks import Block, refuse_split_decimals, unused_notes
from slugcorr.io.tabular.cells import Line, Page, packed
from slugcorr.io.tabular.header import is_rule
from slugcorr.io.tabular.headings import (
    Heading,
    Knows,
    count_known,
    is_units_row,
    parse_heading,
    with_unit,
)
from slugcorr.io.tabular.notes import stated_unit
from slugcorr.io.tabular.numbers import read_numbers, require_saved
from slugcorr.io.tabular.source import is_workbook, text_page, workbook_pages
from slugcorr.io.units import assumption, factor

MOST_ENTRIES = 10_000


@dataclass(frozen=True, eq=False)
class Entry:
    """One row. Its cells go by the names that were asked for, such as "casing_diameter"."""

    block: Block
    row: int
    columns: dict[str, int]
    decimal: str | None

    @property
    def line(self) -> int:
        """Its line in the file."""
        return int(self.block.lines[self.row])

    def text(self, name: str) -> str | None:
        """A cell as typed, or None if it is blank or there is no such column."""
        if name not in self.columns:
            return None
        require_saved(self.block.rows(slice(self.row, self.row + 1)), self.columns[name])
        cell = self.block.columns[self.columns[name]][self.row]
        return None if is_blank(cell) else cell

    def unit(self, name: str) -> str | None:
        """The unit in a column's heading."""
        return self.block.headings[self.columns[name]].unit if name in self.columns else None

    def number(self, name: str, kind: str) -> float | None:
        """A cell in SI, by its own unit, its heading's or a note's; or None if it is blank.

        `kind` is one of `units.SI_UNITS`. A cell that is no number is refused, by its line.
        """
        if self.text(name) is None:
            return None
        index = self.columns[name]
        numbers, unit = read_numbers(self.block, index, kind, self.decimal), self.unit(name)
        if math.isnan(numbers.values[self.row]):
            raise InputError(
                self.block.fault(self.row, index, "a number, bare or with a known unit")
            )
        with located(self.block.label(index)):
            if unit is None and kind == "length" and "diam" not in name and "wall" not in name:
                stated = stated_unit(self.block, [self.block], kind, "Put units in the headings.")
                unit = stated.unit if stated else None
            return float(numbers.scaled(factor(unit, kind) if unit else 1.0)[self.row])


@dataclass(frozen=True)
class Entries:
    """The `rows` of a list, how the file was `taken`, and what in it was left out or assumed."""

    rows: tuple[Entry, ...]
    taken: str
    warnings: tuple[str, ...]


def _lines(page: Page) -> Iterator[Line]:
    for part in page.parts:
        if isinstance(part, Line):
            yield part
        else:
            yield from (Line(int(n), part.row(row)) for row, n in enumerate(part.lines))


def _blocks(page: Page, knows: Knows) -> list[Block]:
    """Every row under headings is an entry, whether or not it has numbers."""
    found: list[tuple[list[Heading], list[Line]]] = []
    notes: list[Line] = []
    for count, line in enumerate(one for one in _lines(page) if not is_rule(one)):
        if count > MOST_ENTRIES:
            raise InputError(f"it is past the limit of {MOST_ENTRIES:,} rows. Split it.")
        known = count_known(line.cells, knows)
        if not line.values and known > max(1, len(line.filled) / 2 * bool(found)):
            found.append(([parse_heading(cell) for cell in line.cells], []))
        elif not found or line.comment:
            notes.append(line)
        elif not found[-1][1] and not line.values and is_units_row(line.cells, knows):
            found[-1][0][: len(line.cells)] = map(with_unit, found[-1][0], line.cells)
        else:
            found[-1][1].append(line)
    blocks = []
    for headings, lines in (one for one in found if one[1]):
        padding = [""] * len(headings)
        run = packed(
            [n.number for n in lines], [[*n.cells, *padding[len(n.cells) :]] for n in lines]
        )
        headings += [parse_heading("")] * (len(run.columns) - len(headings))
        blocks.append(Block(tuple(headings), run.columns, run.lines, tuple(notes), page.separator))
    return blocks


def _columns(block: Block, names: Collection[str], warnings: list[str]) -> dict[str, int]:
    refuse_split_decimals(block)
    columns: dict[str, int] = {}
    for index, heading in enumerate(block.headings):
        if (name := _name_of(heading, names)) in columns:
            raise InputError(f"it has two columns for {name}. Rename or remove one.")
        if name is not None:
            columns[name] = index
            warnings += filter(None, [assumption(heading.unit or "")])
        elif heading.text or block.columns[index].any():
            near = suggestion(heading.name.replace(" ", "_"), names).partition("Choose")[0]
            warnings.append(f"The {block.label(index)} is not used. {near}".strip())
    return columns


def _name_of(heading: Heading, names: Collection[str]) -> str | None:
    spellings = (
        "_".join(heading.text.lower().replace("-", " ").split()),
        heading.name.replace(" ", "_"),
    )
    return next((name for name in spellings if name in names), None)


def read_entries(path: PathLike, names: Collection[str], reading: Reading | None = None) -> Entries:
    """Read a list whose columns may have these `names`. Of `reading`, `sheet` and `decimal` count.

    A heading matches in any letter case, with spaces or hyphens for underscores, and with a unit.
    """
    reading = reading or Reading()

    def knows(heading: Heading) -> bool:
        return _name_of(heading, names) is not None

    with located(str(path)):
        content = read_bytes(Path(path))
        if is_workbook(content):
            pages = list(workbook_pages(content, reading.sheet).values())
        else:
            pages = [text_page(content, knows)]
        lists = [(page, blocks) for page in pages if (blocks := _blocks(page, knows))]
        if not lists:
            raise InputError(f"it has no rows under headings such as {', '.join([*names][:4])}.")
        if len(lists) > 1:
            raise InputError(f"{len(lists)} of its sheets hold a list. Choose one with --sheet.")
        (page, blocks), warnings, rows = lists[0], list[str](), list[Entry]()
        for block in blocks:
            columns = _columns(block, names, warnings)
            rows += (Entry(block, n, columns, reading.decimal) for n in range(block.lines.size))
        warnings += unused_notes(blocks[0].notes)
        foreign = [cell for block in blocks for cells in block.columns for cell in cells.tolist()]
        foreign = [cell for cell in foreign if not cell.isascii()]
        if page.code_page and foreign:
            warnings.append(
                f"It is not in UTF-8, and is read as {page.code_page}. If text such as "
                f"'{foreign[0][:40]}' is garbled, save it as CSV UTF-8."
            )
        taken = "; ".join([page.kind, *(block.extent for block in blocks)])
        return Entries(tuple(rows), taken, tuple(dict.fromkeys(warnings)))
