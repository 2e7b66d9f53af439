"""Which jumps in a log are slug tests: those from which the level returns towards static."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slugcorr.extraction.jumps import Jump, find_jumps, noise_of, spikes_in
from slugcorr.extraction.splash import restart_of, swings
from slugcorr.model.arrays import Floats

LEAST_RECOVERY = 0.2  # of H0; a jump that recovers less is a step, as of a logger being moved
FEWEST_READINGS = 5
MINOR = 0.25  # of H0; a smaller disturbance does not end a test
SAME_POUR = 15.0  # s; a second jump the same way within this is part of the first
RECOVERED = 0.02  # of H0; what is left below this fades so slowly that it counts as static
SLOWEST_POUR = 120.0  # s
TAIL = 6.0  # a record is kept for this many times the time to 90 % recovery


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
        """The median of the last 5 s, or 3 readings, before `index`."""
        first = min(np.searchsorted(self.times, self.times[index - 1] - 5.0), index - 3)
        return float(np.median(self.levels[max(first, min(earliest, index - 1)) : index]))

    def next_after(self, index: int, larger_than: float = 0.0) -> int:
        """Where the next jump of some size comes, or else the length of the log."""
        later = (j.index for j in self.jumps if j.index > index and abs(j.size) > larger_than)
        return next(later, self.times.size)

    def measure(self, start: int, end: int, static: float, settled: int | None = None) -> Span:
        """A test between two readings. Its splash is looked for from `settled`, the last jump."""
        first = start if settled is None else settled
        t, d = self.times[first:end] - self.times[first], self.levels[first:end] - static
        early = d[: max(np.searchsorted(t, 10.0), 3)]
        size = np.quantile(np.abs(early), 0.75)
        away = np.flatnonzero(np.abs(d) > 0.1 * size + 3 * self.noise)
        if away.size:  # whatever comes long after the level is back is not this test
            lull = np.flatnonzero(t[away[1:]] > 3 * t[away[:-1] + 1] + 20.0)
            back = t[away[lull[0] if lull.size else -1]]
            keep = max(int(np.searchsorted(t, TAIL * back + 20.0)), 4 * FEWEST_READINGS)
            t, d = t[:keep], d[:keep]
        clear = np.abs(d) > 0.1 * size
        sign = 1.0 if (d * np.abs(d) ** 0.5 * np.gradient(t))[clear].sum() >= 0 else -1.0
        if swings(t, -sign * d, self.noise) or swings(t, sign * d, self.noise):
            leading = d[np.abs(d) > 0.5 * size]
            sign = float(np.sign(leading[0])) if leading.size else sign
        restart, h0 = restart_of(t, sign * d, self.noise)
        oscillates = swings(t, sign * d, self.noise)
        return Span(start, first + restart, first + t.size, static, sign * h0, sign, oscillates)

    def recovery(self, span: Span) -> float:
        """The fraction of H0 that has gone by the end of the record."""
        return 1 - (self.level_before(span.end, span.end - 25) - span.static) / span.h0

    def _is_test(self, span: Span, jump: Jump) -> bool:
        if abs(span.h0) < max(8 * self.noise, 0.005) or span.end - span.restart < FEWEST_READINGS:
            return False
        ratio = (self.levels[span.restart : span.end] - span.static) / span.h0
        # With no calm before it, the "jump" may be the quick start of a record already under way.
        lead = self.times[span.start] - self.times[0]
        at_rest = lead > 30 or (lead >= 3 and np.ptp(self.levels[: span.start]) < 8 * self.noise)
        least = LEAST_RECOVERY if span.start >= 3 and at_rest else 0.7
        if not least <= self.recovery(span) <= 1.3 or abs(ratio[1:4]).max() < 0.3:
            return False
        if span.oscillates:  # unlike waves, it dies away
            return bool(np.abs(ratio[-max(ratio.size // 5, 2) :]).mean() < 0.3)
        # Rain or a pump moves the level more slowly than anyone pours.
        opening = np.abs(self.levels[jump.index : span.restart + 1] - span.static)
        steps = int((opening > 0.85 * abs(span.h0)).argmax())
        if steps >= 3 and self.times[jump.index + steps] - self.times[jump.index] > SLOWEST_POUR:
            return False
        smooth = np.median([ratio[:-2], ratio[1:-1], ratio[2:]], axis=0)
        rebound = (smooth - np.minimum.accumulate(smooth)).max()
        own_doing = jump.size / span.h0 > 0.15
        return bool(own_doing and rebound < 0.3 + 6 * self.noise / abs(span.h0))

    def _same_test(self, first: Jump, second: Jump) -> bool:
        """A second jump the same way, before much recovery, from which the level returns."""
        left = (second.before - first.before) / first.size
        if second.size / first.size < 0.2 or left < 0.5:
            return False
        pours = (
            j for j in self.jumps if self.times[j.index] - self.times[second.index] < 2 * SAME_POUR
        )
        end = self.next_after(max(j.index for j in pours), MINOR * abs(second.size))
        finally_left = (self.level_before(end, second.index) - first.before) / first.size
        soon = self.times[second.index] - self.times[first.index] < SAME_POUR
        # If the level ends where the first jump left it, that one was a step.
        stays = abs(finally_left - left) < 0.15 * second.size / first.size
        return bool(not stays and (soon or finally_left < 0.7 * left))

    def static_for(self, index: int, previous: Span | None) -> float:
        """The level before a jump; or the last test's static, if it is still heading there."""
        before = self.level_before(index)
        if previous is None or self.next_after(previous.restart, MINOR * abs(previous.h0)) < index:
            return before
        halfway = np.searchsorted(self.times, self.times[[previous.restart, index - 1]].mean())
        left, moved = before - previous.static, self.level_before(int(halfway) + 1) - before
        unfinished = abs(left) > RECOVERED * abs(previous.h0) and moved * left > 0.1 * left**2
        return previous.static if unfinished else before

    def _static_of(self, jump: Jump, end: int, previous: Span | None, passed: Jump | None) -> float:
        """A bailer going in is no test, but the level returns to where it was before that."""
        static = self.static_for(jump.index, previous)
        if passed is None or (previous is not None and previous.start > passed.index):
            return static
        final = self.level_before(end, jump.index)
        return passed.before if abs(final - passed.before) < abs(final - static) / 4 else static

    def _settled(self, span: Span) -> Span:
        """If the level was drifting before the test and ends past static, its end is the static."""
        earlier = np.searchsorted(self.times, self.times[span.start] - 30.0)
        drift = span.static - self.level_before(max(int(earlier), 1))
        shift = self.level_before(span.end) - span.static
        if abs(drift) < 5 * self.noise or drift * shift <= 0 or not -0.1 < shift / span.h0 < 0:
            return span
        return replace(span, static=span.static + shift, h0=span.h0 - shift)

    def find_tests(self, static: float | None = None) -> tuple[list[Span], list[Jump]]:
        """The tests, and the jumps that are none. `static` overrides every test's own."""
        tests: list[Span] = []
        others, queue = list[Jump](), list(self.jumps)
        while queue:
            jump = last = queue.pop(0)
            while queue and self._same_test(jump, queue[0]):
                last = queue.pop(0)
            previous = tests[-1] if tests else None
            end, rest = self.next_after(last.index, MINOR * abs(last.size)), static
            if rest is None:
                rest = self._static_of(jump, end, previous, others[-1] if others else None)
            span = None
            if end - last.index >= FEWEST_READINGS:
                span = self.measure(jump.index, end, rest, last.index)
            if span is None or not self._is_test(span, max(jump, last, key=lambda j: abs(j.size))):
                others.append(jump)
                continue
            if previous is not None and previous.end > span.start:
                tests[-1] = self._cut(previous, span.start)
            inherited = previous is not None and rest == previous.static
            tests.append(span if static is not None or inherited else self._settled(span))
        # A wobble just before the logger is pulled out can look like a tiny test.
        largest = max((abs(test.h0) for test in tests), default=0.0)
        cut_short = {j.index for j in others if abs(j.size) > MINOR * largest}
        wobbles = {
            test.start
            for test in tests
            if abs(test.h0) < MINOR * largest
            and test.end in cut_short
            and np.ptp(self.times[test.start : test.end]) < 3 * SAME_POUR
        }
        others += [jump for jump in self.jumps if jump.index in wobbles]
        return [test for test in tests if test.start not in wobbles], others

    def _cut(self, span: Span, end: int) -> Span:
        """A test that a small later one ends, and whose swing that one may have seemed."""
        kept = slice(span.start, end)
        heads = span.sign * (self.levels[kept] - span.static)
        return replace(span, end=end, oscillates=swings(self.times[kept], heads, self.noise))

    def in_air(self, tests: Sequence[Span], steps: Sequence[Jump]) -> list[tuple[int, int]]:
        """Stretches between steps in which the reading lies flat, far below the water's."""
        water = min((t.static for t in tests), default=float(np.median(self.levels)))
        large = [step.index for step in steps if abs(step.size) > 0.2]
        edges = sorted({0, *large, *(test.start for test in tests), self.times.size})
        stretches = []
        for first, end in pairwise(edges):
            low, middle = np.quantile(self.levels[first:end], [0.2, 0.6])
            is_test = any(first == test.start for test in tests)
            if large and not is_test and middle < water - 0.2 and middle - low < 0.05:
                stretches.append((first, end))
        return stretches
