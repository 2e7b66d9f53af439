"""From a file's details to the settings of its well, which give way to any that the user gave."""

from collections.abc import Collection, Iterator, Sequence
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
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.forms.pairs import TOLD
from slugcorr.io.settings import Settings, read_setting, values_of
from slugcorr.io.spelling import words_of
from slugcorr.io.units import everyday_factor, factor

SAME_SIZE = 0.02  # the part by which two sizes may differ, as 2 in and 50 mm do
SAME_DEPTH = 0.02  # m; and two depths, as they do when rounded to a tenth of a foot
WIDER = 1.25  # the factor by which two diameters are no longer the inside and outside of one pipe
SILTED = 0.3  # m; by so much a well may be shallower than its screen's end
TALLEST = 5.0  # m; a casing that stands higher above the ground is an elevation
#: A diameter with no unit is in m below the first of these, and in mm from the second.
BARE_DIAMETER = 0.6, 20.0
LAST = 10**7  # of rank, for a value that is only inferred

DIAMETERS = ("casing_diameter", "hole_diameter")
#: The roles that are options, but depend on the readings too.
_OF_READINGS = ("static", "water_table", "rate", "rates", "stop", "distance", "date")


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
        return name != "date" and spelt[0] not in spelt[1]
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
            return read_setting(OPTIONS[detail.role or ""], typed(detail), self.source, unit)

    def below_ground(self, one: Setting) -> Any:
        """A setting's value; for a depth, below the ground as far as that is known."""
        moves = one.option.kind == "depth" and datum_typed(one) == "casing"
        stick_up = self.every.get("stick_up")
        return one.value - stick_up.value if moves and stick_up else one.value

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
        for other in (
            a for a in details[1:] if a.rank < LAST and self._at_odds(own, self.setting(a))
        ):
            if other.rank == first.rank and own.option.section != "report":
                raise refusal(
                    "{} and {} could each be {}. Give that, or ignore one with {--columns}.",
                    *(one.cited for one in (first, other)),
                    Mention(name),
                )
            if own.option.section != "report":
                template = "{} is taken from {}, and not from {}: see {--columns}."
                self.warnings.add(
                    "detail-assumed", template, Mention(name), first.cited, other.cited
                )
        if first.doubtful and name in ("top", "bottom", "rate", *DIAMETERS):
            template = "{} is taken to be the well's. If it is not, ignore it with {--columns}."
            self.warnings.add("detail-assumed", template, first.cited)
        self.settings[name] = own


def _with_units(stated: Stated, read: str) -> Iterator[Detail]:
    """A bare depth is in the unit of the others or of the readings, and a diameter by its size."""
    depths = ("top", "bottom", "interval", "static", "water_table", "total_depth", "casing_depth")
    each = ({a.unit for a in stated.having(*roles) if a.unit} for roles in (depths[:3], depths))
    units = next(filter(None, each), {read})
    usual = "ft" if {everyday_factor(one, "length") for one in units} == {0.3048} else ""
    for one in stated.details:
        role, unit = one.role or "", ""
        if one.values and not one.unit and role.endswith(("diameter", "radius")):
            unit = "mm" if one.values[0] >= BARE_DIAMETER[1] else ""
            if not unit and (usual or one.values[0] >= BARE_DIAMETER[0]):
                one = replace(one, role=None)
        elif one.values and not one.unit and role in (*depths, "length", "stick_up", "distance"):
            unit = (
                read if role == "static" and read in ("cm", "mm") and one.values[0] > 50 else usual
            )
        if unit and not stated.given.keys() & {role, role.replace("interval", "top")}:
            template = "{} has no unit, and is read in {}."
            stated.warnings.add("unit-assumed", template, one.cited, unit)
        yield replace(one, unit=unit) if unit else one


def _as_depths(stated: Stated) -> Iterator[Detail]:
    """Each range as its two ends, each radius as a diameter, and each elevation as a depth."""
    marks = [(stated.having(f"{mark}_level")[:1], mark) for mark in ("ground", "casing")]
    zeros = [(size_of(found[0]), mark) for found, mark in marks if found]
    for one in stated.details:
        role = one.role or ""
        if role.endswith("radius") and one.values:
            one = replace(one, role=role.replace("radius", "diameter"), values=(2 * one.values[0],))
        if one.datum == "sea" and role != "static" and not zeros:
            continue
        if one.datum == "sea" and zeros:
            size = factor(one.unit or "m", "head")
            depths = tuple(round(zeros[0][0] / size - value, 9) for value in one.values)
            yield from [one] if role == "static" else []  # which may be on the readings' datum
            one = replace(one, values=depths, datum=zeros[0][1])
        if role in ("interval", "top", "bottom") and max(one.values, default=0) < 0:
            if zeros and one.datum not in DATUMS and "top" not in stated.given:
                template = "{} is negative. Write after its unit whether it is AOD or bgl."
                raise refusal(template, one.cited)
            one = replace(one, values=tuple(map(abs, one.values)))  # written as levels below zero
        if role == "interval":
            ends = zip(("top", "bottom"), sorted(one.values), strict=True)
            yield from (replace(one, role=end, values=(value,)) for end, value in ends)
        elif role != "stick_up" or not one.values or abs(size_of(one)) <= TALLEST:
            yield one
    if len(zeros) == 2 and abs(height := zeros[1][0] - zeros[0][0]) <= TALLEST:
        (casing,) = marks[1][0]
        yield replace(in_metres(casing, "stick_up", height, None, casing), rank=LAST)


def _diameters(stated: Stated) -> Iterator[Detail]:
    """What the diameter of a "well" or a "screen" is, beside any that is called a casing's.

    A wider one is the hole's, if that is not known. Otherwise the level could move in either.
    """
    casing, hole = (next(iter(stated.having(name)), None) for name in DIAMETERS)
    size = size_of(casing) if casing else values_of(stated.given).get(DIAMETERS[0])
    for one in stated.having("diameter"):
        ratio = size_of(one) / size if size else 1.0
        if ratio > WIDER and not hole:
            yield replace(one, role="hole_diameter")
        elif casing and hole and abs(size_of(one) / size_of(hole) - 1) < SAME_SIZE:
            continue
        elif casing and not 1 / WIDER < ratio < WIDER:
            standpipe = "pipe" in meaning_of(casing.label).ideas or casing.rank == TOLD
            yield replace(one, role="casing_diameter", rank=one.rank if standpipe else casing.rank)
        elif not size:
            yield replace(one, role="casing_diameter")


def _check(stated: Stated) -> None:
    """Warn of dimensions that cannot all be right."""
    values, taken = values_of(stated.every), stated.settings.keys()
    first = {
        one.role: one for one in reversed(stated.having(*{a.role or "" for a in stated.details}))
    }
    ideas = {role: meaning_of(one.label).ideas for role, one in first.items()}
    if values.keys() >= {"top", "bottom"}:
        top, bottom = (stated.below_ground(stated.every[end]) for end in ("top", "bottom"))
        length, depth = first.get("length"), first.get("total_depth")
        unlike = "zone" in ideas.get("top", ()) and "screen" in ideas.get("length", ())
        if length and not unlike and abs(bottom - top - size_of(length)) > 2 * SAME_DEPTH:
            template = "{--top} and {--bottom} are {:.4g m} apart, though {} is {}."
            stated.warnings.add(
                "file-conflict", template, bottom - top, length.cited, typed(length)
            )
        if depth and depth.datum != "sea" and bottom > size_of(depth) + SILTED:
            template = "{--bottom} is at {:.4g m}, though {} is only {}."
            stated.warnings.add("file-conflict", template, bottom, depth.cited, typed(depth))
    if taken & {*DIAMETERS} and values.keys() >= {*DIAMETERS}:
        ratio = values["casing_diameter"] / values["hole_diameter"]
        if ratio > WIDER**2 or (ratio > 1 - SAME_SIZE and "screen" in ideas.get("top", ())):
            template = (
                "{--casing-diameter} is {:g diameter}, in a hole of {:g diameter}. Check that it "
                "is that of the pipe in which the level moves."
            )
            stated.warnings.add("file-conflict", template, *(values[name] for name in DIAMETERS))


def _opening(stated: Stated) -> None:
    """The ends of the opening that follow from its length, or the depths of hole and casing."""
    top, bottom = (stated.every.get(end) for end in ("top", "bottom"))
    length, hole, shoe = (
        next(iter(stated.having(role)), None) for role in ("length", "total_depth", "casing_depth")
    )
    if not top and not bottom and hole and (length or (shoe and size_of(shoe) < size_of(hole))):
        ends = [replace(hole, role="bottom", rank=LAST)]
        ends += [] if length or not shoe else [replace(shoe, role="top", rank=LAST)]
        for end in ends:
            stated.offer([end])
        template = (
            "The opening is taken to end at {}, and to {} {}. If not, give {--top} and {--bottom}."
        )
        how = ("be as long as", length.cited) if length else ("begin at", ends[-1].cited)
        stated.warnings.add("detail-assumed", template, hole.cited, *how)
        top, bottom = (stated.every.get(end) for end in ("top", "bottom"))
    if length and bool(top) != bool(bottom) and (known := top or bottom):
        role, way = ("bottom", 1) if top else ("top", -1)
        depth = known.value + way * size_of(length)
        stated.offer([in_metres(length, role, depth, datum_typed(known), length)])


def dimensions(
    details: Sequence[Detail], given: Settings, source: str, wanted: Collection[str], read: str = ""
) -> Stated:
    """Those of the `wanted` options that do not depend on any readings, whose unit was `read`."""
    stated = Stated(details, given, source)
    stated.details = list(_with_units(stated, read))
    stated.details = list(_as_depths(stated))
    stated.details = [*stated.details, *_diameters(stated)]
    tube = "kind" in given and given["kind"].value == "tube"
    for name in dict.fromkeys(["stick_up", *wanted]):
        if name in wanted and name not in _OF_READINGS and not (tube and name == "bottom"):
            stated.offer(stated.having(name))
    if "top" in wanted and not tube:
        _opening(stated)
        _check(stated)
        for pack in stated.having("pack")[: not stated.every.keys() & {"pack_top", "pack_bottom"}]:
            template = (
                "The filter pack of {} is not used, so K is that of the screen's length. For the "
                "pack's, give {--pack-top} and {--pack-bottom}."
            )
            stated.warnings.add("not-used", template, pack.cited)
    return stated
