"""Which of a file's tables may hold the record, and the columns of each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from slugcorr.core.errors import InputError
from slugcorr.core.messages import about, listed
from slugcorr.io.reader import Reading
from slugcorr.io.spelling import words_of
from slugcorr.io.tabular.blocks import SHORT, Block, refuse_split_decimals
from slugcorr.io.tabular.columns import (
    WEAK,
    Clocks,
    Columns,
    choose_clocks,
    choose_head,
    in_step,
    parts_of,
    rank,
)
from slugcorr.io.tabular.flows import choose_water
from slugcorr.io.tabular.headings import bracketed, parse_heading
from slugcorr.io.tabular.panels import side_by_side
from slugcorr.io.tabular.roles import CLOCKS, HEADS, knows, role_of
from slugcorr.io.tabular.scale import with_unit_columns
from slugcorr.io.tabular.source import Source

MOST_LABELLED = 50  # rows of a title block, or of statistics

Place = tuple[Block, int]  # a column, by its block and its index there


@dataclass(frozen=True, eq=False)
class Choice:
    """The column of heads in a `table`, its `clocks`, and the `others` that could hold heads.

    `number` is the one by which the user names the column. `named` says that they did.
    """

    table: Columns
    head: int
    clocks: Clocks
    number: int
    others: tuple[int, ...] = ()
    named: bool = False


def _is_timed_table(block: Block) -> bool:
    roles = {role_of(heading) for heading in block.headings}
    return bool(roles & set(CLOCKS) and roles & set(HEADS))


def _is_labelled(block: Block) -> bool:
    """Whether its rows are each of a thing of their own, as a mean and a variance are."""
    if block.lines.size > MOST_LABELLED:
        return False
    rows = [[cells[at] for cells in block.columns if cells[at]] for at in range(block.lines.size)]
    labels = {row[0] for row in rows if row and not re.search(r"\d", row[0])}
    return 2 * len(labels) > len(rows)


def record_blocks(source: Source) -> list[Block]:
    """The blocks that could be records, as against the details in a title or a summary."""
    tables = [block for block in source.blocks if not _is_labelled(block)] or source.blocks
    main = max(tables, key=lambda b: b.lines.size * (1 + SHORT * _is_timed_table(b)))
    names = [role_of(heading) for heading in main.headings]

    def could_be(block: Block) -> bool:
        if main.headed and [role_of(heading) for heading in block.headings] == names:
            return True
        if source.exported or (block.lines.size <= SHORT and block.lines[0] < main.lines[0]):
            return False
        if _is_labelled(block):
            return False
        sides = {part[1] for part in parts_of(block) if part}
        return len(sides) == 2 and (block.lines.size > SHORT or _is_timed_table(block))

    return [block for block in source.blocks if block is main or could_be(block)]


def numbered(blocks: Sequence[Block]) -> list[Place]:
    """All their columns, in the order in which the user counts them."""
    return [(block, index) for block in blocks for index in range(len(block.columns))]


def _in_group(places: Sequence[Place], name: str) -> list[Place]:
    """The likeliest column of heads under a merged heading, such as a well's name."""
    groups = ((b, i, b.headings[i].group) for b, i in places if words_of(name))
    under = [
        (b, i) for b, i, one in groups if words_of(name) in map(words_of, (one, bracketed(one)[0]))
    ]
    heads = [(b, i) for b, i in under if role_of(b.headings[i]) in (*HEADS, None)]
    return sorted(heads, key=lambda place: rank(Columns(place[0]), place[1]))[:1]


def _named(places: Sequence[Place], wanted: str, setting: str) -> list[Place]:
    """The column with this heading or number. Blocks one under another may each have it."""
    wanted, asked = wanted.strip(), parse_heading(wanted)
    found = [(b, i) for b, i in places if b.headings[i].text.lower() == wanted.lower()]
    found = found or [place for n, place in enumerate(places, 1) if str(n) == wanted]
    found = found or [(b, i) for b, i in places if asked.name and b.headings[i].name == asked.name]
    ending = f" {wanted.lower()}"  # a name under a merged heading
    found = found or [(b, i) for b, i in places if b.headings[i].text.lower().endswith(ending)]
    found = found or _in_group(places, wanted)
    if not found or len({block for block, _ in found}) < len(found):
        known = listed([f"{n} '{b.headings[i].text}'" for n, (b, i) in enumerate(places, 1)])
        raise InputError(
            f"'{wanted}' is not one column of it. Give a number or heading: {known}.", setting
        )
    return found


def _in_block(found: Sequence[Place], block: Block) -> int | None:
    """The index in `block` of a column that was named, or of its like in another block."""
    for other, index in found:
        if other is block:
            return index
    for other, index in found:
        if index < len(block.headings) and block.headings[index].name == other.headings[index].name:
            return index
    return None


def _refuse_several_wells(table: Columns) -> None:
    for index in (i for i, role in enumerate(table.roles) if role == "well"):
        cells = table.block.columns[index]
        names = cells[cells != ""]
        readings = table.contents[index] == "number" and np.strings.count(names, ".").any()
        if not readings and names.size and (other := names != names[0]).any():
            line = table.block.lines[cells != ""][other.argmax()]
            raise InputError(
                f"line {line}: {table.block.label(index)} goes from '{names[0]}' to "
                f"'{names[other.argmax()]}'. Put each well's readings in a file of its own."
            )


def _choice(
    panel: Block, head: int | None, time: int | None, offset: int, reading: Reading
) -> Choice:
    """`head` and `time` are the user's columns, if any, by their places on the page."""
    table, others = Columns(panel), list[int]()
    head, time = (None if at is None else at - panel.first_column for at in (head, time))
    _refuse_several_wells(table)
    clocks = choose_clocks(table, head, time, reading.time_unit or "")
    if head is None:
        taken = {clocks.elapsed, clocks.date, clocks.time, *clocks.wholes}
        head, others = choose_water(table, taken, reading) or choose_head(table, taken)
    return Choice(table, head, clocks, offset + panel.first_column + head + 1, tuple(others))


def _distinct(choices: list[Choice]) -> list[Choice]:
    """Of tables side by side, those that are not the air's pressure or another worked over."""
    best = min(choices, key=lambda one: rank(one.table, one.head))

    def follows(one: Choice) -> bool:
        if rank(one.table, one.head) == rank(best.table, best.head):
            return False
        if one.table.roles[one.head] == "pressure" and best.table.roles[best.head] not in WEAK:
            return True
        roles = {one.table.roles[one.head], best.table.roles[best.head]}
        return None not in roles and in_step(best.table.block, best.head, one.table.block, one.head)

    return [one for one in choices if not follows(one)]


def choices_in(blocks: Sequence[Block], reading: Reading) -> Iterator[Choice | Block]:
    """Each table that the user's options leave open, as a Choice, and the others as they are."""
    places, offset = numbered(blocks), 0
    heads = _named(places, reading.column, "column") if reading.column else []
    times = _named(places, reading.time_column, "time_column") if reading.time_column else []
    for block in blocks:
        head, time = _in_block(heads, block), _in_block(times, block)
        named = any(block is other for other, _ in heads or times)
        asked = [at for at in (head, time) if at is not None]
        panels = side_by_side(with_unit_columns(block), knows, parts_of)
        wanted = [
            panel
            for panel in panels
            if all(0 <= at - panel.first_column < len(panel.columns) for at in asked)
        ]
        if not wanted:  # the user pairs columns from two tables
            panels = wanted = [block]
        found = []
        try:
            if (heads and head is None) or (times and time is None and not named):
                wanted = []
            for panel in wanted:
                refuse_split_decimals(panel)
                choice = _choice(panel, head, time, offset, reading)
                found.append(replace(choice, named=named and bool(heads or len(blocks) > 1)))
        except InputError as error:
            if named or not (heads or times):
                place = block.extent if len(blocks) > 1 else ""
                raise InputError(about(place, error.message), error.setting) from None
        found = _distinct(found) if found else []
        yield from found
        yield from (p for p in panels if not any(one.table.block is p for one in found))
        offset += len(block.columns)
