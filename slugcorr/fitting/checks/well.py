"""Whether the description of the well agrees with itself, with the model and with the test."""

import math
from dataclasses import replace

import numpy as np

from slugcorr.analytic.shape_factors import shape_factor
from slugcorr.analytic.well_equation import SOME_FRICTION, TYPICAL_LAG, friction_of, well_equation
from slugcorr.core.messages import say
from slugcorr.core.options import AUTO
from slugcorr.fitting.checks.evidence import Evidence
from slugcorr.fitting.models.guesses import time_lag_of
from slugcorr.fitting.objective import Attempt
from slugcorr.fitting.series import make_series
from slugcorr.fitting.verdicts import NOTABLE, Check, judge

TYPICAL_PACK = 0.3  # the drainable porosity of a clean filter sand
MOST_DRAINED = 0.35  # a porosity; no sand drains more
LEAST_DRAINED = 0.05  # a porosity; a record that shows less has shown no draining
UNSEEN_DRAIN = 0.25  # the doubt about a slug's size that is worth an alarm
_PACK = "Draining of the filter pack"
COLUMN_MISMATCH = 1.5  # factor; fittings and changes of diameter explain less than this


def _scaling_k(check: Check, evidence: Evidence, factor: float) -> Check:
    """A slug test's K is in proportion to the well's storage."""
    k = evidence.parameters.get("k")
    if k is None or not check.failed:
        return check
    return replace(check, k=factor * k.value, k_low=factor * k.low, k_high=factor * k.high)


def anisotropy(evidence: Evidence) -> Check | None:
    """An anisotropy that was given, for a named model that has none."""
    case, model = evidence.best.case, evidence.best.model
    given = case.tested_layers[0].anisotropy
    if given == 1:
        return None
    ignored = "anisotropy" not in model.parameters and case.fit.model not in (None, AUTO)
    finding = f"The anisotropy of {given:g} is allowed for, or has no effect on this flow."
    if ignored:
        finding = f"The model '{model.name}' has no anisotropy, so the {given:g} given is ignored."
    template = "It matters wherever water flows vertically: leave {--model} out, and one is chosen."
    advice = say(template)
    return judge("anisotropy", "Anisotropy", int(ignored), 0, finding, advice)


def submerged_pack(evidence: Evidence) -> Check | None:
    """A pack's porosity that was given though the water's surface is not in the pack."""
    case, well = evidence.best.case, evidence.best.case.well
    if not (well.filter_pack_porosity and well.casing_area) or evidence.best.model.drains(case):
        return None
    factor, title = well.storage / well.casing_area, _PACK
    if "top" in case.formation.unknown:
        place = "No water table is given, and only a pack across one can drain"
    elif case.water_table is None:
        place = "The aquifer is confined, so the filter pack cannot drain"
    elif case.across:
        return judge("pack", title, 0, NOTABLE, "The pack crosses the water table, and can drain.")
    else:
        depth = well.opening.top - case.water_table
        place = say("The screen is {:.3g m} under water, where a filter pack cannot drain", depth)
    template = "{}. Yet its porosity of {:g} multiplies K by {:.2f}."
    finding = say(template, place, well.filter_pack_porosity, factor)
    advice = say("Leave out {--filter-pack-porosity}, unless the level moves within the pack.")
    return _scaling_k(
        judge("pack", title, factor - 1, NOTABLE, finding, advice), evidence, 1 / factor
    )


def _unseen_drain(best: Attempt) -> tuple[float, float]:
    """The least and the most that the slug can have been, over the one that was fitted.

    K is the slug's volume over the area under the record. Without that volume, the record must
    show all of the pack's draining, and a part may have come before its first reading.
    """
    case, trial, own = best.case, best.trial, best.objective.fitted[0]
    well, lag = well_equation(case, best.values), time_lag_of([own], trial.h0)
    if trial.h0_stated:
        return 1.0, 1.0
    full = well.storage + TYPICAL_PACK * case.well.pack_area
    seen = sum(area * (late < own.times[-1]) for area, late in well.pack)
    if seen < LEAST_DRAINED * case.well.pack_area and lag > TYPICAL_LAG:
        return 1.0, full / well.storage
    start = make_series(own.place, np.array([trial.delay]))
    left = best.model.predictor(case, [start])({**best.values, "h0": 1.0, "static_offset": 0})[0][0]
    if trial.delay:
        unseen = min(left * math.exp(trial.delay / lag), 1.0)
        return unseen, 1 + (1 - unseen) * max(full / (well.storage + seen) - 1, 0.0)
    fall = own.heads[0] / max(np.interp(trial.unseen or 0.0, own.times, own.heads), 1e-9)
    return 1.0, max(min(fall, full / (well.storage + seen)), 1.0)


def _too_large(evidence: Evidence) -> Check | None:
    """A slug's volume that only a pack with more pores than sand has could have hidden."""
    trial, porosity = evidence.best.trial, evidence.parameters.get("filter_pack_porosity")
    if not (trial.h0_stated and trial.opening and porosity) or porosity.low < MOST_DRAINED:
        return None
    template = (
        "The slug should move the level by {:.3g m}, and the record opens at {:.3g m}. The pack "
        "would need a drainable porosity of {:.2f} to explain its recovery, which no sand has."
    )
    finding = say(template, trial.h0, trial.opening, porosity.value)
    advice = say("Check {--volume} and {--hole-diameter}. K is in proportion to the volume.")
    check = judge("pack", _PACK, porosity.value, MOST_DRAINED, finding, advice)
    k, seen = evidence.parameters.get("k"), min(trial.opening / trial.h0, 1.0)
    return replace(check, k_low=seen * k.low, k_high=k.high) if k else check


def _fitted_pack(evidence: Evidence) -> Check:
    low, high = map(float, _unseen_drain(evidence.best))
    doubt, k = max(high, 1 / low) - 1, evidence.parameters.get("k")
    finding = "The record shows how the pack drains, or the size of the slug is given."
    if doubt > UNSEEN_DRAIN:
        finding = (
            "The pack may have drained before the first reading that is fitted, so the slug's "
            f"size is in doubt. K may be from {low:.2g} to {high:.2g} times this one."
        )
    advice = say("Give the slug's {--volume}, or log faster.")
    check = judge("pack", _PACK, doubt, UNSEEN_DRAIN, finding, advice)
    return replace(check, k_low=low * k.low, k_high=high * k.high) if k else check


def draining_pack(evidence: Evidence) -> Check | None:
    """A pack in which the water's surface moves: whether its draining was seen, or left out."""
    case, well = evidence.best.case, evidence.best.case.well
    if evidence.best.model.drains(case):
        return _too_large(evidence) or _fitted_pack(evidence)
    if well.filter_pack_porosity or not case.across:
        return None
    factor = 1 + TYPICAL_PACK * well.pack_area / well.casing_area
    finding = (
        "The screen reaches the water table, and this model has no draining of its filter pack. If "
        f"the pack drains with a porosity of {TYPICAL_PACK:g}, K is {factor:.2g} times higher."
    )
    advice = say("Leave {--model} out, and the draining is fitted.")
    return _scaling_k(judge("pack", _PACK, factor - 1, NOTABLE, finding, advice), evidence, factor)


def friction(evidence: Evidence) -> Check | None:
    """The casing's friction, for a model without it, where the column of water is known."""
    best, case = evidence.best, evidence.best.case
    derived = best.model.derived(case, best.values)
    if "friction" in derived or case.well.shut_in_volume or case.fit.friction is False:
        return None
    lag = case.well.storage / (shape_factor(case.wetted, 1.0, "hvorslev") * best.values["k"])
    share = friction_of(case, best.values.get("effective_length", 0.0)) / derived.get(
        "time_lag", lag
    )
    if share < SOME_FRICTION:
        return None
    factor = 1 / max(1 - share, 0.1)
    finding = (
        f"Friction in the casing takes about {min(share, 1):.0%} of the head, which the model "
        f"'{best.model.name}' puts down to the ground. K is then {factor:.2f} times higher."
    )
    advice = say("Leave {--model} out, or give {--friction} to the numerical model.")
    check = judge("friction", "Friction in the casing", factor - 1, NOTABLE, finding, advice)
    return _scaling_k(check, evidence, factor)


def falling_head(evidence: Evidence) -> Check | None:
    """The length of dry screen that a raised level wets, over the wet screen's length."""
    case, trial = evidence.best.case, evidence.best.trial
    if not case.across:
        return None
    wetted, share = min(trial.h0, case.formation.top - case.well.opening.top), None
    finding = "The record does not say whether the level was raised or lowered."
    if trial.direction is not None:
        share = max(wetted, 0.0) / case.wetted.length * (trial.direction == "falling")
        finding = "No dry screen was wetted."
    if share:
        finding = say(
            "This is a falling-head test in a screen across the water table: it wets {:.2g m} of "
            "dry screen, and the water lost there makes K too high.",
            wetted,
        )
    advice = "In such a well, use rising-head tests."
    return judge("falling-head", "Direction of the test", share, 0, finding, advice)


def water_column(evidence: Evidence) -> Check | None:
    """The effective length against the water that stands in the well."""
    best, case = evidence.best, evidence.best.case
    if not best.model.has_inertia(case):
        return None
    length, column = best.values["effective_length"], max(case.longest_column, 1e-3)
    found = evidence.parameters.get("effective_length")
    low, high = (found.low, found.high) if found else (length, length)
    factor, own = max(low / column, column / high, 1.0), say("is {:.3g m}", column)
    if case.water_table is None:  # the level is not known, but is taken to be below depth zero
        factor = max(low / column, 1.0)
        own = say("is at most {:.3g m}, if it stands at depth 0", column)
    return judge(
        "water-column",
        "Effective length of the water column",
        factor,
        COLUMN_MISMATCH,
        say(
            "The effective length is {:.3g m}, and that of the well's water column {}.", length, own
        ),
        "Check the depths, the water level and the unit of time. A narrower pipe or packer below "
        "the level also lengthens the column.",
    )
