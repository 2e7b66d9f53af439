"""The static level: where the record itself points, and what K becomes there.

The record is fitted again with the static level free. That gives an offset d with a standard error
s. The level that was taken has an error t of its own, which is at least what d shows beyond s. The
two are weighed by w = t^2 / (t^2 + s^2): K's interval takes in the share w of the move in ln K, and
what is left of the level's uncertainty, s sqrt(w).
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slugcorr.analytic.bent_decay import bent_decay
from slugcorr.analytic.laplace import contour
from slugcorr.fitting.checks.base import NOTABLE, Check, Evidence, judge
from slugcorr.fitting.models.guesses import time_lag_of
from slugcorr.fitting.objective import Attempt, attempt
from slugcorr.fitting.results import Estimate
from slugcorr.model.arrays import Floats
from slugcorr.model.case import Slug
from slugcorr.model.errors import ConvergenceError, InputError
from slugcorr.optimize.intervals import unit_covariance
from slugcorr.optimize.least_squares import scout
from slugcorr.optimize.noise import allowance
from slugcorr.optimize.problem import Problem

REACH = 0.6  # of H0: how far from the level that was taken the static is sought
Z95 = 1.96  # standard errors to each side of a 95 % interval
SURE = 2.5  # standard errors; noise alone gives such an offset in about one record of a hundred
GROSS = 0.05  # of H0; so large an offset is reported even if K hardly moves
FINEST = 2e-4  # of H0; the numerics cannot place the level more closely
WIDEST = math.log(10)  # in ln K; the linear estimate of an error means nothing beyond this
FEWEST_READINGS = 9  # for the five unknowns of the bent decay

#: log10 of the bent decay's storage and leakage: their bounds, and a straight and a bent start.
BEND_BOUNDS, BEND_STARTS = ((-9.0, -8.0), (1.5, 0.0)), ((-5.0, -2.0), (-2.0, -4.0))
_TITLE = "Static level"


class Refit(NamedTuple):
    """The static's `offset` and its standard `error` (m), `k` there, and d ln K / d offset."""

    offset: float
    error: float
    k: float
    slope: float


def _last_unknown(problem: Problem, x: Floats, sizes: list[int]) -> tuple[float, Floats]:
    """The standard error of the last unknown, and how far each unknown moves with it."""
    residuals = problem.residuals(x)
    jacobian = problem.jacobian(x, residuals)
    covariance = unit_covariance(jacobian)[-1]
    error = allowance(jacobian, residuals, sizes)[0][-1] * math.sqrt(covariance[-1]) / Z95
    return float(error), covariance / covariance[-1]


def _by_own_curve(best: Attempt) -> Refit:
    free = attempt(best.case, best.model, best.trial, best.values, REACH)
    objective, scale = free.objective, REACH * best.trial.h0
    error, moves = _last_unknown(objective.problem, free.x, objective.sizes)
    slope = math.log(10) * moves[objective.names.index("k")] / scale
    return Refit(free.values["static_offset"], error * scale, free.values["k"], slope)


def _resting_level(best: Attempt) -> tuple[float, float]:
    """The offset and its standard error (m), from a bent decay through the whole record."""
    trial, (first, last) = best.trial, best.case.fit.time_window or (0.0, math.inf)
    assert trial.tested is not None
    series = trial.tested.take((trial.tested.times >= first) & (trial.tested.times <= last))
    if series.times.size < FEWEST_READINGS:
        raise InputError("too few readings.")
    path, weights = contour(series.times + trial.delay), np.sqrt(series.counts)
    ratio, lag = series.heads / trial.h0, math.log10(time_lag_of([series], trial.h0))

    def residuals(x: Floats) -> Floats:
        return weights * (10 ** x[3] * bent_decay(path, *10 ** x[:3]) + x[4] - ratio)

    lower = np.array([lag - 2, *BEND_BOUNDS[0], -1, -REACH])
    upper = np.array([lag + 2, *BEND_BOUNDS[1], 2, REACH])
    starts = np.array([[lag, *bend, 0, 0] for bend in BEND_STARTS])
    problem = Problem(residuals, lower, upper, starts)
    x = scout(problem)[0].x
    return float(x[-1]) * trial.h0, _last_unknown(problem, x, [ratio.size])[0] * trial.h0


def _by_bent_decay(best: Attempt) -> Refit:
    """For a method that fits only a part of the record, and is drawn again at each level."""
    offset, error = _resting_level(best)

    def k_at(level: float) -> float:
        return attempt(best.case, best.model, best.trial.about(level), best.values).values["k"]

    step = min(max(error, 0.01 * best.trial.h0), 0.1 * best.trial.h0)
    k = k_at(offset)
    return Refit(offset, error, k, math.log(k / k_at(offset - step)) / step)


def _range_of_k(k: Estimate, refit: Refit, moved: float, own_error: float) -> tuple[float, float]:
    variance = max(own_error**2, moved**2 - refit.error**2)
    weight = 1 - refit.error**2 / (variance + refit.error**2)
    centre = k.value * (refit.k / k.value) ** weight
    extra = min(Z95 * abs(refit.slope) * refit.error * math.sqrt(weight), WIDEST)
    down, up = (math.hypot(math.log(end / k.value), extra) for end in (k.low, k.high))
    return centre * math.exp(-down), centre * math.exp(up)


def static_level(evidence: Evidence) -> Check | None:
    """The change in K when the static level is free, if the record is sure of another level."""
    best, k, trial = evidence.best, evidence.parameters.get("k"), evidence.best.trial
    if k is None or trial.tested is None or trial.tested.place.hold_out:
        return None
    if not isinstance(best.case.test, Slug) or (
        trial.swings and not best.model.has_inertia(best.case)
    ):
        return None
    try:
        refit = _by_own_curve(best) if best.model.whole_curve else _by_bent_decay(best)
    except (InputError, ConvergenceError):
        finding = "The record is too short to be fitted with the static level free."
        return judge("static", _TITLE, None, NOTABLE, finding)
    refit = refit._replace(error=max(refit.error, FINEST * trial.h0))
    moved = refit.offset - best.values.get("static_offset", 0.0)
    change, sure = abs(refit.k / k.value - 1), abs(moved) > SURE * refit.error
    where = f"{trial.level_in_words(refit.offset)} ± {Z95 * refit.error:.2g} m"
    taken = trial.level_in_words(0.0)
    if sure:
        statistic = max(change, NOTABLE * abs(refit.offset) / (GROSS * trial.h0))
        finding = (
            f"With the static level free, the record points to {where}, and not to the {taken} m "
            f"that was taken. K then becomes {refit.k:.2e} m/s ({refit.k / k.value - 1:+.0%})."
        )
    else:
        statistic = 0.0
        finding = f"The record points to a static level of {where}, and {taken} m was taken."
    advice = "Check the static level, and any drift. If the record is right, give it as --static."
    own_error = 0.0 if "static_offset" in best.values else trial.static_error
    low, high = _range_of_k(k, refit, moved, own_error)
    check = judge("static", _TITLE, statistic, NOTABLE, finding, advice)
    return replace(check, k=refit.k, k_low=low, k_high=high)
