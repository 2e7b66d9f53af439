"""A page's title block, taken out of the way of its tables."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import warning
from slugcorr.io.corrections import IGNORE, TABLE, Corrections
from slugcorr.io.forms.amounts import amount_in
from slugcorr.io.forms.details import DEPTHS, detail_of
from slugcorr.io.forms.labels import LONGEST, meaning_of
from slugcorr.io.forms.layouts import Found, across, beside, by_cell, in_rows
from slugcorr.io.forms.pairs import Cell, Pair, as_range
from slugcorr.io.tabular.cells import Line, Page, Run, is_value, letters, lines_of, sort_rows, spans
from slugcorr.io.tabular.headings import Knows, with_signs_spelt
from slugcorr.io.tabular.notes import units_in
from slugcorr.io.units import mark_of
from slugcorr.io.vocabulary import EVERY

MARGIN = 120  # lines at each end of a page, among which a form is sought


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


def _replaced(page: Page, changed: dict[int, Line]) -> Page:
    parts: list[Line | Run] = []
    for part in page.parts:
        first, last = _numbers(part)[[0, -1]].tolist()
        if not any(first <= number <= last for number in changed):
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


def _answers(pair: Pair) -> list[Cell]:
    """Each thing that a pair states. Two ends are one interval, and a time goes with its date."""
    role, answers = pair.meaning.role, pair.answers
    if role in ("interval", "pack") and len(answers) == 2:
        amounts = (amount_in(text, ".") for _, text in answers)
        if all(one and len(one.numbers) == 1 for one in amounts):
            return [(answers[0][0], as_range(answers[0][1], answers[1][1]))]
    return answers[:1] if role == "date" else answers


def _details(found: Found, lines: Sequence[Line], separator: str | None) -> Iterator[Detail]:
    texts = [text for line in lines for text in line.filled]
    comma = separator == ";" or any(re.fullmatch(r"\d+,\d\d?|0,\d+", text) for text in texts)
    units = {unit for line in lines if not line.values for unit in units_in(line.text, "length")}
    datums = _noted_datums(lines)
    for number, pair in sorted(found.pairs, key=lambda one: one[0]):
        answers = _answers(pair)
        # Values in one unit are those of several wells, and in two units one value twice.
        alike = len({re.sub(r"^[-+\d.,]+", "", text) for _, text in answers}) < len(answers)
        for column, text in answers:
            cell = f"line {number}" if separator == " " else f"{letters(column)}{number}"
            if (detail := detail_of(pair, text, cell, number, "," if comma else ".")) is None:
                continue
            if alike or (answers[1:] and detail.role == "well"):
                others = ("".join(line.cells[column : column + 1]) for line in lines)
                detail = replace(
                    detail, owners=tuple(a for a in others if not is_value(a)) or ("",)
                )
            if detail.role in DEPTHS and not detail.unit and len(units) == 1:
                detail = replace(detail, unit=min(units))
            if detail.role in datums and detail.datum in (None, "below"):
                detail = replace(detail, datum=datums[detail.role])
            yield detail


def read_form(
    page: Page, knows: Knows, corrections: Corrections, listed: bool
) -> tuple[Page, list[Detail]]:
    """The page with the lines of its form marked as such, and what they state.

    The rows of a table that is `listed` may open with words, so under its headings only a plain
    label counts.
    """
    page, spaced = _without(page, corrections.lines(IGNORE), True), page.separator == " "
    lines, every = _margins(page), Found()
    searches: list[Callable[[list[Line]], Found]] = [
        lambda rest: by_cell(rest, corrections),
        lambda rest: Found() if listed else across(rest, corrections),
        lambda rest: Found() if listed or spaced else beside(rest, corrections),
        lambda rest: in_rows(rest, spaced, knows, corrections, listed),
    ]
    for search in searches:
        now = (every.lines.get(line.number, line) for line in lines)
        found = search([line for line in now if line.filled and not line.form])
        every = Found(every.pairs + found.pairs, every.lines | found.lines)
    page = _without(_replaced(page, every.lines), corrections.lines(TABLE), False)
    return page, list(dict.fromkeys(_details(every, lines, page.separator))) if every.pairs else []
