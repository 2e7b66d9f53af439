"""An AGS file's permeability tests, as a profile for each borehole."""

from collections.abc import Sequence
from pathlib import Path

from slugcorr.core.errors import InputError, require_choice
from slugcorr.core.messages import Mention, Warnings, about, joined, say, warning
from slugcorr.core.profile import Profile
from slugcorr.io.ags.groups import Groups, read_groups
from slugcorr.io.ags.permeability import (
    TEST_GROUPS,
    Test,
    agreed_water_level,
    measurement,
    tests_of,
)
from slugcorr.io.boreholes import Borehole, BoreholeFile
from slugcorr.io.reader import Reading
from slugcorr.io.tabular.cells import spans


def _strata(groups: Groups, hole: str, warnings: Warnings) -> tuple[float, ...]:
    """The depths (m) at which one stratum of the log gives way to another."""
    depths: set[float | None] = set()
    for row in (row for row in groups.rows["GEOL"] if row.hole == hole):
        try:
            if row.fault:
                raise InputError(row.fault)
            depths |= {row.number(end, "length", "m") for end in ("GEOL_TOP", "GEOL_BASE")}
        except InputError as error:
            template = "The stratum on line {} is not used: {}"
            warnings.add("not-used", template, row.line, error.message)
    return tuple(sorted(depth for depth in depths if depth and depth > 0))[:-1]  # the hole's end


def _inclination(groups: Groups, hole: str) -> str | None:
    """The angle from the horizontal of a hole that is not vertical."""
    rows = [*groups.of_hole("HOLE", hole), *groups.of_hole("HORN", hole)]
    angles = (row.text("HOLE_INCL", "HORN_INCL") for row in rows)
    return next(
        (one for one in angles if one.partition(".")[0].lstrip("-") not in ("", "0", "90")), None
    )


def _borehole(
    path: Path, name: str, tests: Sequence[Test], groups: Groups, shared: tuple[str, ...]
) -> Borehole:
    measurements, used, unused, warnings = [], [], [], Warnings()
    for test in tests:
        own = Warnings()
        try:
            measurements.append(measurement(test, groups, own))
        except InputError as error:
            unused.append(warning("not-used", "{} is not used: {}", test.label, error.message))
        else:
            used.append(test)
            warnings += own
    if not measurements:
        fault = say("borehole {} has no usable test. {}", name, joined(" ", unused))
        return Borehole(name, error=about(str(path), fault))
    if any(one.method == "tube" and one.shape_factor is None for one in measurements):
        template = "K from a flush bottom is taken to be by Hvorslev's formula, as in BS 5930."
        warnings.add("formula-assumed", template)
    if any(one.hole_diameter is None for one in measurements):
        template = "Some tests of {} have no diameter, and take those of the options."
        warnings.add("diameter-assumed", template, name)
    if angle := _inclination(groups, name):
        warnings.add("inclined", "{} is inclined at {}°, but is treated as vertical.", name, angle)
    strata, lines = _strata(groups, name, warnings), [row.line for one in used for row in one.rows]
    names = " and ".join(dict.fromkeys(test.group for test in used))
    taken = f"AGS {groups.version}; {spans(lines)}: depths, diameters and k from {names}"
    try:
        profile = Profile(
            tuple(measurements),
            str(path),
            (*(about(path.name, text) for text in unused + warnings), *shared),
            name,
            f"{taken}; strata from GEOL" if strata else taken,
            strata,
            agreed_water_level(used, measurements),
        )
    except InputError as error:
        return Borehole(name, error=about(f"{path}: borehole {name}", error.message))
    return Borehole(name, profile)


def read_ags(path: Path, text: str, reading: Reading) -> BoreholeFile:
    """Every borehole that has a permeability test in `text`, or the one that `reading` names."""
    groups = read_groups(text)
    holes = tests_of(groups)
    if not holes:
        raise InputError(f"this AGS file has no permeability tests ({', '.join(TEST_GROUPS)}).")
    if reading.borehole is not None:
        require_choice("borehole", reading.borehole, holes)
        holes = {reading.borehole: holes[reading.borehole]}
    template = "An AGS file gives its own methods and depths, so {} is not used."
    shared = tuple(
        about(path.name, warning("not-used", template, Mention(name)))
        for name in ("method", "ground_level")
        if getattr(reading, name) is not None
    )
    found = (_borehole(path, name, tests, groups, shared) for name, tests in holes.items())
    return BoreholeFile(tuple(found), shared, ags=True)
