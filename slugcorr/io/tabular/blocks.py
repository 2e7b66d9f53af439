"""A page as blocks: tables one under another, each with its own headings, and the notes between."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from slugcorr.core.arrays import Integers
from slugcorr.core.errors import InputError
from slugcorr.core.interpretation import UsedColumn
from slugcorr.core.messages import warning
from slugcorr.io.spelling import dictionary, words_of
from slugcorr.io.tabular.cells import (
    TEXT,
    Cells,
    Line,
    Page,
    Run,
    is_value,
    joined,
    lines_of,
    packed,
    spans,
)
from slugcorr.io.tabular.header import Header, could_head, find_header, is_rule
from slugcorr.io.tabular.headings import Heading, Knows, is_unit, parse_heading, with_unit
from slugcorr.io.vocabulary import METHODS, STANDARDS

MOST_BLOCKS = 5000  # a printout of a million readings has fewer pages
MOST_GAPS = 200  # with more gaps than this between its rows, a table is merely spaced out
SHORT = 2  # rows; so few may be a title's details, and not a table

#: A standard's number, or a date without a time.
_NO_READING = re.compile(
    rf"{STANDARDS}|\d{{1,4}}([-/.])\d\d?\2\d{{1,4}}(T00:00:00.000)?(?![\w ]*\d)"
)
method_of = dictionary(METHODS)


@dataclass(frozen=True, eq=False)
class Block:
    """`columns` of cells from the given `lines`, under `headings`, which are blank if it has none.

    `notes` are the lines of words that belong to it: its titles, and any within or under it.
    `inherited` says that its headings are those of the block above. `first_column` is the place
    of its first column on the page, from 0. `sensor_depth` says that a bare "depth" in it is the
    sensor's below the water.
    """

    headings: tuple[Heading, ...]
    columns: tuple[Cells, ...]
    lines: Integers
    notes: tuple[Line, ...] = ()
    separator: str | None = None
    formats_lost: bool = False
    inherited: bool = False
    first_column: int = 0
    sensor_depth: bool = False

    @property
    def headed(self) -> bool:
        """Whether it has headings."""
        return any(heading.text or heading.told is not None for heading in self.headings)

    @property
    def titles(self) -> list[Line]:
        """The notes above its first row."""
        return [note for note in self.notes if note.number < self.lines[0]]

    @property
    def extent(self) -> str:
        """Such as "lines 3-24"."""
        first, last = self.lines[0], self.lines[-1]
        return f"line {first}" if first == last else f"lines {first}-{last}"

    def label(self, index: int) -> str:
        """A column, as a message names it."""
        text = self.headings[index].text
        return f"column '{text}'" if text else f"column {self.first_column + index + 1}"

    def cited(self, index: int) -> str:
        """A column by its place and its heading, as "Read as" names it."""
        return self.used(index, "").cited

    def used(self, index: int, role: str, unit: str = "", basis: str = "") -> UsedColumn:
        """A column as it was read. `basis` is as there."""
        heading, number = self.headings[index], self.first_column + index + 1
        datum = "sea" if heading.datum == "sea" else heading.mark
        return UsedColumn(number, heading.text, role, unit, datum, basis)

    def fault(self, row: int, index: int, expected: str) -> str:
        """The message for a cell that is not what its column holds."""
        return (
            f"line {self.lines[row]}, {self.label(index)}: '{self.columns[index][row][:60]}' is "
            f"not {expected}. Correct it, or leave the cell empty."
        )

    def rows(self, kept: slice | np.ndarray) -> "Block":
        """The block with only some of its rows."""
        columns = tuple(column[kept] for column in self.columns)
        return replace(self, columns=columns, lines=self.lines[kept])


@dataclass
class _Draft:
    """A block whose rows are still being gathered."""

    headings: tuple[Heading, ...]
    notes: list[Line]
    evident: bool = False
    inherited: bool = False
    parts: list[Line | Run] = field(default_factory=list)

    def take(self, lines: Sequence[Line]) -> None:
        """Lines with a value are its rows, unless that follows a label. The rest are notes."""
        for line in lines:
            if line.values and not _is_labelled(line):
                self.parts.append(line)
            else:
                self.notes.append(line)

    @property
    def short(self) -> bool:
        return sum(_lines(part).size for part in self.parts[: SHORT + 1]) <= SHORT


def _lines(part: Line | Run) -> Integers:
    return part.lines if isinstance(part, Run) else np.array([part.number])


def _is_labelled(line: Line) -> bool:
    return line.filled[0].endswith(":")


def _sample(part: Line | Run) -> list[str]:
    """A row of the usual length, from the top of a part."""
    if isinstance(part, Line):
        return list(part.cells)
    rows = [part.row(index) for index in range(min(part.lines.size, 25))]
    widths = [max((i + 1 for i, cell in enumerate(row) if cell), default=0) for row in rows]
    usual = Counter(widths).most_common(1)[0][0]
    return rows[widths.index(usual)][:usual]


def _attached(draft: _Draft, waiting: Sequence[Line], header: int) -> int:
    """How many of the `waiting` lines belong to the block above them, and not to the next."""
    last, count = int(_lines(draft.parts[-1])[-1]), 0
    while count < len(waiting) and waiting[count].number == last + count + 1 < header:
        count += 1
    if last + count + 1 < header:  # an empty line follows them
        return count
    rows = [i + 1 for i, line in enumerate(waiting[:count]) if line.values]
    return max(rows, default=0)


def _open(drafts: list[_Draft], waiting: list[Line], header: Header | None) -> None:
    """Begin a block under `header`, or with the headings of the last one if there is none."""
    start = min(header.lines) if header else waiting[-1].number + 1 if waiting else 0
    count = _attached(drafts[-1], waiting, start) if drafts else 0
    if count:
        drafts[-1].take(waiting[:count])
    rest = [line for line in waiting[count:] if not header or line.number not in header.lines]
    above = drafts[-1].headings if drafts else ()
    headings = header.headings if header else above
    if header and above and all(is_unit(one.text) for one in headings if one.text):
        headings = tuple(  # a new row of units under the old names
            with_unit(parse_heading(old.name), new.text) if new.text else old
            for old, new in zip(above, headings + (parse_heading(""),) * len(above), strict=False)
        )
    evident = header.evident if header else bool(drafts) and drafts[-1].evident
    titles = [line for line in rest if line.number < start]
    drafts.append(_Draft(headings, titles, evident, inherited=bool(drafts) and not header))
    drafts[-1].take(rest[len(titles) :])
    if len(drafts) > MOST_BLOCKS:
        raise InputError(f"it holds over {MOST_BLOCKS} tables. Export one.")


def _drafts(page: Page, knows: Knows, divides: Callable[[Line], bool]) -> list[_Draft]:
    drafts: list[_Draft] = []
    waiting: list[Line] = []
    for part, after in zip(page.parts, [*page.parts[1:], None], strict=False):
        if isinstance(part, Line):
            prose = part.typed is not None and not (drafts and part.values > 1 and not waiting)
            if part.values < 2 or prose or could_head(part, knows) or _is_labelled(part):
                waiting.append(part)
                continue
            if not drafts and after is not None and _is_title(part, after, waiting):
                waiting.append(part)
                continue
        if waiting or not drafts:
            header = find_header(waiting, _sample(part), page.separator, knows)
            if header and drafts and not header.evident:
                spaced = min(header.lines) > _lines(drafts[-1].parts[-1])[-1] + 1
                if drafts[-1].evident and not drafts[-1].short and not spaced:
                    header = None  # a remark among the rows
            if header or not drafts or any(not one.values and divides(one) for one in waiting):
                _open(drafts, waiting, header)
            else:
                drafts[-1].take(waiting)
            waiting = []
        drafts[-1].parts.append(part)
    sparse = [line for line in waiting if line.values and not _is_labelled(line)]
    if sparse:  # the rows of a table may have a single value each
        above = [line for line in waiting if line.number < sparse[-1].number]
        header = find_header(above, sparse[-1].cells, page.separator, knows)
        if header and header.evident:
            _open(drafts, waiting, header)
            waiting = []
    if drafts:
        drafts[-1].take(waiting)
    return drafts


def _is_title(line: Line, after: Line | Run, above: Sequence[Line]) -> bool:
    """Whether a line that opens with a word, and has no headings above it, is not a first row."""
    unlike = is_value(after.row(0)[0]) if isinstance(after, Run) else not after.values
    if is_value(line.filled[0]) or not unlike or method_of(words_of(line.filled[0])):
        return False
    return not any(len(one.filled) > 1 and not one.values and not one.form for one in above[-2:])


def _block(draft: _Draft, page: Page) -> Block:
    runs = [p if isinstance(p, Run) else packed([p.number], [p.cells]) for p in draft.parts]
    draft.parts.clear()
    run = joined(runs)
    named = max((i + 1 for i, one in enumerate(draft.headings) if one.text), default=0)
    columns = list(run.columns)
    while len(columns) > max(named, 1) and not (columns[-1] != "").any():
        columns.pop()
    columns += [np.zeros(run.lines.size, TEXT)] * (named - len(columns))
    headings = (*draft.headings, *[parse_heading("")] * len(columns))[: len(columns)]
    notes = tuple(note for note in draft.notes if not is_rule(note))
    return Block(
        headings,
        tuple(columns),
        run.lines,
        notes,
        page.separator,
        page.formats_lost,
        draft.inherited,
    )


def _restarts(block: Block) -> Iterator[Block]:
    """The block, parted wherever its first column starts again after a gap between the rows."""
    gaps = np.flatnonzero(np.diff(block.lines) > 1) + 1
    cells, cuts = next((one for one in block.columns if one[0]), block.columns[0]), [0]
    for row in gaps.tolist() if gaps.size <= MOST_GAPS else []:
        try:
            first, last, following = (
                float(cells[at].replace(",", ".")) for at in (cuts[-1], row - 1, row)
            )
        except ValueError:
            continue
        if following < (first + last) / 2 < last:
            cuts.append(row)
    for start, end in pairwise([*cuts, block.lines.size]):
        after = block.lines[start - 1] if start else 0
        before = block.lines[end - 1] if end < block.lines.size else np.inf
        notes = tuple(note for note in block.notes if after < note.number < before)
        part = block.rows(slice(start, end))
        yield replace(part, notes=notes, inherited=block.inherited or start > 0)


def _refuse_transposed(page: Page, knows: Knows) -> None:
    """Stop if most rows of numbers open with a heading of their own."""
    if sum(_lines(part).size for part in page.parts[:MOST_GAPS]) >= MOST_GAPS:
        return
    rows = [line for line in lines_of(page.parts) if line.values > 1]
    named = {
        row.filled[0]: row.number
        for row in rows
        if row.values > SHORT
        and not is_value(row.filled[0])
        and knows(parse_heading(row.filled[0]))
        and not method_of(words_of(row.filled[0]))
    }
    if len(named) > 1 and 2 * len(named) >= len(rows):
        raise InputError(
            f"the table on {spans(named.values())} runs across the page, with its headings down "
            "the side. Transpose it (in a spreadsheet: Copy, Paste Special, Transpose)."
        )


def find_blocks(page: Page, knows: Knows, divides: Callable[[Line], bool]) -> list[Block]:
    """The tables on a page, from the top down.

    A new one begins under new headings, under a note that `divides`, and where the first column
    starts again after a gap.
    """
    drafts = [draft for draft in _drafts(page, knows, divides) if draft.parts]
    if not any(sum(map(knows, draft.headings)) > 1 for draft in drafts):
        _refuse_transposed(page, knows)
    if not drafts:
        lines = [part for part in page.parts if isinstance(part, Line)]
        if any(sum(knows(parse_heading(cell)) for cell in one.filled) > 1 for one in lines[-2:]):
            raise InputError("it has headings but no rows of numbers under them. Save it again.")
        raise InputError("no table of numbers was found in it. Check that it is the right file.")
    return [part for draft in drafts for part in _restarts(_block(draft, page))]


def refuse_split_decimals(block: Block) -> None:
    """Stop if commas part the cells, and a row has a number just past the last heading."""
    named = max((i + 1 for i, one in enumerate(block.headings) if one.text), default=0)
    if block.separator == "," and 0 < named < len(block.columns):
        cells = block.columns[named]
        digits = np.strings.isdigit(cells) | (np.strings.find(np.strings.lower(cells), "e-") > 0)
        if digits.any() and is_value(cells[row := int(digits.argmax())]):
            raise InputError(
                f"line {block.lines[row]} has more numbers than there are headings. If its "
                "commas are decimal marks, save the file with semicolons between the cells."
            )


def _has_numbers(note: Line) -> bool:
    """Whether a note could be a reading or a setting, and not just a title such as "Test 2"."""
    text = _NO_READING.sub("", note.text)
    words = re.findall(r"[^\s,;#%|\"]+", text)
    numbers = sum(map(is_value, words))
    stated = re.search(r"[:=]\s*[-+]?\d|^\d[\d.,]*(?![\w-])(?!\. )", text) and not note.comment
    valued = note.values and re.search(r"\d|#FORM", text)
    return bool(valued or stated or (numbers > 1 and 2 * numbers > len(words)))


def unused_notes(notes: Sequence[Line]) -> list[str]:
    """A warning that names the notes with numbers in them."""
    lines = [note for note in notes if not note.form and _has_numbers(note)]
    if not lines:
        return []
    quoted = "; ".join(f"'{line.text[:50]}'" for line in lines[:3]) + ("; ..." if lines[3:] else "")
    where = spans(one.number for one in lines)
    return [warning("not-used", "Taken for notes, and not used: {} ({}).", where, quoted)]
