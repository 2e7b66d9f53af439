"""A level at rest that moves, fitted together with the tests that ride on it.

    level(t) = constant + sum of terms + sum over the jumps of (a W(t - t_j) + a step)

Each term is linear: a trend, the sines of a tide, or the well's answer to the air. So is each
jump's size. Only the shape of the recovery W is not. The search is over that, and the rest is
solved for within each step (variable projection). Three more terms stand by: a `quick` part of each
recovery, a `slip` of the logger at each slug, and the `remnant` of whatever disturbed the well
before the log began.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from slugcorr.core.arrays import Floats, Integers
from slugcorr.extraction.splash import LONGEST_SPLASH
from slugcorr.optimize.marquardt import marquardt
from slugcorr.optimize.problem import Problem

HOUR = 3600.0  # s
#: Periods in hours: M2 and K1, and then S2, N2, O1 and M4.
TIDES = {"tide": (12.4206, 23.9345), "lesser tides": (12.0, 12.6583, 25.8193, 6.2103)}
ALWAYS = ("constant", "tests", "steps")
BINS = 120  # between two jumps: this many even in ln t, and twice as many even in t
AIR_STEPS = 2048  # of the even clock on which the air's changes are convolved
QUICK = 6.0  # a part of a recovery may be this many times quicker, as where a pack drains
SHAPES = np.log10([(0.4, 0.3), (1.2, 100.0)])  # the bounds of b and n
TOLERANCE, ITERATIONS, NUDGE = 1e-4, 40, 1e-3
MOST_STREAKS = 0.98  # the correlation of one residual with the next


class Recovery(NamedTuple):
    """A family of curves W: `curve` takes the times since the slug, and a shape within the bounds.

    A shape holds log10 values. Its first sets the pace, as K does.
    """

    curve: Callable[[Floats, Floats], Floats]
    lower: Floats
    upper: Floats
    starts: Floats

    def after(self, since: Floats, shape: Floats) -> Floats:
        """W, which is zero before its jump."""
        return self.curve(np.maximum(since, 0.0), shape) * (since >= 0)


def any_recovery(length: float) -> Recovery:
    """For a test in unknown ground, which was logged for this `length` (s).

        W(t) = (1 + (e^(1/n) - 1) (t / lag)^b)^-n

    bends as storage makes it, and fades as a power of t. Its shape is that of the lag, b and n.

    >>> any_recovery(100).after(np.array([-1, 0, 50]), np.log10([50, 0.9, 2])).round(4).tolist()
    [0.0, 1.0, 0.3679]
    """

    def curve(since: Floats, shape: Floats) -> Floats:
        lag, bend, tail = 10.0**shape
        return (1 + math.expm1(1 / tail) * (since / lag) ** bend) ** -tail

    longest = math.log10(2 * length)
    starts = np.array([(lag, -0.05, 0.5) for lag in np.arange(longest - 4.5, longest, 0.5)])
    lower, upper = np.column_stack([(longest - 5, longest), SHAPES])
    return Recovery(curve, lower, upper, starts)


@dataclass(frozen=True, eq=False)
class Solved:
    """The `shape` of the recovery, the `sizes` of each term's columns, and what is left over."""

    shape: Floats
    sizes: dict[str, Floats]
    residuals: Floats

    @property
    def misfit(self) -> float:
        """The sum of squares."""
        return float(self.residuals @ self.residuals)


class Wander:
    """A stretch of a log in bins. `tests` are the indices of its slugs, and `steps` of other jumps.

    `air` is the air's pressure at each reading, in m of water, or None.
    """

    def __init__(
        self,
        times: Floats,
        levels: Floats,
        tests: Sequence[int],
        steps: Sequence[int],
        air: Floats | None,
        recovery: Recovery,
    ) -> None:
        self.recovery = recovery
        self._first, self._length = times[0], times[-1] - times[0]
        self._tests, self._steps = times[list(tests)], times[list(steps)]
        self._clock = np.linspace(times[0], times[-1], AIR_STEPS)
        self._air = None if air is None else np.interp(self._clock, times, air - air[0])
        jumps = sorted({*tests, *steps})
        parts = [
            _bins(times, *ends, ends[0] in jumps)
            for ends in pairwise(sorted({0, *jumps, times.size}))
        ]
        first, end = np.hstack(parts)
        sums = np.cumsum(np.pad([times - times[0], levels - levels[0]], ((0, 0), (1, 0))), axis=1)
        means = (sums[:, end] - sums[:, first]) / (end - first)
        self.times, self._weights = means[0] + times[0], np.sqrt(end - first)
        self.readings = int((end - first).sum())
        self._levels = (means[1] + levels[0]) * self._weights

    def columns(self, term: str, times: Floats, shape: Floats) -> Floats:
        """Those of one term, as rows."""
        since = times - self._first
        if term in TIDES:
            turns = 2 * np.pi * since / (HOUR * np.array(TIDES[term])[:, None])
            return np.vstack([np.sin(turns), np.cos(turns)])
        if term in ("air", "direct air"):
            assert self._air is not None
            felt = self._air if term == "direct air" else self._late(self._air, shape)
            return np.interp(times, self._clock, felt)[None]
        if term in ("steps", "slips"):
            return 1.0 * (times >= (self._steps if term == "steps" else self._tests)[:, None])
        if term in ("tests", "quick"):
            return self.recovery.after(
                (times - self._tests[:, None]) * (1 if term == "tests" else QUICK), shape
            )
        if term == "remnant":
            return self.recovery.after(since, shape)[None] * (self._tests[0] > self._first)
        return (since / self._length)[None] ** ("constant", "trend", "bend", "twist").index(term)

    def _late(self, air: Floats, shape: Floats) -> Floats:
        """The well follows each change in the air as 1 - W."""
        changes, since = np.diff(air, prepend=air[0]), self._clock - self._first
        left = self.recovery.after(since + since[1] / 2, shape)
        spectra = np.fft.rfft([changes, left], 2 * air.size)
        return air - np.fft.irfft(spectra[0] * spectra[1])[: air.size]

    def _at(self, terms: Sequence[str], shape: Floats) -> Solved:
        blocks = [self.columns(term, self.times, shape) for term in terms]
        matrix = (np.vstack(blocks) * self._weights).T
        sizes = np.linalg.lstsq(matrix, self._levels, rcond=1e-8)[0]
        parts = np.split(sizes, np.cumsum([len(block) for block in blocks])[:-1])
        return Solved(shape, dict(zip(terms, parts, strict=True)), matrix @ sizes - self._levels)

    def _problem(self, terms: Sequence[str]) -> Problem:
        _, lower, upper, starts = self.recovery
        return Problem(lambda x: self._at(terms, x).residuals, lower, upper, starts, step=NUDGE)

    def solve(self, terms: Collection[str], near: Floats | None = None) -> Solved:
        """The best fit with these terms, beside the constant, the tests and the other jumps."""
        every = (*ALWAYS, *terms)
        problem = self._problem(every)
        start = min(problem.starts, key=problem.misfit) if near is None else near
        return self._at(every, marquardt(problem, start, TOLERANCE, ITERATIONS).x)

    def level(self, solved: Solved, terms: Collection[str], times: Floats) -> Floats:
        """The sum of some of its terms, in m."""
        each = (solved.sizes[term] @ self.columns(term, times, solved.shape) for term in terms)
        return sum(each, np.zeros(times.size))

    def error(self, solved: Solved) -> float:
        """The standard error in the ln of the recovery's pace, for residuals that may streak."""
        errors, problem = solved.residuals, self._problem([*solved.sizes])
        free = (solved.shape > problem.lower + NUDGE) & (solved.shape < problem.upper - NUDGE)
        free[0] = True
        weights = np.linalg.pinv(problem.jacobian(solved.shape, errors)[:, free], 1e-6)[0]
        streaks = np.clip(errors[1:] @ errors[:-1] / (solved.misfit + 1e-30), 0, MOST_STREAKS)
        scatter = solved.misfit / errors.size * (1 + streaks) / (1 - streaks)
        return math.log(10) * math.sqrt(scatter * weights @ weights)


def _bins(times: Floats, first: int, end: int, splashed: bool) -> Integers:
    """Two rows: where each bin begins and ends. A splash is left out."""
    if splashed:
        calm = int(np.searchsorted(times, times[first] + LONGEST_SPLASH))
        first = min(calm, (first + end) // 2)
    count = end - first
    edges = np.append(np.geomspace(1, count, BINS), np.linspace(0, count, 2 * BINS))
    edges = first + np.unique(edges.round().astype(int))
    return np.array([edges[:-1], edges[1:]])
