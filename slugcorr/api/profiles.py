"""The calls on a borehole's profile."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack

from slugcorr.api.boreholes import for_each_borehole
from slugcorr.api.tables import shipped_for, table_for
from slugcorr.api.templates import keeps_template
from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.errors import InputError, refusal, require_seed
from slugcorr.core.keywords import takes
from slugcorr.core.messages import Mention, Warnings, joined, say, warning
from slugcorr.core.options import OPTIONS, CorrectOptions, InvertOptions
from slugcorr.core.packer import Gauge
from slugcorr.core.profile import RIG_ASSUMED, Geometry, Profile, require_sigma
from slugcorr.correction import linear
from slugcorr.correction.table import Table
from slugcorr.fitting.estimates import with_estimates
from slugcorr.inversion.results import Inversion, beside_sakata
from slugcorr.io.forms.boreholes import rig_of
from slugcorr.io.reader import Reading
from slugcorr.io.settings import Settings, read_settings, value_of, values_of
from slugcorr.io.tables import read_table
from slugcorr.io.tabular.frames import Data

if TYPE_CHECKING:
    from slugcorr.inversion.boreholes import Boreholes

USUAL_ANISOTROPY = 0.1  # Kz/Kr of bedded ground, for the user who gives none


def _table(settings: Settings) -> Table | None:
    table = value_of(settings, "table")
    return table if table is None or isinstance(table, Table) else read_table(table)


def _estimated(
    profile: Profile, geometry: Geometry, settings: Settings, progress: Progress | None
) -> Profile:
    """The profile with a K from each test's readings."""
    gauge = Gauge(**values_of(settings, Gauge))
    if not any(test.unworked for test in profile.tests):
        return profile
    return with_estimates(profile, geometry, gauge, progress or no_progress)


@takes(CorrectOptions)
@keeps_template
def correct(
    profile: "Profile | Data",
    *,
    reading: Reading | None = None,
    progress: Progress | None = None,
    **options: Unpack[CorrectOptions],
) -> "linear.Correction | Boreholes":
    """Apply the linear correction of Sakata et al. (2015). It is fragile: prefer `invert`.

    The table is by default "sakata". Its rig and ground govern: a value against them is warned of.

    Parameters
    ----------
    profile : Profile, path or frame
        The tests.
    reading : Reading, optional
        What settles an ambiguous file. The keywords below come before it.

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
    settings = read_settings(options, CorrectOptions)
    chosen = _table(settings) or read_table("sakata")

    def analyse(one: Profile) -> linear.Correction:
        stated, told = rig_of(one, settings)
        geometry, warnings = chosen.govern(values_of(stated | settings, Geometry))
        result = linear.correct(_estimated(one, geometry, settings, progress), chosen, geometry)
        return replace(result, warnings=(*told, *warnings, *chosen.warnings, *result.warnings))

    return for_each_borehole(profile, reading, settings, analyse)


def _is_fine(how: Mapping[str, Any]) -> bool:
    """Whether K may vary within intervals. A table or a global search forbids that."""
    names = (name for name in ("forward", "optimizer", "layering") if name in how)
    coarse = [Mention(name, how[name]) for name in names if how[name] != OPTIONS[name].default]
    fine = [Mention("layering", "fine")] if how.get("layering") == "fine" else []
    fine += [Mention("strata")] if "strata" in how else []
    if coarse and fine:
        fault = "{} cannot be used with {}, which gives each interval one K. Leave one of them out."
        raise refusal(fault, fine[0], coarse[0])
    return not coarse


def _rig_cautions(profile: Profile, geometry: Geometry, given: Mapping[str, Any]) -> list[str]:
    """A warning if some test needs a diameter that neither it nor the options give."""
    needs = {
        "casing_diameter": lambda test: test.needs_casing,
        "hole_diameter": lambda test: test.method != "tube",
    }
    lacking = [
        name
        for name, needed in needs.items()
        if name not in given and any(needed(t) and not getattr(t, name) for t in profile.tests)
    ]
    if not lacking:
        return []
    sizes = joined(
        " and ",
        (say("a {} of {:g diameter}", n.partition("_")[0], getattr(geometry, n)) for n in lacking),
    )
    options = joined(" and ", map(Mention, lacking))
    if any(name in given or getattr(t, name) for name in needs for t in profile.tests):
        template = "Not every diameter is given. Sakata's rig lends {}: give {}."
        return [warning("diameter-assumed", template, sizes, options)]
    template = "No diameters are given, so Sakata's rig is assumed, with {}. Give {}."
    return [warning(RIG_ASSUMED, template, sizes, options)]


def _geometry(
    profile: Profile, given: Mapping[str, Any], table: Table | None
) -> tuple[Geometry, Warnings]:
    """The rig and the ground of a borehole, and a warning for each thing that is assumed."""
    warnings, water = Warnings(), profile.water_table
    if water is not None and "water_table" not in given:
        if water < min(test.top for test in profile.tests):
            given = {**given, "water_table": water}
        else:
            template = (
                "The file puts the water at {:g m}, which is not above all the tests. The ground "
                "is taken as saturated, so K above that depth is only indicative."
            )
            warnings.add("above-water", template, water)
    if table is not None:
        geometry, overruled = table.govern(given)
        return geometry, Warnings(warnings + overruled)
    geometry = Geometry(**given)
    return geometry, Warnings([*_rig_cautions(profile, geometry, given), *warnings])


@takes(InvertOptions)
@keeps_template
def invert(
    profile: "Profile | Data",
    *,
    reading: Reading | None = None,
    progress: Progress | None = None,
    **options: Unpack[InvertOptions],
) -> "Inversion | Boreholes":
    """Find K against depth, with 95 % intervals, from all the tests of a borehole at once.

    Without a water table the ground is closed at depth 0, or 10 m above the tests. A test's own
    diameters come before the rig's. A table's `forward` model, or a global `optimizer`, gives each
    interval one K; such an optimizer runs on response surfaces unless it is told otherwise. A test
    that has only a record is first fitted as `fit` would, and a packer test is worked out from its
    stages.

    Parameters
    ----------
    profile : Profile, path or frame
        The tests.
    reading : Reading, optional
        What settles an ambiguous file. The keywords below come before it.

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
    settings = read_settings(options, InvertOptions)
    own_table = _table(settings)
    fine, forward = _is_fine(values_of(settings)), values_of(settings).get("forward")
    optimizer, seed = value_of(settings, "optimizer"), value_of(settings, "seed")
    strata = value_of(settings, "strata") or ()
    sigmas = {name: value_of(settings, f"sigma_{name}") for name in ("piezometer", "tube")}
    for name, sigma in sigmas.items():
        require_sigma(f"sigma_{name}", sigma)
    other_anisotropy = None if own_table or "anisotropy" in settings else USUAL_ANISOTROPY
    require_seed(seed)
    through = forward or ("fv" if optimizer == "lm" else "surface")

    def analyse(one: Profile) -> Inversion:
        stated, told = rig_of(one, settings)
        given = values_of(stated | settings, Geometry)
        geometry, warnings = _geometry(one, given, own_table)
        one, used = _estimated(one, geometry, settings, progress), own_table
        beside = own_table or shipped_for(geometry, "sakata")
        if through != (forward or "fv"):
            template = (
                "{} runs on response surfaces, since it would take many minutes through the "
                "solver. {--forward:fv} overrides that."
            )
            warnings.add("surface-forward", template, Mention("optimizer", optimizer))
        if through != "fv" and used is None:
            used = table_for(one, geometry, given)
            geometry = used.govern(given)[0]
        if fine:
            from slugcorr.inversion.fine import invert as invert_fine

            result = invert_fine(
                one,
                geometry,
                sigmas,
                strata,
                other_anisotropy=other_anisotropy,
                progress=progress or no_progress,
            )
            result = replace(result, seed=seed, table_name=used.name if used else None)
        else:
            from slugcorr.inversion.intervals import invert as invert_intervals

            result = invert_intervals(
                one, geometry, sigmas, through, used, optimizer, seed, progress or no_progress
            )
        if beside is not None:
            with suppress(InputError):  # tests that Sakata's method cannot take have no such value
                result = beside_sakata(result, linear.correct(one, beside, geometry))
        return replace(result, warnings=(*told, *warnings, *result.warnings))

    return for_each_borehole(profile, reading, settings, analyse)
