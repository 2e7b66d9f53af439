"""Times such as 1:30 and 1.30, which could be minutes and seconds, or something else."""

import re

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Warnings, say
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.headings import CLOCK_FORMAT, HOURS_MINUTES, MINUTES_SECONDS
from slugcorr.io.tabular.roles import role_of
from slugcorr.io.tabular.stamps import DAY, HOUR, Stamps
from slugcorr.io.units import everyday_factor

HALF_MINUTES = 2  # so many times such as 1.30 and 2.30, with none past .59, are no accident


def layout_of(block: Block, index: int, given: str | None) -> str:
    """The layout of a column's times, such as "mm:ss", by the user or its heading; or ""."""
    layouts = (given or "", block.headings[index].unit or "")
    return next(filter(CLOCK_FORMAT.fullmatch, layouts), "").lower()


def _ambiguous(block: Block, index: int, why: str = "") -> InputError:
    return InputError(
        f"the times in {block.label(index)} could be minutes and seconds, or hours and "
        f"minutes{why}. " + say("Give {--time-unit:mm:ss} or hh:mm.")
    )


def hours_or_minutes(
    block: Block, index: int, stamps: Stamps, given: str | None, warnings: Warnings
) -> Floats:
    """In seconds, a column of times that have no date. `given` is the user's unit of time.

    A spreadsheet takes a typed 1:30 for an hour and a half, and may show it as 01:30:00.
    """
    seconds, layout = stamps.seconds, layout_of(block, index, given)
    known = seconds[~np.isnan(seconds)]
    if not known.size or stamps.marks or re.fullmatch(HOURS_MINUTES, layout):
        return seconds
    whole, heading = not (known % 60).any(), block.headings[index]
    mangled = ", since a spreadsheet takes a typed 1:30 for hours"
    told = bool(CLOCK_FORMAT.fullmatch(given or ""))
    if re.fullmatch(MINUTES_SECONDS, layout):
        longer = seconds[~stamps.two_part & (seconds > 0)]
        if not whole or (stamps.two_part.any() and (longer < DAY).any()):
            return np.where(stamps.two_part, seconds / 60, seconds)  # 59:30 and then 1:00:00
        if not stamps.two_part.any() and not told:
            if block.separator is None:
                raise _ambiguous(block, index, mangled)
            warnings.tell(
                "clock-assumed",
                f"In {block.label(index)}, a time such as 01:30:00 is read as a minute and a half, "
                "which is how a spreadsheet stores a typed 1:30. "
                + say("If not, give {--time-unit:hh:mm}."),
            )
        return seconds / 60
    of_day = role_of(heading) == "time of day" or (
        block.separator is None and role_of(heading) != "elapsed" and known[0] >= HOUR
    )
    if of_day or layout:
        return seconds
    if stamps.two_part.any():
        raise _ambiguous(block, index, mangled * (block.separator is None))
    if whole and known[0] < HOUR:
        if block.formats_lost:
            raise _ambiguous(block, index, mangled)
        if everyday_factor(heading.unit or "", "time") in (1, 60):
            warnings.tell(
                "clock-assumed",
                f"In {block.label(index)}, a time such as 01:30:00 is read as an hour and a half. "
                + say("If a spreadsheet made that of a typed 1:30, give {--time-unit:mm:ss}."),
            )
    return seconds


def sexagesimal(block: Block, index: int, values: Floats, given: str | None) -> Floats | None:
    """In seconds, numbers such as 1.30 for a minute and a half; or None if they are decimals."""
    layout = layout_of(block, index, given)
    values = np.clip(values, -1e100, 1e100)
    whole = np.trunc(values)
    sixtieths = np.round((values - whole) * 100, 6)
    unit = block.headings[index].unit or ""
    if given and not CLOCK_FORMAT.fullmatch(given):
        return None
    if given and everyday_factor(unit, "time") not in (None, 60, HOUR):
        return None  # the user's layout is that of another column
    if re.fullmatch(MINUTES_SECONDS, layout) or re.fullmatch(HOURS_MINUTES, layout):
        if (past := np.abs(sixtieths) >= 60).any():
            raise InputError(block.fault(int(past.argmax()), index, f"a time in {layout}"))
        return (whole * 60 + sixtieths) * (60 if layout.startswith("h") else 1)
    parts = sixtieths[~np.isnan(sixtieths)]
    halves = np.unique(values[(sixtieths == 30) & (whole > 0)]).size
    coarse = everyday_factor(unit, "time") in (None, 60, HOUR)
    if coarse and halves >= HALF_MINUTES and not (parts % 1).any() and parts.max() < 60:
        template = (
            "in {}, no time has a fraction past .59, so 1.30 may be a minute and 30 seconds. Give "
            "{--time-unit:mm:ss} (or hh:mm) if so, and otherwise {--time-unit} {}."
        )
        raise refusal(template, block.label(index), unit or "s")
    return None
