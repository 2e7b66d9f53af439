"""Pumping from a leaky aquifer: the layers that the well is open to, under an aquitard."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from slugcorr.analytic.hantush import hantush
from slugcorr.analytic.laplace import contour
from slugcorr.core.case import Case
from slugcorr.fitting.models import confined_pumping as confined
from slugcorr.fitting.models.base import (
    Model,
    Predictor,
    Proposal,
    Values,
    aquifer_thickness,
    freeing,
)
from slugcorr.fitting.series import Series

if TYPE_CHECKING:
    from slugcorr.fitting.objective import Attempt
    from slugcorr.fitting.trials import Trial

#: Drawdown levels off at about the time c S. Starts put that at these shares of the record.
LEVELS_OFF = (1.0, 0.03)


def _unit_response(case: Case, series: Sequence[Series]) -> Predictor:
    b = aquifer_thickness(case, {})
    wells = [(contour(one.times), confined.distance_of(case, one)) for one in series]
    return lambda v: [
        hantush(path, v["k"] * b, v["ss"] * b, v["resistance"], r) for path, r in wells
    ]


def _guess(case: Case, series: Sequence[Series], values: Values) -> list[Values]:
    (tight,) = confined.theis_guess(case, series, values)
    storativity = np.clip(tight["ss"] * aquifer_thickness(case, values), 1e-5, 0.1)
    last = max(one.times[-1] for one in series)
    ss = float(storativity / aquifer_thickness(case, values))
    return [
        {"k": tight["k"] * share**0.3, "ss": ss, "resistance": float(share * last / storativity)}
        for share in LEVELS_OFF
    ]


def _derived(case: Case, values: Values) -> Values:
    transmissivity = values["k"] * aquifer_thickness(case, values)
    return {"leakage_factor": math.sqrt(transmissivity * values["resistance"])}


def _holds(case: Case, trial: "Trial") -> Proposal | None:
    if case.fit.resistance is None and "resistance" not in (case.fit.free or ()):
        return None
    return Proposal(case, "The aquitard's resistance is given or sought, so the aquifer is leaky.")


def _leaks(attempt: "Attempt") -> Proposal | None:
    case = attempt.case
    if case.water_table is not None or case.formation.radius or "resistance" in attempt.values:
        return None
    reason = "The drawdown levels off below the curve of a confined aquifer, as leakage makes it."
    return Proposal(freeing(case, HANTUSH.free, "resistance"), reason)


HANTUSH = Model(
    "hantush",
    "Hantush and Jacob (1955)",
    title="Leaky aquifer (Hantush and Jacob)",
    equation="s = Q W(u, r/B) / (4π T), with u = r² S / (4 T t) and B = √(T c)",
    assumptions=(
        *confined.RADIAL,
        "Water leaks vertically through an aquitard that stores none, from a fixed head.",
    ),
    reference="Hantush, M.S. and Jacob, C.E. (1955). Non-steady radial flow in an infinite leaky "
    "aquifer. Transactions of the American Geophysical Union 36(1), 95-100.",
    tests=("pumping",),
    parameters=("k", "ss", "resistance"),
    free=("k", "ss", "resistance"),
    unit_response=_unit_response,
    guess=_guess,
    check=confined.check_radial,
    derived=_derived,
    holds=_holds,
    challenge=_leaks,
    ground="screen",
)
