"""The straight-line methods: H/H0 = exp(-F K t / (pi rc^2)), each with its shape factor F."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from slugcorr.analytic.recovery import CONVENTIONAL_WINDOW, decay_rate
from slugcorr.analytic.shape_factors import BOUWER_RICE_RANGE, bouwer_rice_factor, shape_factor
from slugcorr.core.case import Case
from slugcorr.core.errors import InputError
from slugcorr.core.formation import Formation, Layer
from slugcorr.core.well import SAME_DEPTH
from slugcorr.fitting.models import assumptions
from slugcorr.fitting.models.base import (
    Model,
    Predictor,
    Proposal,
    Values,
    open_length,
    select_heads,
)
from slugcorr.fitting.series import Series

if TYPE_CHECKING:
    from slugcorr.fitting.objective import Attempt

BOUWER_RICE_WINDOW = (0.20, 0.30)  # H/H0; Butler's (1998) advice

#: A line that meets t = 0 outside this range of H/H0 is drawn through a strongly curved record.
STRAIGHT = (0.6, 1.3)

#: A curve through a draining filter pack misses by more than this fraction of H0 (rms), or needs
#: more than this specific storage (1/m) to explain the quick first fall.
PACK_MISFIT, PACK_STORAGE = 0.015, 2e-3

NO_STORAGE = 1e-9  # 1/m
_STEADY = "The ground is uniform, stores no water, and has no skin; the water has no inertia."


def _hvorslev(case: Case, anisotropy: float) -> float:
    return shape_factor(case.wetted, anisotropy, "hvorslev")


def _schmidt(case: Case, anisotropy: float) -> float:
    if case.well.kind != "tube":
        raise InputError(f"Schmidt's formula is for a tube. For a {case.well.kind} use hvorslev.")
    return shape_factor(case.wetted, anisotropy, "schmidt")


def _bouwer_rice(case: Case, anisotropy: float) -> float:
    assumptions.require_length(case)
    return bouwer_rice_factor(case.wetted, case.formation.top, case.formation.bottom, anisotropy)


def _check_hvorslev(case: Case, values: Values) -> list[str]:
    return assumptions.far_from_boundaries(case, values["anisotropy"])


def _check_schmidt(case: Case, values: Values) -> list[str]:
    from slugcorr.solver.problem import solved_shape_factor

    ground, anisotropy = case.formation, case.tested_layers[0].anisotropy
    layer = Layer(ground.top, ground.bottom, 1e-5, NO_STORAGE, anisotropy)
    top = "closed" if case.water_table is None else "fixed_head"
    true = solved_shape_factor(Case(case.well, Formation((layer,), top, ground.radius)))
    return [
        "Schmidt's formula takes the opening for a sphere. For this tube, in uniform ground, it "
        f"reads about {true / _schmidt(case, 1.0):.2g} of the true K, and the hvorslev model "
        f"{true / _hvorslev(case, anisotropy):.2f} of it."
    ]


def _drains(attempt: "Attempt") -> Proposal | None:
    """Across the water table, a line through the later readings passes over the pack's draining."""
    case = attempt.case
    if case.well.top > case.formation.top - SAME_DEPTH or len(attempt.trial.series) > 1:
        return None
    if attempt.relative_rms < PACK_MISFIT and attempt.values.get("ss", 0) < PACK_STORAGE:
        return None
    reason = (
        "The screen crosses the water table, and the record bends as it does when a filter pack "
        "drains, so Bouwer and Rice's line is drawn through its later part."
    )
    return (
        None
        if attempt.trial.swings
        else Proposal(replace(case, fit=replace(case.fit, free=None)), reason, True)
    )


def _decays(case: Case, swings: bool) -> bool:
    """A line needs a level that neither swings nor, as in a pulse test, is ruled by storage."""
    return not swings and case.well.shut_in_volume is None


def _check_bouwer_rice(case: Case, values: Values) -> list[str]:
    warnings = []
    if case.formation.top_boundary == "closed":
        warnings.append(
            "Bouwer and Rice assume a water table, and the case has a closed top. "
            f"The water table is taken to be at {case.formation.top:g} m."
        )
    aspect = case.wetted.length / (case.well.open_radius * values["anisotropy"] ** 0.5)
    if not BOUWER_RICE_RANGE[0] <= aspect <= BOUWER_RICE_RANGE[1]:
        warnings.append(
            f"Le/rw = {aspect:.3g} is beyond Bouwer and Rice's curves: their ends are used."
        )
    return warnings


def _line(
    name: str,
    citation: str,
    factor: Callable[[Case, float], float],
    window: tuple[float, float],
    own_check: Callable[[Case, Values], list[str]],
    anisotropic: bool = True,
    ground: str = "unbounded",
    **more: Any,
) -> Model:
    def rate_per_k(case: Case, values: Values) -> float:
        return factor(case, values["anisotropy"] if anisotropic else 1.0) / case.well.storage

    def unit_response(case: Case, series: Sequence[Series]) -> Predictor:
        return lambda v: [np.exp(-rate_per_k(case, v) * v["k"] * one.times) for one in series]

    def guess(case: Case, series: Sequence[Series], values: Values) -> list[Values]:
        times, heads = series[0].times, series[0].heads
        rate = decay_rate(times, heads, series[0].counts)
        intercept = np.exp(min(np.log(heads).mean() + rate * times.mean(), 50.0))
        return [{"k": rate / rate_per_k(case, values), "h0": float(intercept)}]

    def check(case: Case, series: Sequence[Series], values: Values) -> list[str]:
        warnings = own_check(case, values) + assumptions.uniform(case) + assumptions.no_skin(case)
        if not STRAIGHT[0] < values.get("intercept", 1.0) < STRAIGHT[1]:
            warnings.append(
                f"The line meets t = 0 at H/H0 = {values['intercept']:.2g}: ln H is far from "
                "straight, so K depends on the window. Storage, a draining filter pack or a "
                "wrong static level does this; for storage use cooper or numerical."
            )
        return warnings

    return Model(
        name,
        citation,
        tests=("slug",),
        parameters=("k", "anisotropy", "h0") if anisotropic else ("k", "h0"),
        free=("k",),
        unit_response=unit_response,
        guess=guess,
        check=check,
        select=select_heads(window),
        derived=lambda case, values: {"time_lag": 1 / (rate_per_k(case, values) * values["k"])},
        thickness=open_length,
        observation_wells=False,
        straight_line=True,
        whole_curve=False,
        ground=ground,
        **more,
    )


HVORSLEV = _line(
    "hvorslev",
    "Hvorslev (1951), case 8, or case 4 for a tube",
    _hvorslev,
    CONVENTIONAL_WINDOW,
    _check_hvorslev,
    title="Hvorslev's straight line",
    equation="ln(H/H₀) = −F K t / (π rc²), with F = 2π L / asinh(L / (D √(Kz/Kr))), "
    "or 2.75 D √(Kz/Kr) for a tube",
    assumptions=(_STEADY, "The ground goes on above and below the opening."),
    reference="Hvorslev, M.J. (1951). Time lag and soil permeability in ground-water "
    "observations. US Army Corps of Engineers, Waterways Experiment Station, Bulletin 36.",
    applies=_decays,
    neglects="It neglects storage, and the top and base of the aquifer.",
)
SCHMIDT = _line(
    "schmidt",
    "Schmidt (1967), as Eq. 12 of Sakata et al. (2015)",
    _schmidt,
    CONVENTIONAL_WINDOW,
    _check_schmidt,
    anisotropic=False,
    title="Schmidt's straight line for a tube",
    equation="ln(H/H₀) = −2π D K t / (π rc²)",
    assumptions=(_STEADY, "The opening acts as a sphere, in isotropic ground without bounds."),
    reference="Schmidt (1967), as given in Eq. 12 of Sakata, Imai, Ikeda and Nishigaki (2015).",
    applies=lambda case, swings: _decays(case, swings) and case.well.kind == "tube",
    neglects="It takes the opening for a sphere, and neglects storage, anisotropy and boundaries.",
)
BOUWER_RICE = _line(
    "bouwer-rice",
    "Bouwer and Rice (1976); Bouwer (1989)",
    _bouwer_rice,
    BOUWER_RICE_WINDOW,
    _check_bouwer_rice,
    ground="given",
    title="Bouwer and Rice's straight line",
    equation="K = rc² ln(Re/rw) ln(H₀/H) / (2 L t)",
    assumptions=(
        _STEADY,
        "The water table stays where it is.",
        "The effective radius Re follows Bouwer and Rice's empirical curves.",
    ),
    reference="Bouwer, H. and Rice, R.C. (1976). A slug test for determining hydraulic "
    "conductivity of unconfined aquifers with completely or partially penetrating wells. Water "
    "Resources Research 12(3), 423-428.",
    challenge=_drains,
    applies=lambda case, swings: (
        _decays(case, swings) and case.water_table is not None and case.well.kind != "tube"
    ),
    neglects="It neglects storage, and its shape factor is empirical.",
)
