"""Which of the lines above some rows of numbers are their headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from slugcorr.core.errors import InputError
from slugcorr.io.spelling import is_blank
from slugcorr.io.tabular.cells import Line, Row, is_value
from slugcorr.io.tabular.delimited import split
from slugcorr.io.tabular.headings import (
    Heading,
    Knows,
    count_known,
    is_unit,
    is_units_row,
    parse_heading,
    with_unit,
)
from slugcorr.io.vocabulary import REMARKS

MOST_ROWS = 3  # under the names: the rest of a long name, the units and a rule
LOOK_BACK = 60  # lines of words above the numbers, among which the headings are sought


@dataclass(frozen=True)
class Header:
    """`headings`, and the numbers of the `lines` that they stand on.

    It is `evident` if it could not be a remark: it has known names, or units.
    """

    headings: tuple[Heading, ...]
    lines: tuple[int, ...]
    evident: bool


def is_rule(line: Line) -> bool:
    """Whether a line only underlines another."""
    return bool(re.fullmatch(r"[-=_+|*~:#─━\s,;]+", line.text))


def could_head(line: Line, knows: Knows) -> bool:
    """Whether a line has too few values, beside its known names, to be a row of data."""
    return not line.values or count_known(line.cells, knows) > max(line.values, 1)


def _cuts(line: Line) -> Iterator[list[str]]:
    """The ways to cut a comment, or text between spaces, into headings."""
    text = line.text.lstrip("#%/ \t")
    text = re.sub(r"(?i)^(columns?|fields|format)\s*[:=]\s*", "", text)
    marked = [split(text, mark) for mark in "\t;,|" if mark in text]
    gapped = [cut for cut in marked if any("  " in name for name in cut)]  # "Depth   K, cm/s"
    yield from (cut for cut in marked if cut not in gapped)
    yield split(text, " ")
    yield re.split(r"\s{2,}|\t", text)
    yield re.split(r"(?<=[)\]])\s+", text)
    words: list[str] = []
    for word in split(text, " "):  # as in "Time min Level cm"
        if words and (is_unit(word) or word[:1].islower()):
            words[-1] += f" {word}"
        else:
            words.append(word)
    yield words
    yield from gapped


def _cells(line: Line, sample: Row, separator: str | None, knows: Knows) -> Row:
    """A line's cells, one over each of the `sample` row's. There are none if it cannot be cut."""
    if line.typed is None:
        return line.cells
    if separator != " " and len(line.filled) > 1 and line.cells[0] not in ("#", "%", "//"):
        return line.cells
    if separator != " " and len(line.cells) >= len(sample) > 1 and line.cells[0] == "#":
        only_a_mark = separator == "\t" and len(line.filled) > len(sample)
        return line.cells[1:] if only_a_mark else line.cells  # else it heads a row counter
    cuts = list(_cuts(line))
    fitting = [names for names in cuts if len(names) == len(sample)]
    if len(sample) > 2 and ":" in sample[1]:  # one heading over a date and a time
        fitting += [["date", "time", *cut[1:]] for cut in cuts if len(cut) == len(sample) - 1]
    values = [index for index, cell in enumerate(sample) if is_value(cell)]
    width = next((a + 1 for a, b in pairwise(values) if a > values[0] and b > a + 1), None)
    width = width or max(values, default=0) + 1  # what follows is a remark, with or without a name
    fitting += [cut for cut in cuts if len(cut) == width]
    fitting += [cut for cut in cuts if len(cut) == width + 1 and re.match(REMARKS, cut[-1].lower())]
    return next((names for names in fitting if count_known(names, knows) > 1), [*fitting, []][0])


def _under_groups(headings: list[Heading], above: Row, knows: Knows) -> list[Heading]:
    """Headings with what the row `above` adds. A group's name holds until the next."""
    filled = [cell for cell in above if cell]
    if len(filled) + (not above[0]) < 2 or filled[0].endswith(":"):
        return headings  # a title, or a label and its value
    found, group = [], ""
    padded = headings + [parse_heading("")] * (len(above) - len(headings))
    for heading, cell in zip(padded, [*above, *[""] * len(headings)], strict=False):
        group = cell or group
        unfinished = re.search(r"(?i)\b(to|of|below|above|from|since|static|initial)$", cell)
        merged = not heading.text and knows(parse_heading(cell))  # one cell over both rows
        if merged or re.fullmatch("[-=_]+", heading.text):  # or it underlines the name above
            heading = parse_heading(cell)
        elif is_unit(heading.text) and knows(parse_heading(cell)) and not is_unit(cell):
            heading = with_unit(parse_heading(cell), heading.text)
        spanned = cell or heading.text
        symbol = len(heading.name) == 1 and knows(parse_heading(cell))  # as "h" under "Level"
        if (
            spanned
            and cell != heading.text
            and not re.search(r"[\d:]", group)
            and (unfinished or not knows(heading) or symbol)
        ):
            heading = parse_heading(f"{group} {heading.text}")
        with_a_unit = re.search(r"[(\[]", group) or knows(parse_heading(group))
        shared = parse_heading(group).unit if with_a_unit else None
        if heading.text and heading.unit is None and shared and is_unit(shared):
            heading = with_unit(heading, shared)
        found.append(replace(heading, group=group))
    return found


def _continued(names: Row, below: Row) -> list[str]:
    """Names that run on into the row `below`. A merged cell spans the words under it."""
    found, span = [], ""
    for name, more in zip_longest(names, below, fillvalue=""):
        more = f"({more.strip('()[]')})" if is_unit(more) else more.strip("-=_")
        span = name or (span if more else "")
        found.append(f"{span} {more}".strip())
        span = span if more else ""
    return found


def _has_only_units(row: Row) -> bool:
    return any(row) and all(
        is_unit(cell) or re.fullmatch(r"[(\[].*[)\]]|°.|", cell) for cell in row
    )


def _assemble(
    main: Line, rows: dict[Line, Row], above: Line | None, below: Sequence[Line], knows: Knows
) -> tuple[list[Heading], list[int]]:
    """The headings on the line `main`, with the units and words on the lines next to it."""
    names, units, used = list(rows[main]), list[Row](), [main.number]
    if is_units_row(names, knows):
        names = [f"({name})" if len(name) == 1 else name for name in names]
    for line in below[:MOST_ROWS]:
        row = rows.get(line, ())
        if line.values:
            break
        if is_units_row(row, knows):
            units.append(row)
        elif not line.comment and len(line.filled) > 1 and line.number == used[-1] + 1:
            names = _continued(names, row)
        else:
            continue
        used.append(line.number)
    top = rows.get(above, ()) if above is not None and not above.values else ()
    if above is not None and len(top) > 1 and _has_only_units(top):
        units, top = [*units, top], ()
        used.append(above.number)
    headings = [parse_heading(name) for name in names]
    for row in units:
        headings += [parse_heading("")] * (len(row) - len(headings))
        headings[: len(row)] = map(with_unit, headings, row)
    if any(top) and above is not None and above.typed is None:
        headings = _under_groups(headings, top, knows)
        used += [above.number] * any("=" in one.group for one in headings)  # as in "OW-1 (r = 9 m)"
    return headings, used


def find_header(
    lines: Sequence[Line], sample: Row, separator: str | None, knows: Knows
) -> Header | None:
    """The headings among `lines`, for data whose first row is `sample`.

    They are the last row with two known names over the data; failing that, the last row of
    words that spans the data.
    """
    lines = [line for line in lines if not is_rule(line) and not line.form]
    worded = [line for line in lines if could_head(line, knows)][-LOOK_BACK:]
    rows = {line: _cells(line, sample, separator, knows) for line in worded}
    last_value = max((line.number for line in lines if line not in rows), default=0)

    def rank(line: Line) -> tuple[bool, ...] | None:
        row = rows[line]
        over = [name for name, cell in zip(row, sample, strict=False) if cell and name]
        named = [name for name in row if not is_blank(name) and not is_value(name)]
        if len(named) < 2 or not over or (named[0].endswith(":") and len(named) < 3):
            return None
        known, units = count_known(row, knows), is_units_row(row, knows)
        if known < 2 and (line.number < last_value or len(over) < 2):
            return None
        if line.comment and any(re.search(r"\w{4}\. \w|\b(19|20)\d\d\b", name) for name in named):
            return None  # sentences, which their commas cut into the right number of pieces
        if line.comment and not known and not any(parse_heading(name).unit for name in named):
            return None
        return not units and known > 1, not line.comment, not units and known > 0, not units

    ranks = {line: found for line in worded if (found := rank(line)) is not None}
    if not any(found[0] or found[2] for found in ranks.values()):
        _refuse_uncut([line for line in worded[-MOST_ROWS:] if not rows[line]], sample, knows)
    if not ranks:
        return None
    main = max(reversed(ranks), key=ranks.__getitem__)
    at = lines.index(main)
    above = lines[at - 1] if at and lines[at - 1].number >= main.number - 2 else None
    headings, used = _assemble(main, rows, above, lines[at + 1 :], knows)
    with_units = sum(bool(one.unit and is_unit(one.unit)) for one in headings)
    known = sum(map(knows, headings))
    prose = main.typed is not None and not with_units and len(main.text.split()) > len(headings) + 1
    return Header(tuple(headings), tuple(used), not prose and max(known, with_units) > 1)


def _refuse_uncut(lines: Sequence[Line], sample: Row, knows: Knows) -> None:
    """Stop at what are plainly headings, if they cannot be told apart."""
    for line in lines:
        names = split(line.text, " ")
        short = len(names) <= 3 * len(sample) and not re.search(r"\d|:| in ", line.text)
        if not line.comment and short and count_known(names, knows) > max(1, len(names) / 2):
            raise InputError(
                f"line {line.number}: the headings '{line.text}' cannot be matched to "
                f"{len(sample)} columns. Put two spaces between headings, or save the file with "
                "commas or tabs."
            )
