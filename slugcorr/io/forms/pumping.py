"""How a well was pumped, by a column of flows or by its title block."""

from dataclasses import replace

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.interpretation import Detail
from slugcorr.core.options import AUTO
from slugcorr.core.record import Record
from slugcorr.core.stress import TESTS
from slugcorr.io.forms.rest import returns_to_rest
from slugcorr.io.forms.stated import Stated, typed
from slugcorr.io.settings import Settings, values_of
from slugcorr.io.tabular.numbers import read_numbers
from slugcorr.io.tabular.segments import Segment
from slugcorr.io.units import everyday_factor

NEW_RATE = 0.1  # the part by which a flow must change, to be a new step
MOST_STEPS = 20  # with more, a column of flows is too ragged to be read as steps
NEAR_PEAK = 0.2  # of the time of pumping; the drawdown turns so near to a stop that is stated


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


def pumping_for(settings: Settings) -> set[bool]:
    """Whether the model is for a test that is pumped, for one that is not, or for both."""
    name = values_of(settings).get("model", AUTO)
    if name == AUTO:
        return {True, False}
    from slugcorr.fitting.models.registry import EVERY  # which loads SciPy

    return {TESTS[kind].pumped for one in EVERY if one.name == name for kind in one.tests}


def _offer_rates(stated: Stated, record: Record) -> None:
    """A column of flows comes before a rate in the title, since it shows the changes too."""
    if "rates" in stated.given:
        steady = (replace(a, role="rates", text=f"0={typed(a)}") for a in stated.having("rate"))
        stated.offer([*stated.having("rates"), *steady] if not stated.having("stop") else [])
        return
    for name in ("rates", "rate"):
        stated.offer(stated.having(name))
    if stated.having("rates") and "rate" in stated.given:
        template = "One {--rate} is used, though the flows of {} change: see {--rates}."
        stated.warnings.add("file-overruled", template, stated.having("rates")[0].cited)
    peak = record.times[np.abs(record.heads - record.heads[0]).argmax()]
    stops = [one for one in stated.having("stop") if one.values]
    near = [one for one in stops if abs(stated.setting(one).value - peak) <= NEAR_PEAK * peak]
    stated.offer(near if peak < record.times[-1] else [])


def offer_pumping(stated: Stated, record: Record) -> None:
    """Add any rate and stop, unless the model or the readings are those of a slug test."""
    rated = stated.having("rate", "rates")
    if not rated or True not in (kinds := pumping_for(stated.given)):
        return
    said = kinds == {True} or stated.given.keys() & {"rate", "rates", "stop"} or rated[0].told
    if said or not returns_to_rest(stated, record):
        _offer_rates(stated, record)
        return
    template = (
        "{} is not used, since the readings return to rest as a slug test's do. If they are a "
        "recovery from pumping, give {--stop}."
    )
    stated.warnings.add("not-used", template, rated[0].cited)
