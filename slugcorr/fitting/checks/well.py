"""Whether the description of the well agrees with itself, with the model and with the test."""

from dataclasses import replace

from slugcorr.core.case import Case
from slugcorr.core.messages import say
from slugcorr.core.options import AUTO
from slugcorr.core.well import SAME_DEPTH
from slugcorr.fitting.checks.evidence import Evidence
from slugcorr.fitting.verdicts import NOTABLE, Check, judge

TYPICAL_PACK = 0.3  # the drainable porosity of a clean filter sand
COLUMN_MISMATCH = 1.5  # factor; fittings and changes of diameter explain less than this


def _across_water_table(case: Case) -> bool:
    water = case.water_table
    return not case.well.shut_in_volume and water is not None and case.well.top < water + SAME_DEPTH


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
    if not (well.filter_pack_porosity and well.casing_area):
        return None
    factor, title = well.storage / well.casing_area, "Porosity of the filter pack"
    if "top" in case.formation.unknown:
        place = "No water table is given, and only a pack across one can drain"
    elif case.water_table is None:
        place = "The aquifer is confined, so the filter pack cannot drain"
    elif _across_water_table(case):
        return judge("pack", title, 0, NOTABLE, "The pack crosses the water table, and can drain.")
    else:
        depth = well.top - case.water_table
        place = say("The screen is {:.3g m} under water, where a filter pack cannot drain", depth)
    template = "{}. Yet its porosity of {:g} multiplies K by {:.2f}."
    finding = say(template, place, well.filter_pack_porosity, factor)
    advice = say("Leave out {--filter-pack-porosity}, unless the level moves within the pack.")
    return _scaling_k(
        judge("pack", title, factor - 1, NOTABLE, finding, advice), evidence, 1 / factor
    )


def draining_pack(evidence: Evidence) -> Check | None:
    """No porosity for a pack in which the water's surface does move."""
    case, well = evidence.best.case, evidence.best.case.well
    if well.filter_pack_porosity or not _across_water_table(case):
        return None
    factor = 1 + TYPICAL_PACK * well.pack_area / well.casing_area
    finding = (
        "The screen reaches the water table, and no porosity is given for its filter pack. If "
        f"the pack drains with a porosity of {TYPICAL_PACK:g}, K is {factor:.2g} times higher."
    )
    advice = say("Give {--filter-pack-porosity}.")
    check = judge("pack", "Porosity of the filter pack", factor - 1, NOTABLE, finding, advice)
    return _scaling_k(check, evidence, factor)


def falling_head(evidence: Evidence) -> Check | None:
    """The length of dry screen that a raised level wets, over the wet screen's length."""
    case, trial = evidence.best.case, evidence.best.trial
    if not _across_water_table(case):
        return None
    wetted, share = min(trial.h0, case.formation.top - case.well.top), None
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
