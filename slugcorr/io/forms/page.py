"""A page's title block, taken out of the way of its tables.

A row is of a form if it holds nothing but labels and their answers. So is a patch of such cells
beside a table, and a row of labels over a single row of values.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise, takewhile

import numpy as np

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import warning
from slugcorr.io.corrections import IGNORE, TABLE, Corrections
from slugcorr.io.forms.amounts import amount_in, as_cells, is_any_unit
from slugcorr.io.forms.details import DEPTHS, NAMES, detail_of
from slugcorr.io.forms.labels import LONGEST, meaning_of
from slugcorr.io.forms.pairs import Cell, Pair, as_range, pair_of, pairs_in
from slugcorr.io.tabular.cells import Line, Page, Run, is_value, letters, lines_of, sort_rows, spans
from slugcorr.io.tabular.headings import Knows, count_known, with_signs_spelt
from slugcorr.io.tabular.notes import units_in
from slugcorr.io.units import mark_of
from slugcorr.io.vocabulary import EVERY

MARGIN = 120  # lines at each end of a page, among which a form is sought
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


def _numbers(part: Line | Run) -> np.ndarray:
    return part.lines if isinstance(part, Run) else np.array([part.number])


def _within(numbers: np.ndarray, runs: Sequence[tuple[int, float]]) -> np.ndarray:
    return np.any([(first <= numbers) & (numbers <= last) for first, last in runs], axis=0)


def _without(page: Page, runs: Sequence[tuple[int, float]], inside: bool) -> Page:
    """The page less the lines `inside` some runs, or else less the numbers outside them."""
    parts, lost = list[Line | Run](), list[int]()
    for part in page.parts if runs else ():
        kept = _within(_numbers(part), runs) != inside
        lost += _numbers(part)[~kept].tolist() if isinstance(part, Run) or part.values else []
        if isinstance(part, Run):
            parts += [part.rows(kept)] if kept.any() else []
        elif kept.all() or not (inside or part.values):
            parts.append(part)
    template = "Left out, as {--columns} or the template says: {}."
    told = [warning("not-used", template, spans(lost))] if lost else []
    return replace(page, parts=parts, warnings=(*page.warnings, *told)) if runs else page


def _margins(page: Page) -> list[Line]:
    """The lines near either end."""
    last = int(_numbers(page.parts[-1])[-1]) if page.parts else 0
    lines: list[Line] = []
    for part in page.parts:
        numbers = _numbers(part)
        if numbers[0] <= MARGIN or numbers[-1] > last - MARGIN:
            near = (numbers <= MARGIN) | (numbers > last - MARGIN)
            lines += lines_of([part.rows(near) if isinstance(part, Run) else part])
    return lines


def _cells(line: Line, spaced: bool) -> list[Cell]:
    texts = as_cells(line.typed or line.text) if spaced or line.comment else line.cells
    return [(column, text) for column, text in enumerate(texts) if text]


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


def _across(lines: Sequence[Line], corrections: Corrections) -> Found:
    """Each row of labels over one row of values, with any row of units between them."""
    found = Found()
    for at, labels in enumerate(lines):
        below = list(lines[at + 1 : at + 4])
        units = [below.pop(0)] if below and all(map(is_any_unit, below[0].filled)) else []
        if labels.values or labels.typed is not None or not below or not below[0].values:
            continue
        row, *after = below[:2]
        shapes = [[is_value(cell) for cell in one.cells[: len(row.cells)]] for one in (row, *after)]
        if after and (
            shapes[0] == shapes[1] or is_value(after[0].filled[0]) or _is_reading(after[0])
        ):
            continue  # a table
        over = lines[at - 1] if at and lines[at - 1].number == labels.number - 1 else None
        pairs, groups = [], over.cells if over and over.filled[1:] and not over.values else []
        for column, text in _cells(row, False):
            label, *unit = ("".join(one.cells[column : column + 1]) for one in (labels, *units))
            label += "".join(f" ({one.strip('()[]')})" for one in unit if one)
            pair = pair_of(label, corrections, next(filter(None, groups[column::-1]), ""))
            pairs.append(replace(pair, answers=[(column, text)]))
        roles = {pair.meaning.role for pair in pairs if is_value(pair.answers[0][1])}
        titled = pairs[2:] and all(pair.meaning.role for pair in pairs)
        if all(pair.label for pair in pairs) and (
            titled or len(roles - {None, IGNORE, "date"}) > 1
        ):
            found.pairs += [(row.number, pair) for pair in pairs]
            found.lines |= {one.number: replace(one, form=True) for one in (labels, row, *units)}
    return found


def _patch(line: Line, column: int) -> list[Cell]:
    """The cells from a column up to the next empty one, if they open with words and have digits."""
    cells = list(takewhile(lambda cell: cell[1], islice(enumerate(line.cells), column, None)))
    worded = cells and not is_value(cells[0][1])
    return cells if worded and any(re.search(r"\d", text) for _, text in cells) else []


def _is_reading(line: Line) -> bool:
    """Whether two values stand side by side in a line, with no label just before them."""
    cells = ["", *line.cells]
    return any(
        not cells[at] and is_value(cells[at + 1]) and is_value(cells[at + 2])
        for at in range(len(cells) - 2 if line.values > 1 else 0)
    )


def _beside(lines: Sequence[Line], corrections: Corrections) -> Found:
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
    every, lines = lines, lines[max(rows[0] - HEADING_ROWS, 0) : rows[-1] + 1]
    for column in sorted(starts):
        now = (found.lines.get(line.number, line) for line in lines)
        patches = ((line, dict(_patch(line, column))) for line in now)
        each = (
            (line, one, list(pairs_in([*one.items()], corrections, True, _sections(every, line))))
            for line, one in patches
        )
        own = [(line, patch, pairs) for line, patch, pairs in each if _is_form(pairs)]
        labels = {patch[column] for _, patch, _ in own}
        values = sum(is_value("".join(line.cells[column + 1 : column + 2])) for line in lines)
        known = any(pair.meaning.role not in (None, IGNORE) for *_, pairs in own for pair in pairs)
        for one in own if known and len(labels) == len(own) >= values / 2 else ():
            found.take(*one)
    return found


def _by_cell(lines: Sequence[Line], corrections: Corrections) -> Found:
    """The cells that the user has named, each with the label before it and any unit after it."""
    named, found = corrections.cells(text for line in lines for text in line.filled), Found()
    for line in lines if named else ():
        cells = _cells(line, False)
        for at, (column, text) in enumerate(cells):
            if (name := f"{letters(column)}{line.number}") not in named:
                continue
            corrections.unmatched.pop(name, None)
            (start, label), (end, unit) = (
                (cells[at - 1] if at else (column, "0")),
                [*cells, (0, "")][at + 1],
            )
            if named[name].role not in NAMES and not re.search(r"\d", text) and is_value(unit):
                (start, label), (column, text) = (column, text), (end, unit)  # it named the label
                end, unit = [*cells, (0, "")][at + 2]
            labelled, sized = not is_value(label), is_any_unit(unit)
            pair = Pair(
                label if labelled else name,
                "",
                named[name],
                [(column, f"{text} {unit * sized}".strip())],
            )
            found.take(
                line, {column, start if labelled else column, end if sized else column}, [pair]
            )
    return found


def _replaced(page: Page, changed: dict[int, Line]) -> Page:
    parts: list[Line | Run] = []
    for part in page.parts:
        if not any(int(_numbers(part)[0]) <= number <= _numbers(part)[-1] for number in changed):
            parts.append(part)
            continue
        lines = (changed.get(line.number, line) for line in lines_of([part]))
        parts += sort_rows((a.number, a if a.form or a.typed else a.cells) for a in lines)
    return replace(page, parts=parts)


def _noted_datums(lines: Sequence[Line]) -> dict[str | None, str]:
    """That of each role, by a note such as "All depths are from the top of the casing"."""
    found: dict[str | None, str] = {}
    for words in (with_signs_spelt(one.text[:300]) for one in lines if not one.values):
        if re.search(EVERY, words) and (mark := mark_of(words)):
            ideas = meaning_of(words[:LONGEST]).ideas
            found |= dict.fromkeys(
                DEPTHS if "depth" in ideas and "water" not in ideas else ["static"], mark
            )
    return found


def _details(
    found: list[tuple[int, Pair]], lines: Sequence[Line], page: Page, sheet: str
) -> Iterator[Detail]:
    texts = [text for line in lines for text in line.filled]
    comma = page.separator == ";" or any(re.fullmatch(r"\d+,\d\d?|0,\d+", text) for text in texts)
    noted = {unit for line in lines if not line.values for unit in units_in(line.text, "length")}
    of_all = _noted_datums(lines)
    for number, pair in sorted(found, key=lambda one: one[0]):
        answers = pair.answers
        if pair.meaning.role in ("interval", "pack") and len(answers) == 2:
            ranged = any(len((amount_in(text, ".") or ((),))[0]) > 1 for _, text in answers)
            answers = (
                answers if ranged else [(answers[0][0], as_range(answers[0][1], answers[1][1]))]
            )
        alike = len({re.sub(r"^[-+\d.,]+", "", text) for _, text in answers}) < len(answers)
        for column, text in answers[: 1 if pair.meaning.role == "date" else None]:
            cell = f"line {number}" if page.separator == " " else f"{letters(column)}{number}"
            detail = detail_of(pair, text, sheet + cell, number, "," if comma else ".")
            if detail and (alike or (answers[1:] and detail.role == "well")):
                others = ("".join(line.cells[column : column + 1]) for line in lines)
                owners = [one for one in others if one and not is_value(one)]
                detail = replace(detail, owners=(*owners, str(column + 1)))
            if detail and detail.datum and not detail.unit and len(noted) == 1:
                detail = replace(detail, unit=next(iter(noted)))
            if detail and detail.role in of_all and detail.datum in (None, "below"):
                detail = replace(detail, datum=of_all[detail.role])
            yield from filter(None, [detail])


def _heads_a_table(line: Line, knows: Knows) -> bool:
    """Whether a line is plainly one of headings, and no note such as "Depth 5 m, time 10:30"."""
    noted = re.search(r"[:=](\s|$)", line.text) or (line.typed and re.search(r" \d", line.text))
    return not (line.values or noted) and count_known(line.cells, knows) > 1


def _without_number(cells: list[Cell]) -> list[Cell]:
    """A row of a form whose rows are numbered, less its number."""
    numbered = cells[2:] and re.fullmatch(r"\d\d?[.)]?", cells[0][1])
    return cells[1:] if numbered and meaning_of(cells[1][1]).whole else cells


def _by_row(
    lines: Sequence[Line], spaced: bool, knows: Knows, corrections: Corrections, listed: bool
) -> Found:
    """The rows that hold nothing but labels and their answers."""
    headings = {line.number for line in lines if _heads_a_table(line, knows)}
    rows = [line.number for line in lines if _is_reading(line)]
    first, last = (rows[0], rows[-1]) if rows[REPEATED:] else (0 if listed else math.inf, 0)
    first, found = min(headings, default=0 if listed else first), Found()
    openings = Counter(line.filled[0] for line in lines if line.values)
    for line in lines:
        cells, above = _cells(line, spaced), line.number < first
        cells = _without_number(cells) if above else cells
        opening = line.filled[0] if spaced or not cells else cells[0][1]
        if line.number in headings or openings[opening] >= REPEATED or _PLAIN.fullmatch(opening):
            continue
        prose = not (spaced or line.comment)
        pairs = list(pairs_in(cells, corrections, prose, _sections(lines, line)))
        roles, marked = {one.meaning.role for one in pairs}, all(one.marked for one in pairs)
        plainly = (one for one in pairs if one.marked or re.search(r"\d", one.answers[0][1]))
        spoken = {text for one in plainly for text in (one.label, *dict(one.answers).values())}
        others = [text for _, text in cells if text not in spoken and not is_any_unit(text)]
        others = [text for text in others if not re.search(r"[:=] ?\d", text)]
        plain = (marked or line.typed) and (line.values < 2 or opening.endswith(":"))
        doubts = (
            count_known(others, knows) > 1,  # headings, with a detail beside them
            line.comment and not marked,  # a sentence
            listed and not above and not plain,  # an entry
            not above and line.number < last and not marked and roles <= {None, IGNORE},  # a remark
            not line.values and roles <= {None},
        )
        if not any(doubts) and _is_form(
            pairs, MOST_WELLS if first < math.inf and above else 1 + above
        ):
            found.pairs += [(line.number, pair) for pair in pairs]
            sized = roles - {None, IGNORE, *NAMES}
            if line.values or line.typed or sized or any(pair.marked for pair in pairs):
                found.lines[line.number] = replace(line, form=True)
    return found


def read_form(
    page: Page, knows: Knows, corrections: Corrections, listed: bool, sheet: str = ""
) -> tuple[Page, list[Detail]]:
    """The page with the lines of its form marked as such, and what they state.

    The rows of a table that is `listed` may open with words, so under its headings only a plain
    label counts. `sheet` goes before the name of each cell.
    """
    page, spaced = _without(page, corrections.lines(IGNORE), True), page.separator == " "
    lines, every = _margins(page), Found()
    searches: list[Callable[[list[Line]], Found]] = [
        lambda rest: _by_cell(rest, corrections),
        lambda rest: Found() if listed else _across(rest, corrections),
        lambda rest: Found() if listed or spaced else _beside(rest, corrections),
        lambda rest: _by_row(rest, spaced, knows, corrections, listed),
    ]
    for search in searches:
        now = (every.lines.get(line.number, line) for line in lines)
        found = search([line for line in now if line.filled and not line.form])
        every = Found(every.pairs + found.pairs, every.lines | found.lines)
    page = _without(_replaced(page, every.lines), corrections.lines(TABLE), False)
    return page, list(dict.fromkeys(_details(every.pairs, lines, page, sheet)))
