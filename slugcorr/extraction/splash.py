"""The shape of one response: whether it swings, and where its opening splash is over.

The displacements here run from the onset, and are signed so that the slug's own is positive.
"""

from dataclasses import dataclass

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.extraction.jumps import block_means

LONGEST_SPLASH = 10.0  # s
SMOOTH = 0.02  # a reading within this fraction of the later trend is no longer splash
OFF_STATIC = 0.012  # of H0; an offset of this size moves the conventional K by 6 %
TREND = 4.0  # s of readings from which that trend is taken
SPARSE = 2.0  # s; readings further apart show the curve's own bend, and little of a splash
FINEST_STEP = 0.125  # s; a faster log is averaged to this
CLEAR_OF_NOISE = 5.0  # standard deviations
NEARLY_FULL = 0.98  # of H0; the slug is in once the level has come this far
FEWEST_BLOCKS = 16  # that averaging must leave of a record

LEAST_LOBE = 0.04  # of the typical displacement; a smaller excursion is at static
SWING_DURATIONS = (0.4, 4.0)  # of the first lobe; a swing back lasts about as long
FEWEST_IN_SWING = 6  # readings

TREND_READINGS = 7  # the trend takes at least this many, however slow the logger
FEWEST_FOR_LINE, FEWEST_FOR_BEND = 3, 5  # distinct times
RINGING_READINGS = 40  # within the longest splash; a slower logger cannot resolve ringing
RINGING_NOISE = 40.0  # five standard deviations of a fourth difference of unit noise
RINGING_SHARE = 0.1  # of the peak; a water column's own swing has smaller fourth differences
STEEPEST = 3.0  # times the later rate; ln H falls faster than this only in a splash
SPLASH_SHARE = 3  # a splash is over within the first of this many parts of the recovery

FALL_RATIO, MOST_OF_IT = 1.5, 3.0  # times the displacement at the restart
FEWEST_IN_FALL, SHORTEST_FALL = 4, 1.0  # readings, and s; a splash rings faster than that
GATHERS = 1.2  # times its first speed

FEWEST_IN_TAIL, TAIL_SHARE = 12, 20  # the tail is the last of this many parts of the record
TAIL_NOISE = 4.0  # standard errors of the tail's level
MOSTLY_BACK = 0.35  # of H0; with more left halfway, the record is too short to have a tail
FADING = 0.75  # a tail that fades as 1/t halves when the time doubles; above this, it has stalled


@dataclass(frozen=True)
class _Lobe:
    """A run of readings, from `first` to `last`, that are clearly on one side of static."""

    first: int
    last: int
    area: float
    duration: float


def _main_lobes(times: Floats, heads: Floats, noise: float) -> list[_Lobe]:
    """The positive lobe of the greatest area, and those after it."""
    steps = np.gradient(times)
    areas = heads * steps
    typical = areas @ heads / max(np.abs(areas).sum(), 1e-300)  # a brief spike counts for little
    clear = np.flatnonzero(np.abs(heads) > max(CLEAR_OF_NOISE * noise, LEAST_LOBE * typical))
    runs = np.split(clear, np.flatnonzero(np.diff(heads[clear] > 0)) + 1) if clear.size else []
    lobes = [
        _Lobe(run[0], run[-1], areas[run].sum(), times[run[-1]] - times[run[0]] + steps[run[0]])
        for run in runs
    ]
    return lobes[int(np.argmax([lobe.area for lobe in lobes])) :] if lobes else []


def swings(times: Floats, heads: Floats, noise: float) -> bool:
    """Whether the level overshoots static and comes back, on the time scale of its first fall."""
    lobes = _main_lobes(times, heads, noise) if times.size >= FEWEST_IN_SWING else []
    if len(lobes) < 2:
        return False
    main, back = lobes[:2]
    prompt = times[back.first] - times[main.last] < main.duration
    returns = back.last < times.size - 1 or len(lobes) > 2
    shortest, longest = (share * main.duration for share in SWING_DURATIONS)
    return bool(prompt and returns and shortest < back.duration < longest)


def trend_at(times: Floats, heads: Floats, index: int, last: int) -> float:
    """The head at `index` by a curve through ln H of the next readings, up to `last`."""
    until = max(np.searchsorted(times, times[index] + TREND), index + TREND_READINGS)
    later = slice(index + 1, min(until, last + 1))
    t, h = times[later] - times[index], np.maximum(heads[later], 1e-9)
    distinct = np.unique(t).size
    if distinct < FEWEST_FOR_LINE:
        return float(heads[index])
    degree = 2 if distinct >= FEWEST_FOR_BEND and t[0] > SPARSE else 1
    matrix = np.vander(t / t[-1], degree + 1) * h[:, None]
    return float(np.exp(min(np.linalg.lstsq(matrix, h * np.log(h))[0][-1], 20.0)))


def _end_of_ringing(times: Floats, heads: Floats, noise: float, peak: int) -> int:
    """The first reading after any ringing that is too quick for a water column."""
    early = heads[: np.searchsorted(times, times[0] + LONGEST_SPLASH)]
    if early.size < RINGING_READINGS:
        return 0
    rough = np.abs(np.diff(early, 4)) > RINGING_NOISE * noise + RINGING_SHARE * heads[peak]
    return int(np.flatnonzero(rough)[-1]) + 3 if rough.any() else 0


def end_of_rise(heads: Floats, noise: float) -> int:
    """The index at which a level that is still rising has peaked, or 0 if it is falling already."""
    if heads.size < FEWEST_FOR_BEND:
        return 0
    smooth = np.median([heads[:-2], heads[1:-1], heads[2:]], axis=0)
    if smooth.max() - heads[0] <= SMOOTH * abs(heads[0]) + CLEAR_OF_NOISE * noise:
        return 0
    peak = 1 + int(smooth.argmax())
    return peak - 1 + int(heads[peak - 1 : peak + 2].argmax())


def rise_time(times: Floats, heads: Floats, h0: float, noise: float) -> float:
    """From the first reading that has moved, to the first that is nearly as large as `h0`, in s."""
    size = np.abs(heads)
    full = int((size >= NEARLY_FULL * h0 - CLEAR_OF_NOISE * noise).argmax())
    moved = int((size > (1 - NEARLY_FULL) * h0 + CLEAR_OF_NOISE * noise).argmax())
    return float(times[full] - times[min(moved, full)])


def _is_shoulder(times: Floats, heads: Floats, noise: float, end: int) -> bool:
    """Whether the readings up to `end` are a column's inertia, which is no splash.

    The level then starts slowly, never rises, and never falls much faster than it does later.
    """
    later = min(2 * end + 2, heads.size - 1)
    if end < 2 or later <= end or heads[: later + 1].min() <= 0:
        return False
    logs, steps = np.log(heads[: later + 1]), np.maximum(np.diff(times[: end + 1]), 1e-9)
    rates = -np.diff(logs[: end + 1]) / steps
    slack = CLEAR_OF_NOISE * noise / heads[1 : end + 1] / steps
    afterwards = (logs[end] - logs[later]) / max(times[later] - times[end], 1e-9)
    gentle = (rates > -slack) & (rates < STEEPEST * afterwards + slack)
    return bool(gentle.all() and rates[0] < rates[1:].max())


def steady_fall(times: Floats, heads: Floats, noise: float, restart: int) -> slice | None:
    """Readings before the `restart` that fall too far, and too steadily, to be surely a splash."""
    high = np.flatnonzero(
        heads[:restart] > FALL_RATIO * abs(heads[restart]) + CLEAR_OF_NOISE * noise
    )
    if not high.size:
        return None
    falls = np.diff(heads[: restart + 1]) < CLEAR_OF_NOISE * noise
    first = int(np.flatnonzero(~falls[: high[-1]]).max(initial=-1)) + 1
    end = int(high[-1]) + 1 + int(np.argmin(np.append(falls[high[-1] :], False)))
    long_enough = (
        end - first >= FEWEST_IN_FALL and times[high[-1] + 1] - times[first] >= SHORTEST_FALL
    )
    return slice(first, end) if long_enough else None


def _fall_of_column(times: Floats, heads: Floats, noise: float, restart: int) -> int | None:
    """Where a column near critical damping began its fall, if that is what the restart cuts off.

    It gathers speed and brings the level most of the way back, which leaves only the ground's slow
    tail. No splash is so much larger than the test that follows it.
    """
    fall = steady_fall(times, heads, noise, restart)
    if fall is None or heads[fall.start] < MOST_OF_IT * abs(heads[restart]):
        return None
    speeds = -np.diff(heads[fall]) / np.maximum(np.diff(times[fall]), 1e-9)
    gathers = speeds.max() > GATHERS * speeds[0] + CLEAR_OF_NOISE * noise / np.ptp(times[fall])
    return fall.start if gathers else None


def restart_of(times: Floats, heads: Floats, noise: float) -> tuple[int, float]:
    """The index of the first reading after the splash, and the displacement there.

    A swinging level restarts at its largest displacement after any ringing. Otherwise the record is
    walked backward, from a time when any splash must be over, until it leaves its own trend.
    """
    block = max(round(FINEST_STEP / max(float(np.median(np.diff(times))), 1e-6)), 1)
    block = max(min(block, times.size // FEWEST_BLOCKS), 1)
    t, h = block_means(times, block), block_means(heads, block)
    lobes = _main_lobes(t, h, noise)
    if not lobes:
        return 0, float(heads[0])
    first, last = lobes[0].first, lobes[0].last
    peak = first + int(h[first : last + 1].argmax())
    if swings(t, h, noise):
        calm = min(_end_of_ringing(t, h, noise, peak), h.size - 2)
        turn = calm + int(np.abs(h[calm:]).argmax())
        return turn * block + block // 2, float(h[turn])

    latest = max(np.searchsorted(t, t[first] + LONGEST_SPLASH), first + FEWEST_FOR_LINE)
    restart = first
    for index in range(
        max(min(latest, first + (last - first) // SPLASH_SHARE), peak), first - 1, -1
    ):
        trend = trend_at(t, h, index, last)
        if abs(h[index] - trend) > SMOOTH * trend + CLEAR_OF_NOISE * noise:
            restart = min(index + 1, last)
            break
    if first == 0 and _is_shoulder(t[: last + 1], h[: last + 1], noise, restart):
        restart = 0
    if (column := _fall_of_column(t, h, noise, restart)) is not None:
        return column * block + block // 2, float(h[column])
    restart += end_of_rise(h[restart : last + 1], noise)
    # The trend averages out noise and ringing, but may not stray far from the reading itself.
    slack = 2 * noise + SMOOTH * abs(h[restart]) * (restart > first)
    h0 = np.clip(trend_at(t, h, restart, last), h[restart] - slack, h[restart] + slack)
    return restart * block + block // 2, float(h0)


def settles_off_static(times: Floats, heads: Floats, h0: float, noise: float) -> bool:
    """Whether the tail lies clear of zero, and is not fading even as slowly as 1/t."""
    if times.size < FEWEST_IN_TAIL:
        return False
    count = max(times.size // TAIL_SHARE, 3)
    middle = int(np.clip(np.searchsorted(times, times[-1] / 2), count, times.size - count))
    halfway, last = (np.median(heads[end - count : end]) / h0 for end in (middle, times.size))
    clear = abs(last) > OFF_STATIC + TAIL_NOISE * noise / abs(h0) / np.sqrt(count)
    return bool(clear and abs(halfway) < MOSTLY_BACK and (last < 0 or last > FADING * halfway))
