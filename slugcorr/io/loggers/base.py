"""What a logger format must supply."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from slugcorr.core.errors import InputError
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import TEXT, Line, Run, joined, packed
from slugcorr.io.tabular.headings import parse_heading


@dataclass(frozen=True)
class Logger:
    """`signature` is a pattern found near the top of its files.

    `read` turns a file into a table, or gives None where the reader of plain text will do.
    `annotate` adds to a table what the format says in the file's notes; it also serves an export
    that was saved again as a workbook.
    """

    name: str
    signature: str
    read: Callable[[bytes], Block | None] = lambda content: None
    annotate: Callable[[Block, Sequence[Line]], Block] = lambda block, notes: block

    def recognises(self, opening: str) -> bool:
        """Whether a file that opens with this text is in this format."""
        return bool(re.search(self.signature, opening, re.IGNORECASE | re.MULTILINE))


def with_sensor_depth(block: Block, notes: Sequence[Line]) -> Block:
    """The `annotate` of a format whose "Depth" is the sensor's under water."""
    return replace(block, sensor_depth=True)


def table_of(
    names: Sequence[str], parts: Sequence[Line | Run], separator: str | None = None
) -> Block:
    """The rows in `parts`, under headings that the format gives elsewhere."""
    if not parts:
        raise InputError("it has headings but no rows under them. Export or save it again.")
    run = joined([p if isinstance(p, Run) else packed([p.number], [p.cells]) for p in parts])
    width = max(len(names), len(run.columns))
    headings = [*names, *[""] * (width - len(names))]
    columns = (*run.columns, *[np.zeros(run.lines.size, TEXT)] * (width - len(run.columns)))
    return Block(tuple(map(parse_heading, headings)), columns, run.lines, separator=separator)
