"""The well's depths and diameters, from details in whatever units, datums and forms they have."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from slugcorr.core.errors import refusal
from slugcorr.core.interpretation import Detail
from slugcorr.core.record import DATUMS
from slugcorr.io.datums import datum_typed
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.forms.stated import (
    DIAMETERS,
    LAST,
    OF_READINGS,
    SAME_DEPTH,
    SAME_SIZE,
    Stated,
    in_metres,
    size_of,
    typed,
)
from slugcorr.io.settings import Settings, values_of
from slugcorr.io.units import everyday_factor, factor

WIDER = 1.25  # the factor by which two diameters are no longer the inside and outside of one pipe
SILTED = 0.3  # m; by so much a well may be shallower than its screen's end
TALLEST = 5.0  # m; a casing that stands higher above the ground is an elevation
#: A diameter with no unit is in m below the first of these, and in mm from the second.
BARE_DIAMETER = 0.6, 20.0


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
                stated.cannot_use(one, "has no unit")
                continue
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
            stated.cannot_use(one, "is an elevation, and no ground level is stated")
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
        elif role == "stick_up" and abs(size_of(one)) > TALLEST:
            stated.cannot_use(one, "is too tall for a stick-up")
        else:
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
            standpipe = "pipe" in meaning_of(casing.label).ideas or casing.told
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


def _pack(stated: Stated) -> None:
    """A filter pack is the opening only if nothing else is, as around a piezometer's tip."""
    packs = stated.having("pack")
    if not packs or stated.every.keys() & {"pack_top", "pack_bottom"}:
        return
    ends = sorted((replace(one, values=(v,)) for one in packs for v in one.values), key=size_of)
    if len(ends) == 2 and not stated.every.keys() & {"top", "bottom"}:
        for role, end in zip(("top", "bottom"), ends, strict=True):
            stated.offer([replace(end, role=role)])
        template = "No screen is stated, so {} is taken as the opening: see {--top} and {--bottom}."
        stated.warnings.add("detail-assumed", template, packs[0].cited)
        return
    template = (
        "The filter pack of {} is not used, so K is that of the screen's length. For the pack's, "
        "give {--pack-top} and {--pack-bottom}."
    )
    stated.warnings.add("not-used", template, packs[0].cited)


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
        if name in wanted and name not in OF_READINGS and not (tube and name == "bottom"):
            stated.offer(stated.having(name))
    if "top" in wanted and not tube:
        _opening(stated)
        _pack(stated)
        _check(stated)
    return stated
