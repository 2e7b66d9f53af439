"""The finite-volume solver as a model: any well, any layers, with or without a skin.

k, ss and anisotropy are those of the layers that the well is open to. Several such layers keep
the ratios that the case gives them. A layer that leaves k or ss out takes the same value; the
others keep their own.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from slugcorr.analytic.oscillatory import damping
from slugcorr.core.case import Case, Pumping
from slugcorr.core.formation import PHYSICAL, Layer, Skin
from slugcorr.fitting.models.base import (
    SKIN,
    Model,
    Predictor,
    Proposal,
    Values,
    aquifer_thickness,
    freeing,
    given_values,
    open_skin,
)
from slugcorr.fitting.models.guesses import (
    STARTING_SS,
    ground_starts,
    skin_starts,
    theis_match,
    time_lag_of,
)
from slugcorr.fitting.series import Series

if TYPE_CHECKING:
    from slugcorr.fitting.objective import Attempt
    from slugcorr.fitting.trials import Trial

#: With more damping than this, inertia moves no reading by as much as 0.1 % of H0.
NO_INERTIA = 30.0

#: With less, inertia changes the rate of recovery by over 3 %, whether or not the record shows it.
SOME_INERTIA = 6.0

#: A fitted column longer than this many times the longest that the well can hold is not inertia.
LONGEST_COLUMN = 3.0


def with_values(case: Case, values: Values) -> Case:
    """The case with these parameters written into its layers and skin."""
    given, tested = given_values(case), case.tested_layers

    def value_in(layer: Layer, name: str) -> float:
        own = getattr(layer, name)
        if own is None or (layer in tested and name not in given):
            return values[name]
        scaled = own * values[name] / given[name] if layer in tested else own
        low, high, _ = PHYSICAL[name]
        return float(min(max(scaled, low), high))

    layers = [
        replace(layer, **{name: value_in(layer, name) for name in ("k", "ss", "anisotropy")})
        for layer in case.formation.layers
    ]
    layers[0] = replace(layers[0], sy=values.get("sy"))
    skin = None
    if "skin_k" in values:
        skin = Skin(values["skin_thickness"], values["skin_k"], values["skin_ss"])
    return replace(
        case,
        formation=replace(case.formation, layers=tuple(layers)),
        skin=skin,
        fit=replace(case.fit, effective_length=values.get("effective_length")),
    )


def _unit_response(case: Case, series: Sequence[Series]) -> Predictor:
    from slugcorr.solver.reduced import responder

    respond = responder([one.place for one in series], [one.times for one in series])
    bare = replace(case, observations=())
    return lambda values: respond(with_values(bare, values))


def _guess(case: Case, series: Sequence[Series], values: Values) -> list[Values]:
    used = NUMERICAL.used(case)
    if isinstance(case.test, Pumping):
        k, ss = np.divide(theis_match(case, series), aquifer_thickness(case, values)).tolist()
        ss = min(ss, STARTING_SS) if "sy" in used else ss
        starts = skin_starts(k, ss)[::3] if "skin_k" in used else [{"k": k, "ss": ss}]
    else:
        starts = ground_starts(case, series, values, used)
    return [{"sy": 0.1, **start} for start in starts]


def _features(case: Case) -> str:
    """What the case has that the closed forms lack."""
    ground, well = case.formation, case.wetted
    features = {
        "the tube's opening": well.kind == "tube",
        "flow from beyond the screen's ends": 0 < well.length < ground.bottom - ground.top,
        "the water table": case.water_table is not None,
        "the layers": len(ground.layers) > 1,
        "the skin": case.skin is not None,
        "the outer boundary": ground.radius is not None,
        "the water in the casing": isinstance(case.test, Pumping) and well.storage > 0,
        "the inertia of the water": NUMERICAL.has_inertia(case),
    }
    *first, last = [name for name, present in features.items() if present] or ["the well"]
    return ", ".join(first) + " and " * bool(first) + last


def _holds(case: Case, trial: "Trial") -> Proposal | None:
    ground, free = case.formation, (*NUMERICAL.free, *open_skin(case))
    if ground.top_boundary == "water_table" and ground.layers[0].sy is None:
        if isinstance(case.test, Pumping):
            case = freeing(case, (*free, "anisotropy"), "sy")
        else:  # a slug is too little water to move the water table
            case = replace(case, formation=replace(ground, top_boundary="fixed_head"))
    reason = f"The numerical model is taken because it allows for {_features(case)}, with storage."
    return Proposal(freeing(case, free), reason)


def _inertia(attempt: "Attempt") -> Proposal | None:
    """A swing or a very quick recovery calls for inertia. Otherwise it must improve the fit."""
    case, trial = attempt.case, attempt.trial
    if (
        isinstance(case.test, Pumping)
        or case.well.shut_in_volume
        or attempt.model.has_inertia(case)
    ):
        return None
    longest, lag = max(case.longest_column, 1.0), time_lag_of(trial.series, trial.h0)
    damped = damping(lag, longest)
    if not trial.swings and damped > NO_INERTIA:
        return None
    usual = _holds(case, trial)
    assert usual is not None
    case = freeing(usual.case, (), "effective_length")
    quick = damped < SOME_INERTIA
    sign = "recovers within seconds" if quick else "is slow to start moving"
    sign = "swings through static" if trial.swings else sign
    reason = (
        f"The level {sign}, so the numerical model is taken, which allows for {_features(case)}."
    )

    def credible(values: Values) -> bool:
        """A column too short to have any inertia has only absorbed the last of the splash."""
        column = values["effective_length"]
        return column < LONGEST_COLUMN * longest and damping(lag, column) < NO_INERTIA

    return Proposal(case, reason, trial.swings or quick, credible=credible)


def _check(case: Case, series: Sequence[Series], values: Values) -> list[str]:
    from slugcorr.solver.simulate import corner_cautions

    warnings = corner_cautions(with_values(case, values))
    if len(case.formation.layers) > len(case.tested_layers):
        tested = case.tested_layers
        warnings.append(
            f"The estimates are for the ground from {tested[0].top:g} to {tested[-1].bottom:g} m. "
            "The values given for the other layers are taken as exact."
        )
    return warnings


NUMERICAL = Model(
    "numerical",
    "axisymmetric finite volumes, assembled by FiPy (Guyer, Wheeler and Warren, 2009)",
    title="Numerical model of the well and the ground",
    equation="Ss ∂h/∂t = (1/r) ∂/∂r (r Kr ∂h/∂r) + ∂/∂z (Kz ∂h/∂z), with π rc² dH/dt equal to "
    "the inflow; with inertia, (Le/g) H″ + H = h at the screen",
    assumptions=(
        "The layers are flat and uniform, and the flow is the same all round the well.",
        "The flow obeys Darcy's law, and the ground stays saturated.",
        "The head is the same all along the opening, and the hole is sealed above it.",
    ),
    reference="FiPy assembles the finite-volume operator, and slugcorr solves it by its own "
    "method. Guyer, J.E., Wheeler, D. and Warren, J.A. (2009). FiPy: partial differential "
    "equations with Python. Computing in Science and Engineering 11(3), 6-15.",
    tests=("slug", "pumping"),
    parameters=("k", "ss", "anisotropy", "sy", *SKIN, "effective_length", "h0"),
    free=("k", "ss"),
    unit_response=_unit_response,
    guess=_guess,
    check=_check,
    holds=_holds,
    challenge=_inertia,
    bounds={"ss": (1e-9, 1e-1)},
    optional_physics=True,
    accuracy=5e-3,
    step=1e-3,
)
