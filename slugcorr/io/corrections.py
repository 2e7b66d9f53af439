"""The user's word on what a file's headings, labels, cells and lines are."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from slugcorr.core.errors import InputError, located, nearest
from slugcorr.core.messages import Message, listed, say, warning
from slugcorr.core.options import CaseOptions, options_of
from slugcorr.io.spelling import words_of
from slugcorr.io.tabular.headings import Heading, is_unit, parse_heading
from slugcorr.io.units import datum_of, everyday_factor

#: Headings, each with its role and any unit and datum, as in ("SB", "bottom ft bgs").
Roles = tuple[tuple[str, str], ...]
IGNORE, TABLE = "ignore", "table"


def _named(roles: str, **others: str) -> dict[str, str]:
    return {role: role.replace("_", " ") for role in roles.split()} | others


#: The roles of each kind of table's columns, with a heading that leaves no doubt of each.
OF_RECORD = _named(
    "time elapsed date clock level displacement drawdown normalised pressure head flow volume",
    depth="depth to water", rise="rise since stop", rate="flow",
)  # fmt: skip
OF_PROFILE = _named(
    "method top bottom middle length interval depth k k_piezometer k_tube unit sigma borehole "
    "record static water_table casing_diameter hole_diameter formula shape_factor ground_level "
    "stage pressure head flow volume duration meter_start meter_end",
    well="borehole",
)
#: What a title block or a site's sheet may state, beside the options of `fit`.
OF_FORM = (
    "well", "date", "model", "record", "interval", "length", "pack", "casing_radius", "hole_radius",
    "total_depth", "casing_depth", "ground_level", "casing_level", *options_of(CaseOptions),
)  # fmt: skip
ROLES = {IGNORE, TABLE, *OF_RECORD, *OF_PROFILE, *OF_FORM}

_LINES = re.compile(r"(?i)(?:lines?|rows?) +(\d+) *(-)? *(\d*)")


class Told(NamedTuple):
    """A `role`, and the words after it that give its `unit` and datum."""

    role: str
    unit: str = ""


def _told(text: str) -> Told:
    words = re.sub(r"[()\[\]]", " ", text).split()
    spelt = ("_".join(words[:n]).lower().replace("-", "_") for n in range(len(words), 0, -1))
    for count, role in zip(range(len(words), 0, -1), spelt, strict=True):
        if role in ROLES:
            unit = re.sub(r"^in (?=(?!below|b[tg])\S)", "", " ".join(words[count:]))
            known = is_unit(unit) or everyday_factor(unit, "volume") or datum_of(words_of(unit))
            if unit and not known and not everyday_factor(unit, "rate"):
                raise InputError(f"'{unit}' is no known unit or datum. Write one as in ft bgs.")
            return Told(role, unit)
    raise InputError(
        f"'{text.strip()}' is no role.{nearest(text.strip(), ROLES)} Give an option's name, such "
        "as top or casing_diameter; time, depth, level, k, well or record; or ignore."
    )


def read_roles(given: Any) -> Roles:
    """From a mapping, from pairs, or from texts such as "SB=bottom; Notes=ignore"."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    pairs: list[Any] = []
    for one in given.items() if isinstance(given, Mapping) else given:
        texts = () if isinstance(one, tuple | list) else filter(str.strip, str(one).split(";"))
        pairs += [one] if texts == () else [text.rpartition("=")[::2] for text in texts]
    roles = {}
    for pair in pairs:
        if len(pair) != 2 or not isinstance(pair[1], str) or not str(pair[0]).strip():
            shown = "=".join(map(str, pair)).lstrip("=")
            raise InputError(f"'{shown:.80}' must be a heading and its role, as in SB=bottom.")
        heading = " ".join(str(pair[0]).replace(";", " ").split())
        with located(f"'{heading}'"):
            told = _told(pair[1])
            of_lines = _LINES.fullmatch(heading)
            backward = of_lines and of_lines[3] and int(of_lines[3]) < int(of_lines[1])
            if backward or (told.role != IGNORE and bool(of_lines) != (told.role == TABLE)):
                raise InputError("lines are named as in lines 12-40=table, or lines 3-5=ignore.")
        roles[heading] = " ".join(told).strip()
    return tuple(roles.items())


def as_typed(roles: Roles) -> str:
    """Text that `read_roles` reads the same again."""
    return "; ".join(map("=".join, roles))


class Corrections:
    """Those that were `typed`, over those that were `filed` in a `template`.

    It notes which have matched something, since a typed one that never does is a slip.
    """

    def __init__(self, typed: Roles = (), filed: Roles = (), template: str = "") -> None:
        self.template = template
        self._told = {key: _told(text) for key, text in (*filed, *typed)}
        self._by_words = {words_of(key): key for key, _ in (*filed, *typed) if words_of(key)}
        self.unmatched = dict(typed)

    def __bool__(self) -> bool:
        return bool(self._told)

    def _take(self, keys: Iterable[str | None]) -> Told | None:
        key = next((key for key in keys if key in self._told), None)
        self.unmatched.pop(key or "", None)
        return self._told.get(key or "")

    def of(self, heading: Heading, number: int | None = None) -> Told | None:
        """What a heading is: by its text, with or without its unit and its group, or its number."""
        if not self._told:
            return None
        text = heading.text.rstrip(":= ")
        bare = re.sub(r"\s*[(\[].*", "", text)
        texts = [f"{heading.group} {one}" for one in (text, bare) if heading.group]
        texts += [text, bare]
        # A symbol is known only in its own letter case: r is not R.
        loose = (words_of(one) for one in (*texts, heading.name))
        alike = [self._by_words.get(one) for one in loose if one[1:] or not bare.isascii()]
        return self._take([heading.text, *texts, *alike, str(number)])

    def cells(self, texts: Iterable[str]) -> dict[str, Told]:
        """Those that name a cell, as B8 does, unless one of the file's `texts` is spelt so."""
        names = [key for key in self._told if re.fullmatch(r"[A-Z]{1,2}[1-9]\d*", key)]
        spelt = {parse_heading(text).name for text in texts} if names else set()
        return {name: self._told[name] for name in names if name.lower() not in spelt}

    def lines(self, role: str) -> list[tuple[int, float]]:
        """The first and last of each run of lines that is to be ignored, or is the table."""
        found = (
            (key, _LINES.fullmatch(key)) for key, one in self._told.items() if one.role == role
        )
        return [
            (int(span[1]), int(span[3] or span[1]) if span[3] or not span[2] else math.inf)
            for key, span in found
            if span and self._take([key])
        ]

    def heading(self, heading: Heading, number: int, names: Mapping[str, str]) -> Heading:
        """A column's heading, as if it were one of `names` that leaves no doubt."""
        told = self.of(heading, number)
        if told is None or told.role not in (*names, IGNORE):
            return heading
        own = is_unit(told.unit) or not datum_of(words_of(told.unit))
        unit = told.unit if told.unit and own else heading.unit
        return replace(heading, name=names.get(told.role, IGNORE), unit=unit, told=told.unit)

    @property
    def warnings(self) -> list[str]:
        """One that names the typed corrections which nothing has matched."""
        names = listed([f"'{key}'" for key in self.unmatched])
        template = "{--columns} names {}, which it does not have. Check the spelling."
        return [warning("not-found", template, names)] if self.unmatched else []


def might_supply(unused: Sequence[str]) -> Message:
    """A sentence that offers the headings and labels that were not understood."""
    template = (
        " These are not understood: {}. Say what each is with {--columns:HEADING=ROLE}, where "
        "the role is such as bottom, water_table or ignore."
    )
    return say(template, listed(list(dict.fromkeys(unused)))) if unused else say("")
