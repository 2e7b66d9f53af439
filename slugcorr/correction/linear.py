"""`correct`: the linear correction of Sakata et al. (2015), Eqs. 13 to 19."""

import math
from dataclasses import dataclass, replace

import numpy as np

from slugcorr.analytic.estimates import factor_used
from slugcorr.analytic.shape_factors import shape_factor
from slugcorr.core.arrays import Floats
from slugcorr.core.errors import refusal
from slugcorr.core.flags import Flag, raised, summary
from slugcorr.core.messages import Warnings, depths, listed, say, warning
from slugcorr.core.profile import Geometry, Measurement, Profile
from slugcorr.core.result import Result, Row, plain
from slugcorr.correction.table import FITTED_DECADES, GROUPS, Table, group_of

#: Past this factor from relative errors in the three estimates to that in K, they do not fix it.
ILL_CONDITIONED = 10.0

#: The flags that call the method itself into doubt.
DOUBTS = (Flag.ILL_CONDITIONED, Flag.OUT_OF_RANGE, Flag.GROUP_MISMATCH, Flag.NEGATIVE)


@dataclass(frozen=True)
class CorrectedLayer:
    """One interval. `k` (m/s) is None where it cannot be had.

    `r_upper` and `r_lower` are log10 of the neighbours' K over this layer's. `error` is the bar
    of the paper's Fig. 9, in decades: how far `r_lower` is from the ratio of the corrected K.
    `amplification` is the relative error in `k` for a unit one in each of the three estimates.
    """

    top: float
    bottom: float
    k_measured: float
    k: float | None = None
    r_upper: float | None = None
    r_lower: float | None = None
    error: float | None = None
    amplification: float | None = None
    flags: tuple[Flag, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Correction(Result):
    """A profile corrected by Sakata's method, from `correct`.

    Attributes
    ----------
    layers
        Each piezometer interval: `top` and `bottom` (m), `k_measured` and `k` (m/s; None where it
        cannot be had), `r_upper`, `r_lower`, `error`, `amplification` and `flags`.
    profile, geometry, table_name
        The tests, the rig, and the table that was used.
    """

    profile: Profile
    geometry: Geometry
    table_name: str
    layers: tuple[CorrectedLayer, ...]

    @property
    def failures(self) -> list[str]:
        """Each test whose record gave no K, and why."""
        return self.profile.failures

    def rows(self) -> list[Row]:
        """One row for each interval."""
        return list(plain(self.layers))


def _solve(layer: CorrectedLayer, lines: Floats, estimates: Floats) -> CorrectedLayer:
    """The three equations a R_U + b R_L - estimate / K_T = -c are linear in R_U, R_L and 1/K_T.

    Eliminating 1/K_T gives the paper's Eqs. 18 and 19.
    """
    relative = estimates / estimates[0]
    try:
        inverse = np.linalg.inv(np.column_stack([lines[:, :2], -relative]))
    except np.linalg.LinAlgError:
        return replace(layer, flags=(Flag.ILL_CONDITIONED,))
    upper, lower, ratio = (inverse @ -lines[:, 2]).tolist()
    amplification = float(np.linalg.norm(inverse[2] * relative))
    faults = {
        Flag.ILL_CONDITIONED: amplification > ILL_CONDITIONED,
        Flag.OUT_OF_RANGE: max(abs(upper), abs(lower)) > FITTED_DECADES,
        Flag.NEGATIVE: ratio <= 0,
    }
    return replace(
        layer,
        k=layer.k_measured / ratio if ratio > 0 else None,
        r_upper=upper,
        r_lower=lower,
        amplification=amplification,
        flags=raised(faults),
    )


def as_tabled(test: Measurement, geometry: Geometry) -> Measurement | None:
    """A test with its k by the usual formula, or None if no table for this rig describes it."""
    well, usual = geometry.well_of(test), geometry.well(test.method, test.top, test.bottom)
    if (
        test.bound
        or test.corrected
        or test.method == "screen"
        or not math.isclose(well.open_radius, usual.open_radius)
    ):
        return None
    ratio = factor_used(test, geometry) / shape_factor(usual, tube_formula=geometry.tube_formula)
    return test if math.isclose(ratio, 1) else replace(test, k=test.estimate * ratio)


def _usable(profile: Profile, geometry: Geometry) -> tuple[Profile, list[str]]:
    """The tests that the method can take, and a warning that names the others."""
    tabled = [as_tabled(test, geometry) for test in profile.tests]
    kept = tuple(test for test in tabled if test)
    if not any(test.method == "piezometer" for test in kept):
        raise refusal(
            "there is no piezometer test with a K, of the table's diameter. Sakata's method needs "
            "one: use {@invert}."
        )
    usable = replace(profile, tests=kept)
    usable.require_apart(say("Sakata's method cannot take that: use {@invert}."))
    others = [test.label for test, one in zip(profile.tests, tabled, strict=True) if one is None]
    template = (
        "{}: left out, for Sakata's method takes no screens, bounds, other diameters or K that is "
        "already corrected. {@invert} uses them."
    )
    return usable, [warning("not-used", template, listed(others))] if others else []


def correct(profile: Profile, table: Table, geometry: Geometry) -> Correction:
    """Correct every interval that has a tube test at both ends.

    The groups are chosen once, from the ratios of neighbouring piezometer estimates.
    """
    usable, left_out = _usable(profile, geometry)
    piezometers, factor = usable.means("piezometer"), table.tube_factor(geometry.tube_formula)
    tubes = {depth: k * factor for (depth, _), k in usable.means("tube").items()}
    ending = {bottom: k for (_, bottom), k in piezometers.items()}
    starting = {top: k for (top, _), k in piezometers.items()}
    layers = []
    for (top, bottom), k in piezometers.items():
        layer = CorrectedLayer(top, bottom, k)
        if top not in tubes or bottom not in tubes:
            layers.append(replace(layer, flags=(Flag.MISSING_TUBE,)))
            continue
        # Without a piezometer below, the tube, which mostly reads the ground under it, stands in.
        below = starting.get(bottom, tubes[bottom] / table.lines("lower_tube")[-1, 2])
        guess = math.log10(ending.get(top, k) / k), math.log10(abs(below) / k)
        groups = [group_of(quantity, *guess) for quantity in GROUPS]
        lines = [table.lines(name)[group] for name, group in zip(GROUPS, groups, strict=True)]
        layer = _solve(layer, np.array(lines), np.array([k, tubes[top], tubes[bottom]]))
        found = guess if layer.r_upper is None else (layer.r_upper, layer.r_lower)
        faults = {
            Flag.GROUP_MISMATCH: groups != [group_of(quantity, *found) for quantity in GROUPS],
            Flag.GROUP_ASSUMED: top not in ending or bottom not in starting,
            Flag.OTHER_LENGTH: not table.fits(top, bottom),
        }
        flags = (*layer.flags, *raised(faults))
        layers.append(replace(layer, flags=flags))

    best = {layer.top: layer.k or layer.k_measured for layer in layers}
    for index, layer in enumerate(layers):
        if layer.k and layer.r_lower is not None and layer.bottom in best:
            error = abs(math.log10(best[layer.bottom] / layer.k) - layer.r_lower)
            layers[index] = replace(layer, error=error)
    warnings = Warnings([*profile.cautions, *left_out, *table.mismatch(usable)])
    warnings += summary({depths(layer.top, layer.bottom): layer.flags for layer in layers})
    if any(layer.k is None or set(layer.flags) & set(DOUBTS) for layer in layers):
        template = "For the flagged layers use {@invert}, which fits all tests at once."
        warnings.add("prefer-invert", template)
    return Correction(profile, geometry, table.name, tuple(layers), warnings=tuple(warnings))
