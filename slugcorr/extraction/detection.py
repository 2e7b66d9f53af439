"""Which jumps in a log are slug tests: those from which the level returns towards static."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.extraction.jumps import Jump
from slugcorr.extraction.log import FEWEST_READINGS, LEVEL_READINGS, MINOR, Log, Span
from slugcorr.extraction.splash import swings

SMALLEST_TEST = 0.005  # m
CLEAR_OF_NOISE = 8.0  # standard deviations: of a test's H0, and of the range of a level at rest

LEAST_RECOVERY = 0.2  # of H0; a jump that recovers less is a step, as of a logger being moved
WITHOUT_CALM = 0.7  # the same with no calm before it, when it may be a record already under way
MOST_RECOVERY = 1.3  # of H0; a level that goes further past static is following something else
LONG_CALM, SHORT_CALM = 30.0, 3.0  # s before a jump; the short one must also be quiet

SUBSTANTIAL = 0.3  # of H0: what outlasts the first reading, and the most that a level may rebound
REBOUND_NOISE = 6.0  # standard deviations, added to the latter
LAST_PART = 5  # a swing must have died away in the last of this many parts
OWN_DOING = 0.15  # of H0; a smaller jump only rides on a displacement that was there already
NEARLY_IN = 0.85  # of H0; a pour is timed to this
SLOWEST_POUR = 120.0  # s; rain or a pump moves the level more slowly than anyone pours
POUR_READINGS = 3  # a pour seen in fewer cannot be timed

SAME_POUR = 15.0  # s; a second jump the same way within this is part of the first
SECOND_POUR = 0.2  # of the first jump; a smaller one is a ripple on it
BARELY_RECOVERED = 0.5  # of the first jump; with less left, a second is a new test
RETURNS = 0.7  # of what the first had left; a level that ends below this undid both jumps
STAYS = 0.15  # of the second jump; a level that ends this near where the first left it did not

MUCH_NEARER = 4.0  # times; a level that ends so much nearer an earlier static returned to that
DRIFT_SECONDS, DRIFT_NOISE = 30.0, 5.0  # a drift before a test shows within these, clear of noise
MOST_DRIFT = 0.1  # of H0; a test that ends further past static is flagged, not mended
BRIEF = 45.0  # s; a small test that is cut off sooner was a hand on the cable

OUT_OF_WATER = 0.2  # m; a logger is lifted by at least this
FLAT_IN_AIR = 0.05  # m; the air's pressure changes by less within a stretch
AIR_QUANTILES = (0.2, 0.6)  # of a stretch: the part that is flat, clear of lifting and lowering


def _follows_calm(log: Log, span: Span) -> bool:
    lead = log.times[span.start] - log.times[0]
    if span.start < LEVEL_READINGS or lead < SHORT_CALM:
        return False
    return bool(lead > LONG_CALM or np.ptp(log.levels[: span.start]) < CLEAR_OF_NOISE * log.noise)


def _recovers(log: Log, span: Span) -> bool:
    least = LEAST_RECOVERY if _follows_calm(log, span) else WITHOUT_CALM
    return least <= log.recovery(span) <= MOST_RECOVERY


def _dies_away(ratio: Floats) -> bool:
    """Unlike waves."""
    return bool(np.abs(ratio[-max(ratio.size // LAST_PART, 2) :]).mean() < SUBSTANTIAL)


def _too_slow_for_a_pour(log: Log, span: Span, jump: Jump) -> bool:
    opening = np.abs(log.levels[jump.index : span.restart + 1] - span.static)
    steps = int((opening > NEARLY_IN * abs(span.h0)).argmax())
    seconds = log.times[jump.index + steps] - log.times[jump.index]
    return bool(steps >= POUR_READINGS and seconds > SLOWEST_POUR)


def _rebounds(ratio: Floats, noise: float) -> bool:
    """Whether H/H0, whose noise this is, climbs again after it has fallen."""
    smooth = np.median([ratio[:-2], ratio[1:-1], ratio[2:]], axis=0)
    return bool(
        (smooth - np.minimum.accumulate(smooth)).max() >= SUBSTANTIAL + REBOUND_NOISE * noise
    )


def _is_test(log: Log, span: Span, jump: Jump) -> bool:
    size = abs(span.h0)
    if (
        size < max(CLEAR_OF_NOISE * log.noise, SMALLEST_TEST)
        or span.end - span.restart < FEWEST_READINGS
    ):
        return False
    ratio = (log.levels[span.restart : span.end] - span.static) / span.h0
    if not _recovers(log, span) or abs(ratio[1 : 1 + LEVEL_READINGS]).max() < SUBSTANTIAL:
        return False
    if span.oscillates:
        return _dies_away(ratio)
    if _too_slow_for_a_pour(log, span, jump):
        return False
    return jump.size / span.h0 > OWN_DOING and not _rebounds(ratio, log.noise / size)


def _same_test(log: Log, first: Jump, second: Jump) -> bool:
    """A second jump the same way, before much recovery, from which the level returns."""
    left = (second.before - first.before) / first.size
    if second.size / first.size < SECOND_POUR or left < BARELY_RECOVERED:
        return False
    pours = (j for j in log.jumps if log.times[j.index] - log.times[second.index] < 2 * SAME_POUR)
    end = log.next_after(max(j.index for j in pours), MINOR * abs(second.size))
    finally_left = (log.level_before(end, second.index) - first.before) / first.size
    soon = log.times[second.index] - log.times[first.index] < SAME_POUR
    # If the level ends where the first jump left it, that one was a step.
    stays = abs(finally_left - left) < STAYS * second.size / first.size
    return bool(not stays and (soon or finally_left < RETURNS * left))


def _static_of(log: Log, jump: Jump, end: int, previous: Span | None, passed: Jump | None) -> float:
    """A bailer going in is no test, but the level returns to where it was before that."""
    static = log.static_for(jump.index, previous)
    if passed is None or (previous is not None and previous.start > passed.index):
        return static
    final = log.level_before(end, jump.index)
    return (
        passed.before if abs(final - passed.before) < abs(final - static) / MUCH_NEARER else static
    )


def _settled(log: Log, span: Span) -> Span:
    """If the level was drifting before the test and ends past static, its end is the static."""
    earlier = np.searchsorted(log.times, log.times[span.start] - DRIFT_SECONDS)
    drift = span.static - log.level_before(max(int(earlier), 1))
    static_offset = log.level_before(span.end) - span.static
    if (
        abs(drift) < DRIFT_NOISE * log.noise
        or drift * static_offset <= 0
        or not -MOST_DRIFT < static_offset / span.h0 < 0
    ):
        return span
    return replace(span, static=span.static + static_offset, h0=span.h0 - static_offset)


def find_tests(log: Log, static: float | None = None) -> tuple[list[Span], list[Jump]]:
    """The tests, and the jumps that are none. `static` overrides every test's own."""
    tests: list[Span] = []
    others, queue = list[Jump](), list(log.jumps)
    while queue:
        jump = last = queue.pop(0)
        while queue and _same_test(log, jump, queue[0]):
            last = queue.pop(0)
        previous = tests[-1] if tests else None
        end, rest = log.next_after(last.index, MINOR * abs(last.size)), static
        if rest is None:
            rest = _static_of(log, jump, end, previous, others[-1] if others else None)
        span = None
        if end - last.index >= FEWEST_READINGS:
            span = log.measure(jump.index, end, rest, last.index)
        if span is None or not _is_test(log, span, max(jump, last, key=lambda j: abs(j.size))):
            others.append(jump)
            continue
        if previous is not None and previous.end > span.start:
            tests[-1] = _cut(log, previous, span.start)
        inherited = previous is not None and rest == previous.static
        tests.append(span if static is not None or inherited else _settled(log, span))
    # A wobble just before the logger is pulled out can look like a tiny test.
    largest = max((abs(test.h0) for test in tests), default=0.0)
    cut_short = {j.index for j in others if abs(j.size) > MINOR * largest}
    wobbles = {
        test.start
        for test in tests
        if abs(test.h0) < MINOR * largest
        and test.end in cut_short
        and np.ptp(log.times[test.start : test.end]) < BRIEF
    }
    others += [jump for jump in log.jumps if jump.index in wobbles]
    return [test for test in tests if test.start not in wobbles], others


def _cut(log: Log, span: Span, end: int) -> Span:
    """A test that a small later one ends, and whose swing that one may have seemed."""
    kept = slice(span.start, end)
    heads = span.sign * (log.levels[kept] - span.static)
    return replace(span, end=end, oscillates=swings(log.times[kept], heads, log.noise))


def in_air(log: Log, tests: Sequence[Span], steps: Sequence[Jump]) -> list[tuple[int, int]]:
    """Stretches between steps in which the reading lies flat, far below the water's."""
    water = min((t.static for t in tests), default=float(np.median(log.levels)))
    large = [step.index for step in steps if abs(step.size) > OUT_OF_WATER]
    edges = sorted({0, *large, *(test.start for test in tests), log.times.size})
    stretches = []
    for first, end in pairwise(edges):
        low, middle = np.quantile(log.levels[first:end], AIR_QUANTILES)
        is_test = any(first == test.start for test in tests)
        if large and not is_test and middle < water - OUT_OF_WATER and middle - low < FLAT_IN_AIR:
            stretches.append((first, end))
    return stretches
