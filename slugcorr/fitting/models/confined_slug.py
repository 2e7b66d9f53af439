"""Slug tests with storage in a confined aquifer. The aquifer is as thick as the screen is long."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from slugcorr.analytic.cooper import cooper, cooper_slopes
from slugcorr.analytic.laplace import contour
from slugcorr.analytic.moench_hsieh import Zone, moench_hsieh
from slugcorr.analytic.quasi_steady import quasi_steady
from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case
from slugcorr.core.parameters import PARAMETERS
from slugcorr.fitting.models import assumptions
from slugcorr.fitting.models.base import (
    Model,
    Predictor,
    Proposal,
    Values,
    freeing,
    open_length,
    open_skin,
    select_heads,
)
from slugcorr.fitting.models.guesses import best_of, skin_starts, slug_k
from slugcorr.fitting.models.prediction import Slopes
from slugcorr.fitting.series import Series

if TYPE_CHECKING:
    from slugcorr.fitting.objective import Attempt
    from slugcorr.fitting.trials import Trial

QUASI_STEADY_WINDOW = (0.33, 1.5)  # H/H0; below it the approximation fails
TYPICAL_ALPHA = 1e-3
RADIAL_SHARE = 0.5  # of the misfit in thick ground; with less left, the record shows radial flow

_RADIAL = "The screen spans a uniform, confined aquifer without bounds, so the flow is radial."
_SUDDEN = "The slug is sudden, and the water has no inertia."


def _alpha_per_ss(case: Case) -> float:
    """alpha = rw^2 Ss b / rc^2."""
    return np.pi * case.well.open_radius**2 * assumptions.require_length(case) / case.well.storage


def _alpha(case: Case, values: Values) -> Values:
    return {"alpha": _alpha_per_ss(case) * values["ss"]}


def _cooper(case: Case, series: Sequence[Series]) -> Predictor:
    b, well = assumptions.require_length(case), (case.well.open_radius, case.well.storage)
    paths = [(contour(one.times), one.place.distance) for one in series]
    return lambda v: [cooper(path, v["k"] * b, v["ss"] * b, *well, r) for path, r in paths]


def _cooper_slopes(case: Case, times: Floats) -> Slopes:
    b, well = assumptions.require_length(case), (case.well.open_radius, case.well.storage)
    path = contour(times)
    return lambda v: cooper_slopes(path, v["k"] * b, v["ss"] * b, *well)


def _moench_hsieh(case: Case, series: Sequence[Series]) -> Predictor:
    well = assumptions.require_length(case), case.well.open_radius, case.well.storage
    paths = [(contour(one.times), one.place.distance) for one in series]

    def predict(v: Values) -> list[np.ndarray]:
        zones = Zone(v["k"], v["ss"]), Zone(v["skin_k"], v["skin_ss"])
        return [moench_hsieh(path, *zones, v["skin_thickness"], *well, r) for path, r in paths]

    return predict


def _quasi_steady(case: Case, series: Sequence[Series]) -> Predictor:
    alpha, beta = _alpha_per_ss(case), np.pi * case.wetted.length / case.well.storage
    return lambda v: [quasi_steady(beta * v["k"] * one.times, alpha * v["ss"]) for one in series]


def _guess(case: Case, series: Sequence[Series], values: Values) -> list[Values]:
    k, ss = slug_k(case, series, values["h0"]), TYPICAL_ALPHA / _alpha_per_ss(case)
    if any(one.place.distance is None for one in series):
        return [{"k": k, "ss": ss}]
    unit, steps = _cooper(case, series), 10.0 ** np.arange(-4, 3, 0.5)
    candidates = ({"k": k * a, "ss": ss * b} for a, b in product(steps[4:], steps))
    return best_of(candidates, lambda v: [values["h0"] * h for h in unit(v)], series, 3)


def _guess_skin(case: Case, series: Sequence[Series], values: Values) -> list[Values]:
    plain = _guess(case, series, values)[0]
    return skin_starts(plain["k"], plain["ss"])


def _check(case: Case, series: Sequence[Series], values: Values) -> list[str]:
    return assumptions.radial_confined(case) + assumptions.no_skin(case)


def _check_quasi_steady(case: Case, series: Sequence[Series], values: Values) -> list[str]:
    return [
        *_check(case, series, values),
        "The quasi-steady method is an approximation: on exact data its K is 8 to 23 % low and "
        "its Ss several times too high, which the intervals do not show. Prefer cooper.",
    ]


def _radial(case: Case) -> bool:
    inertia = case.fit.effective_length is not None
    return case.well.kind != "tube" and not inertia and not assumptions.radial_confined(case)


def _cooper_holds(case: Case, trial: "Trial") -> Proposal | None:
    if not _radial(case) or case.skin is not None:
        return None
    return Proposal(
        case, "The screen spans a confined aquifer, so the flow is radial, with storage."
    )


def _looks_radial(attempt: "Attempt") -> Proposal | None:
    """The record may show that an aquifer of unknown depths ends with the screen."""
    case, plausible = attempt.case, PARAMETERS["ss"].plausible
    thin = replace(case, formation=case.formation.around(case.well, unbounded=False))
    if not case.formation.unknown or not _cooper_holds(thin, attempt.trial) or not plausible:
        return None
    reason = (
        "The aquifer's depths are not all given, and the record fits radial flow in a confined "
        "aquifer that ends with the screen much better than it fits thick ground."
    )
    return Proposal(
        thin, reason, False, RADIAL_SHARE, lambda v: plausible[0] < v["ss"] < plausible[1]
    )


def _skin_holds(case: Case, trial: "Trial") -> Proposal | None:
    if not _radial(case) or case.skin is None:
        return None
    reason = (
        "The screen spans a confined aquifer and has a skin, so the flow is radial in two zones."
    )
    return Proposal(freeing(case, ("k", "ss", *open_skin(case))), reason)


COOPER = Model(
    "cooper",
    "Cooper, Bredehoeft and Papadopulos (1967)",
    title="Radial flow with storage (Cooper, Bredehoeft and Papadopulos)",
    equation="H/H₀ = F(α, β), with α = rw² Ss b / rc² and β = K b t / rc²",
    assumptions=(_RADIAL, "The well has no skin.", _SUDDEN),
    reference="Cooper, H.H., Bredehoeft, J.D. and Papadopulos, I.S. (1967). Response of a "
    "finite-diameter well to an instantaneous charge of water. Water Resources Research 3(1), "
    "263-269.",
    holds=_cooper_holds,
    challenge=_looks_radial,
    applies=lambda case, swings: (
        not swings and case.water_table is None and case.well.kind != "tube"
    ),
    neglects="It neglects flow from above and below the screen, and inertia.",
    tests=("slug",),
    parameters=("k", "ss", "h0"),
    free=("k", "ss"),
    unit_response=_cooper,
    unit_slopes=_cooper_slopes,
    guess=_guess,
    check=_check,
    thickness=open_length,
    ground="screen",
    derived=_alpha,
)
MOENCH_HSIEH = Model(
    "moench-hsieh",
    "Moench and Hsieh (1985), as used by Yeh and Chen (2007)",
    title="Radial flow through a skin (Moench and Hsieh)",
    equation="Ss ∂h/∂t = (K/r) ∂/∂r (r ∂h/∂r), with Ks and Sss within the skin",
    assumptions=(_RADIAL, "The skin is a uniform ring around the screen.", _SUDDEN),
    reference="Moench, A.F. and Hsieh, P.A. (1985). Analysis of slug test data in a well with "
    "finite thickness skin. Memoirs of the International Association of Hydrogeologists 17, 17-29.",
    holds=_skin_holds,
    tests=("slug",),
    parameters=("k", "ss", "skin_k", "skin_ss", "skin_thickness", "h0"),
    free=("k", "ss", "skin_k", "skin_ss", "skin_thickness"),
    unit_response=_moench_hsieh,
    guess=_guess_skin,
    check=lambda case, series, values: assumptions.radial_confined(case),
    thickness=open_length,
    ground="screen",
    bounds={"ss": (1e-8, 1e-2)},
)
QUASI_STEADY = Model(
    "quasi-steady",
    "Koussis and Akylas (2012)",
    title="Quasi-steady radial flow (Koussis and Akylas)",
    equation="H/H₀ = 1 / (α F + 1), with F = (y² − 2 ln y − 1) / (2 ln y) and y = R(t) / rw",
    assumptions=(_RADIAL, "The head falls as ln r out to a moving front at R.", _SUDDEN),
    reference="Koussis, A.D. and Akylas, E. (2012). Slug test analysis for confined aquifers in "
    "the over-damped case: quasi-steady flow model. Ground Water 50(4), 608-613.",
    whole_curve=False,
    tests=("slug",),
    parameters=("k", "ss", "h0"),
    free=("k", "ss"),
    unit_response=_quasi_steady,
    guess=_guess,
    check=_check_quasi_steady,
    select=select_heads(QUASI_STEADY_WINDOW),
    thickness=open_length,
    ground="screen",
    derived=_alpha,
    observation_wells=False,
    accuracy=1e-3,
)
