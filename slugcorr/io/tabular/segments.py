"""One table's readings in SI, and whether those of another carry them on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from slugcorr.core.arrays import Floats, Integers, Mask
from slugcorr.core.errors import InputError, refusal
from slugcorr.core.interpretation import UsedTable
from slugcorr.core.messages import Warnings, say
from slugcorr.core.record import FLOWS
from slugcorr.io.reader import Reading
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import spans
from slugcorr.io.tabular.choice import Choice
from slugcorr.io.tabular.clock import Timeline, read_timeline
from slugcorr.io.tabular.columns import DERIVED, in_step
from slugcorr.io.tabular.flows import doubts_of_meter, water_in, without_false_unit
from slugcorr.io.tabular.numbers import GLANCE, Numbers, glance, read_numbers
from slugcorr.io.tabular.roles import quantity_of
from slugcorr.io.tabular.scale import Scale, scale_of
from slugcorr.io.tabular.stamps import DAY
from slugcorr.io.tabular.turnover import DAY_TURN
from slugcorr.io.units import assumptions, everyday_factor

LARGEST = 1e12  # s or m; beyond any clock or level, and far from overflow
NO_DATA = (-9999.0, -999.0, 9999.0, -99999.0, 99999.0, -999.9, -9999.9, -999.99)  # loggers' codes
PERCENT = 20.0  # H/H0 that reaches this is in percent, and H/H0 under a tenth of it is not
FULL = 0.8  # a column with a cell in this part of its rows is expected to have one in each
SAME = 0.03  # of its range; a column that was worked out from another strays less by rounding
NEARBY = 3  # readings on each side of a join, whose steps show what is usual there
LEAP = 10.0  # the times the usual step that the step across a join may be


@dataclass(frozen=True, eq=False)
class Segment:
    """The `heads` (m) at `times` (s from `origin`) on the `lines` of one table.

    `static`, `rivals` and `zone` are as in a Record.
    """

    choice: Choice
    times: Floats
    heads: Floats
    lines: Integers
    quantity: str
    origin: datetime | None
    time_unit: str
    scale: Scale
    static: float | None
    table: UsedTable
    warnings: tuple[str, ...]
    rivals: tuple[tuple[str, float, float], ...]
    zone: float | None = None


def _ratios(block: Block, index: int, numbers: Numbers, warnings: Warnings) -> Scale:
    """The scale of a column of H/H0."""
    bare = np.broadcast_to(numbers.bare, numbers.values.shape)
    largest = np.abs(np.nan_to_num(numbers.values[bare])).max(initial=0)
    headed = "%" in block.headings[index].text
    percent = largest >= PERCENT or (headed and largest > PERCENT / 10)
    if percent != headed and bare.any():
        warnings.add(
            "unit-assumed",
            "The {} reaches {:g}, so it is read as {}.",
            block.label(index),
            largest,
            "percent" if percent else "a fraction, not as percent",
        )
    return Scale("H/H0", 0.01 if percent else 1.0)


def _complete_rows(block: Block, line: Timeline, numbers: Numbers) -> Mask:
    """The rows with a time and a head. A garbled one among them is refused."""
    coded = np.isin(numbers.values, NO_DATA)
    if coded.any():
        coded &= np.abs(numbers.values) > 3 * np.median(np.abs(np.nan_to_num(numbers.values)))
    good = ~(np.isnan(line.times) | np.isnan(numbers.values) | coded)
    if block.separator == " ":  # a gap in such a row shifts the later cells into its place
        for cells in block.columns:
            good &= (cells != "") | ((cells != "").mean() <= FULL)
    last = int(np.flatnonzero(good).max(initial=good.size * (not good.any())))
    for row, message in sorted((numbers.faults | line.faults).items()):
        # A row of words among the readings, or a total under them, has no time.
        if not np.isnan(line.times[row]) or (row in line.faults and row <= last):
            raise InputError(message)
    return good


def _static(choice: Choice, heads: Floats, good: Mask) -> float | None:
    """The head at which a displacement that was worked out from it is zero."""
    block = choice.table.block
    for index in choice.others:
        if choice.table.roles[index] in DERIVED and in_step(block, choice.head, block, index):
            pair = np.array([glance(block.columns[index]), heads[:: heads.size // GLANCE + 1]])
            derived, measured = pair[:, good[:: heads.size // GLANCE + 1] & ~np.isnan(pair[0])]
            if derived.size < 2 or not np.ptp(derived):
                continue
            so_far = derived[0] == 0 and abs(derived[-1]) > np.abs(derived).max() / 2
            if not so_far:  # which is measured from the first reading, and not from rest
                level = round(float(np.polyfit(derived, measured, 1)[1]), 6)
                return level if abs(level) > SAME * np.ptp(measured) / 10 else 0.0
    return None


def _says_the_same(choice: Choice, index: int) -> bool:
    """Whether another column differs from the heads only by a datum, a unit or H0."""
    block = choice.table.block
    pair = np.array([glance(block.columns[at]) for at in (choice.head, index)])
    heads, other = pair[:, ~np.isnan(pair).any(axis=0)]
    if not in_step(block, choice.head, block, index):
        return False
    slope, offset = np.polyfit(heads, other, 1)
    sizes = [everyday_factor(block.headings[at].unit or "", "head") for at in (choice.head, index)]
    to_scale = abs(abs(slope) * sizes[1] / sizes[0] - 1) < SAME if sizes[0] and sizes[1] else True
    return bool(to_scale and np.abs(other - slope * heads - offset).max() < SAME * np.ptp(other))


def _rivals(choice: Choice, quantity: str) -> Iterator[tuple[str, float, float]]:
    """The other columns of heads, each with its lowest and highest reading in m."""
    block = choice.table.block
    held = choice.table.having("number", "head", "displacement") if quantity in FLOWS else None
    for index in choice.others if held is None else held:
        size = everyday_factor(block.headings[index].unit or "m", "head") or 1.0
        if (values := choice.table.values(index) * size).size:
            yield block.cited(index), float(values.min()), float(values.max())


def read_segment(choice: Choice, blocks: Sequence[Block], reading: Reading) -> Segment:
    """The readings of one table, which is among the file's `blocks`."""
    block, head = choice.table.block, choice.head
    line = read_timeline(block, blocks, choice.clocks, reading)
    warnings = Warnings(line.warnings)
    heading = block.headings[head]
    quantity = water_in(heading, reading) or reading.quantity or quantity_of(block, head, warnings)
    kind = {"normalised": "number", **FLOWS}.get(quantity, "head")
    sized = everyday_factor(reading.head_unit or heading.unit or "", "head")
    if "%" in heading.text and quantity != "normalised" and not sized:
        template = (
            "If it is H/H0, which falls from 100, give {--quantity:normalised}. Otherwise name the "
            "measured column with {--column}."
        )
        raise InputError(f"{block.label(head)} is in percent. " + say(template))
    numbers = read_numbers(block, head, kind, reading.decimal)
    warnings += numbers.warnings
    if quantity == "normalised":
        scale = _ratios(block, head, numbers, warnings)
    elif quantity in FLOWS:
        own = without_false_unit(block, head)
        scale = scale_of(own, blocks, head, numbers, kind, reading.flow_unit, warnings)
        warnings += assumptions([scale.unit])
    else:
        scale = scale_of(block, blocks, head, numbers, "head", reading.head_unit, warnings)
    good = _complete_rows(block, line, numbers)
    if not good.any():
        template = "no row on {} has both a time and a head. Check {--column} and {--time-column}."
        raise refusal(template, block.extent)
    if not good.all():
        template = "Left out, for want of a time or a head: {}."
        warnings.add("not-used", template, spans(block.lines[~good]))
    if rivals := [i for i in choice.others if not _says_the_same(choice, i)]:
        others = " or ".join(map(block.label, rivals))
        read = "Flows" if quantity in FLOWS else "Heads"
        template = "{} are read from {}, not {}: see {--column}."
        warnings.add("column-assumed", template, read, block.label(head), others)
    times, heads, lines = line.times[good], numbers.scaled(scale.size)[good], block.lines[good]
    if quantity == "volume" and reading.quantity != "volume":
        warnings += doubts_of_meter(block, head, heads)
    if max(np.abs(times).max(), np.abs(heads).max()) > LARGEST:
        raise InputError("it holds a time or a head too large to be real. Check the units.")
    if not block.headed and not reading.time_column and times[-1] < times[0]:
        raise refusal("its first column falls, so it may not be the time. Give {--time-column}.")
    columns = (*line.columns, block.used(head, quantity, scale.unit, scale.whence))
    table = UsedTable(int(lines[0]), int(lines[-1]), columns)
    static = None if quantity in DERIVED else _static(choice, numbers.scaled(scale.size), good)
    return Segment(
        choice, times, heads, lines, quantity, line.origin, line.unit, scale, static, table,
        tuple(warnings), tuple(_rivals(choice, quantity)), line.zone,
    )  # fmt: skip


def lag(first: Segment, second: Segment) -> float | None:
    """The seconds from one's origin to the other's, or None if they are on unlike clocks."""
    if first.origin is None or second.origin is None:
        return 0.0 if first.origin is second.origin else None
    if (first.origin.year == datetime.min.year) != (second.origin.year == datetime.min.year):
        return None
    seconds = (second.origin - first.origin).total_seconds()
    past_midnight = first.origin.year == datetime.min.year and seconds < -DAY_TURN * DAY
    return seconds + DAY * past_midnight


def _usual_step(before: Floats, after: Floats) -> float:
    steps = np.append(np.diff(before[-NEARBY - 1 :]), np.diff(after[: NEARBY + 1]))
    return float(np.abs(steps).max(initial=0))


def continues(first: Segment, second: Segment) -> bool:
    """Whether the second carries on the first, on the same clock and from the same level."""
    shift = lag(first, second)
    if shift is None or first.quantity != second.quantity:
        return False
    step, rise = second.times[0] + shift - first.times[-1], second.heads[0] - first.heads[-1]
    if step < -1e-9 or second.times[-1] < second.times[0]:
        return False
    above, below = first.choice.table.block, second.choice.table.block
    titles = [[note.text for note in block.titles] for block in (above, below)]
    same = [one.text for one in above.headings] == [one.text for one in below.headings]
    if same and step > 0 and below.lines[0] > above.lines[-1] and set(titles[1]) <= set(titles[0]):
        return True  # the headings are only repeated, as on a new page
    usual_time, usual_rise = (
        _usual_step(getattr(first, name), getattr(second, name)) for name in ("times", "heads")
    )
    names = {block.headings[s.choice.head].name for block, s in ((above, first), (below, second))}
    if len(names) > 1 and all(names) and not _share_a_role(first.choice, second.choice):
        return False
    extent = max(np.ptp(first.heads), np.ptp(second.heads))
    # A recovery does not turn back, nor leap by more than all that either table covers.
    onward = rise * (first.heads[-1] - first.heads[0]) >= 0
    slack = min(LEAP * usual_rise, extent) if onward else min(usual_rise, extent / 4)
    soon = step <= max(LEAP * usual_time, np.ptp(first.times))
    return bool(soon and abs(rise) <= slack + 1e-12)


def _share_a_role(first: Choice, second: Choice) -> bool:
    """Whether two headings are other words for one thing, and not the names of two wells."""
    names = [one.table.block.headings[one.head].name for one in (first, second)]
    labelled = any(len(word) == 1 or not word.isalpha() for n in names for word in n.split()[1:])
    roles = {one.table.roles[one.head] for one in (first, second)}
    return len(roles) == 1 and None not in roles and not labelled
