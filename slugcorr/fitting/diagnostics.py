"""What a fit can and cannot claim: its parameters with their intervals and flags."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.flags import Flag, raised, summary
from slugcorr.fitting.models.base import Model
from slugcorr.fitting.objective import Objective
from slugcorr.fitting.results import Estimate
from slugcorr.optimize.intervals import Intervals

UNDETERMINED = 10.0  # high over low
ON_BOUND = 1e-3  # decades
TRADE_OFF, TRADE_OFF_WIDTH = 0.95, 1.5  # |correlation|, and the high over low at which it matters


def estimates(
    objective: Objective, x: Floats, spread: Intervals, model: Model
) -> dict[str, Estimate]:
    """The free parameters with their flags."""
    problem, margin = objective.problem, math.log10(1 + model.accuracy)
    bias = np.log10([1 + model.bias.get(name, 0.0) for name in objective.names])
    low = np.minimum(spread.low, x - margin) - bias
    high = np.maximum(spread.high, x + margin) + bias
    values, lows, highs = (objective.values(point) for point in (x, low, high))
    found = {}
    for i, name in enumerate(objective.free):
        width = highs[name] / lows[name]
        on_bound = min(x[i] - problem.lower[i], problem.upper[i] - x[i]) < ON_BOUND
        cut_short = min(low[i] - problem.lower[i], problem.upper[i] - high[i]) < ON_BOUND
        partners = [
            other
            for j, other in enumerate(objective.free)
            if j != i and abs(spread.correlation[i, j]) > TRADE_OFF and width > TRADE_OFF_WIDTH
        ]
        faults = {
            Flag.UNDETERMINED: width > UNDETERMINED,
            Flag.AT_BOUND: on_bound,
            Flag.BOUND_LIMITED: cut_short and not on_bound,
            Flag.TRADE_OFF: bool(partners),
        }
        found[name] = Estimate(values[name], lows[name], highs[name], raised(faults))
    return found


def explain_flags(
    found: Mapping[str, Estimate], incidental: Collection[str]
) -> tuple[list[str], list[str]]:
    """The flags in words: warnings, and notes for `incidental` parameters beside a sound K."""
    sound = "k" in found and not found["k"].flags
    minor = {name for name in found if sound and name in incidental}
    warnings, notes = (
        summary({name: one.flags for name, one in found.items() if (name in minor) == wanted})
        for wanted in (False, True)
    )
    return warnings, notes
