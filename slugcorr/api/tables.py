"""Correction tables: `regress`, and the choice among those that ship."""

import math
from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any, Unpack

from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.keywords import takes
from slugcorr.core.options import RegressOptions
from slugcorr.core.profile import Geometry, Profile
from slugcorr.correction.table import Table
from slugcorr.io.settings import read_settings, report_of, value_of, values_of
from slugcorr.io.tables import read_table

TABLE_RADIUS = 10.0  # m, as in the paper


def shipped_for(geometry: Geometry, family: str) -> Table | None:
    """The table of a family, "sakata" or "converged", that was made for this rig and ground."""
    rig = ("casing_diameter", "hole_diameter", "casing_wall", "anisotropy")
    for table in map(read_table, (family, f"{family}-anisotropic")):
        if all(math.isclose(getattr(geometry, n), getattr(table.geometry, n)) for n in rig):
            return table
    return None


def table_for(profile: Profile, geometry: Geometry, given: Mapping[str, Any]) -> Table:
    """A shipped table if one suits the profile, and otherwise a fresh one."""
    length = median([bottom - top for top, bottom in profile.means("piezometer")] or [1.0])
    table = shipped_for(geometry, "converged")
    if table and table.fits(0, length) and "radius" not in given:
        return table
    rig = {name: value for name, value in given.items() if name != "water_table"}
    return regress(length=round(length, 4), **rig)


@takes(RegressOptions)
def regress(*, progress: Progress | None = None, **options: Unpack[RegressOptions]) -> Table:
    """Make a correction table for a rig, as Sakata et al. (2015) made theirs.

    Returns
    -------
    Table
        For `correct`, `invert` or `write_table`.

    Examples
    --------
    >>> round(regress().homogeneous["tube"], 2)  # Schmidt's formula reads this much of K
    0.42
    """
    from slugcorr.correction import regression

    settings = read_settings(options, RegressOptions)
    geometry = replace(Geometry(radius=TABLE_RADIUS), **values_of(settings, Geometry))
    jobs = value_of(settings, "jobs")
    table = regression.regress(geometry, jobs, progress or no_progress)
    return replace(table, report=report_of(settings))
