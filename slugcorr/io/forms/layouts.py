"""The places where a form has its labels: in rows, over their values, and beside a table."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise, takewhile

from slugcorr.io.corrections import IGNORE, Corrections, Told
from slugcorr.io.forms.amounts import as_cells, is_any_unit
from slugcorr.io.forms.details import NAMES
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.forms.pairs import Cell, Pair, pair_of, pairs_in
from slugcorr.io.tabular.cells import Line, is_value, letters
from slugcorr.io.tabular.headings import Knows, bracketed, count_known

HEADING_ROWS = 2  # over a table, beside which details may stand too
MOST_WELLS = 12  # on one form, each with its column of details
SECTION = 8  # lines under its title, at most
REPEATED = 3  # rows; a word that opens so many is a table's, and no label

_PLAIN = re.compile(r"[-+\d.,:/ TE]+")  # a number, a date or a time, which opens no form


@dataclass
class Found:
    """Some `pairs`, each with its line's number, and those `lines` as they now are."""

    pairs: list[tuple[int, Pair]] = field(default_factory=list)
    lines: dict[int, Line] = field(default_factory=dict)

    def take(self, line: Line, columns: Collection[int], pairs: Iterable[Pair]) -> None:
        """Note the pairs in some columns of a line, and empty those."""
        cells = self.lines.get(line.number, line).cells
        emptied = ["" if at in columns else cell for at, cell in enumerate(cells)]
        self.lines[line.number] = Line(line.number, emptied)
        self.pairs += [(line.number, pair) for pair in pairs]


def _cells(line: Line, spaced: bool = False) -> list[Cell]:
    texts = as_cells(line.typed or line.text) if spaced or line.comment else line.cells
    return [(column, text) for column, text in enumerate(texts) if text]


def _at(line: Line, column: int) -> str:
    return line.cells[column] if 0 <= column < len(line.cells) else ""


def _is_reading(line: Line) -> bool:
    """Whether two values stand side by side in a line, with no label just before them."""
    return line.values > 1 and any(
        not _at(line, at - 1) and is_value(text) and is_value(_at(line, at + 1))
        for at, text in enumerate(line.cells)
    )


def _sections(lines: Sequence[Line], line: Line) -> dict[int, str]:
    """The nearest title over each of a line's labels, such as "Bentonite seal" over "Top".

    It stands in the same column or the one before, has no value, and no empty line is between.
    """
    rows = {one.number: one.cells for one in lines if 0 < line.number - one.number <= SECTION}
    above = list(takewhile(rows.__contains__, range(line.number - 1, 0, -1)))
    found = {}
    for column in (at for at, text in enumerate(line.cells) if text and not is_value(text)):
        for number in above:
            near = rows[number][max(column - 1, 0) : column + 3]
            title = "".join(rows[number][max(column - 1, 0) : column + 1])
            if title and title == "".join(near) and not re.search(r"\d", title):
                found[column] = title
                break
    return found


def _is_form(pairs: Sequence[Pair], most: int = 1) -> bool:
    """Whether each value has its label. One that is known may have several, up to the `most`."""

    def answered(pair: Pair) -> bool:
        role, count = pair.meaning.role, len(pair.answers)
        two = role == "interval" or pair.marked
        return bool(pair.label) and count <= max(most if role else 1, 1 + two)

    return bool(pairs) and all(map(answered, pairs))


def _named_cell(cells: Sequence[Cell], at: int, name: str, told: Told) -> tuple[set[int], Pair]:
    """A cell with the label before it and any unit after it, and the columns that those fill."""
    texts = [text for _, text in cells] + ["", ""]
    if told.role not in NAMES and not re.search(r"\d", texts[at]) and is_value(texts[at + 1]):
        at += 1  # the user has named the label
    labelled, sized = at > 0 and not is_value(texts[at - 1]), is_any_unit(texts[at + 1])
    answer = cells[at][0], " ".join(texts[at : at + 1 + sized])
    pair = Pair(texts[at - 1] if labelled else name, "", told, [answer])
    return {column for column, _ in cells[at - labelled : at + 1 + sized]}, pair


def by_cell(lines: Sequence[Line], corrections: Corrections) -> Found:
    """The cells that the user has named."""
    named, found = corrections.cells(text for line in lines for text in line.filled), Found()
    for line in lines if named else ():
        for at, (column, _) in enumerate(cells := _cells(line)):
            if (name := f"{letters(column)}{line.number}") in named:
                corrections.unmatched.pop(name, None)
                columns, pair = _named_cell(cells, at, name, named[name])
                found.take(line, columns, [pair])
    return found


def _goes_on(row: Line, after: Line) -> bool:
    """Whether a row of values has another of its table under it."""
    shapes = [[is_value(cell) for cell in one.cells[: len(row.cells)]] for one in (row, after)]
    return shapes[0] == shapes[1] or is_value(after.filled[0]) or _is_reading(after)


def across(lines: Sequence[Line], corrections: Corrections) -> Found:
    """Each row of labels over one row of values, with any row of units between them."""
    found = Found()
    for at, labels in enumerate(lines):
        if labels.values or labels.typed is not None or not (below := list(lines[at + 1 : at + 4])):
            continue
        units = [below.pop(0)] if all(map(is_any_unit, below[0].filled)) else []
        if not below or not (row := below[0]).values or (below[1:] and _goes_on(row, below[1])):
            continue
        over = lines[at - 1] if at and lines[at - 1].number == labels.number - 1 else None
        pairs, groups = [], over.cells if over and over.filled[1:] and not over.values else []
        for column, text in _cells(row):
            label, *unit = (_at(one, column) for one in (labels, *units))
            label += "".join(f" ({one.strip('()[]')})" for one in unit if one)
            pair = pair_of(label, corrections, next(filter(None, groups[column::-1]), ""))
            pairs.append(replace(pair, answers=[(column, text)]))
        roles = {pair.meaning.role for pair in pairs if is_value(pair.answers[0][1])}
        known = len(roles - {None, IGNORE, "date"}) > 1
        known |= len(pairs) > 2 and all(pair.meaning.role for pair in pairs)
        if known and all(pair.label for pair in pairs):
            found.pairs += [(row.number, pair) for pair in pairs]
            found.lines |= {one.number: replace(one, form=True) for one in (labels, row, *units)}
    return found


def _patch(line: Line, column: int) -> list[Cell]:
    """The cells from a column up to the next empty one, if they open with words and have digits."""
    cells = list(takewhile(lambda cell: cell[1], islice(enumerate(line.cells), column, None)))
    worded = cells and not is_value(cells[0][1])
    return cells if worded and any(re.search(r"\d", text) for _, text in cells) else []


def beside(lines: Sequence[Line], corrections: Corrections) -> Found:
    """The pairs that stand beside a table or its headings, each under a label of its own."""
    found, rows = Found(), [at for at, line in enumerate(lines) if _is_reading(line)]
    if len(rows) < REPEATED:
        return found
    starts = {
        column
        for at in rows
        for column, (before, text) in enumerate(pairwise(["", *lines[at].cells]))
        if text and not is_value(text) and (not before or is_value(before))
    }
    table = lines[max(rows[0] - HEADING_ROWS, 0) : rows[-1] + 1]
    for column in sorted(starts):
        own = []
        for line in (found.lines.get(one.number, one) for one in table):
            patch = _patch(line, column)
            pairs = list(pairs_in(patch, corrections, over=_sections(lines, line))) if patch else []
            own += [(line, dict(patch), pairs)] if _is_form(pairs) else []
        labels = {patch[column] for _, patch, _ in own}
        values = sum(is_value(_at(line, column + 1)) for line in table)
        known = any(pair.meaning.role not in (None, IGNORE) for *_, pairs in own for pair in pairs)
        for one in own if known and len(labels) == len(own) >= values / 2 else ():
            found.take(*one)
    return found


def _heads_a_table(line: Line, knows: Knows) -> bool:
    """Whether a line is plainly one of headings, and no note such as "Depth 5 m, time 10:30"."""
    if line.values or re.search(r"[:=](\s|$)", bracketed(line.text)[0]):
        return False
    return not (line.typed and re.search(r" \d", line.text)) and count_known(line.cells, knows) > 1


def _names_groups(line: Line) -> bool:
    """Whether a line's only details are in the brackets of names, as in "OW-1 (r = 75 ft)"."""
    outside, inside = bracketed(line.text)
    return not line.values and "=" in "".join(inside) and not re.search("[:=]", outside)


def _holds_headings(cells: Sequence[Cell], pairs: Sequence[Pair], knows: Knows) -> bool:
    """Whether a row has a table's headings beside its details."""
    plain = (one for one in pairs if one.marked or re.search(r"\d", one.answers[0][1]))
    spoken = {text for one in plain for text in (one.label, *dict(one.answers).values())}
    others = (text for _, text in cells if text not in spoken and not is_any_unit(text))
    return count_known([text for text in others if not re.search(r"[:=] ?\d", text)], knows) > 1


def _without_number(cells: list[Cell]) -> list[Cell]:
    """A row of a form whose rows are numbered, less its number."""
    numbered = cells[2:] and re.fullmatch(r"\d\d?[.)]?", cells[0][1]) and not is_value(cells[1][1])
    return cells[1:] if numbered and meaning_of(cells[1][1]).whole else cells


def in_rows(
    lines: Sequence[Line], spaced: bool, knows: Knows, corrections: Corrections, listed: bool
) -> Found:
    """The rows that hold nothing but labels and their answers."""
    headings = {line.number for line in lines if _heads_a_table(line, knows)}
    headings |= {
        line.number for line in lines if line.number + 1 in headings and _names_groups(line)
    }
    rows = [line.number for line in lines if _is_reading(line)]
    first, last = (rows[0], rows[-1]) if rows[REPEATED:] else (math.inf, 0)
    first, found = min(headings, default=0 if listed else first), Found()
    openings = Counter(line.filled[0] for line in lines if line.values)
    for line in lines:
        above = line.number < first
        if line.number in headings or (not above and _PLAIN.fullmatch(line.filled[0])):
            continue
        cells = _without_number(_cells(line, spaced)) if above else _cells(line, spaced)
        opening = line.filled[0] if spaced or not cells else cells[0][1]
        if openings[opening] >= REPEATED or _PLAIN.fullmatch(opening):
            continue
        prose = not (spaced or line.comment)
        pairs = list(pairs_in(cells, corrections, prose, _sections(lines, line)))
        roles, marked = {one.meaning.role for one in pairs}, all(one.marked for one in pairs)
        plain = (marked or line.typed) and (line.values < 2 or opening.endswith(":"))
        is_other = (
            _holds_headings(cells, pairs, knows),
            line.comment and not marked,  # a sentence
            listed and not above and not plain,  # an entry
            not above and line.number < last and not marked and roles <= {None, IGNORE},  # a remark
            not line.values and roles <= {None},
        )
        most = MOST_WELLS if above and first < math.inf else 1 + above
        if not any(is_other) and _is_form(pairs, most):
            found.pairs += [(line.number, pair) for pair in pairs]
            sized = roles - {None, IGNORE, *NAMES}
            if line.values or line.typed or sized or any(pair.marked for pair in pairs):
                found.lines[line.number] = replace(line, form=True)
    return found
