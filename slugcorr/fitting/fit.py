"""`fit`: parameters from head records."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.case import Case
from slugcorr.core.descriptions import DESCRIPTIONS
from slugcorr.core.errors import ConvergenceError, InputError, require_range
from slugcorr.core.flags import Flag
from slugcorr.core.messages import as_message, warning
from slugcorr.core.options import AUTO
from slugcorr.extraction.background import Background
from slugcorr.extraction.extract import Extraction
from slugcorr.extraction.wander import Recovery
from slugcorr.fitting import diagnostics
from slugcorr.fitting.checks.evidence import Evidence
from slugcorr.fitting.checks.quality import STREAKY
from slugcorr.fitting.choice.choose import alternatives, choose, clearest
from slugcorr.fitting.curves import fitted_records, pooled_errors
from slugcorr.fitting.losses import Choice
from slugcorr.fitting.models.base import Model, Values
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.objective import Attempt, attempt, make_objective
from slugcorr.fitting.overall import method_span, overall
from slugcorr.fitting.procedures import PROCEDURES
from slugcorr.fitting.repeats import combine, optimizer_means, with_shared
from slugcorr.fitting.results import Fit, Search, Solution
from slugcorr.fitting.steadying import air_warnings, background_checks, recovery_of, steadied_case
from slugcorr.fitting.trials import Trial
from slugcorr.fitting.verdicts import Check
from slugcorr.optimize.intervals import intervals
from slugcorr.optimize.registry import chosen, make_settings, minimize

ROUNDING = 1e-6  # of the largest displacement; smaller residuals have no pattern worth the name


def _widened(fit: Fit, checks: Sequence[Check]) -> Fit:
    """The fit with an interval of K that takes in whatever the checks say that K may be."""
    if "k" not in fit.parameters:
        return fit
    k = fit.parameters["k"]
    low = min([k.low, *(check.k_low for check in checks if check.k_low)])
    high = max([k.high, *(check.k_high for check in checks if check.k_high)])
    return replace(fit, parameters={**fit.parameters, "k": replace(k, low=low, high=high)})


def _derived(case: Case, model: Model, values: Values, h0: float) -> dict[str, float]:
    thickness = model.thickness(case, values)
    if case.formation.unknown and case.test.in_thick_ground:  # the stand-in has no thickness
        thickness = case.wetted.length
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
    spread = intervals(problem, best, objective.sizes, len(free))
    parameters = diagnostics.estimates(objective, best.x, spread, model)
    solved = Attempt(case, model, trial, objective, best.x)
    values = solved.values
    derived = _derived(case, model, values, trial.h0)
    if "h0" in objective.names[len(free) :] and not model.straight_line:
        derived["h0"] = values["h0"]
    records = fitted_records(solved)
    broken = model.check(case, objective.fitted, values | derived)
    evidence = Evidence(solved, parameters, records, spread, broken)
    checks = tuple(filter(None, (make(evidence) for make in PROCEDURES[case.test.kind].checks)))
    flagged, notes = diagnostics.explain_flags(parameters, case.test.incidental)
    if spread.autocorrelation > STREAKY and solved.relative_rms > ROUNDING:
        notes.append("The residuals run in streaks, and the intervals are widened for it.")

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
    result = Fit(
        case=case,
        model=model.name,
        citation=DESCRIPTIONS[model.name].citation,
        optimizer=best.optimizer,
        parameters=parameters,
        fixed={
            name: objective.fixed[name] for name in model.used(case) if name not in objective.names
        },
        bounds={name: objective.unknowns.bounds[name] for name in free},
        derived=derived,
        **pooled_errors(records, problem.size),
        autocorrelation=spread.autocorrelation,
        evaluations=best.evaluations,
        seconds=best.seconds,
        converged=best.converged,
        records=records,
        comparison=searches,
        geometric_means=optimizer_means(searches),
        checks=checks,
        notes=tuple(notes),
        solutions=(Solution(case, trial, values),),
        warnings=(
            *trial.warnings,
            *objective.warnings,
            *(caution for optimum in found for caution in optimum.cautions()),
            *flagged,
        ),
    )
    return _widened(result, checks)


def _stand_in_warnings(case: Case, model: Model) -> list[str]:
    if not case.formation.unknown or model.ground == "unbounded":
        return []
    template = "The aquifer's depths are not all given: {0.top:g (m)} to {0.bottom:g m} is taken."
    if model.ground == "screen":
        template = "Where the aquifer's depths are not given, it ends with the screen."
    return [warning("aquifer-assumed", template, case.formation)]


def _chosen(case: Case, named: Model | None, trials: Sequence[Trial]) -> Choice:
    """The user's model or else our own, roughly fitted to the clearest test."""
    procedure, trial = PROCEDURES[case.test.kind], clearest(trials)
    if named is None:
        return procedure.revise(Choice(*choose(case, trial, procedure.rules)), trials)
    rough = attempt(named.in_own_ground(case), named, trial)
    return procedure.revise(Choice(rough, "The model was named by the user."), trials)


class _Prepared(NamedTuple):
    """A `case` with its `background` taken off, its tests, and the `choice` of its model."""

    case: Case
    background: Background | None
    trials: Sequence[Trial]
    extraction: Extraction | None
    choice: Choice


def _prepared(as_read: Case, named: Model | None, own: Recovery | None = None) -> _Prepared:
    """Any background is fitted again, beside the curve of the model that it first led to."""
    case, background = steadied_case(as_read, own)
    try:
        trials, extraction = PROCEDURES[case.test.kind].trials(case)
    except InputError:
        air_warnings(case, None)  # a barometer that falls short may be the cause
        raise
    air_warnings(case, extraction)
    choice = _chosen(case, named, trials)
    if own is None and background and background.terms != ("barometer",):
        whole = choice.rough if choice.rough.model.whole_curve else _best_beside(choice.rough, case)
        if whole and (own := recovery_of(whole, float(np.ptp(background.log.times)))):
            return _prepared(as_read, named, own)
    return _Prepared(case, background, trials, extraction, choice)


def _best_beside(named: Attempt, case: Case) -> Attempt | None:
    """What `auto` would make of a test, unless the model that was named has more in it."""
    if {*named.objective.free} - {"k", "ss", "h0", "effective_length"}:
        return None
    procedure, how = PROCEDURES[case.test.kind], replace(case.fit, model=None, free=None)
    ground = replace(named.case.formation, assumed=False, unknown=())  # which is another source
    case = replace(case, formation=ground, fit=replace(how, bounds={}, head_window=None))
    with suppress(InputError, ConvergenceError):  # then the record is too short for a fuller model
        trials = procedure.trials(case)[0]
        trial = next(one for one in trials if one.number == named.trial.number)
        best = Choice(*choose(case, trial, procedure.rules, named.model))
        return (
            procedure.revise(best, trials)
            if best.rough.model.has_inertia(best.rough.case)
            else best
        ).rough
    return None


def _with_range(result: Fit, rough: Attempt, best: Attempt | None) -> Fit:
    """The result with its check of the aquifer's extent, and its overall range."""
    case, procedure = rough.case, PROCEDURES[rough.case.test.kind]
    if (k := result.parameters.get("k")) is None:
        return result
    factors = {"fit": (k.low / k.value, k.high / k.value), "method": method_span(rough, best)}
    if case.formation.unknown:
        extent = procedure.extent(rough, k)
        factors["aquifer"] = extent.factors or (1.0, 1.0)
        if case.fit.model in (None, AUTO) or rough.model.ground == "any":
            result = _widened(replace(result, checks=(*result.checks, extent)), [extent])
    found, warnings = overall(rough, k, factors, procedure.inputs)
    return replace(result, overall=found, warnings=(*result.warnings, *warnings))


def _runs(case: Case) -> list[tuple[str, int]]:
    """Each optimizer with each of its seeds."""
    settings = case.fit
    require_range("repeat", settings.repeat, 1, 1000)
    for name, own in settings.optimizers.items():
        make_settings(name, own)
    seeds = range(settings.seed, settings.seed + settings.repeat)
    return [(name, seed) for name in chosen(settings.optimizer) for seed in seeds]


def fit(case: Case, progress: Progress = no_progress) -> Fit:
    """Fit a case by its own settings."""
    settings, procedure, runs = case.fit, PROCEDURES[case.test.kind], _runs(case)
    named = None if settings.model is None or settings.model == AUTO else get_model(settings.model)
    if named:
        named.require_kind(case)
        named.require_ground(case.formation)
    if not case.observations:
        raise InputError("there is nothing to fit. Add an observation with a record.")
    progress("Choosing a model", 0, None)
    as_read, (case, background, trials, extraction, choice) = (
        case.observations,
        _prepared(case, named),
    )
    rough, reason, joint, notes = choice
    warnings = [*case.cautions, *air_warnings(case, extraction)]
    model = rough.model
    fits = [_fit_trial(rough.case, model, trial, runs, progress) for trial in trials]
    result = fits[0] if extraction is None else combine(fits, extraction)
    result = with_shared(result, joint, case.test.incidental) if joint else result
    result = _widened(result, [check for check in result.checks if check.failed])
    moving = background_checks(background, result.parameters.get("k"))
    result = replace(
        _widened(result, moving),
        case=replace(joint.given if joint else rough.case, fit=settings, observations=as_read),
        choice=reason,
        checks=(*result.checks, *moving),
        notes=(*result.notes, *notes),
        background=background,
    )
    warnings += _stand_in_warnings(rough.case, model) if named else ()
    for place in case.observations:
        warnings += place.record.warnings if place.record else ()
    if extraction is not None:  # a swing is no fault; the checks say if the model cannot follow it
        warnings += [one for one in extraction.warnings if as_message(one).code != Flag.OSCILLATES]
    if not named:
        progress("Other methods", 0, None)
        others, lacking = alternatives(result, procedure.rules)
        result = replace(result, alternatives=others, notes=(*result.notes, *lacking))
    progress("The overall range", 0, None)
    result = _with_range(result, rough, _best_beside(rough, case) if named else None)
    warnings += [text for check in result.checks if check.failed for text in check.warnings]
    return replace(result, warnings=(*warnings, *result.warnings))
