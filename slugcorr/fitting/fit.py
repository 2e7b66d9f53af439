"""`fit`: parameters from head records."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import geometric_mean

import numpy as np

from slugcorr.extraction.baseline import H0_MISMATCH
from slugcorr.fitting import diagnostics
from slugcorr.fitting.models.base import Model, Values
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.objective import Objective, make_objective
from slugcorr.fitting.repeats import combine
from slugcorr.fitting.results import Fit, FittedRecord, Search
from slugcorr.fitting.trials import Trial, trials_of
from slugcorr.model.arrays import Floats, Progress, no_progress
from slugcorr.model.case import Case, Slug
from slugcorr.model.errors import require_range
from slugcorr.optimize.intervals import intervals
from slugcorr.optimize.problem import Problem
from slugcorr.optimize.registry import chosen, make_settings, minimize


def _records(
    case: Case, model: Model, trial: Trial, objective: Objective, x: Floats
) -> tuple[FittedRecord, ...]:
    """Every well at all its times, fitted or not, with its sensitivities."""
    predict, problem = model.predictor(case, trial.series, trial.delay), objective.problem

    def heads(x: Floats) -> Floats:
        return np.concatenate(predict(objective.values(x)))

    cuts = np.cumsum([one.times.size for one in trial.series])[:-1]
    predicted = heads(x)
    whole = Problem(heads, problem.lower, problem.upper, problem.starts, step=problem.step)
    slopes = np.split(whole.jacobian(x, predicted) / math.log(10), cuts)
    records = []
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
                h0=trial.h0 if isinstance(case.test, Slug) else None,
                times=one.times,
                observed=one.heads,
                predicted=curve,
                used=used,
                sensitivities=dict(zip(objective.free, slope.T, strict=False)),
            )
        )
    return tuple(records)


def _derived(case: Case, model: Model, values: Values, h0: float) -> dict[str, float]:
    thickness = model.thickness(case, values)
    totals = {"transmissivity": "k", "storativity": "ss"} if thickness else {}
    derived = {total: values[name] * thickness for total, name in totals.items() if name in values}
    derived |= {"over_thickness": thickness} if thickness else {}
    if model.straight_line:
        derived["intercept"] = values["h0"] / h0
    return derived | dict(model.derived(case, values))


def _fit_trial(
    case: Case, model: Model, trial: Trial, runs: Sequence[tuple[str, int]], progress: Progress
) -> Fit:
    objective = make_objective(case, model, trial)
    problem, free = objective.problem, objective.free
    found = [
        minimize(problem, name, case.fit.optimizers.get(name), seed, progress)
        for name, seed in runs
    ]
    least = min(optimum.misfit for optimum in found)
    best = next(optimum for optimum in found if optimum.misfit <= least * (1 + 1e-6))
    progress("Intervals", 0, None)
    spread = intervals(problem, best, [one.times.size for one in objective.fitted])
    parameters, flagged = diagnostics.estimates(objective, best.x, spread, model)
    values = objective.values(best.x)
    derived = _derived(case, model, values, trial.h0)
    if "h0" in objective.names[len(free) :] and not model.straight_line:
        derived["h0"] = values["h0"]
    records = _records(case, model, trial, objective, best.x)

    counted = [(r.readings, r.rms or 0, r.mean_error or 0) for r in records if not r.held_out]
    count, rms, mean_error = np.transpose(counted)
    searches = tuple(
        Search(
            optimum.optimizer,
            seed,
            {name: objective.values(optimum.x)[name] for name in free},
            optimum.misfit,
            optimum.evaluations,
            optimum.seconds,
            optimum.converged,
            dict(optimum.details),
        )
        for optimum, (_, seed) in zip(found, runs, strict=True)
    )
    return Fit(
        case=case,
        model=model.name,
        citation=model.citation,
        optimizer=best.optimizer,
        parameters=parameters,
        fixed={
            name: objective.fixed[name] for name in model.used(case) if name not in objective.names
        },
        bounds={name: objective.bounds[name] for name in free},
        derived=derived,
        see=math.sqrt(count @ rms**2 / (count.sum() - problem.size)),
        mean_error=float(count @ mean_error / count.sum()),
        autocorrelation=spread.autocorrelation,
        evaluations=best.evaluations,
        seconds=best.seconds,
        converged=best.converged,
        records=records,
        comparison=searches,
        geometric_means={
            optimizer: {
                name: geometric_mean(
                    s.parameters[name] for s in searches if s.optimizer == optimizer
                )
                for name in free
            }
            for optimizer, _ in runs
        },
        warnings=(
            *trial.warnings,
            *objective.warnings,
            *diagnostics.record_cautions(trial.flags, model),
            *model.check(case, objective.fitted, values | derived),
            *(caution for optimum in found for caution in optimum.cautions()),
            *flagged,
            *diagnostics.parameter_cautions(parameters),
            *diagnostics.residual_cautions(records, spread),
        ),
    )


def fit(case: Case, seed: int = 0, repeat: int = 1, progress: Progress = no_progress) -> Fit:
    """Fit a case by its own settings. Each optimizer runs `repeat` times, seeded from `seed`."""
    require_range("repeat", repeat, 1, 1000)
    model = get_model(case.fit.model)
    model.require_kind(case)
    for name, settings in case.fit.optimizers.items():
        make_settings(name, settings)
    runs = [(name, seed + run) for name in chosen(case.fit.optimizer) for run in range(repeat)]
    trials, extraction = trials_of(case)
    fits = [_fit_trial(case, model, trial, runs, progress) for trial in trials]
    result = fits[0] if extraction is None else combine(fits, extraction)

    said = [*case.cautions]
    said += [text for place in case.observations if place.record for text in place.record.warnings]
    if extraction is not None:
        said += extraction.warnings
        stated = abs(getattr(case.test, "h0", None) or 0.0)
        sizes = np.array([test.h0 for test in extraction.tests])
        if stated and (abs(np.log(sizes / stated)) > math.log(H0_MISMATCH)).any():
            said.append(f"Each test's H0 is read from the log, in place of h0 = {stated:g} m.")
    return replace(result, warnings=(*said, *result.warnings))
