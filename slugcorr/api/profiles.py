"""The calls on a borehole's profile."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from slugcorr.api.boreholes import for_each_borehole
from slugcorr.api.tables import shipped_for, stated, table_for
from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.errors import InputError, require_choice, require_seed
from slugcorr.core.profile import Geometry, Profile, require_sigma
from slugcorr.correction import linear
from slugcorr.correction.table import Table
from slugcorr.inversion.results import Inversion, beside_sakata
from slugcorr.io.files import PathLike
from slugcorr.io.reader import Reading
from slugcorr.io.tables import read_table

if TYPE_CHECKING:
    from slugcorr.inversion.boreholes import Boreholes

LAYERINGS = ("fine", "intervals")
FORWARDS = ("fv", "surface", "linear")


def _estimated(profile: Profile, geometry: Geometry) -> Profile:
    """The profile with a K for each test that has only a record."""
    if all(test.k for test in profile.tests):
        return profile
    from slugcorr.fitting.conventional import with_estimates

    return with_estimates(profile, geometry)


def correct(
    profile: Profile | PathLike,
    *,
    table: Table | PathLike = "sakata",
    casing_diameter: float | None = None,
    hole_diameter: float | None = None,
    casing_wall: float | None = None,
    anisotropy: float | None = None,
    radius: float | None = None,
    tube_formula: str | None = None,
    method: str | None = None,
    ground_level: float | None = None,
    borehole: str | None = None,
    reading: Reading | None = None,
) -> "linear.Correction | Boreholes":
    """Apply the linear correction of Sakata et al. (2015). It is fragile: prefer `invert`.

    Parameters
    ----------
    profile
        The tests, or the path of their file.
    table
        "sakata" (the default), "sakata-anisotropic", "converged", "converged-anisotropic", a
        `Table` from `regress`, or the path of one.
    casing_diameter, hole_diameter, casing_wall, anisotropy, radius
        The rig and the ground, in m and as Kz/Kr. The table's own values govern, and are the
        defaults. A value against them gives a warning.
    tube_formula
        How the tube tests were turned into K: "schmidt", the default, or "hvorslev".
    method, ground_level, borehole, reading
        How a file is read, as in `invert`.

    Returns
    -------
    Correction
        The corrected K of each piezometer interval; or `Boreholes`, if the file has several.

    Examples
    --------
    >>> from slugcorr import Measurement, Profile
    >>> tests = [("piezometer", 4.6, 5, 5.42e-3), ("tube", 5, 5, 1.93e-4)]
    >>> tests += [("piezometer", 5, 6, 1.16e-3), ("tube", 6, 6, 4.35e-6)]
    >>> f"{correct(Profile([Measurement(*test) for test in tests])).layers[1].k:.1e}"
    '2.2e-03'
    """
    chosen = table if isinstance(table, Table) else read_table(table)
    geometry, warnings = chosen.govern(
        stated(
            casing_diameter=casing_diameter,
            hole_diameter=hole_diameter,
            casing_wall=casing_wall,
            anisotropy=anisotropy,
            radius=radius,
            tube_formula=tube_formula,
        )
    )

    def analyse(one: Profile) -> linear.Correction:
        result = linear.correct(_estimated(one, geometry), chosen, geometry)
        return replace(result, warnings=(*warnings, *chosen.warnings, *result.warnings))

    how = stated(method=method, ground_level=ground_level, borehole=borehole)
    return for_each_borehole(profile, replace(reading or Reading(), **how), analyse)


def _layering(
    layering: str | None, forward: str | None, optimizer: str, strata: Sequence[float]
) -> str:
    """The layering asked for, or the one that the other settings imply."""
    if optimizer != "lm":
        from slugcorr.optimize.registry import chosen  # slow to load

        chosen(optimizer)
    require_choice("forward model", forward or "fv", FORWARDS)
    require_choice("layering", layering or "fine", LAYERINGS)
    implying = f"--forward {forward}" if forward not in (None, "fv") else ""
    implying = implying or (f"--optimizer {optimizer}" if optimizer != "lm" else "")
    if implying and layering == "fine":
        raise InputError(
            f"--layering fine cannot be used with {implying}, which gives each interval one K. "
            "Leave one of them out."
        )
    if strata and (implying or layering == "intervals"):
        raise InputError(
            f"--strata cannot be used with {implying or '--layering intervals'}, whose layers are "
            "the tested intervals. Leave one of them out."
        )
    return "intervals" if implying else layering or "fine"


def _geometry(
    profile: Profile, given: Mapping[str, Any], table: Table | None
) -> tuple[Geometry, list[str]]:
    """The rig and the ground of a borehole, and a warning for each thing that is assumed."""
    warnings, water = [], profile.water_table
    if water is not None and "water_table" not in given:
        if water < min(test.top for test in profile.tests):
            given = {**given, "water_table": water}
        else:
            warnings.append(
                f"The file puts the water at {water:g} m, which is not above all the tests. The "
                "ground is taken as saturated, so K above that depth is only indicative."
            )
    if table is not None:
        geometry, overruled = table.govern(given)
        return geometry, warnings + overruled
    geometry = Geometry(**given)
    sizes = given.keys() & {"casing_diameter", "hole_diameter"}
    needs_casing = any(test.method != "screen" for test in profile.tests)
    if sizes == {"casing_diameter"} or (sizes == {"hole_diameter"} and needs_casing):
        warnings.append(
            f"Only one diameter is given. The casing is taken as {geometry.casing_diameter:g} m "
            f"and the hole as {geometry.hole_diameter:g} m: give both."
        )
    return geometry, warnings


def invert(
    profile: Profile | PathLike,
    *,
    water_table: float | None = None,
    sigma_piezometer: float = 0.1,
    sigma_tube: float = 0.3,
    strata: Sequence[float] | None = None,
    layering: str | None = None,
    casing_diameter: float | None = None,
    hole_diameter: float | None = None,
    casing_wall: float | None = None,
    anisotropy: float | None = None,
    radius: float | None = None,
    tube_formula: str | None = None,
    forward: str | None = None,
    table: Table | PathLike | None = None,
    optimizer: str = "lm",
    seed: int = 0,
    method: str | None = None,
    ground_level: float | None = None,
    borehole: str | None = None,
    reading: Reading | None = None,
    progress: Progress = no_progress,
) -> "Inversion | Boreholes":
    """Find K against depth, with 95 % intervals, from all the tests of a borehole at once.

    Parameters
    ----------
    profile
        The tests, or the path of their file.
    water_table
        Its depth, in m. By default the ground is closed at depth 0, or 10 m above the tests.
    sigma_piezometer, sigma_tube
        The standard error of one estimate, in log10 K. The defaults are 0.1, which also serves
        for screens, and 0.3.
    strata
        Depths of the boundaries in the drilling log, in m, from the top down. The result's
        layers are then these strata. By default they are the tested intervals.
    layering
        "fine", the default, lets K vary within and between the intervals. "intervals" gives each
        one K, and is implied by a table's `forward` or a global `optimizer`.
    casing_diameter, hole_diameter, casing_wall
        Inside the casing, of the open hole, and of the casing's wall, in m. The defaults are
        0.090, 0.086 and 0.003. A test's own diameters come first.
    anisotropy
        Kz/Kr within each bed. The default is 1.
    radius
        At which the head is fixed, in m. The default, 30, suits an Ss near 1e-5 1/m.
    tube_formula
        How the tube tests were turned into K: "schmidt", the default, or "hvorslev".
    forward
        What predicts the tests: "fv", the solver and the default, or a table's "surface" or
        "linear" relations. A global optimizer takes "surface" unless told otherwise.
    table
        The table for those, and for Sakata's value, as in `correct`. Its geometry governs. By
        default one is found or made.
    optimizer, seed
        "lm", the default, or the global "sa", "ga", "sce" or "all"; and their seed, by default 0.
    method
        That of the tests in a file with no method column. There is no default.
    ground_level
        The elevation of depth 0, in m, for a file that gives elevations.
    borehole
        The one to take from a file with several. By default each is inverted on its own.
    reading
        What else settles an ambiguous file. By default nothing does.
    progress
        Called with the stage, the steps done and the steps in all. By default nothing is.

    Returns
    -------
    Inversion
        The mean K of each layer, and much else; or `Boreholes`, if the file has several.

    Examples
    --------
    Schmidt's formula reads 0.42 of the true K, which the inversion corrects:

    >>> from slugcorr import Measurement, Profile
    >>> tubes = Profile([Measurement("tube", depth, depth, 4.2e-6) for depth in (5, 6, 7)])
    >>> f"{invert(tubes).layers[0].k:.0e}"
    '1e-05'
    """
    given = stated(
        water_table=water_table,
        casing_diameter=casing_diameter,
        hole_diameter=hole_diameter,
        casing_wall=casing_wall,
        anisotropy=anisotropy,
        radius=radius,
        tube_formula=tube_formula,
    )
    depths = () if strata is None else tuple(strata)
    fine = _layering(layering, forward, optimizer, depths) == "fine"
    sigmas = {"piezometer": sigma_piezometer, "tube": sigma_tube}
    for name, sigma in sigmas.items():
        require_sigma(f"sigma_{name}", sigma)
    require_seed(seed)
    own_table = table if table is None or isinstance(table, Table) else read_table(table)
    through = forward or ("fv" if optimizer == "lm" else "surface")

    def analyse(one: Profile) -> Inversion:
        geometry, warnings = _geometry(one, given, own_table)
        one, used = _estimated(one, geometry), own_table
        beside = own_table or shipped_for(geometry, "sakata")
        if through != (forward or "fv"):
            warnings.append(
                f"--optimizer {optimizer} runs on response surfaces, since it would take many "
                "minutes through the solver. --forward fv overrides that."
            )
        if through != "fv" and used is None:
            used = table_for(one, geometry, given)
            geometry = used.govern(given)[0]
        if fine:
            from slugcorr.inversion.fine import invert as invert_fine

            result = invert_fine(one, geometry, sigmas, depths, progress=progress)
            result = replace(result, seed=seed, table_name=used.name if used else None)
        else:
            from slugcorr.inversion.intervals import invert as invert_intervals

            result = invert_intervals(
                one, geometry, sigmas, through, used, optimizer, seed, progress
            )
        if beside is not None:
            with suppress(InputError):  # tests that Sakata's method cannot take have no such value
                result = beside_sakata(result, linear.correct(one, beside, geometry))
        return replace(result, warnings=(*warnings, *result.warnings))

    how = stated(method=method, ground_level=ground_level, borehole=borehole)
    return for_each_borehole(profile, replace(reading or Reading(), **how), analyse)
