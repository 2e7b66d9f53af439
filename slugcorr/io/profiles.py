"""Profile files: one row for each test, or the paper's wide form with one for each interval."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from slugcorr.io.files import PathLike, beside
from slugcorr.io.headings import Heading
from slugcorr.io.numbers import parse_number, read_numbers
from slugcorr.io.reader import Reading, read_sheet
from slugcorr.io.records import read_record
from slugcorr.io.sheet import Sheet, is_value
from slugcorr.io.units import factor, tidy
from slugcorr.model.errors import InputError, located, require_choice, suggestion
from slugcorr.model.profile import MAX_TESTS, Measurement, Profile

#: Words by which a heading is known. The first role that matches holds.
ROLES = {
    "sigma": r"sigma|^(sd|std)$",
    "record": r"^(head )?(record|file)( name| file| path)?$",
    "static": r"^static( level)?$",
    "borehole": r"^borehole$",
    "casing_diameter": r"^casing diameter$",
    "hole_diameter": r"^hole diameter$",
    "formula": r"^formula$",
    "shape_factor": r"^shape factor$",
    "k_piezometer": r"^k ?(piezo\w*|hv|p)$|^piezo\w*( k)?$",
    "k_tube": r"^k ?(tube|su|t)$|^tube( k)?$",
    "k": r"^(k|kf( wert)?|kh|k value|k measured|measured k"
    r"|(hydraulic )?conductivity( k)?|permeability)$",
    "method": r"^(test )?(method|methode|type|kind)$|^test$",
    "top": r"^((depth|interval) )?(top|from|von|upper)( depth)?$",
    "bottom": r"^((depth|interval) )?(bottom|base|to|bis|lower)( depth)?$",
    "depth": r"^(depths?|interval|depth (range|interval)|tiefe)$",
}
KINDS = {
    "top": "length",
    "bottom": "length",
    "static": "head",
    **dict.fromkeys(("casing_diameter", "hole_diameter", "shape_factor"), "length"),
    "sigma": "number",
    **dict.fromkeys(("k", "k_piezometer", "k_tube"), "conductivity"),
}
_OTHER_UNITS = {
    "length": r"\b(ft|feet)\b(?!/)",
    "conductivity": r"\b((cm|mm|ft|in)/\w+|m/(d|day|h|min))\b",
}
BOUNDS = {"<": "below", "≤": "below", ">": "above", "≥": "above"}
_LAYOUT = "Head the columns method, top, bottom and k; or top, bottom, k_piezometer and k_tube."


def _knows(heading: Heading) -> bool:
    return heading.role(ROLES) is not None


def _columns(sheet: Sheet, said: list[str]) -> dict[str, int]:
    """The index of the column in each role."""
    if not sheet.headings and len(sheet.columns) in (3, 4) and sheet.columns[0][0][:1].isalpha():
        names = (
            ["method", "top", "bottom", "k"]
            if len(sheet.columns) == 4
            else ["method", "depth", "k"]
        )
        said.append(f"It has no headings: its columns are taken to be {', '.join(names)}, in SI.")
        return {name: index for index, name in enumerate(names)}
    found: dict[str, int] = {}
    for index, heading in enumerate(sheet.headings[: len(sheet.columns)]):
        role = heading.role(ROLES)
        if (
            role == "method"
            and heading.name == "test"
            and "method" in (h.name for h in sheet.headings)
        ):
            role = None  # a test's number, beside its method
        if role in found:
            raise InputError(
                f"{sheet.label(found[role])} and {sheet.label(index)} could each be the {role}. "
                "Rename or remove one."
            )
        if role is not None:
            found[role] = index
        elif heading.name in ("unit", "units", "einheit"):
            raise InputError(f"it has a {sheet.label(index)}. Put units in headings: k (cm/s).")
        elif heading.name:
            near = suggestion(heading.name, ROLES).partition("Choose")[0]
            said.append(f"The {sheet.label(index)} is not used. {near}".strip())
    wide = "k_piezometer" in found
    wanted = [("top", "depth"), *([] if wide else [("method",), ("k", "record")])]
    for either in wanted:
        if not found.keys() & set(either):
            raise InputError(f"it has no column '{either[0]}'. {_LAYOUT}")
    _check_units(sheet, found, said)
    return found


def _check_units(sheet: Sheet, found: dict[str, int], said: list[str]) -> None:
    """A heading without a unit is in SI. Stop, or say so, if the file hints at anything else."""
    for roles in (("top", "bottom"), ("k_piezometer", "k_tube"), ("k",), ("depth",)):
        indices, kind = (
            [found[role] for role in roles if role in found],
            KINDS.get(roles[0], "length"),
        )
        bare = [index for index in indices if sheet.headings[index].unit is None]
        if bare and any(_unit_size(sheet, index, kind) != 1 for index in indices):
            raise InputError(f"{sheet.label(bare[0])} has no unit, and its twin has. Give it one.")
        hint = re.search(_OTHER_UNITS[kind], tidy(" ".join(sheet.preamble)))
        if bare and hint:
            said.append(
                f"The title mentions '{hint[0]}', but {sheet.label(bare[0])} has no unit and is "
                "read in SI. If that is wrong, put the unit in the heading."
            )


def _unit_size(sheet: Sheet, index: int, kind: str) -> float:
    unit = sheet.headings[index].unit if index < len(sheet.headings) else None
    with located(sheet.label(index)):
        return factor(unit, kind) if unit and kind != "number" else 1.0


def _depth_range(text: str, size: float) -> tuple[float, float]:
    """From "5-6", "4,6 to 5 m" or a single depth."""
    try:
        ends = [parse_number(end, "," if "," in end else ".")
                for end in re.split(r"(?<=[\w.])\s*(?:-+|to|~|\.\.+)\s*", tidy(text))]  # fmt: skip
        size = factor(ends[-1][1], "length") if ends[-1][1] else size
    except ValueError:
        ends = []
    if len(ends) not in (1, 2) or any(math.isnan(value) for value, _ in ends):
        raise InputError(
            f"'{text}' is not a depth or a range such as 5-6. If a spreadsheet turned it into a "
            "date, use two columns, top and bottom."
        )
    return ends[0][0] * size, ends[-1][0] * size


def _rows(sheet: Sheet, found: dict[str, int], reading: Reading, said: list[str]) -> Iterator[dict]:
    """Each row by role: numbers in SI, and None for an empty cell."""
    if "depth" not in found and "bottom" not in found:
        found = {"depth" if role == "top" else role: index for role, index in found.items()}
    table = {}
    for role, index in found.items():
        table[role] = sheet.columns[index].tolist()
        if role.startswith("k"):
            signs = [BOUNDS.get(cell[:1]) for cell in table[role]]
            table[f"{role} bound"] = signs
            sheet.columns[index][:] = [cell.lstrip("<>≤≥= ") for cell in table[role]]
        if role in KINDS:
            numbers = read_numbers(sheet, index, KINDS[role], reading.decimal)
            if numbers.faults:
                raise InputError(numbers.faults[min(numbers.faults)])
            said += [numbers.warning] if numbers.warning else []
            values = numbers.scaled(_unit_size(sheet, index, KINDS[role])).tolist()
            table[role] = [None if math.isnan(value) else value for value in values]
    for row, line in enumerate(sheet.lines.tolist()):
        cells = {role: column[row] for role, column in table.items()} | {"place": f"line {line}"}
        if not any(is_value(column[row]) for column in sheet.columns) and not cells.get("record"):
            said.append(f"Line {line} has no numbers, and is taken for a note.")
            continue
        if "top" not in cells:
            with located(cells["place"]):
                size = _unit_size(sheet, found["depth"], "length")
                cells["top"], bottom = _depth_range(cells["depth"], size)
                cells["bottom"] = cells.get("bottom") or bottom
        yield cells


def _tests(path: Path, cells: dict, reading: Reading, said: list[str]) -> list[Measurement]:
    top, bottom, place = cells["top"], cells.get("bottom"), cells["place"]
    if top is None:
        raise InputError("top is missing. Give the depth, or remove the row.")
    bottom, sigma = top if bottom is None else bottom, cells.get("sigma")
    if "k_piezometer" in cells:
        both = (("tube", top, cells.get("k_tube")), ("piezometer", bottom, cells["k_piezometer"]))
        return [
            Measurement(m, top, end, k, sigma, place=place) for m, end, k in both if k is not None
        ]
    method, k, name = tidy(cells["method"]).strip(". "), cells.get("k"), cells.get("record", "")
    if k is None and not name:
        Measurement(method, top, bottom, 1.0)  # the rest of the row must still make sense
        said.append(f"The test on {place} has no k, and is left out.")
        return []
    if k is not None and name:
        said.append(f"The test on {place} has both k and a record: k is used.")
    record = read_record(beside(path, name), reading) if k is None else None
    own = {key: cells.get(key) for key in ("casing_diameter", "hole_diameter", "shape_factor")}
    own |= {"formula": cells.get("formula", "").lower() or None, "bound": cells.get("k bound")}
    return [Measurement(method, top, bottom, k, sigma, record, cells.get("static"), place, **own)]


def read_profiles(path: PathLike, reading: Reading | None = None) -> tuple[Profile, ...]:
    """Read a profile for each borehole. Of `reading`, `sheet` is the profile's own."""
    path, reading = Path(path), reading or Reading()
    with located(str(path)):
        sheet = read_sheet(path, _knows, 1, reading)
        if sheet.lines.size > MAX_TESTS:
            raise InputError(f"{sheet.lines.size} rows is past the limit of {MAX_TESTS}. Split it.")
        said, tests = list(sheet.warnings), dict[str, list[Measurement]]()
        for cells in _rows(sheet, _columns(sheet, said), reading, said):
            with located(cells["place"]):
                found = _tests(path, cells, replace(reading, sheet=None), said)
                tests.setdefault(cells.get("borehole", ""), []).extend(found)
        if reading.borehole is not None:
            require_choice("borehole", reading.borehole, tests)
            tests = {reading.borehole: tests[reading.borehole]}
        warnings = tuple(f"{path.name}: {text}" for text in said)
        return tuple(
            Profile(tuple(own), str(path), warnings, name, "; ".join(sheet.taken))
            for name, own in (tests or {"": []}).items()
        )


def read_profile(path: PathLike, reading: Reading | None = None) -> Profile:
    """Read the profile of one borehole, and the records that it names."""
    profiles = read_profiles(path, reading)
    if len(profiles) > 1:
        names = ", ".join(profile.name for profile in profiles)
        raise InputError(f"{path}: it holds the boreholes {names}. Choose one with --borehole.")
    return profiles[0]
