"""Text whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator, Sequence
from io import StringIO
from itertools import islice

from slugcorr.io.tabular.cells import NARROW, Line, Page, Row, is_comment, is_value, sort_rows
from slugcorr.io.tabular.headings import Knows, count_known
from slugcorr.model.errors import InputError

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
OPENING = 400  # lines from which the separator is judged
LONGEST_LINE = 5000  # characters of a line that are looked at while the table is sought

_WORD = r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|[(\[][^)\]]*[)\]]'
#: A space that parts no cells: before AM or PM, or after "<".
_INNER_SPACE = r"(?i)(?<=\d) (?=[AP]M\b)|(?<=[<>≤≥]) (?=\d)"


def split(line: str, separator: str) -> list[str]:
    """One line's cells. Between spaces, a unit in brackets stays with the word before it."""
    line = line[:LONGEST_LINE]
    if separator == " ":
        return [word.strip('"') for word in re.findall(_WORD, line)]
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

    text = "".join(sample)
    return max((mark for mark in SEPARATORS if mark in text or mark == " "), key=score)


def lines_of(text: str) -> Iterator[str]:
    """One at a time, since a list of a million takes twice the memory of their text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 1_000_000) + 1 or len(text)
        yield from StringIO(text[start:end])
        start = end


def spaced_rows(text: str, first: int = 1) -> Iterator[tuple[int, Row | Line]]:
    """The rows of a text that is separated by spaces, numbered from `first`."""
    for number, line in enumerate(lines_of(text), first):
        row = split(line, " ") if '"' in line else line.split()
        if row and not row[0][:1].isdigit() and not is_value(row[0]):
            # Keep the spacing of what may be headings or prose.
            worded = is_comment(line) or 2 * sum(map(is_value, row)) < len(row)
            yield number, Line(number, split(line, " "), line[:LONGEST_LINE]) if worded else row
        else:
            yield number, row


def _marked_rows(text: str, separator: str) -> Iterator[tuple[int, Row | Line]]:
    comments: list[str] = []

    def body() -> Iterator[str]:  # a quote in a comment opens nothing
        for line in lines_of(text):
            if line[0] not in "0123456789" and is_comment(line):
                comments.append(line[:LONGEST_LINE].rstrip("\n"))
                line = ""
            yield line

    reader, done = csv.reader(body(), delimiter=separator, skipinitialspace=True), 0
    try:
        for row in reader:
            if reader.line_num > done + 1 and _swallowed(row, separator):
                raise csv.Error
            if comments and not row:
                yield done + 1, Line(done + 1, split(comments[-1], separator), comments[-1])
            else:
                yield done + 1, row
            comments.clear()
            done = reader.line_num
    except csv.Error:
        raise InputError(f"line {done + 1} opens a quote that it does not close.") from None


def _swallowed(row: Row, separator: str) -> bool:
    """Whether a quoted cell has run on into the next rows of data."""
    lines = (line for cell in row for line in cell.split("\n")[1:3])
    return any(sum(map(is_value, line.split(separator))) >= 2 for line in lines)


def read_delimited(text: str, knows: Knows) -> Page:
    """The cells of a text."""
    if not text.isascii() and re.search("[\u3000\uff01-\uff5e]", text):
        text = text.translate(NARROW)
    separator = _separator([line.rstrip("\n") for line in islice(lines_of(text), OPENING)], knows)
    if separator == " " and re.search(_INNER_SPACE, text[:50_000]):
        text = re.sub(_INNER_SPACE, "", text)
    rows = spaced_rows(text) if separator == " " else _marked_rows(text, separator)
    return Page(list(sort_rows(rows)), f"text separated by {SEPARATORS[separator]}", separator)
