"""What the title of a table of K states of its borehole: its name, its rig and its water table."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import Warnings, about
from slugcorr.core.profile import Profile
from slugcorr.io.forms.dimensions import dimensions
from slugcorr.io.forms.stated import DIAMETERS, in_metres
from slugcorr.io.settings import Settings

_OF_RIG = (*DIAMETERS, "casing_radius", "hole_radius")
_OF_ONE = (None, "static", "water_table", "stick_up", "ground_level", "casing_level")


def of_boreholes(details: Sequence[Detail], several: bool) -> list[Detail]:
    """The details that bear on a profile. Among `several` boreholes, a level could be any one's."""
    found = []
    for one in details:
        role = "hole_diameter" if one.role == "diameter" else one.role
        if role in _OF_RIG or (role in (*_OF_ONE, "well") and not several):
            found.append(replace(one, role=role))
        elif role in _OF_ONE:
            found.append(replace(one, role=None))
    return found


def water_table_in(details: Sequence[Detail]) -> float | None:
    """Its depth below the ground (m), if they state one."""
    stated = dimensions(details, {}, "", ["stick_up"])
    for level in stated.having("water_table", "static"):
        if level.datum not in ("sea", "above"):
            return float(stated.below_ground(stated.setting(replace(level, role="water_table"))))
    return None


def rig_of(profile: Profile, given: Settings) -> tuple[Settings, Warnings]:
    """The diameters that a profile's file adds to the `given` settings, and where they differ."""
    read, name = profile.interpretation, Path(profile.source).name
    stated = dimensions(read.understood if read else [], given, name, DIAMETERS)
    if "water_table" in given and profile.water_table is not None:
        for one in stated.having("water_table", "static")[:1]:
            stated.offer([in_metres(one, "water_table", profile.water_table, None, one)])
    return stated.settings, Warnings(about(name, text) for text in stated.warnings)
