"""A log of levels, and how one test in it is measured."""

from dataclasses import dataclass, replace

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.extraction.jumps import TYPICAL, find_jumps, noise_of, spikes_in
from slugcorr.extraction.splash import CLEAR_OF_NOISE, LONGEST_SPLASH, restart_of, swings

FEWEST_READINGS = 5  # of a test
LEVEL_SECONDS, LEVEL_READINGS = 5.0, 3  # a level is the median of at least these
FINAL_READINGS = 25  # and a test's last level of at most these, however fast the logger

BACK = 0.1  # of the slug's size; a level nearer to static than this is back
BACK_NOISE = 3.0  # standard deviations, added to that
LULL = 3.0  # a displacement this many times later than the last one belongs to something else
TAIL = 6.0  # a record is kept for this many times the time to 90 % recovery
GRACE = 20.0  # s, added to both of those for the sake of quick tests
FEWEST_KEPT = 20  # readings, for the sake of slow loggers
LEADING = 0.5  # of the slug's size; the first reading beyond this gives a swing its direction
AFTER_RINGING = 0.5  # s; the last peak of a splash has died away within this

MINOR = 0.25  # of H0; a smaller disturbance does not end a test
RECOVERED = 0.02  # of H0; what is left below this fades so slowly that it counts as static
STILL_MOVING = 0.1  # of what is left; a test that gained this in its second half is not over


@dataclass(frozen=True)
class Span:
    """A test, as indices into its log: disturbed at `start`, and recorded from `restart` to `end`.

    `static` is the level at rest, and `h0` the displacement at `restart`, positive upward (m).
    `sign` is +1 if the slug raised the level.
    """

    start: int
    restart: int
    end: int
    static: float
    h0: float
    sign: float
    oscillates: bool


class Log:
    """Levels (m, positive upward) at increasing times, and their jumps. Spikes are bridged."""

    def __init__(self, times: Floats, levels: Floats, smallest: float | None = None) -> None:
        self.times, self.noise = times, noise_of(levels)
        self.spikes, self.levels = spikes_in(levels, self.noise), levels.copy()
        self.levels[self.spikes] = (levels[self.spikes - 1] + levels[self.spikes + 1]) / 2
        long_enough = times.size > FEWEST_READINGS
        self.jumps = find_jumps(times, self.levels, self.noise, smallest) if long_enough else []

    def level_before(self, index: int, earliest: int = 0) -> float:
        """The level just before `index`, from no reading before `earliest`."""
        first = min(
            np.searchsorted(self.times, self.times[index - 1] - LEVEL_SECONDS),
            index - LEVEL_READINGS,
        )
        return float(np.median(self.levels[max(first, min(earliest, index - 1)) : index]))

    def next_after(self, index: int, larger_than: float = 0.0) -> int:
        """Where the next jump of some size comes, or else the length of the log."""
        later = (j.index for j in self.jumps if j.index > index and abs(j.size) > larger_than)
        return next(later, self.times.size)

    def measure(self, start: int, end: int, static: float, settled: int | None = None) -> Span:
        """A test between two readings. Its splash is looked for from `settled`, the last jump."""
        first = start if settled is None else settled
        t, d = self.times[first:end] - self.times[first], self.levels[first:end] - static
        early = d[: max(np.searchsorted(t, LONGEST_SPLASH), LEVEL_READINGS)]
        size = np.quantile(np.abs(early), TYPICAL)
        away = np.flatnonzero(np.abs(d) > BACK * size + BACK_NOISE * self.noise)
        if away.size:  # whatever comes long after the level is back is not this test
            lull = np.flatnonzero(t[away[1:]] > LULL * t[away[:-1] + 1] + GRACE)
            back = t[away[lull[0] if lull.size else -1]]
            keep = max(int(np.searchsorted(t, TAIL * back + GRACE)), FEWEST_KEPT)
            t, d = t[:keep], d[:keep]
        clear = np.abs(d) > BACK * size
        sign = 1.0 if (d * np.abs(d) ** 0.5 * np.gradient(t))[clear].sum() >= 0 else -1.0
        if swings(t, -sign * d, self.noise) or swings(t, sign * d, self.noise):
            leading = d[np.abs(d) > LEADING * size]
            sign = float(np.sign(leading[0])) if leading.size else sign
        restart, h0 = restart_of(t, sign * d, self.noise)
        oscillates = swings(t, sign * d, self.noise)
        return Span(start, first + restart, first + t.size, static, sign * h0, sign, oscillates)

    def with_drain(self, span: Span) -> Span:
        """The test from as far back as its level falls steadily, and clear of any ringing."""
        heads = span.sign * (self.levels[span.start : span.restart + 1] - span.static)
        rises = np.flatnonzero(np.diff(heads) > CLEAR_OF_NOISE * self.noise)
        first = span.start + int(rises.max(initial=-1)) + 1
        if (np.diff(heads[: first - span.start + 1]) < -CLEAR_OF_NOISE * self.noise).any():
            first = int(np.searchsorted(self.times, self.times[first] + AFTER_RINGING))
        if span.oscillates or first >= span.restart:
            return span
        return replace(span, restart=first, h0=float(self.levels[first] - span.static))

    def recovery(self, span: Span) -> float:
        """The fraction of H0 that has gone by the end of the record."""
        return 1 - (self.level_before(span.end, span.end - FINAL_READINGS) - span.static) / span.h0

    def static_for(self, index: int, previous: Span | None) -> float:
        """The level before a jump; or the last test's static, if it is still heading there."""
        before = self.level_before(index)
        if previous is None or self.next_after(previous.restart, MINOR * abs(previous.h0)) < index:
            return before
        halfway = np.searchsorted(self.times, self.times[[previous.restart, index - 1]].mean())
        left, moved = before - previous.static, self.level_before(int(halfway) + 1) - before
        unfinished = (
            abs(left) > RECOVERED * abs(previous.h0) and moved * left > STILL_MOVING * left**2
        )
        return previous.static if unfinished else before
