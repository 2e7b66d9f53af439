"""`auto`: the model that holds for the well, the ground and the record, and others beside it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import geometric_mean

import numpy as np

from slugcorr.core.case import Case, Slug
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.fitting.models.base import Model, Proposal
from slugcorr.fitting.models.registry import all_models
from slugcorr.fitting.objective import Attempt, attempt, make_objective
from slugcorr.fitting.results import Alternative, Fit
from slugcorr.fitting.trials import Trial

#: A challenger must lower the misfit by this many times what noise would one time in twenty,
#: which is about three standard deviations; or else by this share, whatever the residuals are like.
CLEARLY, PLAINLY = 2.25, 0.5

#: A fit within this fraction of the largest displacement is as good as the numerics can tell.
EXACT = 2e-4


def clearest(trials: Sequence[Trial]) -> Trial:
    """The test that says most of the model: one that swings, or else the largest."""
    return max(trials, key=lambda trial: (trial.swings, trial.h0))


def first_that_holds(case: Case, trial: Trial) -> tuple[Model, Proposal]:
    """The simplest model whose assumptions the well and the ground meet.

    One that has all the unknowns that the user asks for goes before any that does not.
    """
    asked, fallback = set(case.fit.free or ()), None
    for model in all_models():
        if case.test.kind in model.tests and (offer := model.holds(case, trial)):
            if asked <= set(model.used(offer.case)):
                return model, offer
            fallback = fallback or (model, offer)
    if fallback is None:
        raise InputError("no model holds for this well and ground. Name one with --model.")
    return fallback


def _of_shape(one: Attempt) -> float:
    """The misfit about each well's own mean. Uneven ground shifts whole wells up or down."""
    parts = np.split(one.residuals, np.cumsum(one.objective.sizes)[:-1])
    return sum(float(part.var() * part.size) for part in parts) if parts[1:] else one.misfit


def _wins(offer: Proposal, challenger: Attempt, holder: Attempt) -> bool:
    if holder.relative_rms < EXACT or not offer.credible(challenger.values):
        return False
    gain = holder.misfit - challenger.misfit
    halved = gain > PLAINLY * holder.misfit or _of_shape(challenger) < PLAINLY * _of_shape(holder)
    clear = gain > 0 and (halved or gain > CLEARLY * challenger.least_rise)
    return clear and challenger.misfit < offer.misfit_share * holder.misfit


def choose(case: Case, trial: Trial) -> tuple[Attempt, str]:
    """The chosen model, roughly fitted to one trial, and the reason for it.

    Where the aquifer's depths are not known, a slug test is first taken to be in thick ground,
    and a pumped aquifer to end with the screen.
    """
    ground = case.formation.around(case.well, unbounded=isinstance(case.test, Slug))
    model, offer = first_that_holds(replace(case, formation=ground), trial)
    if trial.swings and not model.has_inertia(offer.case):  # it cannot fit, so save the search
        objective = make_objective(offer.case, model, trial)
        holder = Attempt(offer.case, model, trial, objective, objective.problem.starts[0])
    else:
        holder = attempt(offer.case, model, trial)
    reason = offer.reason
    for rival in all_models():
        challenge = rival.challenge(holder) if case.test.kind in rival.tests else None
        comparable = not (holder.model.straight_line or trial.swings)
        if challenge is None or not (challenge.certain or comparable):
            continue
        try:
            challenger = attempt(challenge.case, rival, trial)
        except (InputError, ConvergenceError):
            if challenge.certain:
                raise
            continue  # the record is too short to show what this model adds
        if challenge.certain or _wins(challenge, challenger, holder):
            holder, reason = challenger, challenge.reason
    return holder, reason


def _alternative(model: Model, fit: Fit) -> Alternative:
    each = []
    for one in fit.solutions:
        settings = replace(one.case.fit, free=fit.case.fit.free, bounds={})
        case, trial = model.in_own_ground(replace(one.case, fit=settings)), one.trial
        if not model.observation_wells:
            trial = replace(trial, series=tuple(s for s in trial.series if not s.place.distance))
        known = {name: one.values[name] for name in model.used(case) if name in one.values}
        each.append(attempt(case, model, trial, known))
    k = geometric_mean(one.values["k"] for one in each)
    see = math.sqrt(sum(one.see**2 for one in each) / len(each))
    return Alternative(model.name, k, see, model.neglects)


def alternatives(fit: Fit) -> tuple[tuple[Alternative, ...], list[str]]:
    """The conventional methods that apply beside a fit, and a note for any that cannot be had."""
    case, swings = fit.solutions[0].case, any(one.trial.swings for one in fit.solutions)
    in_well = any(place.distance is None and not place.hold_out for place in case.observations)
    found, notes = [], []
    for model in all_models():
        if model.name == fit.model or case.test.kind not in model.tests:
            continue
        if model.applies(case, swings) and (in_well or model.observation_wells):
            try:
                found.append(_alternative(model, fit))
            except (InputError, ConvergenceError) as error:
                notes.append(f"The model '{model.name}' gives no K to compare: {error}")
    return tuple(found), notes
