"""Sudden changes of level in a log: a slug going in or out, but also the logger being moved."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from slugcorr.core.arrays import Floats, Integers

SMALLEST_JUMP = 0.015  # m; less is a ripple, however quiet the sensor
CLEAR_OF_NOISE = 10.0  # standard deviations
FINEST_STEP = 0.25  # s; a faster log is averaged to this for the search
SUDDEN, CALM = 1.0, 3.0  # s; a jump happens within the one, after the other has been calm
CONTRAST = 4.0  # how much larger a jump is than the change in the calm before it
ONE_EVENT = 5.0  # s; changes this close together are one disturbance
POURING = 8.0  # water poured in is sought at this many times those spans
MOST_AHEAD, FEWEST_BEHIND, MOST_BEHIND = 8, 3, 24  # readings in those spans, whatever the interval
FEWEST_BLOCKS = 8  # that averaging must leave of a log
ONSET_NOISE, ONSET_SHARE = 5.0, 0.05  # a jump begins clear of the noise, and at this share of it
LASTING = 3  # readings; a shorter disturbance is a spike
TYPICAL = 0.75  # the quantile that gives a disturbance's size: above its decay, below its splash

STUCK = 0.2  # if this share of readings repeat the last, the noise is the sensor's resolution
COARSEST = 0.01  # m; a larger least step is a real change, and no resolution
QUIETEST = 1e-5  # m; no sensor has less noise
MEDIAN_BEND = 0.6745 * math.sqrt(6)  # the median size of a second difference of unit noise


@dataclass(frozen=True)
class Jump:
    """The `index` of the first disturbed reading, the level `before` it, and the change (m)."""

    index: int
    before: float
    size: float


def noise_of(levels: Floats) -> float:
    """The standard deviation of one reading, from second differences, or from the resolution."""
    if levels.size < 4:
        return 0.0
    steps = np.abs(np.diff(levels))
    repeats = (steps == 0).mean() > STUCK and steps.any()
    resolution = min(steps[steps > 0].min(), COARSEST) if repeats else 0.0
    scatter = np.median(np.abs(np.diff(levels, 2))) / MEDIAN_BEND
    return float(max(scatter, resolution / 3, QUIETEST))  # rounding adds a third of a step


def block_means(values: Floats, size: int) -> Floats:
    """Means of consecutive blocks. A last, short block is dropped."""
    return values[: values.size // size * size].reshape(-1, size).mean(axis=1)


def spikes_in(levels: Floats, noise: float) -> Integers:
    """Single readings far from neighbours that agree with each other."""
    stray = np.abs(levels[1:-1] - (levels[:-2] + levels[2:]) / 2)
    found = 1 + np.flatnonzero(stray > max(2 * CLEAR_OF_NOISE * noise, SMALLEST_JUMP))
    found = found[(found > 1) & (found < levels.size - 2)]
    around = np.ptp(levels[np.add.outer(found, [-2, -1, 1, 2])], axis=1)
    return found[stray[found - 1] > 2 * CONTRAST * around]


def _onsets(t: Floats, y: Floats, ahead: int, behind: int, smallest: float) -> Integers:
    """The points after which `y` changes far more in `ahead` steps than in the last `behind`."""
    future = sliding_window_view(np.pad(y, (0, ahead), "edge"), ahead + 1)
    change = np.maximum(future.max(axis=1) - y, y - future.min(axis=1))
    found = np.flatnonzero(change > smallest)
    # Where the logger slows down, a steady recovery makes longer strides too.
    looked_back = t[found] - t[np.maximum(found - behind + 1, 0)]
    stride = (t[np.minimum(found + ahead, t.size - 1)] - t[found]) / np.maximum(looked_back, 1e-9)
    past = sliding_window_view(np.pad(y, (behind - 1, 0), "edge"), behind)
    return found[change[found] > CONTRAST * np.ptp(past[found], axis=1) * np.maximum(stride, 1.0)]


def _jumps_at_pace(
    times: Floats, levels: Floats, noise: float, smallest: float, pace: float
) -> Iterator[Jump]:
    """With all the spans of time above stretched by `pace`."""
    interval = max(float(np.median(np.diff(times))), 1e-6)
    block = max(min(round(pace * FINEST_STEP / interval), times.size // FEWEST_BLOCKS), 1)
    t, y = block_means(times, block), block_means(levels, block)
    ahead = int(np.clip(round(pace * SUDDEN / (interval * block)), 1, MOST_AHEAD))
    behind = int(np.clip(round(pace * CALM / (interval * block)), FEWEST_BEHIND, MOST_BEHIND))
    busy_until = 0
    for i in _onsets(t, y, ahead, behind, smallest).tolist():
        first = i * block
        if first < busy_until:
            continue
        away = np.abs(levels[first : first + (ahead + 1) * block] - y[i])
        index = max(
            first + int((away > max(ONSET_NOISE * noise, ONSET_SHARE * away.max())).argmax()), 1
        )
        until = int(np.searchsorted(times, times[index] + pace * ONE_EVENT))
        before = float(np.median(y[max(i - behind + 1, 0) : i + 1]))
        after = levels[index : max(until, index + LASTING)] - before
        lasting = after[np.abs(after) > smallest]
        if lasting.size >= LASTING:
            busy_until, size = max(until, index + 1), np.quantile(np.abs(lasting), TYPICAL)
            yield Jump(index, before, math.copysign(size, lasting.sum()))


def find_jumps(
    times: Floats, levels: Floats, noise: float, smallest: float | None = None
) -> list[Jump]:
    """Every change of more than `smallest` m that follows a calm, and outlasts a reading or two."""
    smallest = smallest or max(CLEAR_OF_NOISE * noise, SMALLEST_JUMP)
    sudden = list(_jumps_at_pace(times, levels, noise, smallest, 1.0))
    known = np.array([-np.inf, *(times[jump.index] for jump in sudden)])
    poured = [
        jump
        for jump in _jumps_at_pace(times, levels, noise, smallest, POURING)
        if np.abs(known - times[jump.index]).min() > POURING * ONE_EVENT
    ]
    return sorted(sudden + poured, key=lambda jump: jump.index)
