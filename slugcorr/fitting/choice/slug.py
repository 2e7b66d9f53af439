"""The rules by which `auto` chooses a model for a slug test."""

from collections.abc import Iterator
from dataclasses import replace

from slugcorr.analytic.oscillatory import damping
from slugcorr.core.case import Case
from slugcorr.core.parameters import PARAMETERS
from slugcorr.core.well import SAME_DEPTH
from slugcorr.fitting.choice.rules import Proposal, Rules, freeing, numerical, usual_unknowns
from slugcorr.fitting.models import assumptions
from slugcorr.fitting.models.base import Model, Values
from slugcorr.fitting.models.confined_slug import COOPER, MOENCH_HSIEH
from slugcorr.fitting.models.guesses import time_lag_of
from slugcorr.fitting.models.inertial import OSCILLATORY
from slugcorr.fitting.models.kgs import KGS
from slugcorr.fitting.models.lines import BOUWER_RICE, HVORSLEV, SCHMIDT
from slugcorr.fitting.objective import Attempt
from slugcorr.fitting.trials import Trial

#: A curve through a draining filter pack misses by more than this fraction of H0 (rms), or needs
#: more than this specific storage (1/m) to explain the quick first fall.
PACK_MISFIT, PACK_STORAGE = 0.015, 2e-3
RADIAL_SHARE = 0.5  # of the misfit in thick ground; with less left, the record shows radial flow
#: With more damping than this, inertia moves no reading by as much as 0.1 % of H0.
NO_INERTIA = 30.0
#: With less, inertia changes the rate of recovery by over 3 %, whether or not the record shows it.
SOME_INERTIA = 6.0
#: A fitted column longer than this many times the longest that the well can hold is not inertia.
LONGEST_COLUMN = 3.0


def _radial(case: Case) -> bool:
    inertia = case.fit.effective_length is not None
    return case.well.kind != "tube" and not inertia and not assumptions.radial_confined(case)


def _under_fixed_head(case: Case) -> Case:
    """A slug is too little water to move a water table whose yield is not given."""
    ground = case.formation
    if ground.top_boundary == "water_table" and ground.layers[0].sy is None:
        return replace(case, formation=replace(ground, top_boundary="fixed_head"))
    return case


def _candidates(case: Case, trial: Trial) -> Iterator[Proposal]:
    freed, spans = freeing(case, usual_unknowns(case)), "The screen spans a confined aquifer"
    if _radial(case) and case.skin is None:
        yield Proposal(COOPER, case, f"{spans}, so the flow is radial, with storage.")
    elif _radial(case):
        reason = f"{spans} and has a skin, so the flow is radial in two zones."
        yield Proposal(MOENCH_HSIEH, freed, reason)
    # A screen with one head along it has no finite flow where it touches a fixed water table.
    touches = case.water_table is not None and case.well.top < case.water_table + SAME_DEPTH
    if touches and not case.fit.effective_length and not KGS.check(case, (), {}):
        reason = (
            "The screen reaches the water table in uniform ground. This model allows for that, "
            "for flow from below and for storage."
        )
        yield Proposal(KGS, freed, reason)
    yield numerical(_under_fixed_head(case))


def _drains(fitted: Attempt) -> Proposal | None:
    """Across the water table, a line through the later readings passes over the pack's draining."""
    case, trial = fitted.case, fitted.trial
    if case.well.top > case.formation.top - SAME_DEPTH or len(trial.series) > 1 or trial.swings:
        return None
    if fitted.relative_rms < PACK_MISFIT and fitted.values.get("ss", 0) < PACK_STORAGE:
        return None
    reason = (
        "The screen crosses the water table, and the record bends as it does when a filter pack "
        "drains, so Bouwer and Rice's line is drawn through its later part."
    )
    return Proposal(BOUWER_RICE, replace(case, fit=replace(case.fit, free=None)), reason, True)


def _looks_radial(fitted: Attempt) -> Proposal | None:
    """The record may show that an aquifer of unknown depths ends with the screen."""
    thin, (low, high) = COOPER.in_own_ground(fitted.case), PARAMETERS["ss"].plausible or (0, 1)
    if not thin.formation.unknown or not _radial(thin) or thin.skin is not None:
        return None
    reason = (
        "The aquifer's depths are not all given, and the record fits radial flow in a confined "
        "aquifer that ends with the screen much better than it fits thick ground."
    )
    return Proposal(COOPER, thin, reason, False, RADIAL_SHARE, lambda v: low < v["ss"] < high)


def _inertia(fitted: Attempt) -> Proposal | None:
    """A swing or a very quick recovery calls for inertia. Otherwise it must improve the fit."""
    case, trial = fitted.case, fitted.trial
    longest, lag = max(case.longest_column, 1.0), time_lag_of(trial.series, trial.h0)
    matters = trial.swings or damping(lag, longest) <= NO_INERTIA
    if case.well.shut_in_volume or fitted.model.has_inertia(case) or not matters:
        return None
    quick = damping(lag, longest) < SOME_INERTIA
    sign = "recovers within seconds" if quick else "is slow to start moving"
    sign = "swings through static" if trial.swings else sign

    def credible(values: Values) -> bool:
        """A column too short to have any inertia has only absorbed the last of the splash."""
        column = values["effective_length"]
        return column < LONGEST_COLUMN * longest and damping(lag, column) < NO_INERTIA

    found = numerical(freeing(_under_fixed_head(case), usual_unknowns(case), "effective_length"))
    reason = f"{found.reason} The level {sign}."
    return found._replace(reason=reason, certain=trial.swings or quick, credible=credible)


def _conventional(case: Case, swings: bool) -> Iterator[Model]:
    if swings:
        yield OSCILLATORY
        return
    tube, confined = case.well.kind == "tube", case.water_table is None
    if case.well.shut_in_volume is None:  # a pulse test is ruled by storage, and gives no line
        yield HVORSLEV
        if tube or not confined:
            yield SCHMIDT if tube else BOUWER_RICE
    if not tube and confined:
        yield COOPER
    if not tube and assumptions.radial_confined(case):
        yield KGS


RULES = Rules(_candidates, (_drains, _looks_radial, _inertia), _conventional)
