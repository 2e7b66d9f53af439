"""Clocks that turn over while time runs on: at midnight, after twelve hours, or for summer time."""

import numpy as np

from slugcorr.core.arrays import Floats, Integers
from slugcorr.core.errors import InputError
from slugcorr.core.messages import Warnings
from slugcorr.io.tabular.stamps import DAY, HOUR

HALF_DAY = DAY / 2
#: A clock has turned over if it falls by this part of its dial. A smaller fall is more likely a
#: second test or a slip of the pen, and is refused later.
DAY_TURN, HALF_DAY_TURN = 0.75, 0.5
CHANGE_MONTHS = (3, 4, 9, 10, 11)  # in which clocks go forward or back, in either hemisphere
CHANGE_HOURS = 4  # clocks are changed on a Sunday, before this hour
REGULAR = 0.01  # the part by which a logger's steps may differ


def _count_within(falls: np.ndarray, days: Floats) -> Integers:
    """The running count of `falls`, which starts again with each new date."""
    total = np.cumsum(falls)
    starts = np.maximum.accumulate(
        np.where(np.diff(days, prepend=days[0]), np.arange(days.size), 0)
    )
    return total - total[starts]


def _falls(seconds: Floats, days: Floats, least: float) -> np.ndarray:
    return np.append(False, (np.diff(seconds) < -least) & (np.diff(days) == 0))


def _after_twelve(seconds: Floats, days: Floats, lines: Integers, warnings: Warnings) -> Floats:
    """Times on a 24-hour clock, if they show that they were read from a 12-hour one."""
    if not (seconds.min() >= HOUR and seconds.max() < HALF_DAY + HOUR):
        return seconds
    dial = seconds % HALF_DAY
    turned = _falls(seconds, days, HALF_DAY_TURN * HALF_DAY)
    new_date = np.append(False, np.diff(days) == DAY)
    steps = np.abs(np.diff(dial, prepend=dial[0]))
    usual = np.median(steps[1:])
    at_midnight = new_date & (seconds >= HALF_DAY) & (HALF_DAY - steps < min(2 * usual, HOUR))
    if not (turned | at_midnight).any():
        return seconds
    line = lines[(turned | at_midnight).argmax()]
    halves = _count_within(_falls(dial, days, HALF_DAY_TURN * HALF_DAY), days)
    first_date = days == days[0]
    if first_date.all():
        halves += seconds[0] >= HALF_DAY
    elif (HALF_DAY - steps[new_date] > HOUR).any() or halves.max() > 1:
        raise InputError(
            f"line {line}: the times seem to be on a 12-hour clock, and do not show which half of "
            "the day they are in. Add AM and PM, or write them on a 24-hour clock."
        )
    else:  # the first date runs on to midnight
        halves[first_date] += 1 - halves[first_date][-1]
    warnings.tell(
        "clock-assumed",
        f"The times are read as a 12-hour clock's, which turns over on line {line}.",
    )
    return dial + HALF_DAY * halves


def unwound(
    seconds: Floats, days: Floats | None, lines: Integers, twelve: bool, warnings: Warnings
) -> Floats:
    """Times of day that run on, where the clock turned over and the date (s), if any, did not.

    `twelve` says that the clock could be a 12-hour one without AM and PM.
    """
    dates = np.zeros(seconds.size) if days is None else days
    known = ~np.isnan(seconds + dates)
    if known.sum() < 2:
        return seconds
    times, dates, lines = seconds[known], dates[known], lines[known]
    if twelve:
        times = _after_twelve(times, dates, lines, warnings)
    turned = _falls(times, dates, DAY_TURN * DAY)
    if turned.any() and days is not None:
        warnings.tell(
            "clock-assumed",
            f"The clock passes midnight on line {lines[turned.argmax()]}, but the date stays the "
            "same. The readings from there on are taken to be of the next day.",
        )
    seconds = seconds.copy()
    seconds[known] = times + DAY * _count_within(turned, dates)
    return seconds


def _when_clocks_change(moment: float) -> bool:
    stamp = np.datetime64(int(moment), "s").item()
    return stamp.month in CHANGE_MONTHS and stamp.weekday() == 6 and stamp.hour < CHANGE_HOURS


def without_summer_time(moments: Floats, lines: Integers, warnings: Warnings) -> Floats:
    """Moments (s from 1970) on the clock of the first, where a logger's steps show a change.

    The sign is one step that is an hour longer or shorter than both its neighbours.
    """
    rows = np.flatnonzero(~np.isnan(moments))
    steps = np.diff(moments[rows])
    if steps.size < 3 or np.median(steps) < 0:
        return moments
    before, after = np.append(steps[1], steps[:-1]), np.append(steps[1:], steps[-2])
    slack = np.maximum(REGULAR * before, 1.0)  # stamps may be cut to whole seconds
    odd = (np.abs(np.abs(steps - before) - HOUR) <= slack) & (np.abs(after - before) <= slack)
    mended = moments.copy()
    for step in np.flatnonzero(odd & (before >= 0) & (before <= HOUR))[:100].tolist():
        row, shift = rows[step + 1], np.sign(steps[step] - before[step]) * HOUR
        if _when_clocks_change(moments[row]):
            mended[row:] -= shift
            template = (
                "The clock goes {} an hour on line {}, which is taken for a change of summer "
                "(daylight saving) time. All times are put on the clock of the first reading."
            )
            warnings.add("clock-assumed", template, "forward" if shift > 0 else "back", lines[row])
        elif shift > 0 and before[step] < HOUR:
            warnings.tell(
                "clock-assumed",
                f"There is a gap of just one hour before line {lines[row]}, which is kept. If the "
                "clock was put forward for summer time there, correct the later times.",
            )
    return mended
