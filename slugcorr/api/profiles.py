"""The calls on a borehole's profile, and the tables behind them."""

import math
from dataclasses import replace
from statistics import median
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from slugcorr.correction import linear
from slugcorr.correction.table import Table
from slugcorr.io.files import PathLike
from slugcorr.io.profiles import read_profile
from slugcorr.io.tables import read_table
from slugcorr.model.arrays import Progress, no_progress
from slugcorr.model.errors import located, require_choice
from slugcorr.model.profile import Geometry, Profile

if TYPE_CHECKING:
    from slugcorr.inversion.results import Inversion

TABLE_RADIUS = 10.0  # m, as in the paper


class Rig(TypedDict, total=False):
    """The geometry, in m. The defaults are 0.090, 0.086, 0.003, 1 and "schmidt"."""

    casing_diameter: float | None
    hole_diameter: float | None
    casing_wall: float | None
    anisotropy: float | None
    radius: float | None
    tube_formula: str | None


def _given(rig: Rig, **more: float | None) -> dict[str, Any]:
    for name in rig:
        require_choice("argument", name, Rig.__annotations__)
    return {name: value for name, value in {**rig, **more}.items() if value is not None}


def _estimated(profile: Profile | PathLike, geometry: Geometry) -> Profile:
    profile = profile if isinstance(profile, Profile) else read_profile(profile)
    if all(test.k for test in profile.tests):
        return profile
    from slugcorr.fitting.conventional import with_estimates

    with located(profile.source):
        return with_estimates(profile, geometry)


def _shipped_for(geometry: Geometry, family: str) -> Table | None:
    """The table of a family, "sakata" or "converged", that was made for this rig and ground."""
    rig = ("casing_diameter", "hole_diameter", "casing_wall", "anisotropy")
    for table in map(read_table, (family, f"{family}-anisotropic")):
        if all(math.isclose(getattr(geometry, n), getattr(table.geometry, n)) for n in rig):
            return table
    return None


def regress(
    *, length: float = 1.0, jobs: int = 1, progress: Progress = no_progress, **rig: Unpack[Rig]
) -> Table:
    """A correction table for test intervals of `length` m. `radius` is 10 m by default."""
    from slugcorr.correction import regression

    geometry = replace(Geometry(radius=TABLE_RADIUS), **_given(rig, length=length))
    return regression.regress(geometry, jobs, progress)


def correct(
    profile: Profile | PathLike, *, table: Table | PathLike = "sakata", **rig: Unpack[Rig]
) -> linear.Correction:
    """Sakata's linear correction. The table's geometry governs: a value against it is a warning."""
    table = table if isinstance(table, Table) else read_table(table)
    geometry, said = table.govern(_given(rig))
    result = linear.correct(_estimated(profile, geometry), table, geometry)
    return replace(result, warnings=(*said, *table.warnings, *result.warnings))


def _table_for(profile: Profile, geometry: Geometry, given: dict[str, Any]) -> Table:
    """A shipped table if one suits the profile, and otherwise a fresh one."""
    length = median(bottom - top for top, bottom in profile.means("piezometer"))
    table = _shipped_for(geometry, "converged")
    if table and table.fits(0, length) and "radius" not in given:
        return table
    rig: Any = {name: value for name, value in given.items() if name != "water_table"}
    return regress(length=round(length, 4), **rig)


def invert(
    profile: Profile | PathLike,
    *,
    water_table: float | None = None,
    sigma_piezometer: float = 0.1,
    sigma_tube: float = 0.3,
    forward: str | None = None,
    table: Table | PathLike | None = None,
    optimizer: str = "lm",
    seed: int = 0,
    progress: Progress = no_progress,
    **rig: Unpack[Rig],
) -> "Inversion":
    """The K of every layer, with 95 % intervals, from all tests of a profile at once.

    The sigmas are standard errors in log10 K. `forward` is "fv" (the solver, with `radius` 30 m by
    default), "surface" or "linear". A global optimizer takes "surface" unless told otherwise.
    """
    from slugcorr.inversion import results as inversion

    given = _given(rig, water_table=water_table)
    geometry, said = Geometry(**given), list[str]()
    if table is None and len(given.keys() & {"casing_diameter", "hole_diameter"}) == 1:
        said.append(
            f"Only one diameter is given. The casing is taken as {geometry.casing_diameter:g} m "
            f"and the hole as {geometry.hole_diameter:g} m: give both."
        )
    if table is not None:
        table = table if isinstance(table, Table) else read_table(table)
        geometry, said = table.govern(given)
    profile = _estimated(profile, geometry)
    beside = table or _shipped_for(geometry, "sakata")
    if forward is None and optimizer != "lm":
        forward = "surface"
        said.append(
            f"--optimizer {optimizer} runs on response surfaces, since it would take many "
            "minutes through the solver. --forward fv overrides that."
        )
    if forward in inversion.TABLE_RATIOS and table is None:
        table = _table_for(profile, geometry, given)
        geometry = table.govern(given)[0]
    sigmas = {"piezometer": sigma_piezometer, "tube": sigma_tube}
    with located(profile.source):
        result = inversion.invert(
            profile, geometry, sigmas, forward or "fv", table, optimizer, seed, progress
        )
    if beside is not None:
        result = inversion.beside_sakata(result, linear.correct(profile, beside, geometry))
    return replace(result, warnings=(*said, *result.warnings))
