"""Words in a file that may give a column another unit, too loosely to be acted on.

The file then has two readings, and is refused.
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import warning
from slugcorr.io import vocabulary
from slugcorr.io.spelling import dictionary, plain, words_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import Line, is_value, spans
from slugcorr.io.tabular.headings import POWER
from slugcorr.io.tabular.notes import Statement, units_in
from slugcorr.io.units import everyday_factor

MOST_REMARKS = 500  # in one column; more than a person types, and a logger's only repeat

_scope_of = dictionary(vocabulary.NOTES)
_MARK = re.compile(r"^(?:[*†‡※¹²³⁴⁽⁾]+\)?|[(\[]?\w[)\]])")
_TIMES_TEN = re.compile(rf"(?i)(?<![\d.] )(?<![\w.])[x×]\s*{POWER}")
#: Beside a k, a power needs no sign of multiplication, if it ends the note or a unit follows.
_BARE_POWER = re.compile(rf"(?i)(?:^|\b(?:in|by|units of) ){POWER}(?=\W*$|\s*\S*/)")


def _named_unit(notes: Sequence[Line], kind: str) -> Statement | None:
    """A unit that a note names without a number of its own, as in "Tape marked in feet"."""
    for note in notes:
        text = plain(_MARK.sub("", note.text[:500]))
        for word in re.finditer(r"[^\W\d]+(?:/\w+)?", text):
            unit, before = word[0], text[: word.start()]
            # "Min" may be a minimum, and "second" or "day" an ordinary word.
            led = unit == text or re.search(rf"(?i)\b({vocabulary.LEAD_INS}) $", before)
            evident = led or re.fullmatch(r"(?i)\w{3,}s|minuten|stunden|feet|\w+/\w+", unit)
            if (
                unit.istitle()
                and re.search(r"\b[A-Z][a-z]+ $", before)
                and " " in text[word.end() :]
            ):
                continue  # part of a name, as in "Four Days Farm"
            counted = re.search(r"\d\W*$", before) or re.match(r"\W*\d", text[word.end() :])
            if evident and not counted and unit.lower() != "in" and everyday_factor(unit, kind):
                return Statement(unit, note.number)
    return None


def refuse_loose_unit(block: Block, index: int, kind: str, fix: str) -> None:
    """Stop before a column is assumed to be in SI, if a note may give it another unit."""
    notes = [one for one in block.notes if _scope_of(words_of(one.text[:500])) != "elsewhere"]
    if (named := _named_unit(notes, kind)) and everyday_factor(named.unit, kind) != 1:
        template = "{0} has no unit, and line {1.line} speaks of '{1.unit}'. {2}"
        raise refusal(template, block.label(index), named, fix)


def _remarks(block: Block) -> Iterator[tuple[int, str]]:
    """The lines and texts of the cells with words in them, outside the columns of numbers."""
    for cells in block.columns:
        if not (is_value(cells[0]) and is_value(cells[-1])):
            for row in np.flatnonzero(cells != "")[:MOST_REMARKS].tolist():
                if not is_value(cells[row]):
                    yield int(block.lines[row]), cells[row]


def refuse_remarked_unit(block: Block, index: int, kind: str, size: float, fix: str) -> None:
    """Stop if a remark beside the rows gives a column, read in a unit of `size`, another unit."""
    for line, text in _remarks(block):
        # A unit in brackets is that of a detail beside the table, such as "Casing depth (ft)".
        for unit in units_in(re.sub(r"[(\[].*?[)\]]", "", text[:500]), kind):
            if unit != text and not np.isclose(everyday_factor(unit, kind) or size, size, atol=0):
                raise InputError(
                    f"line {line}: the remark '{text[:60]}' may put some or all of "
                    f"{block.label(index)} in '{unit}'. " + fix
                )


def refuse_noted_factor(block: Block, index: int, kind: str, fix: str) -> None:
    """Stop if a note gives a power of ten, as in "values × 10-6", that a column may need."""
    for note in block.notes:
        text = plain(note.text[:500])
        if _TIMES_TEN.search(text) or (kind == "conductivity" and _BARE_POWER.search(text)):
            raise InputError(
                f"line {note.number}: '{note.text[:60]}' may give a power of ten to "
                f"{block.label(index)}. " + fix
            )


def footnote_warning(block: Block, index: int, rows: list[int], kind: str) -> str:
    """The warning for numbers that refer to a footnote. One that gives them a unit is refused."""
    notes = [note for note in block.notes if _MARK.match(note.text)]
    place = f"{spans(block.lines[rows])}, {block.label(index)}"
    own = everyday_factor(block.headings[index].unit or "", kind)
    if (named := _named_unit(notes, kind)) and everyday_factor(named.unit, kind) != own:
        raise InputError(
            f"{place}: the footnote on line {named.line} may put the marked numbers in "
            f"'{named.unit}'. Type the unit in place of each mark, or remove the marks."
        )
    quoted = "".join(f" Line {note.number} says '{note.text[:80]}'." for note in notes[:3])
    template = "The numbers with a footnote's mark are used as they stand: {}.{}"
    return warning("footnote", template, place, quoted)
