"""Which of a file's details are those of the table and the well that are read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from slugcorr.core.interpretation import Detail
from slugcorr.io.corrections import Corrections
from slugcorr.io.forms.details import detail_of
from slugcorr.io.forms.labels import meaning_of
from slugcorr.io.forms.pairs import pairs_in
from slugcorr.io.spelling import words_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.headings import bracketed
from slugcorr.io.tabular.roles import HEADS
from slugcorr.io.tabular.segments import Segment

_KINDS = frozenset({"pumped", "observed"})


def _names(text: str) -> set[str]:
    """The wells that a text names, as OW-1 or "pumped well" does."""
    found = re.findall(
        r"\b[a-z]{1,5} ?\d+(?: \d+)?[a-z]?\b", words_of(re.sub(r"[(\[].*?[)\]]", " ", text))
    )
    return {one.replace(" ", "") for one in found} | (meaning_of(text).ideas & _KINDS)


def distance_in(segment: Segment, mark: str) -> Iterator[Detail]:
    """That in the heading over the readings, as in "OW-1 (r = 75 ft)"."""
    block, head = segment.choice.table.block, segment.choice.head
    heading, place = block.headings[head], f"column {block.first_column + head + 1}"
    inside = bracketed(f"{heading.group} {heading.text}")[1]
    for text in dict.fromkeys(one for one in inside if re.search(r"\d", one)):
        for pair in pairs_in([(head, text)], Corrections()):
            found = detail_of(pair, pair.answers[0][1], place, int(segment.lines[0]), mark)
            if found and found.role == "distance":
                yield found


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


def of_own_table(
    details: Sequence[Detail], used: Sequence[Block], others: Sequence[Block]
) -> list[Detail]:
    """The details, less those that stand with `others` of the tables on the page.

    Those at the top serve every table, unless this one names another well or has its own.
    """
    first, last = used[0].lines[0], used[-1].lines[-1]
    before = max((one.lines[-1] for one in others if one.lines[-1] < first), default=0)
    end = last if any(one.lines[0] > last for one in others) else np.inf
    own = [one for one in details if before < one.line <= end or one.sheet]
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
