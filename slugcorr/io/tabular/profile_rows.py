"""The rows of one table of a profile, as depths and conductivities in SI."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from slugcorr.core.errors import InputError
from slugcorr.core.interpretation import UsedTable
from slugcorr.core.messages import Warnings
from slugcorr.io.reader import Reading
from slugcorr.io.spelling import is_blank, plain, tidy, words_of
from slugcorr.io.tabular.blocks import Block, method_of, refuse_split_decimals
from slugcorr.io.tabular.numbers import parse_number, require_saved
from slugcorr.io.tabular.pieces import with_whole_cells
from slugcorr.io.tabular.profile_cells import Cell, find_scale, read_cells
from slugcorr.io.tabular.profile_columns import (
    CONDUCTIVITIES,
    DEPTHS,
    KIND_OF_COLUMN,
    find_columns,
    has_unit,
)
from slugcorr.io.tabular.scale import Scale
from slugcorr.io.tabular.stage_columns import DRIVES, TAKES
from slugcorr.io.units import everyday_factor, factor
from slugcorr.io.vocabulary import DEPTH_WORDS, DITTO, ELEVATIONS, RANGE_WORDS, SUMMARIES

SAME_K = 0.02  # the part by which one k in two units may differ, beyond its rounding

#: The part of a section's length that lies above each of its points.
_ABOVE = {"top": 0.0, "middle": 0.5, "bottom": 1.0}
_RANGE = re.compile(rf"(?<=[\w.'\"])\s*(?:-|~|\.\.+|(?<![a-z])(?:{RANGE_WORDS})(?![a-z]))\s*")


@dataclass(frozen=True)
class Row:
    """The `numbers` and `words` on a `line`, by role. Depths are not yet told from elevations."""

    line: int
    numbers: dict[str, Cell]
    words: dict[str, str]

    def value(self, role: str) -> float | None:
        """A number, or None for a blank. A cell that is neither is refused."""
        cell = self.numbers.get(role, Cell())
        if cell.fault:
            raise InputError(cell.fault)
        return cell.value

    @property
    def is_stage(self) -> bool:
        """Whether it has something for a stage's head; or for its take, and no k."""
        filled = {role for role, cell in self.numbers.items() if cell != Cell()}
        return bool(filled & {*DRIVES} or (filled & {*TAKES} and not filled & {*CONDUCTIVITIES}))


@dataclass(frozen=True)
class Rows:
    """A table's `rows`, and how it was `read`. Its depths are `elevations`, if it says so."""

    block: Block
    rows: list[Row]
    roles: frozenset[str]
    elevations: bool
    read: UsedTable


def _range(block: Block, row: int, index: int, size: float) -> tuple[Cell, Cell]:
    """The two ends of "5-6", "4,6 to 5 m" or a single depth."""
    text = block.columns[index][row]
    if is_blank(text):
        return Cell(), Cell()
    try:
        spelt = re.sub(r"(?i)gl ?-", "", plain(text))
        parts = _RANGE.split(spelt if spelt.startswith("-") else spelt.replace("--", "-"))
        ends = [parse_number(end, "," if "," in end else ".") for end in parts]
        shared = factor(ends[-1][1], "length") if ends[-1][1] else size
        values = [value * (factor(unit, "length") if unit else shared) for value, unit in ends]
    except ValueError:
        values = []
    if len(values) in (1, 2) and not any(map(math.isnan, values)):
        return Cell(values[0]), Cell(values[-1])
    fault = (
        f"line {block.lines[row]}: '{text[:60]}' is not a depth or a range such as 5-6. If a "
        "spreadsheet turned it into a date, use two columns, top and bottom."
    )
    return Cell(fault=fault), Cell(fault=fault)


def _agreed(block: Block, indices: Sequence[int], columns: Sequence[list[Cell]]) -> list[Cell]:
    """One k from columns that give it in several units: in each row, the first that is there."""
    agreed = []
    for line, cells in zip(block.lines, zip(*columns, strict=True), strict=True):
        given = [(i, cell) for i, cell in zip(indices, cells, strict=True) if cell.value]
        best = given[0][1] if given else next((c for c in cells if c != Cell()), Cell())
        for index, cell in given[1:]:
            own, other = best.value or 0.0, cell.value or 0.0
            if abs(own - other) > SAME_K * abs(own) + (best.step + cell.step) / 2:
                raise InputError(
                    f"line {line}: {block.label(given[0][0])} and {block.label(index)} give "
                    "different values, and could each be the k. Rename or remove one."
                )
        agreed.append(best)
    return agreed


def _sigmas(block: Block, index: int, decimal: str | None, warnings: Warnings) -> list[Cell]:
    """Standard errors in log10 K. A column in a unit of K is another thing, and is not used."""
    unit, cells = block.headings[index].unit or "", block.columns[index].tolist()
    units = [unit, *(re.sub(r"^[-+\d.,]+([eE][-+]?\d+)?\s*", "", plain(cell)) for cell in cells)]
    known = re.fullmatch(r"|-|%|(log ?(10)?|dec\w*|dex|orders?)\b.*", tidy(unit))
    if not known or any(everyday_factor(one, "conductivity") for one in units if one):
        warnings.tell(
            "not-used",
            f"The {block.label(index)} is not used, since a sigma is a standard error in log10 K "
            "and has no unit. Each test has the sigma of its method.",
        )
        return [Cell()] * len(cells)
    scale = Scale(unit, 0.01 if unit == "%" else 1.0)
    sigmas = read_cells(block, index, "sigma", scale, None, decimal, warnings)
    if "%" in units:
        template = "In {}, a percentage of K is turned into log10 K."
        warnings.add("unit-assumed", template, block.label(index))
    return [
        Cell(math.log10(1 + abs(cell.value))) if "%" in (unit, own) and cell.value else cell
        for cell, own in zip(sigmas, units[1:], strict=True)
    ]


def _are_elevations(block: Block, found: dict[str, list[int]]) -> bool | None:
    """Whether the table's places are elevations. It is None if the headings do not say."""
    stated = set()
    for heading in (block.headings[i] for role in DEPTHS for i in found.get(role, [])):
        name = f"{heading.name} {words_of(heading.group)}"
        if heading.datum in ("sea", "above") or re.search(r"\belevations?\b", name):
            stated.add(True)
        elif heading.datum or re.search(DEPTH_WORDS, name):
            stated.add(False)
    if len(stated) > 1:
        raise InputError("one end of each test is a depth, and the other an elevation. Use one.")
    if not stated:
        notes = words_of(" ".join(note.text for note in block.notes))
        if re.search(ELEVATIONS, notes):
            return True
    return stated.pop() if stated else None


def _without_dittos(block: Block) -> Block:
    """A block with the cell above in place of each ditto mark."""
    columns = []
    for cells in block.columns:
        ditto = np.array([tidy(cell) in DITTO for cell in cells.tolist()])
        columns.append(cells[np.maximum.accumulate(np.where(ditto, 0, np.arange(cells.size)))])
    return replace(block, columns=tuple(columns))


def _ends(numbers: dict[str, list[Cell]], downward: float) -> tuple[list[Cell], list[Cell]]:
    """The tops and bottoms of sections that are given by one point and a length."""
    role = next(role for role in _ABOVE if role in numbers)
    tops, bottoms = [], []
    for point, length in zip(numbers[role], numbers["length"], strict=True):
        if point.value is None or length.value is None:
            tops.append(point)
            bottoms.append(length if point.value is None or length.fault else point)
        else:
            top = point.value - downward * _ABOVE[role] * length.value
            tops.append(Cell(round(top, 9)))
            bottoms.append(Cell(round(top + downward * length.value, 9)))
    return tops, bottoms


def read_rows(block: Block, blocks: Sequence[Block], reading: Reading, warnings: Warnings) -> Rows:
    """The rows of a `block`, which is among the file's `blocks`."""
    block = with_whole_cells(_without_dittos(block))
    refuse_split_decimals(block)
    found = find_columns(block, reading.method, warnings)
    numbers, words, told = dict[str, list[Cell]](), dict[str, list[str]](), []
    for role, indices in sorted(found.items(), key=lambda item: item[1]):
        for index in indices:
            require_saved(block, index)
        index, use = indices[0], block.used(indices[0], role)
        if role not in KIND_OF_COLUMN:
            words[role] = ["" if is_blank(c) else c for c in block.columns[index].tolist()]
        elif role == "sigma":
            numbers[role] = _sigmas(block, index, reading.decimal, warnings)
            if not any(cell.value for cell in numbers[role]):
                continue
        else:
            scales = [find_scale(block, blocks, found, role, i, warnings) for i in indices]
            units = found.get("unit", [None])[0]
            own = role in CONDUCTIVITIES and units is not None
            typed = any(map(has_unit, block.columns[index].tolist()))
            unit, whence = scales[0].unit, scales[0].whence
            unit, whence = ("each row's unit", "") if own or (typed and whence) else (unit, whence)
            use = block.used(index, role, unit, whence)
            if role == "depth":
                ends = [
                    _range(block, row, index, scales[0].size) for row in range(block.lines.size)
                ]
                numbers["top"] = [top for top, _ in ends]
                numbers.setdefault("bottom", [bottom for _, bottom in ends])
            else:
                columns = [
                    read_cells(block, i, role, scale, units, reading.decimal, warnings)
                    for i, scale in zip(indices, scales, strict=True)
                ]
                numbers[role] = _agreed(block, indices, columns)
        told.append(use)
    elevations = _are_elevations(block, found)
    if elevations is False and reading.ground_level is not None:
        warnings.add("not-used", "Its headings give depths, so {--ground-level} is not used.")
    elevations = reading.ground_level is not None if elevations is None else elevations
    if "length" in numbers:
        numbers["top"], numbers["bottom"] = _ends(numbers, -1.0 if elevations else 1.0)
    rows = []
    for at, line in enumerate(block.lines.tolist()):
        row = Row(
            line, {r: c[at] for r, c in numbers.items()}, {r: c[at] for r, c in words.items()}
        )
        filled = [cells[at] for cells in block.columns if cells[at]]
        text, sums = " ".join(filled), [re.fullmatch(SUMMARIES, words_of(one)) for one in filled]
        if _is_test(row) and not any(sums[:1]):
            rows.append(row)
            if any(sums) and line == block.lines[-1]:
                warnings.tell(
                    "possible-summary", f"Line {line} is used, but may be a summary: '{text[:60]}'."
                )
        else:
            template = "Line {} is taken for a note, and not used: '{}'."
            warnings.add("not-used", template, line, text[:60])
    if elevations:
        told = [replace(one, datum="sea") if one.role in DEPTHS else one for one in told]
    read = UsedTable(int(block.lines[0]), int(block.lines[-1]), tuple(told))
    return Rows(block, rows, frozenset(found), elevations, read)


def _is_test(row: Row) -> bool:
    """Whether a row could be a test, as against a mean or a remark with a number in it."""
    top = row.numbers["top"]
    if method_of(words_of(row.words.get("method", ""))) or row.words.get("record"):
        return True
    if re.fullmatch(SUMMARIES, words_of(row.words.get("method", ""))):
        return False
    measured = any(row.numbers.get(role, Cell()) != Cell() for role in CONDUCTIVITIES)
    if top.fault:  # a garbled depth has digits, and a label such as "Mean" has none
        return measured and bool(re.search(r"'[^']*\d[^']*' is not", top.fault))
    if row.is_stage:
        return True
    if top.value is None:
        return row.numbers["bottom"].value is not None
    return measured or "method" not in row.words or row.numbers["bottom"].value is not None
