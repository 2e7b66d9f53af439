"""A profile's values that are spread over cells: | 5 | ~ | 6.5 |, or | < | 1.2 | E-05 | cm/s |."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slugcorr.core.errors import InputError
from slugcorr.io.spelling import is_blank, plain, tidy
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import TEXT
from slugcorr.io.tabular.headings import POWER, parse_heading
from slugcorr.io.tabular.numbers import glance
from slugcorr.io.tabular.profile_cells import BOUNDS
from slugcorr.io.tabular.profile_columns import CONDUCTIVITIES, parts_of
from slugcorr.io.units import everyday_factor
from slugcorr.io.vocabulary import EXPONENTS, RANGE_WORDS

#: A column that is part of another, and the text that each of its cells puts before and after.
Piece = tuple[int, list[tuple[str, str]]]


def _filled(block: Block, index: int) -> set[str]:
    return {tidy(cell) for cell in block.columns[index].tolist() if not is_blank(cell)}


def _tail(cell: str, may_be_power: bool) -> str | None:
    """What a cell adds to the k on its left, or None if it is a thing of its own."""
    if is_blank(cell):
        return ""
    if may_be_power and (power := re.fullmatch(rf"[x×*·]? ?{POWER}", tidy(cell))):
        return f"e{power[1]}"
    return f" {plain(cell)}" if everyday_factor(cell, "conductivity") else None


def _pieces_of_k(block: Block, index: int) -> Iterator[Piece]:
    for other in range(index + 1, len(block.columns)):
        name, filled = block.headings[other].name, _filled(block, other)
        powers = bool(re.fullmatch(EXPONENTS, name)) or name == block.headings[index].name
        if powers and filled and all(re.fullmatch(r"-\d\d?|[x×*]( ?10)?", one) for one in filled):
            raise InputError(
                f"{block.label(other)} may hold the power of ten of {block.label(index)}. Write "
                "each k in one cell, as in 1.2e-5."
            )
        tails = [_tail(cell, powers) for cell in block.columns[other].tolist()]
        if None in tails or not any(tails) or re.search(r"\bunit", name):
            break  # a column headed "unit" has a role of its own
        if not powers and not all("/" in one for one in filled):
            break  # under a heading of its own, "Darcy" or "Lugeon" names a formula or a test
        yield other, [("", tail or "") for tail in tails]
    for other in {index - 1, index + 1} & set(range(len(block.columns))):
        if (signs := _filled(block, other) - {"="}) and signs <= BOUNDS.keys():
            yield other, [(sign * (sign in BOUNDS), "") for sign in block.columns[other].tolist()]


def _pieces_of_range(block: Block, index: int) -> Iterator[Piece]:
    """The lower ends, which stand without a heading beside the depths or past a dash."""
    for other in range(index + 1, min(index + 3, len(block.columns))):
        if block.headings[other].name not in ("", block.headings[index].name):
            return
        steps = glance(block.columns[other]) - glance(block.columns[index])
        if not block.headings[other].text and (steps > 0).any() and not (steps < 0).any():
            yield from ((dash, []) for dash in range(index + 1, other))
            ends = block.columns[other].tolist()
            yield other, [("", "" if is_blank(end) else f" to {end}") for end in ends]
            return
        if not all(re.fullmatch(f"~|{RANGE_WORDS}", one) for one in _filled(block, other)):
            return


def with_whole_cells(block: Block) -> Block:
    """A profile's table, with each range and each k in one cell."""
    headings, columns, parts = list(block.headings), list(block.columns), parts_of(block)
    roles = [part[0] if part else None for part in parts]
    for index, role in enumerate(roles):
        ranged = role == "depth" and "bottom" not in roles
        if not ranged and role not in CONDUCTIVITIES:
            continue
        for other, affixes in (_pieces_of_range if ranged else _pieces_of_k)(block, index):
            cells = columns[index].tolist()
            for row, pair in enumerate(affixes):
                cells[row] = cells[row] if is_blank(cells[row]) else cells[row].join(pair)
            columns[index] = np.array(cells, TEXT)
            headings[other], columns[other] = parse_heading(""), np.zeros(len(cells), TEXT)
    return replace(block, headings=tuple(headings), columns=tuple(columns))
