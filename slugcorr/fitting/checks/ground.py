"""Whether the estimates, or the shape of the record, point to ground that the model lacks."""

import math

import numpy as np

from slugcorr.core.messages import Amount, say
from slugcorr.core.parameters import PARAMETERS
from slugcorr.fitting.checks.evidence import Evidence
from slugcorr.fitting.results import FittedRecord
from slugcorr.fitting.verdicts import Check, judge

LATE = 3.0  # the late readings are those within this factor of the last one's time
FEWEST_LATE = 4
LEVELS_OFF = 0.2  # the share of the model's late slope that the drawdown may lack


def skin(evidence: Evidence) -> Check | None:
    """A skin of low K straightens ln H, and a model without one then needs too little storage."""
    ss, plausible = evidence.parameters.get("ss"), PARAMETERS["ss"].plausible
    if ss is None or plausible is None:
        return None
    finding = say(
        "Ss is {0.value:.2g 1/m} and may be up to {0.high:.2g (1/m)}, which real ground can have.",
        ss,
    )
    if ss.high < plausible[0]:
        template = (
            "Ss is at most {:.2g 1/m}, less than the {:.2g (1/m)} that the water alone gives. That "
            "is the mark of a skin of low K, and the ground's own K may be far higher."
        )
        finding = say(template, ss.high, plausible[0])
    advice = (
        "Develop the well and test it again, or fit a skin with an observation well. A wrong "
        "dimension, or flow that the model lacks, can do this too."
    )
    return judge("skin", "Sign of a skin", plausible[0] / ss.high, 1, finding, advice)


def plausible(evidence: Evidence) -> Check:
    """Other estimates that the data insist on, but no ground has."""
    faults = []
    for name, one in evidence.parameters.items():
        low, high = PARAMETERS[name].plausible or (0.0, math.inf)
        if one.low > high or (one.high < low and name != "ss"):  # a small Ss has its own check
            amounts = (Amount(v, PARAMETERS[name].unit, ".2g") for v in (one.value, low, high))
            faults.append(say("{} = {} is outside what ground has ({} to {}).", name, *amounts))
    finding = faults or "No estimate is larger than real ground has."
    advice = "Suspect a developed skin, a wrong unit or dimension, or the wrong model."
    return judge("plausible", "Plausible values", len(faults), 0, finding, advice)


def _shortfall(record: FittedRecord, until: float) -> float | None:
    """The share of the model's late slope in ln t that the record lacks, less twice its error."""
    kept = np.flatnonzero((record.times > 0) & (record.times <= until) & record.used)
    if kept.size < 2 * FEWEST_LATE:
        return None
    times = record.times[kept]
    late = kept[-max(int((times >= times[-1] / LATE).sum()), FEWEST_LATE) :]
    x = np.log(record.times[late]) - np.log(record.times[late]).mean()
    errors = (record.observed - record.predicted)[late]
    modelled, extra = x @ record.predicted[late] / (x @ x), x @ errors / (x @ x)
    scatter = np.std(errors - extra * x, ddof=2) / math.sqrt(x @ x)
    return float(max(-extra - 2 * scatter, 0.0) / modelled) if modelled > 0 else None


def leakage(evidence: Evidence) -> Check | None:
    """A drawdown that levels off below the model's."""
    steps, model = evidence.best.case.steps, evidence.best.model
    if "resistance" in model.parameters:
        return None
    until = steps[1][0] if steps[1:] else math.inf
    each = [share for one in evidence.records if (share := _shortfall(one, until)) is not None]
    share, finding = None, "Too few readings show whether the drawdown levels off."
    if each:
        share, finding = float(np.median(each)), "The drawdown goes on growing as the model's does."
    if share and share > LEVELS_OFF:
        finding = (
            f"The drawdown levels off: its late slope is at least {min(share, 1):.0%} less than "
            "the model's. Leakage does this, and makes K too high."
        )
    advice = "Try the hantush model; or neuman under a water table, or a radius near open water."
    return judge("leakage", "Sign of leakage", share, LEVELS_OFF, finding, advice)
