"""From a file's details to the settings of its well, which give way to any that the user gave."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from slugcorr.core.errors import located, refusal
from slugcorr.core.interpretation import MEASURED, Detail
from slugcorr.core.messages import Mention, Warnings
from slugcorr.core.option import Setting
from slugcorr.core.options import OPTIONS
from slugcorr.core.record import DATUMS
from slugcorr.io.datums import datum_typed
from slugcorr.io.settings import Settings, read_setting
from slugcorr.io.spelling import words_of
from slugcorr.io.units import factor

SAME_SIZE = 0.02  # the part by which two sizes may differ, as 2 in and 50 mm do
SAME_DEPTH = 0.02  # m; and two depths, as they do when rounded to a tenth of a foot
LAST = 10**7  # of rank, for a value that is only inferred

DIAMETERS = ("casing_diameter", "hole_diameter")
#: The options that a role gives, where it is not one itself.
SUPPLIES = {"interval": "top bottom", "length": "bottom", "hole_radius": "hole_diameter"}
SUPPLIES |= dict.fromkeys(("diameter", "radius", "casing_radius"), "casing_diameter")
#: The roles that are options, but depend on the readings too.
OF_READINGS = ("static", "water_table", "rate", "rates", "stop", "distance", "date")


def size_of(detail: Detail) -> float:
    """Its first value in SI."""
    kind = "head" if detail.role not in OPTIONS else OPTIONS[detail.role or ""].dimension or "head"
    return detail.values[0] * (factor(detail.unit, kind) if detail.unit else 1.0)


def in_metres(detail: Detail, role: str, value: float, datum: str | None, like: Detail) -> Detail:
    """What follows from a detail: a `value` in m, written in the unit of one that it is `like`."""
    size = factor(like.unit, "head") if like.unit else 1.0
    values = (round(value / size, 9),)
    return replace(detail, role=role, values=values, unit=like.unit, datum=datum)


def typed(detail: Detail) -> str:
    """As a user would type it."""
    if not detail.values or detail.role == "rates":
        return detail.text
    mark = MEASURED[detail.datum] if detail.datum in DATUMS else ""
    return f"{detail.values[0]:.12g} {detail.unit or 'm' * bool(mark)} {mark}".strip()


def _differ(name: str, first: Any, second: Any) -> bool:
    if isinstance(first, str):
        spelt = sorted((words_of(str(one)).replace(" ", "") for one in (first, second)), key=len)
        return name != "date" and not re.search(rf"{spelt[0]}(?!\d)", spelt[1])
    if np.shape(first) != np.shape(second) or np.asarray(second).dtype.kind not in "fi":
        return name != "stop"
    if OPTIONS[name].kind == "depth" or name in ("static", "stick_up"):
        return bool(abs(first - second) > SAME_DEPTH)
    return not np.allclose(np.abs(first), np.abs(second), SAME_SIZE, 0)


@dataclass
class Stated:
    """The `settings` that a `source` file's `details` add to those that were `given`."""

    details: Sequence[Detail]
    given: Settings
    source: str
    settings: Settings = field(default_factory=dict)
    warnings: Warnings = field(default_factory=Warnings)

    @property
    def every(self) -> Settings:
        """Those that were given, and those that it adds."""
        return self.settings | self.given

    def having(self, *roles: str) -> list[Detail]:
        """The details in these roles, the likeliest first."""
        return sorted((one for one in self.details if one.role in roles), key=lambda one: one.rank)

    def setting(self, detail: Detail) -> Setting:
        """That of a detail whose role is an option."""
        with located(detail.cited):
            unit = "" if detail.values else detail.unit
            return read_setting(
                OPTIONS[detail.role or ""], typed(detail), detail.sheet or self.source, unit
            )

    def below_ground(self, one: Setting) -> Any:
        """A setting's value; for a depth, below the ground as far as that is known."""
        moves = one.option.kind == "depth" and datum_typed(one) == "casing"
        stick_up = self.every.get("stick_up")
        return one.value - stick_up.value if moves and stick_up else one.value

    def cannot_use(self, detail: Detail, why: str) -> None:
        """Say so of a detail, unless its option is given anyway."""
        name = SUPPLIES.get(detail.role or "", detail.role or "").split()[0]
        if name in OPTIONS and name not in self.given:
            self.warnings.add("not-used", "For {}, {} {}.", Mention(name), detail.cited, why)

    def _at_odds(self, first: Setting, second: Setting) -> bool:
        name = first.option.name
        adrift = first.option.kind == "depth" and "stick_up" not in self.every
        if adrift and len({datum_typed(first), datum_typed(second)} - {None}) > 1:
            return False
        return _differ(name, self.below_ground(first), self.below_ground(second))

    def offer(self, details: Sequence[Detail]) -> None:
        """Take the first of the details for one option, unless the user has settled that."""
        if not details:
            return
        first, own = details[0], self.setting(details[0])
        name, rivals = own.option.name, own.option.excludes.split()
        if given := self.given.get(name):
            if first.rank < LAST and all(self._at_odds(given, self.setting(a)) for a in details):
                template = "{} = {} is used, though the file has {} as {}."
                values = Mention(name), given.typed, first.cited, typed(first)
                self.warnings.add("file-overruled", template, *values)
            return
        if any(n in rivals or name in one.option.excludes.split() for n, one in self.every.items()):
            return
        others = [a for a in details[1:] if a.rank < LAST and own.option.section != "report"]
        for other in (one for one in others if self._at_odds(own, self.setting(one))):
            if other.rank == first.rank:
                template = "{} and {} could each be {}. Give that, or ignore one with {--columns}."
                raise refusal(template, first.cited, other.cited, Mention(name))
            template = "{} is taken from {}, and not from {}: see {--columns}."
            self.warnings.add("detail-assumed", template, Mention(name), first.cited, other.cited)
        if first.doubtful and name in ("top", "bottom", "rate", *DIAMETERS):
            template = "{} is taken to be the well's. If it is not, ignore it with {--columns}."
            self.warnings.add("detail-assumed", template, first.cited)
        self.settings[name] = own
