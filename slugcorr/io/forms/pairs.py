"""The labels in a row of cells, each with the value that answers it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from slugcorr.io.corrections import OF_FORM, Corrections, Told
from slugcorr.io.forms.amounts import amount_in, as_cells, is_any_unit
from slugcorr.io.forms.labels import Meaning, is_outer, meaning_of
from slugcorr.io.spelling import is_blank, tidy
from slugcorr.io.tabular.cells import is_value
from slugcorr.io.tabular.headings import parse_heading, with_signs_spelt
from slugcorr.io.units import datum_of
from slugcorr.io.vocabulary import RANGE_WORDS, SYMBOLS

Cell = tuple[int, str]  # a column from 0, and its text
LONGEST_NAME = 30  # letters

_JOINS = re.compile(rf"[-~]|{RANGE_WORDS}")
_has_digit = re.compile(r"\d").search


@dataclass
class Pair:
    """A `label`, and the `answers` to it with their units. It is "" before a stray value.

    The `context` is a label before it, as "Screen from" is before "to". `told` is the user's word.
    """

    label: str
    context: str = ""
    told: Told | None = None
    answers: list[Cell] = field(default_factory=list)

    @property
    def meaning(self) -> Meaning:
        """That of its label."""
        if self.told:
            return Meaning(self.told.role, -1, whole=True)
        amount = amount_in(self.answers[0][1], ".") if self.answers else None
        return meaning_of(self.label, self.context, amount.unit if amount else "")

    @property
    def marked(self) -> bool:
        """Whether its label is plainly one, as "Date:" is."""
        return self.label.endswith((":", "="))


def pair_of(label: str, corrections: Corrections, context: str = "") -> Pair:
    """One that has no answer yet."""
    told = corrections.of(replace(parse_heading(label), group=context))
    return Pair(label, context, told if told and told.role in (*OF_FORM, "ignore") else None)


def as_range(first: str, last: str) -> str:
    """Two ends as one answer, with the unit of the last or else of the first."""
    number, _, unit = first.partition(" ")
    return f"{number} to {last} {unit * last[-1].isdigit()}".strip()


def _is_name(pair: Pair, text: str) -> bool:
    return pair.meaning.role == "well" and bool(re.fullmatch(r"[^\W\d]{1,8}\W?\d[\w/-]*", text))


def _is_answer(pair: Pair, text: str, following: str) -> bool:
    """Whether a cell of words answers a label, and is not the next one."""
    meaning, own = pair.meaning, meaning_of(text)
    if re.search(r"[:=]( |$)", text) or (own.role and own.whole and is_value(following)):
        return _is_name(pair, text)
    if meaning.role == "well":
        return (
            len(text) <= LONGEST_NAME
            and ", " not in text
            and bool(_has_digit(text) or not own.role)
        )
    if meaning.role in ("ignore", "date", "record") or (pair.marked and not meaning.ideas):
        return not is_value(following) or bool(_has_digit(text))
    return (
        bool(meaning.role or meaning.ideas)
        and not is_value(following)
        and (amount_in(text, ".") is not None or bool(re.match(r"\d", text)))
    )


def _qualifies(text: str) -> bool:
    """Whether a cell only gives a value's datum, or says that a diameter is the outer one."""
    words = with_signs_spelt(text)
    short = re.fullmatch(
        r"[a-z ]{2,5}|(below|above|from|outer|outside|external)( [a-z]+){0,4}", words
    )
    return bool(short and not text.endswith(":") and (datum_of(words) or is_outer(text)))


def _with_unit(pair: Pair, unit: str) -> None:
    """Give a unit in a cell of its own to the answers before it that have none."""
    pair.answers = [(at, f"{one} {unit}" if one[-1].isdigit() else one) for at, one in pair.answers]


def _answer(pair: Pair, cells: Sequence[Cell], at: int) -> int:
    """Give a pair the cells from `at` that answer it, and return where they end."""
    unit = ""  # one that stands before the answers
    while at < len(cells):
        (column, text), following = cells[at], "".join(one for _, one in cells[at + 1 : at + 2])
        last = pair.answers[-1][1] if pair.answers else ""
        symbol = text in SYMBOLS and is_value(following)
        if last and _JOINS.fullmatch(tidy(text)) and is_value(following):
            pair.answers[-1] = pair.answers[-1][0], as_range(last, following)
            at += 1
        elif is_value(text):
            merged = text == last and column == cells[at - 1][0] + 1 and pair.marked
            pair.answers += [] if merged else [(column, f"{text} {unit}".strip())]
        elif not last and (symbol or text in (":", "=")):
            pass
        elif is_any_unit(text) and not symbol:
            unit = "" if last else text.strip("()[]")
            _with_unit(pair, text.strip("()[]"))
        elif last and not is_value(following) and _qualifies(text):
            pair.answers[-1] = pair.answers[-1][0], f"{last} {text}"
        elif not last and is_blank(text):
            return at + 1
        elif _is_answer(pair, text, following) and (not last or _is_name(pair, text)):
            pair.answers.append((column, f"{text} {unit}".strip()))
        else:
            break
        at += 1
    return at


def _in_prose(cell: Cell, corrections: Corrections) -> list[Pair]:
    """Those within one cell, such as "Q = 150 gpm"."""
    pieces = as_cells(cell[1]) if re.search(r"[\d:=]", cell[1]) else []
    pairs = (
        pairs_in([(cell[0], one) for one in pieces], corrections, prose=False) if pieces[1:] else ()
    )
    return [replace(one, label=one.label.rstrip(":= ") + ":") for one in pairs if one.label]


def pairs_in(
    cells: Sequence[Cell],
    corrections: Corrections,
    prose: bool = True,
    over: Mapping[int, str] | None = None,
) -> Iterator[Pair]:
    """Those among the filled cells of a row. With `prose`, one cell may hold several.

    `over` has the title of the section that stands over each column.
    """
    at, context, answered = 0, "", False
    while at < len(cells):
        text = cells[at][1]
        carries_on = not answered or meaning_of(text).ideas <= {"top", "bottom", "depth"}
        pair = pair_of(
            "" if is_value(text) else text,
            corrections,
            context * carries_on or (over or {}).get(cells[at][0], ""),
        )
        valued = at + 1 < len(cells) and (is_value(cells[at + 1][1]) or text.endswith(":"))
        valued = valued and not re.search(r"[:=] *\d[^()]*$", text)
        if prose and pair.label and not valued and (own := _in_prose(cells[at], corrections)):
            yield from own
            at, context = at + 1, ""
            continue
        at = _answer(pair, cells, at + bool(pair.label))
        if answered := bool(pair.answers):
            yield pair
        context = pair.context if pair.context and not meaning_of(text).whole else text
