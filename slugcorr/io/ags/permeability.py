"""The permeability tests of an AGS file, each as a Measurement or as the reason why it is none."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from slugcorr.core.descriptions import DESCRIPTIONS
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Warnings
from slugcorr.core.profile import CORRECTED, Measurement
from slugcorr.io.ags.groups import Groups, Row
from slugcorr.io.ags.remarks import doubts, infiltration, rejection
from slugcorr.io.ags.writing import OURS
from slugcorr.io.tabular.cells import spans
from slugcorr.io.tabular.profile_columns import BOUNDS
from slugcorr.io.units import LUGEON, assumptions

#: The groups that hold tests, in AGS 3, 4.0 and 4.1, and the standard unit of their diameters.
TEST_GROUPS = {"IPRM": "m", "IPRG": "m", "FGHG": "mm"}
NARROWEST, WIDEST = 0.005, 1.0  # m; a diameter outside these is in another unit, or is a pit's
SAME_DEPTH = 0.001  # m
SAME_WATER = 0.5  # m; standing levels that differ by more are not one water table

_PACKER = re.compile(r"packer|water pressure|lugeon|\bpk[ds]\w?\b", re.I)
_INSTALLED = re.compile(r"standpipe|piezometer|\bsp(ie)?\b", re.I)
#: Our own files of every release have one of these as FGHG_METH, or else the mark OURS.
_OUR_METHODS = {one.title for one in DESCRIPTIONS.values()}


@dataclass(frozen=True)
class Test:
    """The `rows` of one test in a `group`: one for each stage, in the older versions."""

    group: str
    rows: tuple[Row, ...]

    @property
    def label(self) -> str:
        """Such as "The test at 6.00-7.10 (lines 4-6)"."""
        top, base = self.text("TOP"), self.text("BASE")
        depths = f"{top}-{base}" if base.strip("0.") and base != top else top
        return f"The test at {depths or 'no depth'} ({spans(row.line for row in self.rows)})"

    def text(self, name: str) -> str:
        """The first stage's cell that is not blank."""
        return next(filter(None, (row.text(f"{self.group}_{name}") for row in self.rows)), "")

    def length(self, name: str, standard: str = "m") -> float | None:
        """The first stage's length that is not blank, in m."""
        values = (row.number(f"{self.group}_{name}", "length", standard) for row in self.rows)
        return next((value for value in values if value is not None), None)


def tests_of(groups: Groups) -> dict[str, list[Test]]:
    """Each borehole's tests. Rows of one zone, type and date with different stages are one test."""
    holes: dict[str, list[Test]] = defaultdict(list)
    for group in TEST_GROUPS:
        zones: dict[tuple, list[Row]] = defaultdict(list)
        for row in groups.rows[group]:
            top, base, kind, day, stage, number = (
                row.text(f"{group}_{name}")
                for name in ("TOP", "BASE", "TYPE", "DATE", "STG", "TESN")
            )
            # Some contractors number a packer test's stages as tests.
            in_stages = _PACKER.search(kind) or (stage and re.search("(?i)constant|^$", kind))
            retried = not stage and rejection(row, group)  # or they are tests after all
            staged = in_stages and group != "FGHG" and not row.fault and not retried
            own = (number if stage else "") if staged else row.line
            zones[row.hole, top, base, kind.lower(), day, own].append(row)
        for (hole, *_), rows in zones.items():
            holes[hole].append(Test(group, tuple(rows)))
    return holes


def _conductivity(test: Test, groups: Groups, warnings: Warnings) -> tuple[float, str | None]:
    """A test's K and any bound: its own, else that of its stages, else from its Lugeon value."""
    first, heading = test.rows[0], f"{test.group}_IPRM"
    keys = ("FGHG_TOP", "FGHG_BASE", "FGHG_TESN")
    stages = [
        row
        for row in groups.of_hole("FGHS", first.hole)
        if test.group == "FGHG" and all(row.text(key) == first.text(key) for key in keys)
    ]
    sources = ((test.rows, heading), (stages, "FGHS_IPRM"), (test.rows, "FGHG_ILUG"))
    for rows, name in sources:
        given = [row for row in rows if row.text(name)]
        if not given:
            continue
        if name == "FGHG_ILUG":
            values = [(row.number(name, "number", "-") or 0.0) * LUGEON for row in given]
            template = "{} has only a Lugeon value. {}"
            warnings.add("unit-assumed", template, test.label, *assumptions(["Lugeon"]))
        else:
            values = [row.number(name, "conductivity", "m/s") or 0.0 for row in given]
        if min(values) < 0:
            raise refusal("its K is {:g m/s}, which is negative.", min(values))
        found = [
            (k, BOUNDS.get(row.text(name)[0])) for k, row in zip(values, given, strict=True) if k
        ]
        if not found:
            raise InputError(
                "its K is written as 0, which says that no flow was seen, but not how little. "
                "To use it, write a bound such as <1e-9."
            )
        exact = [k for k, bound in found if bound is None]
        if len(given) > 1:
            how = f"the geometric mean of {len(exact)}" if exact else "the first bound"
            warnings.tell(
                "stages-averaged", f"{test.label} has a K for {len(given)} stages: {how} is used."
            )
        return (geometric_mean(exact) if len(exact) > 1 else exact[0], None) if exact else found[0]
    remark = test.text("REM")
    raise InputError(f"it has no K ('{remark[:80]}')." if remark else "it has no K.")


def _drilled(groups: Groups, hole: str, group: str, depth: float) -> float | None:
    """The diameter (m) of the hole (HDIA) or the casing (CDIA) at a depth."""
    base, size = (f"{group}_{group[0]}DEP", f"{group}_HOLE")
    base, size = (base, size) if groups.version == 3 else (f"{group}_DPTH", f"{group}_DIAM")
    stretches = []
    for row in groups.of_hole(group, hole):
        try:
            stretches.append((row.number(base, "length", "m"), row.number(size, "length", "mm")))
        except InputError:
            return None
    deeper = [(end, wide) for end, wide in stretches if end and wide and end >= depth - SAME_DEPTH]
    return min(deeper)[1] if deeper else None


def _diameter(test: Test, name: str, warnings: Warnings) -> float | None:
    """A diameter in m. It is often written in mm where the unit says m, and the other way."""
    value = test.length(name, TEST_GROUPS[test.group])
    if not value or NARROWEST <= value <= WIDEST:
        return value or None
    for scale, unit in ((1e-3, "mm"), (1e3, "m")):
        if 3 * NARROWEST <= value * scale <= WIDEST / 2:
            warnings.tell(
                "unit-assumed",
                f"{test.label} has {name} = {test.text(name)}, which is read in {unit}.",
            )
            return value * scale
    raise refusal("its {}_{} of {:g m} is not a borehole's diameter.", test.group, name, value)


def _opening(test: Test, warnings: Warnings) -> tuple[str, float, float]:
    """A test's method, top and bottom."""
    top, base = test.length("TOP"), test.length("BASE")
    kind = f"{test.text('TYPE')} {test.text('CNFG')}"
    walled = _PACKER.search(kind) or _INSTALLED.search(kind)
    if top is None:
        raise InputError("it has no depth.")
    if not base or abs(base - top) < SAME_DEPTH:
        if walled or not top:
            raise InputError("its test zone has no length.")
        if not base:
            warnings.tell(
                "tube-assumed", f"{test.label} has no base, and is read as one with a flush bottom."
            )
        return "tube", top, top
    if base < top:
        raise refusal("its base, {:g m}, is above its top.", base)
    return "screen" if walled else "piezometer", top, base


def water_level(test: Test) -> float | None:
    """The depth (m) of the standing water that the test assumed. Zero is what a blank becomes."""
    try:
        return test.length("AWL") or None
    except InputError:
        return None


def _warn_if_dry(test: Test, top: float, bottom: float, warnings: Warnings) -> None:
    """A test in dry ground measures infiltration, and not the flow that is modelled."""
    standing = water_level(test)
    try:
        before = test.length("PRWL") or None
    except InputError:
        before = None
    level = standing if standing is not None else before
    if level is None or level <= top + SAME_DEPTH * (bottom > top) - SAME_DEPTH * (bottom == top):
        return
    where = "above" if level >= bottom - SAME_DEPTH else "partly above"
    template = (
        "{} lies {} the water, at {:g m}. Its K is used, but may be that of ground that was not "
        "saturated."
    )
    warnings.add("above-water", template, test.label, where, level)


def measurement(test: Test, groups: Groups, warnings: Warnings) -> Measurement:
    """A test as a Measurement. An InputError gives the reason why it cannot be used."""
    first = test.rows[0]
    if first.fault:
        raise InputError(first.fault)
    if reason := infiltration(first, test.group, groups):
        raise InputError(reason)
    k, bound = _conductivity(test, groups, warnings)
    if reason := next(filter(None, (rejection(row, test.group) for row in test.rows)), None):
        raise InputError(reason)
    for text in dict.fromkeys(text for row in test.rows for text in doubts(row, test.group)):
        warnings.add("remark", "{} is used, but the file says of it: '{}'", test.label, text)
    method, top, bottom = _opening(test, warnings)
    hole = _diameter(test, "TDIA", warnings) or _drilled(groups, first.hole, "HDIA", bottom)
    casing = _diameter(test, "SDIA", warnings)
    if method == "tube":  # its opening is the test zone
        casing = hole or casing or _drilled(groups, first.hole, "CDIA", top)
    elif casing is None and method == "piezometer":
        casing = _drilled(groups, first.hole, "CDIA", top)
    _warn_if_dry(test, top, bottom, warnings)
    shape_factor = test.length("SFAC") or None
    formula = "hvorslev" if method == "tube" and not shape_factor else None
    if test.text("SFRF") == OURS or test.text("METH") in _OUR_METHODS:
        formula = CORRECTED
    return Measurement(
        method, top, bottom, k, place=spans(row.line for row in test.rows), bound=bound,
        casing_diameter=casing or hole, hole_diameter=hole or casing,
        formula=formula, shape_factor=shape_factor,
    )  # fmt: skip


def agreed_water_level(tests: Sequence[Test], used: Sequence[Measurement]) -> float | None:
    """The depth (m) of the water, if the tests that state it agree and all lie below it."""
    levels = [level for test in tests if (level := water_level(test)) is not None]
    if not levels or max(levels) - min(levels) > SAME_WATER:
        return None
    level = sum(levels) / len(levels)
    return round(level, 3) if 0 < level < min(test.top for test in used) else None
