"""Text whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from io import StringIO
from itertools import islice

import numpy as np

from slugcorr.core.errors import InputError
from slugcorr.io.tabular.cells import (
    MAX_COLUMNS,
    NARROW,
    TEXT,
    Line,
    Page,
    Row,
    Run,
    is_comment,
    is_value,
    require_size,
    sort_rows,
)
from slugcorr.io.tabular.headings import Knows, count_known
from slugcorr.io.units import LENGTHS, PRESSURES, TIMES
from slugcorr.io.vocabulary import RANGE_WORDS

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
OPENING = 400  # lines from which the separator is judged
STRETCH = 50_000  # characters that are taken apart at one time
LONGEST_LINE = 5000  # characters of a line that are looked at while the table is sought

_WORD = r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|[(\[][^)\]]*[)\]]'
_AFTER_QUOTES = re.compile(r'^ *"[^"\n]*" *([\t;,|])', re.M)
_UNIT = "|".join(re.escape(unit) for unit in (*LENGTHS, *TIMES, *PRESSURES) if unit.isalpha())
#: A space that parts no cells: before AM, PM or a unit, after "<", or within a range.
_INNER_SPACE = re.compile(
    rf"(?<=\d) (?=(?:[AP]M|(?:{_UNIT})(?:/\w+)?)(?!\S))|(?<=[<>≤≥]) (?=\d)"
    r"|(?<=\d) (?=to \d)|(?<=\d to) (?=\d)",
    re.I,
)
#: A range with spaces in it. The wider gap after it shows that its dash is not an empty cell.
_SPACED_RANGE = re.compile(
    rf"(?<=[\d'mt]) ([-–~]|{RANGE_WORDS}) (?=\d[\d.,]*(?:'| ?m| ?ft)?(?:  |\t))"
)


def split(line: str, separator: str) -> list[str]:
    """One line's cells. Between spaces, a unit in brackets stays with the word before it."""
    line = line[:LONGEST_LINE]
    if separator == " ":
        return [word.strip('"') if word[0] == '"' else word for word in re.findall(_WORD, line)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _separator(lines: Sequence[str], knows: Knows) -> str:
    """The one by which the most text becomes values and known headings."""
    live = [line for line in lines if line.strip() and not is_comment(line)]
    numeric = [line for line in live[5:] if re.search(r"\d", line)]
    sample = live[:5] + numeric[:-25][:: len(numeric) // 25 + 1] + numeric[-25:]

    def score(separator: str) -> float:
        total = 0.0
        for row in (split(line, separator) for line in sample):
            values = [len(cell) for cell in row if is_value(cell)]
            if len(row) > 1:  # a lone value says little: it may be a word of a sentence
                total += sum(values) * (1 if len(values) > 1 else 0.1)
                total += 3 * count_known(row, knows) * (not values and separator != " ")
        return total

    # What follows a quoted cell is the separator, and what stands within one is not.
    closed = Counter(_AFTER_QUOTES.findall("\n".join(sample[5:] or sample)))
    if closed and 2 * closed.most_common(1)[0][1] >= len(sample[5:] or sample):
        return closed.most_common(1)[0][0]
    text = re.sub(r'"[^"\n]*"', "", "\n".join(sample))
    return max((mark for mark in SEPARATORS if mark in text or mark == " "), key=score)


def _spaced_rows(text: str, first: int) -> Iterator[tuple[int, Row | Line]]:
    for number, line in enumerate(StringIO(text), first):
        row = split(line, " ") if '"' in line else line.split()
        if row and (row[0][-1] in ".)" or not (row[0][:1].isdigit() or is_value(row[0]))):
            # Keep the spacing of what may be headings or prose.
            worded = is_comment(line) or 2 * sum(map(is_value, row)) < len(row)
            yield number, Line(number, split(line, " "), line[:LONGEST_LINE]) if worded else row
        else:
            yield number, row


def _marked_rows(text: str, first: int, separator: str) -> Iterator[tuple[int, Row | Line]]:
    comments: list[str] = []

    def body() -> Iterator[str]:  # a quote in a comment opens nothing
        for line in StringIO(text):
            if line[0] not in "0123456789" and is_comment(line):
                comments.append(line[:LONGEST_LINE].rstrip("\n"))
                line = ""
            yield line

    reader, number = csv.reader(body(), delimiter=separator, skipinitialspace=True), first
    try:
        for row in reader:
            if first + reader.line_num > number + 1 and _swallowed(row, separator):
                raise csv.Error
            if comments and not row:
                yield number, Line(number, split(comments[-1], separator), comments[-1])
            else:
                yield number, row
            comments.clear()
            number = first + reader.line_num
    except csv.Error:
        raise InputError(f"line {number} opens a quote that it does not close.") from None


def _swallowed(row: Row, separator: str) -> bool:
    """Whether a quoted cell has run on into the next rows of data."""
    lines = (line for cell in row for line in cell.split("\n")[1:3])
    return any(sum(map(is_value, line.split(separator))) >= 2 for line in lines)


def _stretches(text: str) -> Iterator[str]:
    """The text in pieces that end with a line, and not within quotes."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + STRETCH) + 1 or len(text)
        if text.count('"', start, end) % 2 and (quote := text.find('"', end, end + STRETCH)) >= 0:
            end = text.find("\n", quote) + 1 or len(text)
        yield text[start:end]
        start = end


def _regular(text: str, first: int, separator: str) -> Run | None:
    """A stretch as columns, at one stroke, if its lines are all alike and all hold numbers."""
    count, marked = text.count("\n"), text.replace("\n", f"{separator}\0{separator}")
    cells = marked.split() if separator == " " else marked.split(separator)[:-1]
    width = len(cells) // max(count, 1) - 1
    ends = cells[width :: width + 1] if 1 < width <= MAX_COLUMNS else []
    if not ends or len(cells) != count * (width + 1) or ends.count("\0") != count:
        return None
    columns = [np.array(cells[index :: width + 1], TEXT) for index in range(width)]
    if quotes := text.count('"'):
        quoted = [np.strings.startswith(c, '"') & np.strings.endswith(c, '"') for c in columns]
        if 2 * np.sum(quoted) != quotes or any((column == '"').any() for column in columns):
            return None
        columns = [np.strings.strip(column, '"') for column in columns]
    if separator != " " and (" " in text or "\t" in text):
        columns = [np.strings.strip(column) for column in columns]
    numeric = (
        np.strings.isdigit(np.strings.strip(c.astype("U2"), "-+.").astype("U1")).all()
        for c in columns
    )
    if not text.endswith("\n") or len(list(islice(filter(None, numeric), 2))) < 2:
        return None
    commented = np.isin(columns[0].astype("U1"), list("#%/")).any()
    return None if commented else Run(tuple(columns), np.arange(first, first + count))


def parts_of_text(text: str, separator: str, first: int = 1) -> Iterator[Line | Run]:
    """The rows of a text whose separator is known, numbered from `first`."""
    for count, stretch in enumerate(_stretches(text)):
        if count and (run := _regular(stretch, first, separator)):
            require_size(int(run.lines[-1]), len(run.columns))
            yield run
        elif separator == " ":
            yield from sort_rows(_spaced_rows(stretch, first))
        else:
            yield from sort_rows(_marked_rows(stretch, first, separator))
        first += stretch.count("\n")


def read_delimited(text: str, knows: Knows) -> Page:
    """The cells of a text."""
    foreign = (stretch for stretch in _stretches(text) if not stretch.isascii())
    if any(re.search("[\u3000\uff01-\uff5e]", stretch) for stretch in foreign):
        text = text.translate(NARROW)
    separator = _separator(text[: OPENING * LONGEST_LINE].split("\n", OPENING)[:OPENING], knows)
    if separator == " " and _INNER_SPACE.search(text[:STRETCH]):
        text = _INNER_SPACE.sub("", text)
    if separator == " " and _SPACED_RANGE.search(text[:STRETCH]):
        text = _SPACED_RANGE.sub(r"\1", text)
    parts = list(parts_of_text(text, separator))
    return Page(parts, f"text separated by {SEPARATORS[separator]}", separator)
