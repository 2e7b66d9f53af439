"""Correction tables: `regress`, and the choice among those that ship."""

import math
from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any

from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.profile import Geometry, Profile
from slugcorr.correction.table import Table
from slugcorr.io.tables import read_table

TABLE_RADIUS = 10.0  # m, as in the paper


def stated(**values: Any) -> dict[str, Any]:
    """Those of `values` that are not None."""
    return {name: value for name, value in values.items() if value is not None}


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


def regress(
    *,
    length: float = 1.0,
    jobs: int = 1,
    progress: Progress = no_progress,
    casing_diameter: float | None = None,
    hole_diameter: float | None = None,
    casing_wall: float | None = None,
    anisotropy: float | None = None,
    radius: float | None = None,
    tube_formula: str | None = None,
) -> Table:
    """Make a correction table for a rig, as Sakata et al. (2015) made theirs.

    Parameters
    ----------
    length
        Of the test interval, in m. The default is 1.
    jobs
        The number of processes to run in. The default is 1.
    progress
        Called with the stage, the steps done and the steps in all. By default nothing is.
    casing_diameter, hole_diameter, casing_wall
        Inside the casing, of the open hole, and of the casing's wall, in m. The defaults are
        0.090, 0.086 and 0.003.
    anisotropy
        Kz/Kr in every layer. The default is 1.
    radius
        At which the head is fixed, in m. The default is 10.
    tube_formula
        How tube tests are turned into K: "schmidt", the default, or "hvorslev".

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

    rig = stated(
        casing_diameter=casing_diameter,
        hole_diameter=hole_diameter,
        casing_wall=casing_wall,
        anisotropy=anisotropy,
        radius=radius,
        tube_formula=tube_formula,
    )
    geometry = replace(Geometry(radius=TABLE_RADIUS), length=length, **rig)
    return regression.regress(geometry, jobs, progress)
