"""How far K could move with what the user left out: the water table, or the aquifer's extent."""

from collections.abc import Iterator
from dataclasses import replace

from slugcorr.core.case import Case, Pumping
from slugcorr.core.formation import Formation
from slugcorr.fitting.checks.base import NOTABLE, Check, judge
from slugcorr.fitting.choice import first_that_holds
from slugcorr.fitting.objective import Attempt, attempt
from slugcorr.fitting.results import Estimate

NEAREST_WATER_TABLE = 0.3  # m above the opening; about the least that leaves room for a slug
_TITLE = "Extent of the aquifer"
_TO_GIVE = {"top": "--water-table or --aquifer-top", "base": "--aquifer-base"}


def _extremes(case: Case) -> Iterator[Formation]:
    """The thickest and thinnest aquifers that the depths allow, and the nearest water table."""
    thick = case.formation.around(case.well, unbounded=True)
    yield thick
    yield case.formation.around(case.well, unbounded=False)
    if "top" in thick.unknown:
        first = replace(thick.layers[0], top=case.well.top - NEAREST_WATER_TABLE)
        yield replace(thick, layers=(first, *thick.layers[1:]), top_boundary="fixed_head")


def _k_in(ground: Formation, chosen: Attempt) -> float:
    case, model = replace(chosen.case, formation=ground), chosen.model
    if ground == chosen.case.formation:
        return chosen.values["k"]
    if model.ground != "given":
        model, offer = first_that_holds(case, chosen.trial)
        case = offer.case
    return attempt(case, model, chosen.trial, chosen.values).values["k"]


def extent(chosen: Attempt, k: Estimate | None) -> list[Check]:
    """The check, if a depth is unknown. `chosen` is fitted to one test, and `k` is from all."""
    case, ground = chosen.case, chosen.case.formation
    if not ground.unknown or k is None:
        return []
    verb = "are" if ground.assumed else "is"
    missing = f"The aquifer's {' and '.join(ground.unknown)} {verb} not given"
    advice = f"Give {', and '.join(_TO_GIVE[side] for side in ground.unknown)}."
    if isinstance(case.test, Pumping):
        finding = (
            f"{missing}, so K is the transmissivity over {ground.bottom - ground.top:g} m. In an "
            "aquifer twice as thick it is half as much."
        )
        return [judge("extent", _TITLE, 0.5, NOTABLE, finding, advice)]
    factors = [1.0, *(_k_in(other, chosen) / chosen.values["k"] for other in _extremes(case))]
    low, high = min(factors), max(factors)
    finding = (
        f"{missing}. Depending on where the water table or the aquifer's boundaries lie, K is "
        f"from {low * k.value:.2e} to {high * k.value:.2e} m/s."
    )
    check = judge("extent", _TITLE, max(high - 1, 1 - low), NOTABLE, finding, advice)
    return [replace(check, k_low=low * k.low, k_high=high * k.high) if check.failed else check]
