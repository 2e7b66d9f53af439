"""What a workbook shows around a number without storing it: a unit, a power of ten, a bound."""

import re
from collections.abc import Iterator
from functools import lru_cache
from io import BytesIO
from xml.etree.ElementTree import Element, iterparse

from slugcorr.io.spelling import plain
from slugcorr.io.tabular.cells import MAX_COLUMNS, MAX_ROWS
from slugcorr.io.tabular.headings import is_unit

#: The text before a cell's number, and after it.
Affixes = tuple[str, str]
BARE: Affixes = ("", "")

ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_LITERAL = r'"[^"]*"|\\.'
_SHOWN = re.compile(r"(\D*?)[-+]?\d[\d.,]*(?:[eE][-+]?\d+)?(.*)")
#: In an ods file's XML: a number that is shown with more than its digits.
_DRESSED = re.compile(rb'value-type="float"[^>]*>\s*<text:p>(?![-+\d.,Ee]*</text:p>)')


@lru_cache(maxsize=1024)
def _meant(before: str, after: str) -> Affixes:
    """Those affixes that bear on the value. Others, such as a currency or "No.", are dropped."""
    found = re.fullmatch(r"1(e[-+]?\d+)?\s*(.*)", plain(f"1{after}"), re.I)
    power, unit = (found[1] or "", found[2].strip("()[]")) if found else BARE
    unit = next((one for one in (re.sub("[ .]", "", unit), unit) if is_unit(one)), "").strip("-")
    return "".join(re.findall("[<>≤≥]", before)), f"{power} {unit}".rstrip()


@lru_cache(maxsize=256)
def affixes_of(number_format: str) -> Affixes:
    """The affixes in an xlsx number format.

    >>> affixes_of('0.0" cm"'), affixes_of('"<"0.0E+00'), affixes_of('"No. "0')
    (('', ' cm'), ('<', ''), ('', ''))
    """
    before, after, numbered = "", "", False
    for token in re.findall(rf"{_LITERAL}|\[[^\]]*\]|[_*].|General|[eE][-+]|.", number_format):
        if token == ";":  # the formats of negative numbers and of zero follow
            break
        if token in ("0", "#", "?", "General"):
            after, numbered = "", True
        elif token[0] not in "[_*%.,":
            text = token[1] if token[0] == "\\" else token.strip('"')
            before, after = (before, after + text) if numbered else (before + text, "")
    return _meant(before, after)


def repeats(element: Element, what: str) -> int:
    """How many "rows" or "columns" an element of an ods file stands for."""
    return int(element.get(f"{ODS_TABLE}number-{what}-repeated", 1))


def _dressed_cells(row: Element) -> Iterator[tuple[int, Affixes]]:
    column = 0
    for cell in row:
        end = column + repeats(cell, "columns")
        shown = "".join(cell[-1].itertext()) if len(cell) else ""  # a comment comes first
        found = _SHOWN.fullmatch(shown) if cell.get(f"{_OFFICE}value-type") == "float" else None
        if found and (affixes := _meant(found[1], found[2])) != BARE:
            yield from ((index, affixes) for index in range(column, min(end, MAX_COLUMNS)))
        column = end


def ods_affixes(content: bytes) -> dict[tuple[str, int], dict[int, Affixes]]:
    """The affixes in an ods file's XML, by sheet and row and then by column, counted from 0."""
    found: dict[tuple[str, int], dict[int, Affixes]] = {}
    if not _DRESSED.search(content):
        return found
    sheet, row = "", 0
    for event, element in iterparse(BytesIO(content), ("start", "end")):
        if (event, element.tag) == ("start", f"{ODS_TABLE}table"):
            sheet, row = element.get(f"{ODS_TABLE}name", ""), 0
        elif (event, element.tag) == ("end", f"{ODS_TABLE}table-row"):
            end = row + repeats(element, "rows")
            if cells := dict(_dressed_cells(element)):
                found |= {(sheet, index): cells for index in range(row, min(end, MAX_ROWS))}
            row = end
            element.clear()
    return found
