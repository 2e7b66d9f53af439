"""Times of day that are typed as plain numbers: 9.45, 0945 or 094530."""

import re

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import refusal
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.durations import layout_of
from slugcorr.io.tabular.roles import role_of
from slugcorr.io.tabular.stamps import DAY, HOUR
from slugcorr.io.units import everyday_factor

EARLIEST = 5 * HOUR  # elapsed times start nearer to zero, and field work no earlier
FEWEST = 5  # times with no minutes past 59, for that to be a sign of a clock


def _as_dial(block: Block, index: int, values: Floats) -> Floats | None:
    """In seconds from midnight, if a column's numbers could all be times of day."""
    known = values[~np.isnan(values)]
    if everyday_factor(block.headings[index].unit or "", "time") not in (None, HOUR):
        return None
    if not known.size or not 0 <= known.min() <= known.max() < 240_000:
        return None
    scale = 10_000 if known.max() <= 24 else 100 if known.max() <= 2400 else 1  # to hhmmss
    figures = np.round(values * scale, 4)
    hours, minutes, seconds = figures // 10_000, figures // 100 % 100, figures % 100
    if (minutes >= 60).any() or (seconds >= (60 if scale == 1 else 1e-4)).any():
        return None
    times = hours * HOUR + minutes * 60 + seconds
    padded = re.match(r"0[1-9]\d\d(\d\d)?\b", block.columns[index][0])
    early = times[~np.isnan(times)][0] < EARLIEST
    return None if (early and not padded) or np.nanmax(times) > DAY else times


def could_be_dial(block: Block, index: int, values: Floats) -> bool:
    """Whether a column of numbers, not headed as elapsed time, could hold times of day."""
    timed = role_of(block.headings[index]) in ("time", "time of day")
    return timed and _as_dial(block, index, values) is not None


def dial_times(block: Block, index: int, values: Floats, given: str | None) -> Floats | None:
    """In seconds from midnight, or None if the numbers are elapsed times.

    If they could be either, and neither the heading nor the user says which, they are refused.
    """
    heading, layout = block.headings[index], layout_of(block, index, given)
    role = role_of(heading)
    if layout.startswith("h"):
        return None if role == "elapsed" else _as_dial(block, index, values)
    if given or layout or role not in ("time", "time of day"):
        return None
    if (times := _as_dial(block, index, values)) is None:
        return None
    known = values[~np.isnan(values)]
    decimal_hours = heading.unit is not None and known.max() <= 24
    if (role == "time of day" and not decimal_hours) or "uhr" in heading.text.lower():
        return times
    rounded = not (times % HOUR % (50 * 60)).any()  # 5.5 and 6, or 550 and 600, are round numbers
    if role == "time" and (known.size < FEWEST or rounded):
        return None
    template = (
        "the times in {}, such as '{}', could be read off a clock. Give {--time-unit:hh:mm} if so, "
        "and otherwise their unit, such as {--time-unit} {}."
    )
    raise refusal(template, block.label(index), block.columns[index][0], heading.unit or "s")
