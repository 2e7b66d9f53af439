"""From a label and its answer to a Detail: a role, numbers, a unit and a datum."""

import re
from collections.abc import Sequence
from dataclasses import replace

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import listed, warning
from slugcorr.core.options import OPTIONS
from slugcorr.io.forms.amounts import Amount, amount_in
from slugcorr.io.forms.labels import is_outer, is_sunk, meaning_of
from slugcorr.io.forms.pairs import Pair
from slugcorr.io.spelling import plain, words_of
from slugcorr.io.tabular.cells import spans
from slugcorr.io.tabular.headings import Heading, parse_heading
from slugcorr.io.units import datum_of, everyday_factor
from slugcorr.io.vocabulary import DEPTH_WORDS

#: The roles whose values are text. Any other that is no option is a length.
NAMES = ("well", "date", "record")
#: Those that are measured from a datum.
DEPTHS = {name for name, one in OPTIONS.items() if one.kind == "depth"}
DEPTHS |= {"interval", "pack", "static", "total_depth", "casing_depth"}
WIDEST = 1.0  # m; the radius of any casing

#: What opens as a quantity does, and not as a date, a time or a job's number.
_QUANTITY = re.compile(r"[-+<>.,]?(?!\d+:|0\d|\d{4,}[-/]|\d+[-/.]\d+[-/.]\d|\d+[A-Z]\d)\d")
_MIDNIGHT = re.compile(r"[ T]00:00:00(\.0+)?$")


def dimension_of(role: str | None) -> str | None:
    """That of a role's numbers, or None if it has none or is read as its option would be."""
    if role in (*NAMES, "ignore"):
        return None
    if role not in OPTIONS or role == "radius":
        return "length"
    dimension = OPTIONS[role or ""].dimension
    return dimension if dimension in ("length", "head") or role in ("rate", "stop") else None


def _unit_of(text: str, kind: str) -> str | None:
    """The unit of a kind in a label: "" if it has none, and None if it has one of another kind."""
    unit = parse_heading(text.rstrip(":= ")).unit or ""
    words = [word for word in re.findall(r"[^\s(\[,:=)\]]+", plain(text)) if word != "in"]
    opening = re.match(r"[^\W\d]+(?=[ /.-]\D*$)", unit)
    for one in (unit, opening[0] if opening and kind != "rate" else "", *words[:0:-1]):
        if one and everyday_factor(one, kind):
            return one
    bracketed = unit and re.search(rf"[(\[] *{re.escape(unit)}", plain(text))
    known = not unit[3:] or meaning_of(unit).ideas or datum_of(words_of(unit))
    other = any(everyday_factor(unit, one) for one in ("time", "conductivity", "rate", "number"))
    return None if bracketed and (other or not known) else ""


def _datum(texts: Sequence[str]) -> str | None:
    """The first that any of the texts names."""
    for heading in (Heading(text, "", None) for text in texts):
        if heading.datum in ("sea", "above"):
            return heading.datum
        if found := heading.mark or (heading.datum and "below"):
            return found
    return "below" if re.search(DEPTH_WORDS, words_of(" ".join(texts))) else None


def _simple(unit: str, kind: str) -> str:
    """A length's unit without its datum."""
    size = everyday_factor(unit, "length") if kind in ("length", "head") else None
    return next(
        (one for one in ("m", "cm", "mm", "ft", "in") if everyday_factor(one, "length") == size),
        unit,
    )


def _amount(pair: Pair, text: str, mark: str) -> Amount | None:
    """Of a pipe's two diameters, as in 52/60, the inner one counts. An outer one alone is none."""
    if pair.meaning.role not in ("casing_diameter", "diameter"):
        return amount_in(text, mark)
    both = [amount_in(one, mark) for one in text.split("/")] if re.search(r"/ ?\d\d", text) else []
    if len(both) == 2 and both[0] and both[1] and both[0].unit[:2] in ("", both[1].unit[:2]):
        return both[1]._replace(numbers=min(both[0].numbers, both[1].numbers))
    amount = amount_in(text, mark)
    return None if amount and is_outer(amount.words) else amount


def _measured(pair: Pair, bare: Detail, kind: str, mark: str) -> Detail | None:
    """A detail with its numbers, if they are in a unit of its kind."""
    amount, told = _amount(pair, bare.text, mark), pair.told.unit if pair.told else ""
    units = [_unit_of(f"of {one}", kind) for one in (told, pair.label, pair.context)]
    if amount and amount.unit:
        units.insert(1, amount.unit if everyday_factor(amount.unit, kind) else None)
    unit = next((one for one in units if one != ""), "")
    if amount is None or unit is None or (kind not in ("length", "head") and not unit):
        return None
    role, ranged = bare.role, len(amount.numbers) == 2
    role = "interval" if ranged and role in ("top", "length") else role
    if ranged != (role == "interval") and role != "pack":
        role = None
    metres = amount.numbers[0] * (everyday_factor(unit, kind) or 1)
    if role == "casing_radius" and re.match(r"r\b", bare.label) and metres > WIDEST:
        role = "distance"  # which is the r of a pumping test
    subject = re.sub(r"(?i)\bfrom\W*$|\btop of\b(?! (the )?(casing|pipe|riser))", "", pair.label)
    datum = _datum([told, amount.words, subject, pair.context]) if role in DEPTHS else None
    rank = bare.rank + (datum in ("casing", "sea") and not pair.told)
    unit, values, words = _simple(unit, kind), amount.numbers, f"{pair.label} {amount.words}"
    if role == "stick_up" and is_sunk(words):
        values = (-abs(values[0]),)
    elif (
        role == "static" and datum == "above" and re.search(r"(?i)ground|ag[ls]|gok|gl ?\+", words)
    ):
        values, datum = (-values[0],), "ground"
    return replace(bare, role=role, values=values, unit=unit, datum=datum, rank=rank)


def detail_of(pair: Pair, text: str, cell: str, line: int, mark: str = ".") -> Detail | None:
    """What one of a pair's answers states, or None if that is of no concern.

    `mark` is the decimal mark of its page. One that cannot be read has no role.
    """
    role, rank = pair.meaning[:2]
    leans = pair.context and not pair.told and role != meaning_of(pair.label).role
    label = " ".join(one.rstrip(":= ") for one in (pair.context * bool(leans), pair.label)).strip()
    bare = Detail(label, cell, line, _MIDNIGHT.sub("", text), role, rank=rank)
    bare = replace(bare, told=bool(pair.told), doubtful=pair.meaning.doubtful)
    unasked = role in (None, "stop") and not pair.told
    if role == "ignore" or (unasked and not (_QUANTITY.match(plain(text)) and words_of(label))):
        return None
    if role == "date" and not re.search(r"\d", text):
        return None
    if role == "well" and not pair.told and re.search(r"\d[.,]\d|\d ?(-|to) ?\d+ ?(m|ft)\b", text):
        bare = replace(bare, role=None)
    if (kind := dimension_of(bare.role)) is None:
        unit = (pair.told and pair.told.unit) or (role not in NAMES and parse_heading(label).unit)
        return replace(bare, unit=unit or "")
    return _measured(pair, bare, kind, mark) or replace(bare, role=None)


def unexplained(details: Sequence[Detail]) -> list[str]:
    """A warning that names the numbers whose labels are not known."""
    unknown = [one for one in details if one.role is None]
    if not unknown:
        return []
    template = "Not understood on {}, and so not used: {}. {--columns} can say what each is."
    quoted = listed([f"{one.cited} = {one.text[:30]}" for one in unknown])
    return [warning("not-used", template, spans(one.line for one in unknown), quoted)]
