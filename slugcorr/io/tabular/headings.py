"""A column's heading as a name, a unit and a datum."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from slugcorr.io.spelling import plain, words_of
from slugcorr.io.units import datum_of, everyday_factor, mark_of
from slugcorr.io.vocabulary import LEAD_INS

LONGEST = 120  # characters; anything longer is prose

_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
MINUTES_SECONDS, HOURS_MINUTES = r"m\w*[:.]s\w*(\.\w+)?", r"(?:h\w*[:.]m\w*|hhmm)"
CLOCK_FORMAT = re.compile(rf"(h\w*[:.])?(?!m\.s$){MINUTES_SECONDS}|{HOURS_MINUTES}|hhmmss", re.I)
#: A negative power of ten, in plain text: 10-6, 10^-6, 1e-6 or E-06. Its exponent is the group.
POWER = r"(?<![\d.,])(?:10 ?\^? ?|1[eE]|(?<![^\W\d])[eE])(-\d\d?)(?![\d/]|[.,-]\d| ?°)"
_MULTIPLIER = re.compile(r"[x×*] ?10[^a-df-z]*|10 ?\^[^a-z]*|1e[-+]?\d+|10{2,6}|0[.,]0*1", re.I)
#: One that stands outside brackets. A bare 10-2 may be a well's name, unless a unit follows it.
_LOOSE_MULTIPLIER = re.compile(
    r"[x×*] ?10 ?(\^|[-+])\S+|\b1[eE][-+]?\d+|(\bx|[×*]) ?10+\b|\b(ten|hundred)ths\b"
    r"|(?<= )10\^?-\d(?= ([cm]?m|ft|s|min)$)"
)
#: Where words are run together: ElapsedTime, HeadCm, 水位cm, 経過時間分.
_GLUED = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z][a-z]{2}|(?:Cm|Mm|Ft)$)|(?<=[一-龥])(?=(?:[cm]m|min|sec|k?c?m/\w+)$|(?<=時間)[分秒]$)"
)

#: Text in brackets that is plainly not a unit: a serial number, a time zone, a date's layout.
_REMARK = re.compile(
    r".*(s/n|sn#|gmt|utc|yy|jj|aaaa|local).*|[\d\s#-]*|[a-z]{0,3}\d{4,}|abs|raw|comp\w*|[gat]"
    r"|[a-z]{1,3}[sd]t(/[a-z]{1,3}[sd]t)?|ce?t|mez|24 ?h\w*|(test|well|bh|mw|no)\W*\d+\w?"
    r"|measured|manual|logger|calc\w*|corr\w*",
    re.I,
)
#: What else may stand in a row of units.
_OTHER_UNIT = re.compile(r"[(\[].*[)\]]|-+|(°|deg\.?) ?[cf]|[dmyja]{2,4}([-/.][dmyja]{2,4}){2}.*")


def with_signs_spelt(text: str) -> str:
    """The words of a heading, with those for the signs that give a datum's direction.

    >>> with_signs_spelt("m ü. GOK"), with_signs_spelt("GL-m"), with_signs_spelt("m u. rök")
    ('m above gok', 'bgl m', 'm u rok')
    """
    text = re.sub(r"(?i)\bü\.? ?(?=[gpr]ok|mp|sensor)|\bgl ?\+|\+ ?(?=mv|bk)", " above ", text)
    return words_of(re.sub(r"(?i)\bgl ?-", "bgl ", plain(text)))


@dataclass(frozen=True)
class Heading:
    """`name` is in plain lower-case words. `unit` is as written, known or not, or None.

    `group` is the text in the row above that spans this column. If the user has said what it is,
    `told` has the unit and the datum that they gave, or is "".
    """

    text: str
    name: str
    unit: str | None
    group: str = ""
    told: str | None = None

    @property
    def _words(self) -> str:
        """Those that may name a datum. Words that had to be explained count only in brackets."""
        if self.told and datum_of(words_of(self.told)):
            return self.told
        text = self.text if self.told is None else " ".join(_BRACKETS.findall(self.text))
        return f"{text} {self.unit or ''}"

    @property
    def datum(self) -> str | None:
        """What its lengths are measured from: a key of `vocabulary.DATUMS`, or None."""
        return datum_of(with_signs_spelt(self._words))

    @property
    def mark(self) -> str | None:
        """The "casing" or the "ground", if it says that its depths are from one of them."""
        return mark_of(with_signs_spelt(self._words))


#: Whether a heading is one that the caller knows.
Knows = Callable[[Heading], bool]


def is_unit(text: str) -> bool:
    """Whether text is an everyday unit, or the layout of a clock time."""
    text = plain(text).strip("()[] ")
    kinds = ("head", "time", "conductivity", "number") + (("rate",) if "/" in text else ())
    return any(everyday_factor(text, kind) for kind in kinds) or bool(CLOCK_FORMAT.fullmatch(text))


def _unit_in_brackets(text: str) -> str | None:
    inside = [part.strip() for part in _BRACKETS.findall(text)]
    multipliers = list(filter(_MULTIPLIER.fullmatch, inside))
    inside = [part for part in inside if is_unit(part.strip("-")) or not _REMARK.fullmatch(part)]
    outside = _LOOSE_MULTIPLIER.search(_BRACKETS.sub("", text))
    multipliers += [outside[0]] if outside else []
    if multipliers:  # it may have been applied, or be meant to be: no unit that anyone knows
        return " ".join(f"({part})" for part in dict.fromkeys([*inside, *multipliers]))
    pieces = [piece.strip() for part in inside for piece in (part, *re.split("[,;]", part))]
    pieces += [re.sub(f"^({LEAD_INS}) ", "", part) for part in inside]
    for words in (part.split() for part in inside if datum_of(words_of(part))):
        pieces += [] if re.search(r"\d", "".join(words)) else words[-1:]  # as in "(below TOC, m)"
    unknown = (part for part in inside if not re.match(r"(?i)below|above|from|b?toc$|bgl$", part))
    return next(filter(is_unit, pieces), next(unknown, None))


def _unit_in_words(name: str) -> tuple[str, str | None]:
    """The name and unit of a heading without brackets, such as "time_min" or "Abs Pres, kPa"."""
    ratio = r"(?i)[ _](m|cm|mm|ft)[ _](?:per[ _])?(s|sec|min|h|d|day)$"
    name = re.sub(ratio, r" \1/\2", name)
    if len(name) > 1 and is_unit(name) and not re.match(r"(?i)(day|tag|jour|dia|dag|ms)$", name):
        return name, name
    for cut in re.finditer(rf"(?i)\s+(?:{LEAD_INS})\s+|[\s_,/:-]+", name):
        before, tail = name[: cut.start()], name[cut.end() :].replace("_", " ")
        label = tail in ("D", "H", "S") and not name.isupper()  # as in "Time D", beside "Time C"
        label |= before.lower() in ("h", "s", "time of") or tail.lower().startswith("day ")
        label |= tail.lower().rstrip(".") == "dia"  # a diameter, and no Spanish day
        if re.search(r"[^\W\d]", before) and is_unit(tail) and not label:
            return before, tail
    words = re.findall(r"[^\W_]+", name)
    if len(words) > 1 and not name[0].isdigit() and not name.lower().endswith("of day"):
        for word in words:
            if len(word) > 1 and word.lower() not in ("in", "dia") and is_unit(word):
                return name, word
    # What is plainly meant for a unit counts as one, known or not: k m/24h, K_md, Depth'.
    if meant := re.search(r"[ _]((?:[cm]?m|ft)(?:/\S+|d|day|ps))$|(?<=[^\W\d]{4})(['\"])$", name):
        return name[: meant.start()], meant[1] or meant[2]
    tail = name.split(",")[-1].strip()
    symbol = len(tail) == 1 or " " in tail or tail.lower() in ("kf", "kh")
    return name, tail if "," in name and not symbol and not _REMARK.fullmatch(tail) else None


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    """Take a heading apart.

    >>> [(h.name, h.unit) for h in map(parse_heading, ["K (cm/s)", "time_min", "Abs Pres, kPa"])]
    [('k', 'cm/s'), ('time', 'min'), ('abs pres', 'kPa')]
    """
    spaced = _GLUED.sub(" ", " ".join(text[:300].split()))
    spelt = re.sub(r"^[#%/ ]+(?=.)", "", plain(spaced))
    name, unit = _BRACKETS.sub(" ", spelt).strip(), _unit_in_brackets(spelt)
    if unit is None:
        name, unit = _unit_in_words(name)
    return Heading(" ".join(text.split()), words_of(name), unit)


def bracketed(text: str) -> tuple[str, list[str]]:
    """A text without its brackets, and what each of them holds."""
    return _BRACKETS.sub(" ", text), _BRACKETS.findall(text)


def with_unit(heading: Heading, unit: str) -> Heading:
    """A heading with a unit that stood elsewhere. Its own unit, if it has one, is kept."""
    unit = unit.strip("()[] ")
    if re.search(POWER, plain(unit)) and heading.unit:
        return replace(heading, text=f"{heading.text} ({unit})", unit=f"{heading.unit} {unit}")
    if not unit.strip("-") or (heading.unit and is_unit(heading.unit)):
        return heading
    return replace(parse_heading(f"{heading.text} ({unit})"), group=heading.group)


def count_known(row: Sequence[str], knows: Knows) -> int:
    """How many of a row's cells are known headings. A label such as "Time:" is none."""
    cells = (cell.strip() for cell in row)
    return sum(
        0 < len(cell) < LONGEST and not cell.endswith(":") and knows(parse_heading(cell))
        for cell in cells
    )


def is_units_row(row: Sequence[str], knows: Knows) -> bool:
    """Whether a row holds units, and no names."""
    filled = [cell for cell in row if cell]
    others = [c for c in filled if not is_unit(c) and not _OTHER_UNIT.fullmatch(c.lower())]
    worded = any(cell.strip("-") for cell in filled)
    labelled = any(cell.endswith(":") or "unit" in cell.lower() for cell in others)
    return (
        worded
        and not labelled
        and len(others) <= len(filled) / 2
        and not count_known(others, knows)
    )
