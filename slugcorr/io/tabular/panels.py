"""Tables that stand side by side, parted so that each value goes with its own clock or depth."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import Line, is_value
from slugcorr.io.tabular.header import find_header
from slugcorr.io.tabular.headings import Knows

#: What a column is to its table: its meaning, and whether it is a key (a time or a depth) as
#: against a value (a head or a k). None is for a column that is neither.
Part = tuple[str, bool] | None

LOWEST_START = 100  # rows within which a table that starts lower than its neighbour must start


def _is_empty(block: Block, index: int) -> bool:
    return not block.headings[index].text and not (block.columns[index] != "").any()


def _panel(block: Block, start: int, end: int) -> Block | None:
    """Some of a block's columns, without the rows that are empty in all of them."""
    if (start, end) == (0, len(block.columns)):
        return block
    columns = block.columns[start:end]
    panel = replace(
        block,
        headings=block.headings[start:end],
        columns=columns,
        first_column=block.first_column + start,
    )
    filled = np.any([column != "" for column in columns], axis=0)
    return (panel if filled.all() else panel.rows(filled)) if filled.any() else None


def _lower_headings(panel: Block, knows: Knows) -> Block:
    """A panel under its own headings, if those stand lower than its neighbour's."""
    if sum(map(knows, panel.headings)) > 1:
        return panel
    lines: list[Line] = []
    for row in range(min(panel.lines.size, LOWEST_START)):
        cells = [column[row] for column in panel.columns]
        if sum(map(is_value, cells)) > 1:
            header = find_header(lines, cells, panel.separator, knows)
            if header is None or not header.evident:
                break
            notes = [line for line in lines if line.number not in header.lines]
            headings = (*header.headings, *panel.headings[len(header.headings) :])
            below = panel.rows(slice(row, None))
            return replace(below, headings=headings, notes=(*panel.notes, *notes))
        lines.append(Line(int(panel.lines[row]), cells))
    return panel


def _widened(block: Block, strip: Block, start: int, end: int) -> Block | None:
    """A strip with the columns beside it, unless its headings stand on a line of their own."""
    shared = strip.headings[0] is block.headings[strip.first_column]
    return _panel(block, start, end) if shared else strip


def _is_whole(parts: Sequence[Part]) -> bool:
    return len({part[1] for part in parts if part}) == 2


def _repeats(parts: Sequence[Part]) -> list[int]:
    """Where a new table begins in columns that go key, value, key, value, or the other way."""
    known = [(index, *part) for index, part in enumerate(parts) if part]
    runs = [list(run) for _, run in groupby(known, key=lambda column: column[2])]
    cuts, seen = [], {name for run in runs[:2] for _, name, _ in run}
    for lead, rest in zip(runs[2::2], runs[3::2], strict=False):
        names = {name for _, name, _ in lead + rest}
        if names & seen:
            # Where the last table closes with a column of the leading side, so may each.
            again = [index for index, name, _ in lead if name == runs[0][0][1]]
            cuts.append(again[-1] if again and len(runs) % 2 else lead[0][0])
            seen = set()
        seen |= names
    return cuts


def side_by_side(
    block: Block, knows: Knows, parts_of: Callable[[Block], Sequence[Part]]
) -> list[Block]:
    """The tables in a block, from left to right.

    They part at an empty column with a whole table on either side, and where the keys come again.
    """
    width = len(block.columns)
    gaps = [i for i in range(1, width - 1) if _is_empty(block, i) and not _is_empty(block, i + 1)]
    strips = [
        _lower_headings(strip, knows)
        for start, end in pairwise([0, *(gap + 1 for gap in gaps), width])
        if gaps and (strip := _panel(block, start, end))
    ]
    whole = [strip for strip in strips if _is_whole(parts_of(strip))]
    tables: list[Block | None] = [block]
    if len(whole) > 1:  # a strip without keys of its own shares those to its left
        starts = [0, *(strip.first_column for strip in whole[1:]), width]
        tables = [
            own if end == start + len(own.columns) else _widened(block, own, start, end)
            for own, (start, end) in zip(whole, pairwise(starts), strict=True)
        ]
    panels = []
    for strip in filter(None, tables):
        cuts = [0, *_repeats(parts_of(strip)), len(strip.columns)]
        panels += [_panel(strip, start, end) for start, end in pairwise(cuts)]
    return [panel for panel in panels if panel is not None]
