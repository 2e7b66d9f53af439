"""The standard errors that `fit` would reach: noise^2 (J'J)^-1, with J in log10 parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case, Observation
from slugcorr.core.errors import InputError
from slugcorr.core.messages import Warnings
from slugcorr.fitting.models.base import Model, given_values
from slugcorr.fitting.objective import choose_points
from slugcorr.fitting.series import make_series
from slugcorr.optimize.intervals import unit_covariance
from slugcorr.optimize.problem import Problem

LARGEST_SIGMA = 100.0  # decades; a larger standard error is reported as infinite


def sensitivities(
    case: Case, model: Model, places: Sequence[Observation], times: Floats
) -> list[Floats]:
    """For each place, d head / d log10 of each free parameter, at the readings `fit` would use.

    A straight line is fitted in ln H, where the noise is uneven. Its rows are replaced by ones
    that have the same covariance.
    """
    free, values = model.unknowns(case)[0], given_values(case)
    model.require_values(case, values)
    names = (*free, "h0") if model.straight_line and "h0" not in free else free
    predict = model.predictor(case, [make_series(place, times) for place in places])

    def heads(x: Floats) -> Floats:
        return np.concatenate(predict(values | dict(zip(names, (10.0**x).tolist(), strict=True))))

    x = np.log10([values[name] for name in names])
    curves = heads(x)
    slopes = Problem(heads, x, x + 1, x, step=model.step).jacobian(x, curves)
    blocks = []
    for place, curve, block in zip(
        places, np.split(curves, len(places)), np.split(slopes, len(places)), strict=True
    ):
        series = replace(make_series(place, times), heads=curve)
        try:
            used = choose_points(case, model, series, values.get("h0", 1.0), Warnings())
        except InputError:  # the readings miss the recovery: this option determines nothing
            used = np.zeros(times.size, dtype=bool)
        block, h = block[used], curve[used, None]
        if model.straight_line and used.any():
            estimator = np.linalg.pinv(block / h) / h.T
            block = np.linalg.pinv(estimator)
        blocks.append(block)
    return blocks


def standard_errors(
    blocks: Sequence[Floats], free: Sequence[str], noise: float
) -> dict[str, float]:
    """In log10, of each free parameter, from the rows of all wells together."""
    sigmas = noise * np.sqrt(np.diag(unit_covariance(np.vstack(blocks))))
    return dict(zip(free, np.where(sigmas < LARGEST_SIGMA, sigmas, np.inf).tolist(), strict=False))


def merit_of(sigmas: Mapping[str, float], parameter: str | None) -> float:
    """What options are ranked by. Less is better."""
    if parameter is not None and parameter not in sigmas:
        raise InputError(
            f"parameter = '{parameter}' is not free. Choose from: {', '.join(sigmas)}."
        )
    chosen = list(sigmas.values()) if parameter is None else [sigmas[parameter]]
    return float(np.minimum(chosen, LARGEST_SIGMA).mean())
