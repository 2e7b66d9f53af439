"""A plain list under one row of headings, such as a site sheet with a row for each well."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from slugcorr.core.errors import InputError, located, nearest, refusal
from slugcorr.core.messages import Warnings
from slugcorr.core.option import SI_UNITS
from slugcorr.io.files import read_bytes
from slugcorr.io.reader import Reading
from slugcorr.io.spelling import is_blank
from slugcorr.io.tabular.blocks import Block, refuse_split_decimals, unused_notes
from slugcorr.io.tabular.cells import Line, Page, packed
from slugcorr.io.tabular.frames import Data, is_path, page_of, source_of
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
from slugcorr.io.tabular.numbers import read_numbers, require_saved, typed_unit
from slugcorr.io.tabular.source import is_workbook, text_page, workbook_pages
from slugcorr.io.units import everyday_factor, factor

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

    def text(self, name: str, choices: Collection[str] = ()) -> str | None:
        """A cell as typed, or None if it is blank or there is no such column.

        A word such as "none" is a blank, unless it is one of the column's `choices`.
        """
        if name not in self.columns:
            return None
        require_saved(self.block.rows(slice(self.row, self.row + 1)), self.columns[name])
        cell = self.block.columns[self.columns[name]][self.row]
        return None if is_blank(cell) and cell.strip().lower() not in choices else cell

    def unit(self, name: str) -> str | None:
        """The unit in a column's heading."""
        return self.block.headings[self.columns[name]].unit if name in self.columns else None

    def quantity(self, name: str, kind: str, noted: bool) -> str:
        """A cell as a plain number with its own unit, or its heading's, or if `noted` a note's.

        `kind` is a key of SI_UNITS. A cell that is no number is refused, by its line.
        """
        block, index = self.block, self.columns[name]
        numbers, unit = read_numbers(block, index, kind, self.decimal), self.unit(name)
        if math.isnan(numbers.values[self.row]):
            raise InputError(block.fault(self.row, index, "a number, bare or with a known unit"))
        with located(block.label(index)):
            if unit is None and noted:
                stated = stated_unit(block, [block], kind, "Put units in the headings.")
                unit = stated.unit if stated else None
            value = numbers.scaled(factor(unit, kind) if unit else 1.0)[self.row]
        unit = typed_unit(block.columns[index][self.row], kind) or unit
        if unit and not everyday_factor(unit, kind):
            unit = SI_UNITS[kind][0] or "-"
        return f"{value / factor(unit, kind):.14g} {unit}" if unit else repr(float(value))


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


def _columns(block: Block, names: Collection[str], warnings: Warnings) -> dict[str, int]:
    refuse_split_decimals(block)
    columns: dict[str, int] = {}
    for index, heading in enumerate(block.headings):
        if (name := _name_of(heading, names)) in columns:
            raise InputError(f"it has two columns for {name}. Rename or remove one.")
        if name is not None:
            columns[name] = index
        elif heading.text or block.columns[index].any():
            near = nearest(heading.name.replace(" ", "_"), names)
            warnings.add("not-used", "The {} is not used.{}", block.label(index), near)
    return columns


def _name_of(heading: Heading, names: Collection[str]) -> str | None:
    spellings = (
        "_".join(heading.text.lower().replace("-", " ").split()),
        heading.name.replace(" ", "_"),
    )
    return next((name for name in spellings if name in names), None)


def read_entries(data: Data, names: Collection[str], reading: Reading | None = None) -> Entries:
    """Read a list whose columns may have these `names`. Of `reading`, `sheet` and `decimal` count.

    A heading matches in any letter case, with spaces or hyphens for underscores, and with a unit.
    """
    reading = reading or Reading()

    def knows(heading: Heading) -> bool:
        return _name_of(heading, names) is not None

    with located(source_of(data)):
        if not is_path(data):
            pages = [page_of(data)]
        elif is_workbook(content := read_bytes(Path(data))):
            pages = list(workbook_pages(content, reading.sheet).values())
        else:
            pages = [text_page(content, knows)]
        lists = [(page, blocks) for page in pages if (blocks := _blocks(page, knows))]
        if not lists:
            raise InputError(f"it has no rows under headings such as {', '.join([*names][:4])}.")
        if len(lists) > 1:
            raise refusal("{} of its sheets hold a list. Choose one with {--sheet}.", len(lists))
        (page, blocks), warnings, rows = lists[0], Warnings(), list[Entry]()
        for block in blocks:
            columns = _columns(block, names, warnings)
            rows += (Entry(block, n, columns, reading.decimal) for n in range(block.lines.size))
        warnings += unused_notes(blocks[0].notes)
        foreign = [cell for block in blocks for cells in block.columns for cell in cells.tolist()]
        foreign = [cell for cell in foreign if not cell.isascii()]
        if page.code_page and foreign:
            warnings.tell(
                "code-page",
                f"It is not in UTF-8, and is read as {page.code_page}. If text such as "
                f"'{foreign[0][:40]}' is garbled, save it as CSV UTF-8.",
            )
        taken = "; ".join([page.kind, *(block.extent for block in blocks)])
        return Entries(tuple(rows), taken, tuple(dict.fromkeys(warnings)))
