"""What a record's own table says of its test: which well it is, and how that was pumped."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.interpretation import Detail
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.spelling import words_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.numbers import read_numbers
from slugcorr.io.tabular.roles import HEADS
from slugcorr.io.tabular.segments import Segment
from slugcorr.io.units import everyday_factor

NEW_RATE = 0.1  # the part by which a flow must change, to be a new step
MOST_STEPS = 20  # with more, a column of flows is too ragged to be read as steps
_KINDS = frozenset({"pumped", "observed"})


def _names(text: str) -> set[str]:
    """The wells that a text names, as OW-1 or "pumped well" does."""
    found = re.findall(
        r"\b[a-z]{1,5} ?\d+(?: \d+)?[a-z]?\b", words_of(re.sub(r"[(\[].*?[)\]]", " ", text))
    )
    return {one.replace(" ", "") for one in found} | (meaning_of(text).ideas & _KINDS)


def of_own_well(details: Sequence[Detail], segment: Segment) -> Iterator[Detail]:
    """The details, less those of other wells. One that could be any well's has no role."""
    table, head = segment.choice.table, segment.choice.head
    names = {
        index: _names(f"{one.group} {one.text}")
        for index, one in enumerate(table.block.headings)
        if details and (index == head or index in table.having("number", *HEADS, None))
    }
    own, every = names.get(head, set()), set[str]().union(*names.values())
    travel = {index: np.ptp(table.values(index)) for index, one in names.items() if one - own}
    distances = sum(one.role == "distance" for one in details)
    widest = travel and np.ptp(table.values(head)) > max(travel.values())
    pumped = "pumped" in own or (
        widest and distances < len({*map(frozenset, names.values())} - {frozenset()})
    )
    for one in details:
        of_one = one.role == "distance" and distances == 1
        owners = [_names(text) for text in (*one.owners, "" if of_one else one.label)]
        whose = next((found & every for found in owners if found & every), set())
        kinds = next((found & _KINDS for found in owners if found & _KINDS), set())
        if one.role == "distance" and pumped:
            continue
        if one.role in ("static", "distance", "well") or (whose - _KINDS):
            if whose and every - own and not whose & own:
                continue
        elif one.owners and kinds:
            if "observed" in kinds:
                continue
        elif one.owners:
            one = replace(one, role=None)
        yield one


def _steps(times: Floats, flows: Floats) -> list[tuple[float, float]]:
    """When each rate began, and its mean. Readings come closer together just after a change."""
    steps, start = list[tuple[float, float]](), 0
    while start < flows.size and len(steps) <= MOST_STEPS:
        changed = np.abs(flows[start:] - flows[start]) > NEW_RATE * abs(flows[start])
        end = start + int(changed.argmax()) if changed.any() else flows.size
        gaps = np.diff(times[max(start - 2, 0) : start + 1])
        late = gaps.size == 2 and gaps[1] < gaps[0] / 2
        weights = np.gradient(times[start:end]) + 1e-9 if end - start > 1 else None
        steps.append((times[start - late], np.average(flows[start:end], weights=weights)))
        start = end
    return steps


def pumping_in(segment: Segment, decimal: str | None) -> list[Detail]:
    """The rate and the stop, or the steps, in a column of flows beside the levels."""
    table, block = segment.choice.table, segment.choice.table.block
    found = [
        index
        for index, one in enumerate(block.headings)
        if everyday_factor(one.unit or "", "rate") and table.contents[index] == "number"
    ]
    if not found or segment.choice.head in found:
        return []
    heading, rows = block.headings[found[0]], np.searchsorted(block.lines, segment.lines)
    flows = read_numbers(block, found[0], "rate", decimal).values[rows]
    times, unit = segment.times, heading.unit or ""
    if np.isnan(flows).all() or not np.nanmax(np.abs(flows)):
        return []
    first = int(np.argmax(np.nan_to_num(flows) != 0))
    known = np.maximum.accumulate(np.where(np.isnan(flows), 0, np.arange(flows.size)))
    steps = _steps(times[first:], flows[known][first:])
    line = int(segment.lines[0])
    column = Detail(
        heading.text, f"column {block.first_column + found[0] + 1}", line, "", unit=unit
    )
    before = np.flatnonzero(flows[:first] == 0)
    if len(steps) > MOST_STEPS or (before.size and times[before[-1]] > max(times[0], 0)):
        return [replace(column, text="flows that are not plainly steps from the start")]
    details = [replace(column, role="rate", values=(float(f"{steps[0][1]:.4g}"),))]
    if len(steps) == 2 and not steps[1][1]:
        return [*details, replace(column, role="stop", values=(float(steps[1][0]),), unit="s")]
    zero = times[0] if segment.origin or times[0] > np.ptp(times) else 0.0
    text = "; ".join(f"{(t - zero) * bool(n):g} s={q:.4g} {unit}" for n, (t, q) in enumerate(steps))
    return [replace(column, role="rates", text=text)] if steps[1:] else details


def of_own_table(
    details: Sequence[Detail], used: Sequence[Block], others: Sequence[Block]
) -> list[Detail]:
    """The details, less those that stand with `others` of the tables on the page.

    Those at the top serve every table, unless this one names another well or has its own.
    """
    first, last = used[0].lines[0], used[-1].lines[-1]
    before = max((one.lines[-1] for one in others if one.lines[-1] < first), default=0)
    end = last if any(one.lines[0] > last for one in others) else np.inf
    own = [one for one in details if before < one.line <= end or "!" in one.cell]
    top = [
        a
        for a in details
        if a not in own and all(a.line < one.lines[0] for one in (*others, *used))
    ]
    names = [{a.text for a in each if a.role == "well"} for each in (own, top)]
    roles = {one.role for one in own}
    shared = not all(names) or names[0] == names[1]
    return [*(one for one in top if shared and one.role not in roles), *own]


def unit_of_static(details: Sequence[Detail], segment: Segment) -> Detail | None:
    """The static level whose unit is that of readings without one, since it lies among them."""
    if segment.scale.whence != "assumed":
        return None
    stated = (one for one in details if one.role == "static" and one.unit not in ("", "m"))
    near = np.ptp(segment.heads)
    return next((a for a in stated if np.abs(segment.heads - a.values[0]).min() <= near), None)
