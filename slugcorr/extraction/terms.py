"""Which terms a log's background has.

A background that is not there can ruin K, so `auto` asks for three things. The log cannot be fitted
without the term, even with the static level free to slip at each slug. The background shows in the
level before the first test, or is a tide that turns several times. And it moves enough to matter.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.messages import warning
from slugcorr.core.options import AUTO
from slugcorr.extraction.detection import LEAST_RECOVERY, OUT_OF_WATER, find_tests
from slugcorr.extraction.log import FEWEST_READINGS, Log
from slugcorr.extraction.wander import ALWAYS, HOUR, TIDES, Recovery, Solved, Wander, any_recovery

#: The terms that `auto` tries, in the order in which it would do without them.
TERMS = ("lesser tides", "twist", "bend", "remnant", "tide", "trend", "air")
CURVES = ("twist", "bend")  # of a trend: its cube and its square
DRIFTS = ("trend", *CURVES, "remnant")
PARTS_OF = {"tide": ("lesser tides",), "trend": CURVES, "bend": ("twist",)}

#: The factor by which the misfit must rise without a term. It is less for one that is to be
#: expected, and more for a tide, whose many sines can follow much of any wandering level.
NEEDED, NEEDED_FOR = 2.0, {"air": 1.1, "lesser tides": 1.1, "twist": 1.1, "bend": 1.1, "tide": 8.0}
EXPLAINED, LEAD_PARTS = 5.0, 8  # the same for the level before the first test, in so many parts
LEAST_EFFICIENCY = 0.02  # a smaller answer to the air is none
RECURS = 2 * HOUR * TIDES["tide"][0]  # s
FITS = 2.0  # times the noise's own; a smaller misfit leaves nothing for a background to explain
MATTERS = 0.01  # of H0: how far a background must move during a test
ENDED = 0.02  # of H0; a test is watched for twice as long as it takes to fall to this
BRIEF = 20.0  # s; a test that has ended by then is over before any background can move
SHORTEST = 120.0  # s; what moves before a shorter record is a column that gathers speed
SLOW, WANDERS = 3600.0, 0.015  # s, and of H0: a test that lasts so long feels such a movement
CLEAR = 0.05  # of H0; a fit that misses by more, rms, has found no test on a background

NEAREST = 0.1  # the quantile of a jump's later readings that says how far the level came back
FEWEST = 30  # readings, for a background to be told from the recovery
MOST_JUMPS = 30  # a log with more is of something else, such as a pump that cuts in and out


@dataclass(frozen=True)
class Stretch:
    """The `rows` of a log in which the logger hung still, and the largest slug's `size` (m).

    Its jumps are counted from its own first reading.
    """

    rows: slice
    tests: list[int]
    steps: list[int]
    size: float

    def lead(self, values: Floats) -> Floats:
        """Means of a few parts of the `values` before the first test, less their own mean."""
        parts = np.array_split(values[: self.tests[0]], LEAD_PARTS)
        means = np.array([part.mean() * math.sqrt(part.size) for part in parts])
        weights = np.sqrt([part.size for part in parts])
        return means - weights * (means @ weights) / (weights @ weights)


def stretch_of(log: Log, usable: slice, start: int | None) -> Stretch | None:
    """A test is a jump from which the level comes some way back. `start` serves if none does."""
    jumps = [
        jump for jump in log.jumps if usable.start < jump.index < usable.stop - FEWEST_READINGS
    ]
    tests, ends = [], [*(jump.index for jump in jumps), usable.stop][1:]
    for jump, end in zip(jumps, ends, strict=True):
        later = (log.levels[jump.index : end] - jump.before) / jump.size
        if np.quantile(later, NEAREST) < 1 - LEAST_RECOVERY:
            tests.append(jump)
    onsets, size = [jump.index for jump in tests], max((abs(j.size) for j in tests), default=0.0)
    if not tests and start is not None and usable.start <= start < usable.stop - FEWEST_READINGS:
        onsets, size = [start], float(np.ptp(log.levels[usable]))
    if not onsets or len(jumps) > MOST_JUMPS:
        return None
    others = [jump for jump in jumps if jump.index not in onsets]
    moved = [jump.index for jump in others if abs(jump.size) > OUT_OF_WATER]
    first = max([usable.start, *((i + onsets[0]) // 2 for i in moved if i < onsets[0])])
    end = min([usable.stop, *(i for i in moved if i > onsets[-1])])
    steps = [jump.index - first for jump in others if first < jump.index < end]
    found = Stretch(slice(first, end), [index - first for index in onsets], steps, size)
    return found if end - first >= FEWEST else None


def _needed(wander: Wander, terms: list[str], doubted: Sequence[str]) -> Solved:
    """The fit with all the `terms`, less those of the `doubted` that it can do without."""
    plain = [term for term in terms if term != "quick"]  # or that may take the whole recovery
    best = wander.solve(terms, wander.solve(plain).shape if plain != terms else None)
    for term in doubted:
        others = [other for other in terms if other != term and other not in PARTS_OF.get(term, ())]
        if others == terms:
            continue
        fewer = wander.solve(others, best.shape)
        slight = term == "air" and abs(best.sizes[term][0]) < LEAST_EFFICIENCY
        if slight or fewer.misfit < NEEDED_FOR.get(term, NEEDED) * best.misfit:
            best, terms = fewer, others
    if "air" in terms and "remnant" not in terms:  # the well still answers the earlier weather
        best = wander.solve([*terms, "remnant"], best.shape)
    return best


def _offered(asked: str, length: float, has_air: bool) -> list[str]:
    """The terms to try on a stretch of this `length` (s). A tide must be seen to turn."""
    periods = length / (HOUR * TIDES["tide"][0])
    tried = {
        "trend": asked != "none",
        "bend": asked in (AUTO, "trend"),
        "twist": asked in (AUTO, "trend") and not has_air,  # it could pass for the weather
        "remnant": asked != "none",
        "tide": asked == "tide" or (asked == AUTO and periods > 1),
        "lesser tides": asked in (AUTO, "tide") and periods > 4,
        "air": has_air and asked != "none",
    }
    return [term for term in TERMS if tried[term]]


@dataclass(frozen=True, eq=False)
class Fitted:
    """The `best` fit of a `stretch`, at its `times`, and the standard `error` of its ln K."""

    stretch: Stretch
    times: Floats
    wander: Wander
    best: Solved
    error: float | None = None

    @property
    def terms(self) -> list[str]:
        """Those of the background."""
        return [term for term in TERMS if term in self.best.sizes]

    @property
    def names(self) -> list[str]:
        """Its terms as a user knows them. What remains of an earlier disturbance is a trend."""
        own = set(self.terms)
        if "remnant" in own and "air" not in own:
            own.add("trend")
        return [name for name in ("air", "trend", "tide") if name in own]

    def level(self, times: Floats, terms: Sequence[str]) -> Floats:
        """The sum of those `terms` that it has, in m. It stands still outside the stretch."""
        own = [term for term in terms if term in self.best.sizes]
        return self.wander.level(self.best, own, np.clip(times, *self.times[[0, -1]]))

    def is_seen(self, levels: Floats) -> bool:
        """Whether it explains the `levels` before the first test, or is a tide that recurs."""
        if not {"trend", "tide"} & {*self.terms}:
            return False
        tidal = "trend" not in self.terms and np.ptp(self.times) > RECURS
        if tidal or self.stretch.tests[0] < LEAD_PARTS:
            return bool(tidal)
        before, left = (
            self.stretch.lead(one) for one in (levels, levels - self.level(self.times, self.terms))
        )
        return bool(before @ before > EXPLAINED * (left @ left))

    @property
    def matters(self) -> bool:
        """Whether its tests stand clear, and the background moves enough during one of them."""
        tests, times, size = self.stretch.tests, self.times, self.stretch.size
        moved, spans = self.level(times, self.terms), []
        for first, end in zip(tests, [*tests[1:], times.size], strict=True):
            during = (
                self.wander.recovery.after((times[first:end] - times[first]) / 2, self.best.shape)
                > ENDED
            )
            spans.append(np.ptp(moved[first:end][during]))
        rms = math.sqrt(self.best.misfit / self.wander.readings)
        return bool(rms < CLEAR * size and max(spans) > MATTERS * size)

    def is_borne_out(self, log: Log) -> bool:
        """Whether `auto` takes it. With it taken off, the log must also hold a plain test."""
        if not (self.is_seen(log.levels[self.stretch.rows]) and self.matters):
            return False
        return bool(find_tests(Log(log.times, log.levels - self.level(log.times, self.terms)))[0])

    @property
    def figures(self) -> dict[str, Any]:
        """The fields of a Background that describe these terms."""
        if not self.terms:
            return {}
        trend, tide = (self.level(self.times, terms) for terms in (DRIFTS, [*TIDES]))
        each = {
            "trend": ("trend", (trend[-1] - trend[0]) / np.ptp(self.times)),
            "tide": ("tide", math.sqrt(2) * tide.std()),
            "air": ("efficiency", -self.best.sizes.get("air", np.zeros(1))[0]),
        }
        figures = {name: float(v) for term, (name, v) in each.items() if term in self.names}
        return {**figures, "error": self.error}


def may_move(log: Log, stretch: Stretch) -> bool:
    """Whether there is anything for `is_seen` to see, which saves most logs the fit."""
    times = log.times[stretch.rows]
    if np.ptp(times) > RECURS:
        return True
    if stretch.tests[0] < LEAD_PARTS or times[-1] - times[stretch.tests[0]] < SHORTEST:
        return False
    return bool(np.mean(stretch.lead(log.levels[stretch.rows]) ** 2) > EXPLAINED * log.noise**2)


def fit_terms(
    log: Log, stretch: Stretch, air: Floats | None, asked: str, own: Recovery | None
) -> Fitted:
    """The terms are chosen beside a recovery of any shape, and then sized beside the well's `own`.

    A shape that is free can stand in for a slow bend in the background, and that would move K.
    """
    rows = stretch.rows
    times, own_air = log.times[rows], None if air is None else air[rows]
    binned = partial(Wander, times, log.levels[rows], stretch.tests, stretch.steps, own_air)
    wander = binned(any_recovery(times[-1] - times[stretch.tests[0]]))
    best = wander.solve(["quick", "slips"])
    lasts = wander.recovery.after(np.array(BRIEF), best.shape) > ENDED
    if asked in TERMS or (lasts and best.misfit > FITS * log.noise**2 * wander.times.size):
        offered = _offered(asked, np.ptp(times), air is not None)
        doubted = [term for term in ("quick", *offered) if term != asked]
        best = _needed(wander, ["quick", "slips", *offered], doubted)
    found = Fitted(stretch, times, wander, best)
    if own is None or not found.terms:
        return found
    drifts = [
        term for term in DRIFTS if "trend" in found.names and (air is None or term != "twist")
    ]
    wander = binned(own)
    terms = list(dict.fromkeys([*found.terms, *drifts, "slips"]))
    seen = stretch.tests[0] >= LEAD_PARTS  # or nothing tells a curved trend from the recovery
    best = _needed(
        wander, [a for a in terms if seen or a not in CURVES], ["slips", "remnant", *CURVES]
    )
    fuller = wander.solve(
        [term for term in terms if term in best.sizes or term in CURVES], best.shape
    )
    shift = math.log(10) * (fuller.shape[0] - best.shape[0])
    return Fitted(stretch, times, wander, best, math.hypot(wander.error(fuller), shift))


def venting(fitted: Fitted, vented: bool) -> list[str]:
    """A slow well cannot follow the air at once, so the record shows which kind its logger is."""
    terms = [term for term in fitted.best.sizes if term not in ALWAYS]
    free = fitted.wander.solve([*terms, "direct air"], fitted.best.shape)
    share = float(free.sizes["direct air"][0]) + (not vented)
    if fitted.best.misfit < NEEDED * free.misfit or abs(share - (not vented)) < 0.5:
        return []
    template = (
        "The readings hold {:.0%} of each change in the air's pressure, but the logger was taken "
        "to be {}. {} {--vented}, or check the barometer's unit and its clock."
    )
    kind, fix = ("vented", "Leave out") if vented else ("sealed", "Give")
    return [warning("venting", template, share, kind, fix)]


def wandering(fitted: Fitted, log: Log) -> list[str]:
    """The warning for a slow test on a level that moves in some way that was not taken off."""
    stretch, lasts = fitted.stretch, fitted.wander.recovery.after(np.array(SLOW), fitted.best.shape)
    if stretch.tests[0] < LEAD_PARTS or lasts < ENDED:
        return []
    before = log.levels[stretch.rows][: stretch.tests[0]]
    span = np.ptp([part.mean() for part in np.array_split(before, LEAD_PARTS)])
    template = (
        "Before the test the level moves by {:.2g m}, in a way that no trend or tide explains. If "
        "it went on so, K is less sure than it seems. Give a {--barometer} if you have one."
    )
    return [warning("level-wanders", template, span)] if span > WANDERS * stretch.size else []
