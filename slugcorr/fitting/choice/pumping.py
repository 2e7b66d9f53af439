"""The rules by which `auto` chooses a model for a pumping test."""

from collections.abc import Iterator

from slugcorr.core.case import Case
from slugcorr.fitting.choice.rules import Proposal, Rules, freeing, numerical, usual_unknowns
from slugcorr.fitting.models import assumptions
from slugcorr.fitting.models.confined_pumping import COOPER_JACOB, THEIS, broken_assumptions
from slugcorr.fitting.models.guesses import theis_match
from slugcorr.fitting.models.leaky import HANTUSH
from slugcorr.fitting.models.water_table import NEUMAN
from slugcorr.fitting.objective import Attempt
from slugcorr.fitting.trials import Trial


def _candidates(case: Case, trial: Trial) -> Iterator[Proposal]:
    """Where the well's size is not given, only a line source can stand for it."""
    well, yields = case.well, case.formation.top_boundary == "water_table"
    unsized = not (well.hole_diameter or well.casing_diameter)
    stored = assumptions.no_well_storage(case, trial.series, theis_match(case, trial.series)[0])
    broken = broken_assumptions(case, trial.series)
    if case.fit.resistance is None and (not yields if unsized else not (stored or broken)):
        reason = (
            "The flow is radial in a confined aquifer, and leakage would not fit clearly better."
        )
        if broken:
            reason = "Without the pumped well's diameter, only Theis's line source can be fitted."
        yield Proposal(THEIS, case, reason)
    if case.fit.resistance is not None or "resistance" in (case.fit.free or ()):
        reason = "The aquitard's resistance is given or sought, so the aquifer is leaky."
        yield Proposal(HANTUSH, case, reason)
    uneven = assumptions.uniform(case) + assumptions.no_skin(case) + assumptions.unbounded(case)
    if yields and well.kind != "tube" and (unsized or not (uneven or stored or trial.tested)):
        reason = "The well is pumped under a water table, whose yield is delayed."
        yield Proposal(NEUMAN, case, reason)
    if yields and case.formation.layers[0].sy is None:
        case = freeing(case, (*usual_unknowns(case), "anisotropy"), "sy")
    yield numerical(case, "the water in the casing") if well.storage else numerical(case)


def _leaks(fitted: Attempt) -> Proposal | None:
    case = fitted.case
    if case.water_table is not None or case.formation.radius or "resistance" in fitted.values:
        return None
    reason = "The drawdown levels off below the curve of a confined aquifer, as leakage makes it."
    return Proposal(HANTUSH, freeing(case, HANTUSH.free, "resistance"), reason)


RULES = Rules(_candidates, (_leaks,), lambda case, swings: (THEIS, COOPER_JACOB))
