"""A record with its background taken off: the air's pressure, a trend and a tide.

A background that is not there can ruin K, so `auto` asks for three things. The log cannot be fitted
without the term, even with the static level free to slip at each slug. The background shows in the
level before the first test, or is a tide that turns several times. And it moves enough to matter.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import refusal
from slugcorr.core.messages import Message, joined, say, warning
from slugcorr.core.observation import Observation
from slugcorr.core.options import AUTO
from slugcorr.core.record import Record
from slugcorr.core.result import NOT_SAVED, Frozen
from slugcorr.extraction.barometer import air_at
from slugcorr.extraction.detection import LEAST_RECOVERY, OUT_OF_WATER, find_tests
from slugcorr.extraction.log import FEWEST_READINGS, Log
from slugcorr.extraction.wander import ALWAYS, HOUR, TIDES, Solved, Wander, recovery

DAY = 24 * HOUR
NEEDED = 2.0  # the factor by which the misfit must rise without a term
EXPLAINED = 5.0  # the same for the level before the first test, in this many parts:
LEAD_PARTS = 8
RECURS = 2 * HOUR * TIDES["tide"][0]  # s
AIR_NEEDED = 1.2  # the same for the answer to the air, which every well has in some degree
FITS = 2.0  # times the noise's own; a smaller misfit leaves nothing for a background to explain
MATTERS = 0.01  # of H0: how far a background must move during a test
MEAN_LEFT = 0.3  # of H0, over the three lags that a test lasts
ENDED = 0.02  # of H0; the test is over once less than this is left
NEAREST = 0.1  # the quantile of a jump's later readings that says how far the level came back
BRIEF = 5.0  # s; a test with a shorter lag is over before any background can move
CLEAR = 0.05  # of H0; a fit that misses by more, rms, has found no test on a background
FEWEST = 30  # readings, for a background to be told from the recovery
MOST_JUMPS = 30  # a log with more is of something else, such as a pump that cuts in and out
#: The terms that `auto` tries, in the order in which it would do without them.
TERMS = ("lesser tides", "bend", "remnant", "tide", "trend", "air")
DRIFTS = ("trend", "bend", "remnant")
PARTS_OF = {"lesser tides": "tide", "bend": "trend"}


@dataclass(frozen=True, eq=False)
class Background(Frozen):
    """How the level at rest moved. The static level is that at the first test's start.

    Attributes
    ----------
    terms
        Of "barometer", which was subtracted from a sealed logger; "air", the well's own answer to
        it; "trend"; and "tide".
    span
        From its lowest to its highest, in m.
    trend, tide, efficiency
        The mean rise in m/s, the tide's amplitude in m, and the barometric efficiency; or None.
    error
        The standard error of its change during a test, as a share of the test's mean displacement.
        That is about the relative error that it adds to K.
    log, levels
        The record as it was read, and what it would have read without the tests.
    """

    log: Record = field(metadata=NOT_SAVED, repr=False)
    levels: Floats = field(metadata=NOT_SAVED, repr=False)
    terms: tuple[str, ...]
    span: float
    trend: float | None = None
    tide: float | None = None
    efficiency: float | None = None
    error: float = 0.0

    @property
    def told(self) -> Message:
        """In a sentence."""
        words = {
            "barometer": say("the air's pressure on the sealed logger"),
            "air": say("a barometric efficiency of {:.2f}", self.efficiency or 0),
            "trend": say("a trend of {:+.2g m} a day", DAY * (self.trend or 0)),
            "tide": say("a tide of ±{:.2g m}", self.tide or 0),
        }
        template = "A background that moves by {:.2g m} is taken off the readings: {}."
        return say(template, self.span, joined("; ", (words[term] for term in self.terms)))


@dataclass(frozen=True)
class _Stretch:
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


def _stretch(log: Log, usable: slice, start: int | None) -> _Stretch | None:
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
    found = _Stretch(slice(first, end), [index - first for index in onsets], steps, size)
    return found if end - first >= FEWEST else None


def _needed(wander: Wander, offered: Sequence[str], asked: str) -> tuple[list[str], Solved]:
    """Of the `offered` terms, the one `asked` for and those that the log cannot do without."""
    terms = ["quick", *offered]
    best = wander.solve([*terms, "slips"])
    for term in [*offered, "quick"]:
        if term == asked or any(PARTS_OF.get(other) == term for other in terms):
            continue
        fewer = wander.solve([*(other for other in terms if other != term), "slips"], best.shape)
        if fewer.misfit < (AIR_NEEDED if term == "air" else NEEDED) * best.misfit:
            best = fewer
            terms.remove(term)
    if "air" in terms and "remnant" not in terms:  # the well still answers the earlier weather
        terms.append("remnant")
        best = wander.solve([*terms, "slips"], best.shape)
    return [term for term in terms if term != "quick"], best


def _offered(asked: str, length: float, has_air: bool) -> list[str]:
    """The terms to try on a stretch of this `length` (s). A tide must be seen to turn."""
    periods = length / (HOUR * TIDES["tide"][0])
    tried = {
        "trend": asked != "none",
        "bend": asked in (AUTO, "trend"),
        "remnant": asked != "none",
        "tide": asked == "tide" or (asked == AUTO and periods > 1),
        "lesser tides": asked in (AUTO, "tide") and periods > 4,
        "air": has_air and asked != "none",
    }
    return [term for term in TERMS if tried[term]]


@dataclass(frozen=True, eq=False)
class _Fitted:
    """The `best` fit of a `stretch`, at its `times`, and the `terms` of the background in it."""

    stretch: _Stretch
    times: Floats
    wander: Wander
    terms: list[str]
    best: Solved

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
            during = recovery((times[first:end] - times[first]) / 2, self.best.shape) > ENDED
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
        error = self.wander.error(self.best, self.terms) / (MEAN_LEFT * self.stretch.size)
        return {name: float(v) for term, (name, v) in each.items() if term in self.names} | {
            "error": error
        }


def _may_move(log: Log, stretch: _Stretch) -> bool:
    """Whether there is anything for `is_seen` to see, which saves most logs the fit."""
    if np.ptp(log.times[stretch.rows]) > RECURS:
        return True
    if stretch.tests[0] < LEAD_PARTS:
        return False
    return bool(np.mean(stretch.lead(log.levels[stretch.rows]) ** 2) > EXPLAINED * log.noise**2)


def _fit(log: Log, stretch: _Stretch, air: Floats | None, asked: str) -> _Fitted:
    rows, terms = stretch.rows, list[str]()
    times, own_air = log.times[rows], None if air is None else air[rows]
    wander = Wander(times, log.levels[rows], stretch.tests, stretch.steps, own_air)
    best = wander.solve(["quick", "slips"])
    unexplained = best.lag > BRIEF and best.misfit > FITS * log.noise**2 * wander.times.size
    if unexplained or asked in TERMS:
        terms, best = _needed(wander, _offered(asked, np.ptp(times), air is not None), asked)
    return _Fitted(stretch, times, wander, terms, best)


def _venting(fitted: _Fitted, vented: bool) -> list[str]:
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


def steadied(place: Observation, slugged: bool = True) -> tuple[Record, Background | None]:
    """A place's record on a level that stands still, and the background that was taken off.

    A test that makes no jump in the record begins at the place's start. Unless the well was
    `slugged`, nothing is fitted, and only the air's pressure on a sealed logger is taken off.
    """
    record, asked = place.record, place.background if slugged else "none"
    assert record is not None
    times, air, usable = record.times, None, slice(0, record.times.size)
    if place.barometer is not None:
        air, usable = air_at(record, place.barometer)
    sealed, told = air is not None and not place.vented, air is not None or asked in TERMS
    moved = air if sealed and air is not None else np.zeros(times.size)
    onset, fitted = min(int(np.searchsorted(times, place.began)), times.size - 1), None
    if asked != "none":
        log = Log(times, record.upward * record.heads - moved)
        stretch = _stretch(log, usable, onset if told else None)
        if stretch and (told or _may_move(log, stretch)):
            fitted, onset = _fit(log, stretch, air, asked), stretch.rows.start + stretch.tests[0]
        elif asked in TERMS:
            template = "{--background} = {} needs a test with {} readings or more in and around it."
            raise refusal(template, asked, FEWEST)
    rest = record.upward * record.heads[onset] - moved[onset]
    names = ["barometer"] if sealed else []
    if fitted and (told or fitted.is_borne_out(log)):
        names += fitted.names
        moved = moved + fitted.level(times, fitted.terms)
        rest = fitted.level(times[[onset]], ("constant", "steps"))[0]
        cautions = [] if air is None else _venting(fitted, place.vented)
        record = replace(record, warnings=(*record.warnings, *cautions))
    if not names:
        return record, None
    moved, figures = record.upward * moved, fitted.figures if fitted else {}
    found = Background(
        record, moved + record.upward * rest, tuple(names), float(np.ptp(moved)), **figures
    )
    return replace(record, heads=record.heads - moved + moved[onset]), found
