"""The labels in a row of cells, each with the value that answers it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from slugcorr.io.corrections import OF_FORM, Corrections, Told
from slugcorr.io.forms.amounts import amount_in, as_cells, is_any_unit
from slugcorr.io.forms.labels import Meaning, meaning_of
from slugcorr.io.spelling import is_blank, tidy
from slugcorr.io.tabular.cells import is_value
from slugcorr.io.tabular.headings import parse_heading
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


def _is_answer(pair: Pair, text: str, following: str) -> bool:
    """Whether a cell of words answers a label, and is not the next one."""
    meaning, own = pair.meaning, meaning_of(text)
    if re.search(r"[:=]( |$)", text) or (own.role and own.whole and is_value(following)):
        return meaning.role == "well" and bool(re.fullmatch(r"\D{1,8}\d\w*", text))
    if meaning.role == "well":
        return len(text) <= LONGEST_NAME and bool(_has_digit(text) or not own.role)
    if meaning.role in ("ignore", "date", "record") or (pair.marked and not meaning.ideas):
        return not is_value(following) or bool(_has_digit(text))
    return (
        bool(meaning.role or meaning.ideas)
        and not is_value(following)
        and (amount_in(text, ".") is not None or bool(re.match(r"\d", text)))
    )


def _answer(pair: Pair, cells: Sequence[Cell], at: int) -> int:
    """Give a pair the cells from `at` that answer it, and return where they end."""
    unit, joined = "", False
    for column, text in cells[at:]:
        following = cells[at + 1][1] if at + 1 < len(cells) else ""
        if not pair.answers and (text in (":", "=") or (text in SYMBOLS and following)):
            pass
        elif is_value(text) and joined:
            pair.answers[-1] = (pair.answers[-1][0], f"{pair.answers[-1][1]} to {text}")
        elif is_value(text):
            if (
                text not in [answer for _, answer in pair.answers[-1:]]
                or column > cells[at - 1][0] + 1
            ):
                pair.answers.append((column, f"{text} {unit}".strip()))
        elif is_any_unit(text) and not meaning_of(text).whole:
            unit = "" if pair.answers else text.strip("()[]")
            pair.answers = [
                (own, f"{one} {text.strip('()[]')}" if one[-1].isdigit() else one)
                for own, one in pair.answers
            ]
        elif pair.answers and _JOINS.fullmatch(tidy(text)) and is_value(following):
            first = pair.answers[-1]
            pair.answers[-1] = (first[0], re.sub(r"(?<=\d) [^\d]*$", "", first[1]))
        elif not pair.answers and is_blank(text):
            return at + 1
        elif not pair.answers and _is_answer(pair, text, following):
            pair.answers.append((column, f"{text} {unit}".strip()))
        elif (
            pair.meaning.role == "well" and pair.answers and re.fullmatch(r"\D{1,4}\d[\w-]*", text)
        ):
            pair.answers.append((column, text))
        else:
            break
        at, joined = at + 1, bool(_JOINS.fullmatch(tidy(text)))
    return at


def pairs_in(cells: Sequence[Cell], corrections: Corrections, prose: bool = True) -> Iterator[Pair]:
    """Those among the filled cells of a row. With `prose`, one cell may hold several."""
    at, context = 0, ""
    while at < len(cells):
        column, text = cells[at]
        pair = pair_of("" if is_value(text) else text, corrections, context)
        pieces = as_cells(text) if prose and re.search(r"[\d:=]", text) else []
        own = (
            list(pairs_in([(column, one) for one in pieces], corrections, False))
            if pieces[1:]
            else []
        )
        valued = at + 1 < len(cells) and (is_value(cells[at + 1][1]) or text.endswith(":"))
        if pair.label and own and not valued:
            yield from (
                replace(one, label=one.label.rstrip(":= ") + ":") for one in own if one.label
            )
            at, context = at + 1, ""
            continue
        at = _answer(pair, cells, at + bool(pair.label))
        if pair.answers:
            yield pair
        if pair.meaning.whole or not context:
            context = (
                "" if pair.answers and pair.meaning.role in ("ignore", "well", "date") else text
            )
