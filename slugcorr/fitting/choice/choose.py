"""The choice of a model by the rules of its test, and the conventional methods beside it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import geometric_mean

import numpy as np

from slugcorr.core.case import Case
from slugcorr.core.descriptions import DESCRIPTIONS
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.core.messages import say
from slugcorr.fitting.choice.rules import Proposal, Rules
from slugcorr.fitting.models.base import Model
from slugcorr.fitting.objective import Attempt, attempt, make_objective
from slugcorr.fitting.results import Alternative, Fit
from slugcorr.fitting.trials import Trial

#: Another model must lower the misfit by this many times what noise would one time in twenty,
#: which is about three standard deviations; or else by this share, whatever the residuals are like.
SIGNIFICANT_GAIN, DECISIVE_SHARE = 2.25, 0.5

#: A fit within this fraction of the largest displacement is as good as the numerics can tell.
EXACT = 2e-4


def clearest(trials: Sequence[Trial]) -> Trial:
    """The test that says most of the model: one that swings, or else the largest."""
    return max(trials, key=lambda trial: (trial.swings, trial.h0))


def _of_shape(one: Attempt) -> float:
    """The misfit about each well's own mean. Uneven ground shifts whole wells up or down."""
    parts = np.split(one.residuals, np.cumsum(one.objective.sizes)[:-1])
    return sum(float(part.var() * part.size) for part in parts) if parts[1:] else one.misfit


def _is_better(proposal: Proposal, new: Attempt, old: Attempt) -> bool:
    if old.relative_rms < EXACT or not proposal.credible(new.values):
        return False
    gain = old.misfit - new.misfit
    halved = gain > DECISIVE_SHARE * old.misfit or _of_shape(new) < DECISIVE_SHARE * _of_shape(old)
    significant = gain > 0 and (halved or gain > SIGNIFICANT_GAIN * new.least_rise)
    return significant and new.misfit < proposal.misfit_share * old.misfit


def choose(case: Case, trial: Trial, rules: Rules) -> tuple[Attempt, str]:
    """The chosen model, roughly fitted to one trial, and the reason for it."""
    ground = case.formation.around(case.well, case.test.in_thick_ground)
    model, case, reason, *_ = rules.simplest(replace(case, formation=ground), trial)
    if trial.swings and not model.has_inertia(case):  # it cannot fit, so save the search
        objective = make_objective(case, model, trial)
        chosen = Attempt(case, model, trial, objective, objective.problem.starts[0])
    else:
        chosen = attempt(case, model, trial)
    for refine in rules.refinements:
        proposal = refine(chosen)
        comparable = not (chosen.model.straight_line or trial.swings)
        if proposal is None or not (proposal.certain or comparable):
            continue
        try:
            refined = attempt(proposal.case, proposal.model, trial)
        except (InputError, ConvergenceError):
            if proposal.certain:
                raise
            continue  # the record is too short to show what this model adds
        if proposal.certain or _is_better(proposal, refined, chosen):
            chosen, reason = refined, proposal.reason
    return chosen, reason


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
    return Alternative(model.name, k, see, DESCRIPTIONS[model.name].neglects)


def alternatives(fit: Fit, rules: Rules) -> tuple[tuple[Alternative, ...], list[str]]:
    """The conventional methods that apply beside a fit, and a note for any that cannot be had."""
    case, swings = fit.solutions[0].case, any(one.trial.swings for one in fit.solutions)
    in_well = any(place.distance is None and not place.hold_out for place in case.observations)
    found, notes = [], list[str]()
    for model in rules.conventional(case, swings):
        if model.name != fit.model and (in_well or model.observation_wells):
            try:
                found.append(_alternative(model, fit))
            except (InputError, ConvergenceError) as error:
                template = "The model '{}' gives no K to compare: {}"
                notes.append(say(template, model.name, error.message))
    return tuple(found), notes
