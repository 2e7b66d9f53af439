"""Which columns of a profile's table hold what."""

import re
from collections import defaultdict
from collections.abc import Callable

from slugcorr.core.errors import SLIP, InputError, nearest, refusal
from slugcorr.core.messages import Warnings, in_a_row, say
from slugcorr.io import vocabulary
from slugcorr.io.corrections import might_supply
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.spelling import dictionary, is_blank, tidy, words_of
from slugcorr.io.tabular.blocks import Block, method_of
from slugcorr.io.tabular.cells import is_value
from slugcorr.io.tabular.headings import Heading
from slugcorr.io.tabular.panels import Part
from slugcorr.io.tabular.stage_columns import STAGE_KINDS, TAKES, require_usable, stage_columns
from slugcorr.io.units import LUGEON, everyday_factor

DEPTHS, CONDUCTIVITIES = ("top", "bottom", "depth", "middle"), ("k", "k_piezometer", "k_tube")
#: The kind of quantity in each column of numbers.
KIND_OF_COLUMN = {
    **dict.fromkeys((*DEPTHS, "length", "ground_level", "water_table"), "length"),
    **dict.fromkeys(("casing_diameter", "hole_diameter", "shape_factor"), "length"),
    **dict.fromkeys(CONDUCTIVITIES, "conductivity"),
    "static": "head",
    "sigma": "number",
    **STAGE_KINDS,
}
LAYOUT = (
    "Head the columns method, top, bottom and k; or top, bottom, k_piezometer and k_tube; or for "
    "packer tests top, bottom, stage, pressure and flow."
)

_OF_FORMS = {name: name for name in ("casing_diameter", "hole_diameter")}
_OF_FORMS |= {"diameter": "hole_diameter", "static": "water_table"}
_PLACES = {"top": "top", "bottom": "bottom", "interval": "depth"}
_has_digits = re.compile(r"\d").search
has_unit = re.compile(r"\d ?([a-df-zA-DF-Z]+(/\w+)?|')$").search
_is_hole_name = re.compile(rf"(?:{vocabulary.BOREHOLE_PREFIXES})[- ]?\d+[a-z]?").fullmatch
_is_range = re.compile(rf"\d\D{{0,3}}([-–~〜]|{vocabulary.RANGE_WORDS}) ?\d").search
_strictly = dictionary(vocabulary.PROFILE)
_loosely = dictionary(vocabulary.PROFILE_LOOSELY)


def _loose_role(heading: Heading) -> str | None:
    role = _loosely(
        re.sub(r"\b(below|from) (ground|top|surface).*| to (?=top|base|bot)", " ", heading.name)
    )
    role = role or _PLACES.get(meaning_of(heading.text).role or "")
    speed = heading.unit and everyday_factor(heading.unit, "conductivity")
    if (
        speed
        and role in (None, "method", *DEPTHS)
        and everyday_factor(heading.unit or "", "conductivity") != LUGEON
    ):
        return "k"
    if role == "lugeon" or (speed == LUGEON and role in (None, "k")):
        return "lugeon"
    if role in ("k", "depth") and heading.unit and everyday_factor(heading.unit, "time"):
        return None
    return {"other": None, "depth range": "depth"}.get(role or "", role)


def _strict_role(heading: Heading) -> str | None:
    """By a profile's own words, or by those of a form for the rig and the water."""
    if (role := _strictly(heading.name)) or heading.told is not None:
        return role
    if _loosely(heading.name) in ("top", "bottom"):
        return None
    return _OF_FORMS.get(meaning_of(heading.text).role or "")


def knows(heading: Heading) -> bool:
    """Whether a heading is one of a profile's."""
    return bool(_strict_role(heading) or _loose_role(heading))


def parts_of(block: Block) -> list[Part]:
    """Each column as a place or a k, for parting tables that stand side by side."""
    roles = (_strict_role(one) or _loose_role(one) or "" for one in block.headings)
    sides = dict.fromkeys((*DEPTHS, "method", "borehole"), True)
    sides |= dict.fromkeys((*CONDUCTIVITIES, "lugeon", "record"), False)
    parts: list[Part] = [(role, sides[role]) if role in sides else None for role in roles]
    if all(part[1] for part in parts if part):
        for role, columns in stage_columns(block).items():
            parts[columns[0]] = (role, False) if role in TAKES else None
    return parts


def _unheaded(block: Block, method: str | None, warnings: Warnings) -> dict[str, list[int]]:
    worded = block.columns[0][0][:1].isalpha()
    names = {3: ["top", "bottom", "k"], 2: ["depth", "k"]}.get(len(block.columns) - worded)
    if names is None or not (worded or method):
        raise InputError(f"it has no headings. {LAYOUT}")
    names = ["method", *names] if worded else names
    template = "It has no headings: its columns are taken to be {}."
    warnings.add("column-assumed", template, ", ".join(names))
    return {name: [index] for index, name in enumerate(names)}


def cells_that(block: Block, index: int, test: Callable[[str], object]) -> bool:
    """Whether any cell of the column passes the test."""
    return any(test(cell) for cell in block.columns[index].tolist() if cell)


def _settle_section(block: Block, found: dict[str, list[int]], method: str | None) -> None:
    """Keep the columns that place a test: its two ends, one point and a length, or a range."""
    ranged = any(cells_that(block, index, _is_range) for index in found.get("depth", []))
    point = next((role for role in ("top", "bottom", "middle") if role in found), None)
    if "top" in found and "bottom" in found:
        kept = {"top", "bottom"}
    elif point and "length" in found and not ranged:
        kept = {point, "length"}
    elif {"depth", "length"} <= found.keys() and not ranged and method not in (None, "tube"):
        raise InputError(
            f"{block.label(found['depth'][0])} could be the top, the middle or the bottom of each "
            "test. Head it with one of those words."
        )
    else:
        if point in ("top", "middle") and not ranged and (point == "top" or "depth" not in found):
            found["depth"] = found[point]
        kept = {"depth", "bottom"}
    for role in {*DEPTHS, "length"} - kept:
        found.pop(role, None)


def _holes_by_name(block: Block, found: dict[str, list[int]]) -> list[int]:
    """A column under an unknown heading, whose cells are such as BH1 and BH2."""
    for index, cells in enumerate(block.columns):
        names = {tidy(cell) for cell in cells.tolist() if not is_blank(cell)}
        free = not any(index in columns for role, columns in found.items() if role != "method")
        if free and len(names) > 1 and all(map(_is_hole_name, names)):
            return [index]
    return []


def _stages_in(block: Block) -> dict[str, list[int]]:
    """Beside a column of k, stages are read only if their headings leave no doubt."""
    found = stage_columns(block)
    others = set(range(len(block.columns))).difference(*found.values())
    roles = {_strict_role(block.headings[i]) or _loose_role(block.headings[i]) for i in others}
    if roles.isdisjoint((*CONDUCTIVITIES, "lugeon", "record")):
        require_usable(block, found)
        return found
    each = [(role, block.headings[i].unit or "") for role, own in found.items() for i in own]
    try:
        require_usable(block, found)
    except InputError:
        return {}
    sized = all(role == "stage" or everyday_factor(unit, STAGE_KINDS[role]) for role, unit in each)
    return found if sized and len(each) == len(found) else {}


def _is_count(block: Block, index: int) -> bool:
    """Whether a column only numbers the tests, as "Interval No." does."""
    return (
        block.headings[index].unit is None
        and "name" in meaning_of(block.headings[index].text).ideas
    )


def _is_aside(heading: Heading) -> bool:
    """Whether a column is known to be of no concern, as a test's number or its date is."""
    return (
        meaning_of(heading.text).role in ("ignore", "date", "well")
        or _loosely(heading.name) == "other"
    )


def _require_columns(block: Block, found: dict[str, list[int]], unknown: list[int]) -> None:
    """Refuse a table without its depths or its k. A lone top beside unknown numbers is no tube."""
    ranged = any(cells_that(block, index, _is_range) for index in found.get("depth", []))
    lacking = [] if found.keys() & {"top", "depth", "length"} else ["'top'"]
    if not (ranged or found.keys() & {"bottom", "length", "method"}) and (lacking or unknown):
        lacking.append("'bottom'")
    if not found.keys() & {*CONDUCTIVITIES, "record", *TAKES}:
        for index, heading in enumerate(block.headings):
            if re.match(r"(log|ln)\w* ?(of )?k", heading.name):
                raise InputError(f"{block.label(index)} holds logarithms. Give k itself.")
        lacking.append("'k'")
    if lacking:
        fault = say("it has no column {}. {}", in_a_row(lacking), LAYOUT)
        raise InputError(fault + might_supply([block.label(index) for index in unknown]))


def find_columns(block: Block, method: str | None, warnings: Warnings) -> dict[str, list[int]]:
    """The columns in each role. Only a k may have several, which must then agree."""
    if not block.headed:
        return _unheaded(block, method, warnings)
    strict, loose = defaultdict(list, _stages_in(block)), defaultdict(list)
    staged = {index for columns in strict.values() for index in columns}
    for index, heading in enumerate(block.headings):
        if index in staged:
            continue
        if role := _strict_role(heading):
            strict[role].append(index)
        elif role := _loose_role(heading):
            loose[role].append(index)
    explained = {index for columns in (*strict.values(), *loose.values()) for index in columns}
    if strict.keys() & set(CONDUCTIVITIES):
        loose.pop("k", None)
    lugeons = loose.pop("lugeon", [])  # which give a k only by a rule of thumb
    if lugeons and not {*strict, *loose} & {*CONDUCTIVITIES}:
        loose["k"] = lugeons
    for role, columns in strict.items():
        if told := [index for index in columns if block.headings[index].told is not None]:
            strict[role], loose[role] = told, []
    found = {**loose, **strict}
    for role in DEPTHS:  # depths are used before the elevations that stand beside them
        every = strict.get(role, []) + loose.get(role, [])
        if depths := [i for i in every if block.headings[i].datum != "sea"]:
            depths = [i for i in depths if i in found[role]] or depths
            found[role] = [i for i in depths if not _is_count(block, i)] or depths
    _settle_section(block, found, method)
    if "k_piezometer" in found or "k_tube" in found:
        found.pop("k", None)
    tests = {  # a test's number is not its method, nor is a geological unit that of k
        "method": lambda cell: method_of(words_of(cell)),
        "unit": lambda cell: everyday_factor(cell, "conductivity") or "/" in cell,
    }
    found["borehole"] = [  # a location may be a place or a soil
        index
        for index in found.get("borehole", [])
        if block.headings[index].name != "location" or cells_that(block, index, _has_digits)
    ]
    found["borehole"] = found["borehole"] or _holes_by_name(block, found)
    named = strict.get("method", []) + loose.get("method", [])
    for role, columns in (("method", named), ("unit", found.get("unit", []))):
        found[role] = [i for i in columns if cells_that(block, i, tests[role])]
    found = {role: columns for role, columns in found.items() if columns}
    for role, columns in found.items():
        units = {block.headings[index].unit for index in columns}
        if len(columns) > 1 and (role not in CONDUCTIVITIES or len(units) < len(columns)):
            template = "{} and {} could each be the {}. Say which to ignore with {--columns}."
            raise refusal(template, block.label(columns[0]), block.label(columns[1]), role)
    unknown = [
        index
        for index, heading in enumerate(block.headings)
        if index not in explained and cells_that(block, index, bool) and not _is_aside(heading)
    ]
    _require_columns(block, found, [i for i in unknown if cells_that(block, i, is_value)])
    for index in unknown:
        near = nearest(block.headings[index].name, vocabulary.PROFILE.keys() - found.keys(), SLIP)
        warnings.add("not-used", "The {} is not used: see {--columns}.{}", block.label(index), near)
    return found
