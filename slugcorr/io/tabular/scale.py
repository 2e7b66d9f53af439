"""The unit of a record's column: from its heading, its cells, the file's notes, or the user."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Mention, Warnings, say
from slugcorr.core.record import FLOWS
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import is_value
from slugcorr.io.tabular.doubts import refuse_loose_unit, refuse_noted_factor, refuse_remarked_unit
from slugcorr.io.tabular.headings import is_unit
from slugcorr.io.tabular.notes import Statement, mentioned_unit, stated_unit
from slugcorr.io.tabular.numbers import Numbers
from slugcorr.io.units import SI_UNITS, everyday_factor, factor
from slugcorr.io.vocabulary import UNITS


@dataclass(frozen=True)
class Scale:
    """A `unit`, its `size` in SI, and `whence` it came, if not from the column itself."""

    unit: str
    size: float
    whence: str = ""


def with_unit_columns(block: Block) -> Block:
    """A block whose numbers have the units that stand in a column to their right."""
    headings, columns = list(block.headings), list(block.columns)
    for index, (numbers, units) in enumerate(pairwise(block.columns)):
        name = headings[index + 1].name
        named = not name or re.search(UNITS, name)
        if named and is_value(numbers[0]) and is_unit(units[0]) and units[0] != "-":
            same = bool((units == units[0]).all())
            if same and headings[index].unit is None:
                headings[index] = replace(headings[index], unit=units[0])
            else:
                columns[index] = np.where(numbers == "", numbers, numbers + " " + units)
    return replace(block, headings=tuple(headings), columns=tuple(columns))


def heading_unit(block: Block, index: int, kind: str) -> str | None:
    """The unit in a column's heading."""
    heading = block.headings[index]
    if kind == "time" and heading.unit is None and everyday_factor(heading.name, kind):
        return heading.name if heading.name not in ("h", "s") else None
    symbol = kind == "head" and heading.unit in ("s", "h", "H", "d")  # as in "Drawdown s"
    return None if symbol else heading.unit


def unit_above(block: Block, blocks: Sequence[Block], index: int, kind: str) -> Statement | None:
    """The unit of the same column in the nearest block above that gives one."""
    name, place = block.headings[index].name, block.first_column + index
    for other in reversed([one for one in blocks if one.lines[-1] < block.lines[0]]):
        if name and place < len(other.headings) and other.headings[place].name == name:
            unit = heading_unit(other, place, kind)
            if unit and everyday_factor(unit, kind):
                return Statement(unit, int(other.lines[0]) - 1)
    return None


def _own_unit(block: Block, index: int, numbers: Numbers, kind: str) -> str | None:
    own = heading_unit(block, index, kind)
    bare = np.broadcast_to(numbers.bare, numbers.values.shape) & (np.abs(numbers.values) > 0)
    if own is None and len({factor(unit, kind) for unit in numbers.units}) > 1 and bare.any():
        raise InputError(
            f"line {block.lines[bare.argmax()]}, {block.label(index)}: the number has no unit, "
            f"and others are in {' and '.join(numbers.units)}. Give each its unit."
        )
    if own and numbers.units and not bare.any() and everyday_factor(own, kind):
        return numbers.units[0] if len(numbers.units) == 1 else own  # no cell takes the heading's
    return own or next(iter(numbers.units), None)


def _option(kind: str) -> Mention:
    """The one that gives the unit of this kind of column."""
    return Mention("flow_unit" if kind in FLOWS.values() else f"{kind}_unit")


def _scale(
    block: Block,
    blocks: Sequence[Block],
    index: int,
    numbers: Numbers,
    kind: str,
    given: str | None,
    warnings: Warnings,
) -> Scale:
    option, own = _option(kind), _own_unit(block, index, numbers, kind)
    try:
        template = "Say which is that of the {}s with {}."
        stated = stated_unit(block, blocks, kind, say(template, kind, option))
    except InputError:
        if not own and not given:
            raise
        stated = None
    if stated and block.inherited and stated.line in (note.number for note in block.titles):
        own, given = None, None  # as under "times in minutes from here on"
    try:
        size = factor(own, kind) if own else None
    except InputError:
        if given is None:
            template = "the unit '{}' of {} is not known. Give it with {}."
            raise refusal(template, own, block.label(index), option) from None
        size = None
    if own and size:
        if given and not np.isclose(size, factor(given, kind)):
            warnings.tell(
                "unit-conflict",
                f"The file gives its {kind}s in {own}, so the unit '{given}' is not used.",
            )
        scale = Scale(own, size)
    elif given:
        scale = Scale(given, factor(given, kind), "as given")
    elif found := stated or unit_above(block, blocks, index, kind):
        template = "The {0}s are read in {1.unit}, as line {1.line} says."
        warnings.add("unit-assumed", template, kind, found)
        return Scale(found.unit, factor(found.unit, kind), f"line {found.line}")
    elif kind in FLOWS.values():  # nobody reads a flow in SI
        raise refusal("{} has no unit. Give it with {}.", block.label(index), option)
    else:
        refuse_loose_unit(block, index, kind, say("Give its unit with {}.", option))
        hint = mentioned_unit(blocks, kind) if kind == "head" else None
        though = f", though line {hint.line} mentions '{hint.unit}'" if hint else ""
        though = though or (", though a cell's format may show one" if block.formats_lost else "")
        si = SI_UNITS[kind][0]
        template = "No unit is given for the {}s: {} is taken{} (see {})."
        warnings.add("unit-assumed", template, kind, si, though, option)
        return Scale(si, 1.0, "assumed")
    if stated and not np.isclose(factor(stated.unit, kind), scale.size):
        warnings.tell(
            "unit-conflict",
            f"Line {stated.line} mentions '{stated.unit}', but {block.label(index)} is read in "
            f"{scale.unit}.",
        )
    return scale


def scale_of(
    block: Block,
    blocks: Sequence[Block],
    index: int,
    numbers: Numbers,
    kind: str,
    given: str | None,
    warnings: Warnings,
) -> Scale:
    """The unit of a column of readings, in a `block` that is among the file's `blocks`.

    The column's own comes first, then the `given` one, then one that a note states.
    """
    scale = _scale(block, blocks, index, numbers, kind, given, warnings)
    if not given and not numbers.units:
        template = "Give the unit of them all with {}, or type each number with its own."
        fix = say(template, _option(kind))
        refuse_remarked_unit(block, index, kind, scale.size, fix)
        if kind == "head":
            refuse_noted_factor(block, index, kind, "Convert the numbers, and remove the note.")
    return scale
