"""Head records and logs: any table with a time and a water level in it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from slugcorr.core.arrays import Floats, Integers
from slugcorr.core.errors import InputError, located, refusal, telling_causes
from slugcorr.core.interpretation import Interpretation
from slugcorr.core.messages import Mention, Warnings, about, listed, say, warning
from slugcorr.core.record import Record, first_fall
from slugcorr.io.corrections import OF_RECORD, might_supply
from slugcorr.io.forms.details import unexplained
from slugcorr.io.forms.pumping import pumping_in
from slugcorr.io.forms.wells import distance_in, of_own_table, of_own_well, unit_of_static
from slugcorr.io.reader import Reading
from slugcorr.io.spelling import dictionary, words_of
from slugcorr.io.tabular.blocks import Block, unused_notes
from slugcorr.io.tabular.choice import Choice, choices_in, numbered, record_blocks
from slugcorr.io.tabular.frames import Data, source_of
from slugcorr.io.tabular.headings import parse_heading
from slugcorr.io.tabular.notes import states_a_unit
from slugcorr.io.tabular.roles import HEADS, knows, role_of
from slugcorr.io.tabular.segments import Segment, continues, lag, read_segment
from slugcorr.io.tabular.source import Sought, Source, read_source
from slugcorr.io.units import is_pressure
from slugcorr.io.vocabulary import AIR, COMPENSATED, PHASES

DISTINCT = 0.7  # with fewer distinct stamps than this, a log is faster than its clock

is_compensated = re.compile(COMPENSATED).search
is_air, _phase_of = dictionary(AIR), dictionary(PHASES)
RECORDS = Sought(knows, states_a_unit, OF_RECORD, listed=False)


def _in_order(times: Floats, lines: Integers, warnings: Warnings) -> slice:
    """The slice that puts the readings in the order of time."""
    steps = np.diff(times)
    if (steps <= 0).all() and steps.any():
        template = "The readings run from the latest to the earliest, and are turned round."
        warnings.add("reversed", template)
        return slice(None, None, -1)
    if (steps < 0).any():
        row = int((steps < 0).argmax()) + 1
        raise InputError(
            f"line {lines[row]}: the time steps back by {-steps[row - 1]:g} s. Correct it, or "
            "split the file there if a new test begins or summer time ends. "
            + say("If the wrong column was taken for the time, give {--time-column}.")
        )
    return slice(None)


def _require_onward(volumes: Floats, lines: Integers) -> None:
    if at := first_fall(volumes):
        raise InputError(
            f"line {lines[at]}: the meter runs backwards, from {volumes[:at].max():.10g} to "
            f"{volumes[at]:.10g}. Correct the reading. If the meter was reset, or these are the "
            "volumes of each interval or those left in a tank, give the running total."
        )


def _spread_repeats(times: Floats, warnings: Warnings) -> Floats:
    """Readings that share a stamp coarser than the logging interval, spaced evenly after it."""
    if (distinct := np.count_nonzero(np.diff(times)) + 1) < 2:
        raise InputError("all its readings have the same time. Check the column of times.")
    if distinct > DISTINCT * times.size:
        return times
    stamps, first, counts = np.unique(times, return_index=True, return_counts=True)
    template = "Several readings share each time stamp, and are spaced evenly within it."
    warnings.add("repeated-times", template)
    slots = counts.astype(float)
    slots[[0, -1]] = np.maximum(slots[[0, -1]], np.median(counts))  # the log's ends are cut short
    rank = np.arange(times.size) - np.repeat(first, counts)
    rank[: counts[0]] += int(slots[0]) - counts[0]
    return times + np.diff(stamps).min() * rank / np.repeat(slots, counts)


def _place(block: Block, beside: bool) -> str:
    """Where a table is. Its columns are given if it may stand `beside` another."""
    first = block.first_column + 1
    return block.extent + (f", columns {first}-{first + len(block.columns) - 1}" if beside else "")


def _title(choice: Choice) -> str:
    block = choice.table.block
    titles = (note.text for note in block.titles[-1:] if not note.form)
    return block.headings[choice.head].group or next(titles, "")


def _offer(choice: Choice) -> str:
    block, title = choice.table.block, _title(choice) and f"'{_title(choice)[:40]}', "
    named = Mention("column", choice.number)
    return say("{} for {} ({}{})", named, block.label(choice.head), title, block.extent)


def _chosen(choices: Sequence[Choice], blocks: Sequence[Block], reading: Reading) -> list[Segment]:
    """The tables that make up the record: all of them, or those that go with the user's column."""
    named, chains = any(choice.named for choice in choices), list[list[Segment]]()
    for choice in choices:
        try:
            segment = read_segment(choice, blocks, reading)
        except InputError:
            if choice.named or not named:
                raise
            continue  # a table that was not asked for, and is named as unused
        if chains and continues(chains[-1][-1], segment):
            chains[-1].append(segment)
        else:
            chains.append([segment])
    chains = [chain for chain in chains if not named or any(one.choice.named for one in chain)]
    if [_phase_of(words_of(_title(one[0].choice))) for one in chains] == ["pumping", "recovery"]:
        return chains[0]  # the recovery has a clock of its own, and is named as unused
    if len(chains) > 1:
        start = chains[1][0].lines[0]
        raise refusal(
            "line {}: a table begins that does not carry on the one before it. Choose one of its "
            "{} tables: {}.",
            start,
            len(chains),
            listed([_offer(chain[0].choice) for chain in chains]),
        )
    return chains[0]


def _record(path: str, source: Source, reading: Reading, told: Sequence[str]) -> Record:
    """`told` has any warnings so far."""
    blocks = record_blocks(source)
    tables = list(choices_in(blocks, reading))
    chain = _chosen([one for one in tables if isinstance(one, Choice)], source.blocks, reading)
    first, used = chain[0], [segment.choice.table.block for segment in chain]
    if by := unit_of_static(source.details, first):
        read_in = warning("unit-assumed", "The heads are read in {}, as {} is.", by.unit, by.cited)
        return _record(path, source, replace(reading, head_unit=by.unit), [*told, read_in])
    warnings = Warnings(
        [*source.warnings, *told, *(text for one in chain for text in one.warnings)]
    )

    times = np.concatenate([segment.times + (lag(first, segment) or 0.0) for segment in chain])
    heads = np.concatenate([segment.heads for segment in chain])
    if times.size < 2:
        raise refusal("it has one reading. Check it, and {--column} and {--time-column}.")
    lines = np.concatenate([segment.lines for segment in chain])
    order = _in_order(times, lines, warnings)
    if first.quantity == "volume":
        _require_onward(heads[order] / first.scale.size, lines[order])
    times = _spread_repeats(times[order], warnings)

    panels = [one.table.block if isinstance(one, Choice) else one for one in tables]
    beside = len(panels) > len(blocks)
    unused = [_place(panel, beside) for panel in panels if panel not in used]
    start = blocks[0].lines[0] * source.exported  # a logger's settings stand above its readings
    unused += [b.extent for b in source.blocks if b not in blocks and b.lines[0] > start]
    if unused:
        template = "Other numbers in it are not used: {} (see {--column})."
        warnings.add("not-used", template, listed(unused))
    notes = {note for block in (*source.blocks, *used) for note in block.notes}
    warnings += unused_notes(sorted((n for n in notes if n.number > start), key=lambda n: n.number))

    heading = used[0].headings[first.choice.head]
    beside_it = (one for block in blocks for one in block.headings)
    flows = pumping_in(first, reading.decimal) if not chain[1:] and order.step is None else []
    own = of_own_table(source.details, used, [panel for panel in panels if panel not in used])
    details = (*flows, *distance_in(first, reading.decimal or "."), *of_own_well(own, first))
    warnings += unexplained(details)
    read = Interpretation(
        source.kind, tuple(segment.table for segment in chain), details, str(reading.template or "")
    )
    return Record(
        times,
        heads[order],
        first.quantity,
        first.origin,
        source=path,
        time_unit=first.time_unit,
        head_unit=first.scale.unit,
        head_unit_size=1.0 if first.quantity == "normalised" else first.scale.size,
        taken=str(read),
        interpretation=read,
        warnings=tuple(about(Path(path).name, text) for text in dict.fromkeys(warnings)),
        static=first.static,
        rivals=first.rivals,
        pressure=is_pressure(first.scale.unit),
        zone=first.zone,
        datum=heading.mark if first.quantity == "depth" else None,
        air=""
        if is_compensated(heading.name)
        else next((one.text for one in beside_it if is_air(one.name) and one is not heading), ""),
    )


def _not_understood(source: Source) -> list[str]:
    """Its headings and labels, if it is in words that are not known."""
    headings = [one for block in record_blocks(source) for one in block.headings if one.text]
    if any(role_of(one) in HEADS for one in headings) or not headings:
        return []
    labels = [one.cited for one in source.details if one.role is None]
    return [*(f"'{one.text}'" for one in headings if role_of(one) in (None, "time")), *labels]


def read_record(path: Data, reading: Reading | None = None) -> Record:
    r"""Read a head record, a field sheet or a logger's export, into seconds and metres of water.

    Parameters
    ----------
    path
        Text, a workbook or a logger's export. Its kind is told by its content. It may also be a
        pandas frame or series, which is read as a table of the same headings would be.
    reading
        What settles a file that could be read in two ways. By default nothing does, and such a
        file is refused with an InputError that names the cause.

    Returns
    -------
    Record
        The times in s and the heads in m; or flows or a meter's volumes in SI, from a table that
        has no levels. Its `taken` says which lines, columns and units were used, and its
        `warnings` name every row with numbers that was not.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "MW-1.csv")
    ...     _ = path.write_text("Time,Depth to water (cm)\n0,250\n1,275\n2,290\n")
    ...     record = read_record(path, Reading(time_unit="min"))
    >>> record.times.tolist(), record.heads.tolist(), record.quantity
    ([0.0, 60.0, 120.0], [2.5, 2.75, 2.9], 'depth')
    """
    reading = reading or Reading()
    corrections = reading.corrections()
    with located(source_of(path)):
        source = read_source(path, reading.sheet, RECORDS, corrections)
        try:
            with telling_causes((*source.warnings, *corrections.warnings)):
                return _record(source_of(path), source, reading, corrections.warnings)
        except InputError as error:
            hint = might_supply(_not_understood(source) if error.setting else [])
            raise InputError(error.message + hint, error.setting) from None


def as_record(data: "Record | Data", reading: Reading, sought: str | None = None) -> Record:
    """A record as it is, or else read: as the `sought` quantity, unless the user names one."""
    if not isinstance(data, Record):
        return read_record(data, replace(reading, quantity=reading.quantity or sought))
    for name in (name for name, value in vars(reading).items() if value is not None):
        raise refusal("this record is already read. Give {} with its path or frame.", Mention(name))
    return data


def read_barometer(data: "Record | Data", reading: Reading) -> Record:
    """A record of the air's pressure. It shares its dates' order and its decimal mark.

    In a file of several columns, it is the one that is headed as a barometer's.
    """
    if isinstance(data, Record):
        return data
    own = Reading(date_order=reading.date_order, decimal=reading.decimal, quantity="pressure")
    headings = record_columns(data, own).items()
    column = next((str(n) for n, text in headings if is_air(parse_heading(text).name)), None)
    try:
        return read_record(data, replace(own, column=column))
    except InputError as error:
        if {*error.message.settings} <= {"date_order", "decimal"}:
            raise
        fix = " Those options are the record's own, so mend the barometer's headings instead."
        raise InputError(error.message + fix) from None


def record_columns(path: Data, reading: Reading | None = None) -> dict[int, str]:
    """A record's headings, by the numbers that `Reading.column` and `time_column` take.

    A column without a heading has "". This works on a file that `read_record` finds ambiguous.
    """
    reading = reading or Reading()
    with located(source_of(path)):
        source = read_source(path, reading.sheet, RECORDS, reading.corrections())
        places = numbered(record_blocks(source))
        return {n: block.headings[index].text for n, (block, index) in enumerate(places, 1)}
