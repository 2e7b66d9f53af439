"""A model's curves beside the records: those of the best fit, and those of other values."""

import math
from collections.abc import Mapping

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import require_choice, require_positive
from slugcorr.core.parameters import ALL_PARAMETERS
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.objective import Attempt
from slugcorr.fitting.results import Fit, FittedRecord
from slugcorr.fitting.series import log_derivative
from slugcorr.optimize.problem import Problem


def _heads_and_jacobian(best: Attempt) -> tuple[Floats, Floats]:
    """The heads of all wells at all their times, and their derivatives by the coordinates x."""
    trial, objective, problem = best.trial, best.objective, best.objective.problem
    if not best.model.straight_line and sum(objective.sizes) == sum(map(len, objective.chosen)):
        weights = np.sqrt(np.concatenate([one.counts for one in trial.series]))  # all were fitted
        observed = np.concatenate([one.heads for one in trial.series])
        return observed + best.residuals / weights, best.jacobian / weights[:, None]
    moving = "initial_speed" in best.values
    predict = best.model.predictor(best.case, trial.series, trial.delay, moving)

    def heads(x: Floats) -> Floats:
        return np.concatenate(predict(objective.values(x)))

    whole = Problem(heads, problem.lower, problem.upper, problem.starts, step=problem.step)
    return (predicted := heads(best.x)), whole.jacobian(best.x, predicted)


def fitted_records(best: Attempt) -> tuple[FittedRecord, ...]:
    """Every well at all its times, fitted or not, with its sensitivities."""
    trial, objective, steps = best.trial, best.objective, best.case.steps
    cuts = np.cumsum([one.times.size for one in trial.series])[:-1]
    predicted, jacobian = _heads_and_jacobian(best)
    slopes = np.split(jacobian / math.log(10), cuts)
    until, records = steps[1][0] if steps[1:] else math.inf, []
    for one, used, curve, slope in zip(
        trial.series, objective.chosen, np.split(predicted, cuts), slopes, strict=True
    ):
        counts, errors = one.counts[used], (one.heads - curve)[used]
        count, squares = int(counts.sum()), counts @ errors**2 + one.scatter[used].sum()
        records.append(
            FittedRecord(
                name=one.place.name,
                held_out=one.place.hold_out,
                readings=count,
                rms=math.sqrt(squares / count) if count else None,
                mean_error=float(counts @ errors / count) if count else None,
                h0=trial.h0 if best.case.test.decays else None,
                times=one.times,
                observed=one.heads,
                predicted=curve,
                used=used,
                sensitivities=dict(zip(objective.free, slope.T, strict=False)),
                derivative=log_derivative(one.times, one.heads, until) if steps else None,
                predicted_derivative=log_derivative(one.times, curve, until) if steps else None,
            )
        )
    return tuple(records)


def curves(fit: Fit, values: Mapping[str, float] | None = None) -> list[Floats]:
    """The model's heads for a fit with some of its parameters replaced.

    Parameters
    ----------
    fit : Fit
        A result of `fit`.
    values : mapping, optional
        New values in SI by name, such as ``{"k": 2e-5}``. The rest keep each test's own.

    Returns
    -------
    list of arrays
        One curve (m) for each of ``fit.records``, at that record's times.

    Examples
    --------
    >>> import slugcorr
    >>> times = np.arange(0.0, 200, 2)
    >>> record = slugcorr.Record(times, 0.5 * np.exp(-times / 60), "displacement")
    >>> case = slugcorr.record_case(record, "hvorslev", top=10, bottom=12, casing_diameter=0.05)
    >>> found = slugcorr.fit(case)
    >>> (faster,) = curves(found, {"k": 2 * found.parameters["k"].value})
    >>> round(float(faster[15]), 3)  # 0.5 / e, after 30 s
    0.184
    """
    model, values, result = get_model(fit.model), values or {}, []
    for one in fit.solutions:
        for name, value in values.items():
            require_choice("parameter", name, one.values)
            require_positive(name, value if ALL_PARAMETERS[name].scale == "log" else None)
        moving = "initial_speed" in one.values
        predict = model.predictor(one.case, one.trial.series, one.trial.delay, moving)
        result += predict({**one.values, **values})
    return result
