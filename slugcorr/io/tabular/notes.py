"""Units that a file states outside its headings: in a title, a comment or a footnote."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from slugcorr.core.errors import refusal
from slugcorr.io import vocabulary
from slugcorr.io.spelling import dictionary, plain, words_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import Line
from slugcorr.io.units import everyday_factor

_scope_of = dictionary(vocabulary.NOTES)
_role_of = dictionary(vocabulary.RECORD)
_is_worked_out = dictionary(vocabulary.WORKED_OUT)
_profile_role_of = dictionary({k: v for k, v in vocabulary.PROFILE_LOOSELY.items() if k != "other"})

#: The roles of which a note must speak, for its unit to be that of a kind of column.
_SUBJECTS = {
    "time": ("elapsed", "time", "time of day"),
    "head": (
        "displacement", "sensor", "depth", "water depth", "level", "bare depth", "pressure", "head",
    ),
}  # fmt: skip
_TOKEN = re.compile(r"[^\s,;:=()\[\]\"、]+")
_LEAD_IN = re.compile(rf"(?:\b(?:{vocabulary.LEAD_INS}|units?)\s+|[:=(\[]\s*|は)$", re.I)
_OF_A_LABEL = re.compile(r"[(\[].*?[)\]]")
#: A logger's setting, whose unit is that of its readings.
_SETTING = re.compile(
    r"\b(range|full scale|offset|reference(?: level)?)\W*?[-+]?\d[\d.,]*\W*([^\W\d]\w*)", re.I
)


@dataclass(frozen=True)
class Statement:
    """A `unit` that the file states on a `line`."""

    unit: str
    line: int


def _speaks_of(subject: str, kind: str) -> bool:
    """Whether the words before a unit make it that of the columns of this kind."""
    words = words_of(subject).replace("slug test", "")
    singular = [words, re.sub(r"(?<=\w{3})(s|n)\b", "", words)]
    if kind == "conductivity":
        return not re.search(r"velocity|speed|\brate\b", words)  # any other speed is a k
    if re.fullmatch(r"(length|distance) units?( are| in)?|units? of length( is)?", words):
        return kind != "time"
    if _scope_of(words) == "elsewhere":
        return False
    if kind == "length":
        named = any(_profile_role_of(one) in ("top", "bottom", "depth") for one in singular)
        return "water" not in words and (named or _scope_of(words) == "units")
    if kind == "head" and _is_worked_out(words):
        return True
    return _scope_of(words) == "units" or any(
        _role_of(word) in _SUBJECTS.get(kind, ())
        for one in singular
        for word in (one, *one.split())
    )


@lru_cache(maxsize=1024)
def units_in(text: str, kind: str) -> tuple[str, ...]:
    """The units of a kind that a note gives to the table, and not to a number of its own."""
    text, units, start = plain(text[:500]), [], 0
    if kind == "conductivity":  # as one word: metres per day, m / day, m d-1
        text = re.sub(r"(?<=[^\W\d]) (?:per|pro|par|por|/) (?=[^\W\d])", "/", text)
        text = re.sub(r"\b([cm]?m|ft) (?=[a-z]{1,3}\^?-1\b)", r"\1·", text)
    general = _scope_of(words_of(text.partition(":")[0])) == "units" and ":" in text
    for token in _TOKEN.finditer(text):
        unit = token[0].rstrip(".")
        before, after = text[start : token.start()], text[token.end() :]
        if not any(everyday_factor(unit, one) for one in ("time", "head", "conductivity")):
            continue
        if unit.lower() == "in" and re.match(r"\s+\w", after):
            continue
        start = token.end()
        numbered = re.search(r"\d\W*$", before) and not re.search(r"[a-zA-Z]\d+\W*$", before)
        if numbered or re.match(r"[^\w,;]*,?\s*[-+]?\d", after) or not everyday_factor(unit, kind):
            continue
        if kind == "time" and unit.lower() in ("day", "tag", "jour", "second", "dia", "dag"):
            continue  # as in "second test"
        led = _LEAD_IN.search(before) or (len(unit) > 1 and not re.match(r" +(?!and)\w", after))
        subject = re.split(r"[.;] |, (?=\w+ (?:is|are)$)", before.rstrip(" .;"))[-1]
        if general or (led and _speaks_of(subject, kind)):
            units.append(unit)
    return tuple(units)


def states_a_unit(line: Line) -> bool:
    """Whether a note gives the unit of a time or a head."""
    return any(units_in(line.text, kind) for kind in _SUBJECTS)


def _statements(notes: Sequence[Line], kind: str) -> Iterator[Statement]:
    for note in notes:
        # On a form, a label's unit is that of its own value.
        text = _OF_A_LABEL.sub(" ", note.text) if note.form else note.text
        yield from (Statement(unit, note.number) for unit in units_in(text, kind))


def _settings(notes: Sequence[Line]) -> list[Statement]:
    """The unit of a logger's range; failing that, of its offset."""
    found: dict[bool, list[Statement]] = {True: [], False: []}
    for note, after in zip(notes, [*notes[1:], None], strict=False):
        setting = _SETTING.search(note.text)
        if setting is None and after is not None and after.text[:1].isdigit():
            setting = _SETTING.search(f"{note.text} {after.text}")  # its value is on the next line
        if setting and everyday_factor(setting[2], "head"):
            is_range = setting[1].lower() in ("range", "full scale")
            found[is_range].append(Statement(setting[2], note.number))
    return found[True][:1] or found[False][:1]


def _agreed(found: Sequence[Statement], kind: str, fix: str) -> Statement:
    for other in found[1:]:
        if everyday_factor(other.unit, kind) != everyday_factor(found[0].unit, kind):
            template = "line {0} gives the unit '{1}', and line {2.line} '{2.unit}'. {3}"
            raise refusal(template, found[0].line, found[0].unit, other, fix)
    return found[0]


def stated_unit(block: Block, blocks: Sequence[Block], kind: str, fix: str) -> Statement | None:
    """The unit of a kind that the notes give to `block`, which is among the file's `blocks`.

    Its own notes come first, then those above it, then the file's footnotes. If they
    disagree, the message ends with `fix`.
    """
    above = [other.notes for other in reversed(blocks) if other.lines[-1] < block.lines[0]]
    last = [note for note in blocks[-1].notes if note.number > blocks[-1].lines[-1]]
    for notes in (block.notes, *above, last):
        if found := list(_statements(notes, kind)):
            return _agreed(found, kind, fix)
    every = [note for other in blocks for note in other.notes]
    return next(iter(_settings(every)), None) if kind == "head" else None


def mentioned_unit(blocks: Sequence[Block], kind: str) -> Statement | None:
    """A unit other than SI that a note mentions in passing, as in "Static level 12 ft"."""
    for note in (note for block in blocks for note in block.notes):
        for word in re.findall(r"[^\W\d]+(?:/\w+)?", plain(note.text[:500])):
            size = everyday_factor(word, kind)
            if (
                size not in (None, 1.0)
                and len(word) > 1
                and word.lower() not in ("in", "mm", "day")
            ):
                return Statement(word, note.number)
    return None
