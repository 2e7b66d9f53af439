"""A k that is spread over several cells, as in | < | 1.2 | ×10-5 | cm/s |, made whole."""

import re
from dataclasses import replace

import numpy as np

from slugcorr.io.spelling import is_blank, plain, tidy
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import TEXT
from slugcorr.io.tabular.headings import parse_heading
from slugcorr.io.tabular.profile_columns import BOUNDS, CONDUCTIVITIES, parts_of
from slugcorr.io.units import everyday_factor
from slugcorr.model.errors import InputError

_POWER = re.compile(r"(?:[x×*·]? ?10 ?\^? ?|e)(-\d\d?)")
_EXPONENT_HEADING = re.compile(r"|(k )?(exp|expo[ns]\w*|power|potenz)( of)?( 10| ten)?|x? ?10( n)?")


def _tail(cell: str) -> str | None:
    """What a cell adds to the number on its left, or None if it is a thing of its own."""
    if is_blank(cell):
        return ""
    if power := _POWER.fullmatch(tidy(cell)):
        return f"e{power[1]}"
    return f" {plain(cell)}" if everyday_factor(cell, "conductivity") else None


def _heads_powers(block: Block, index: int) -> bool:
    return bool(_EXPONENT_HEADING.fullmatch(block.headings[index].name))


def _refuse_exponents(block: Block, index: int, other: int) -> None:
    filled = [tidy(cell) for cell in block.columns[other].tolist() if not is_blank(cell)]
    bare = all(re.fullmatch(r"-\d\d?|[x×*]( ?10)?", cell) for cell in filled)
    if filled and bare and _heads_powers(block, other):
        raise InputError(
            f"{block.label(other)} may hold the power of ten of {block.label(index)}. Write each "
            "k in one cell, as in 1.2e-5."
        )


def with_whole_numbers(block: Block) -> Block:
    """A profile's table, with each k joined to its bound, power of ten and unit."""
    headings, columns = list(block.headings), [cells.tolist() for cells in block.columns]
    for index, part in enumerate(parts_of(block)):
        if part is None or part[0] not in CONDUCTIVITIES or not any(columns[index]):
            continue
        used = []
        for other in range(index + 1, len(columns)):
            _refuse_exponents(block, index, other)
            tails = [_tail(cell) for cell in columns[other]]
            # Under a heading of its own, 10-5 may be another k.
            named = headings[other].name not in ("", headings[index].name)
            if None in tails or not any(tails) or (named and not _heads_powers(block, other)):
                break
            columns[index] = [
                f"{cell}{tail}" if cell[-1:].isdigit() else cell
                for cell, tail in zip(columns[index], tails, strict=True)
            ]
            used.append(other)
        for other, cells in enumerate(columns):
            signs = {cell for cell in cells if not is_blank(cell)} - {"="}
            if abs(other - index) == 1 and signs and signs <= BOUNDS.keys():
                columns[index] = [
                    sign * (sign in BOUNDS) + cell
                    for sign, cell in zip(cells, columns[index], strict=True)
                ]
                used.append(other)
        for other in used:
            headings[other], columns[other] = parse_heading(""), [""] * block.lines.size
    whole = tuple(np.array(cells, TEXT) for cells in columns)
    return replace(block, headings=tuple(headings), columns=whole)
