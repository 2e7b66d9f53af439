"""A sheet as its user sees it: merged cells filled, and hidden rows and columns left out."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from xml.etree.ElementTree import iterparse

from slugcorr.core.messages import Warnings, listed
from slugcorr.io.tabular.cells import MAX_COLUMNS, MAX_ROWS, Row, is_value, letters, spans
from slugcorr.io.tabular.formats import ODS_TABLE, repeats

#: A merged cell's first and last row, and its first and last column, all counted from 0.
Merge = tuple[int, int, int, int]

_HIDDEN = re.compile(rb"""\b(?:hidden=["'](?:1|true)|(?:ht|width)=["']0(?:\.0*)?)["']""")


@dataclass
class View:
    """How a sheet is shown. Its hidden `rows` and `columns` are counted from 0.

    That is not `known` of every kind of workbook.
    """

    merges: list[Merge] = field(default_factory=list)
    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    known: bool = True


def _number(attributes: bytes, name: bytes) -> int:
    found = re.search(rb"""\b%b=["'](\d+)""" % name, attributes)
    return int(found[1]) - 1 if found else -1


def xlsx_view(xml: bytes) -> View:
    """From a sheet's XML, of which openpyxl's quick reader gives only the values."""
    from openpyxl.utils.cell import range_boundaries

    view = View()
    if b"mergeCell" in xml:
        for cells in re.findall(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""", xml):
            left, top, right, bottom = (int(n or 0) - 1 for n in range_boundaries(cells.decode()))
            view.merges.append((top, bottom, left, right))
    if _HIDDEN.search(xml):
        for tag, attributes in re.findall(rb"<(?:\w+:)?(row|col) ([^>]*)", xml):
            if _HIDDEN.search(attributes) and tag == b"row":
                view.rows.add(_number(attributes, b"r"))
            elif _HIDDEN.search(attributes):
                last = min(_number(attributes, b"max"), MAX_COLUMNS)
                view.columns.update(range(_number(attributes, b"min"), last + 1))
    return view


def ods_views(xml: bytes) -> dict[str, View]:
    """That of each sheet of an ods file, from its XML."""
    views: dict[str, View] = defaultdict(View)
    if not re.search(rb"-spanned=|:visibility=", xml):
        return views
    view, row, column = View(), 0, 0
    for event, element in iterparse(BytesIO(xml), ("start", "end")):
        tag = element.tag.removeprefix(ODS_TABLE)
        hidden = element.get(f"{ODS_TABLE}visibility", "visible") != "visible"
        if (event, tag) == ("start", "table"):
            view, row, column = views[element.get(f"{ODS_TABLE}name", "")], 0, 0
        elif (event, tag) == ("end", "table-column"):
            first, column = column, column + repeats(element, "columns")
            view.columns.update(range(first, min(column, MAX_COLUMNS)) if hidden else ())
        elif (event, tag) == ("end", "table-row"):
            first, row, left = row, row + repeats(element, "rows"), 0
            view.rows.update(range(first, min(row, MAX_ROWS)) if hidden else ())
            for cell in element:
                down, across = (
                    int(cell.get(f"{ODS_TABLE}number-{way}-spanned", 1)) - 1
                    for way in ("rows", "columns")
                )
                if down or across:
                    view.merges.append((first, first + down, left, left + across))
                left += repeats(cell, "columns")
            element.clear()
    return views


def xls_views(content: bytes) -> dict[str, View]:
    """That of each sheet of an xls file. There are none if xlrd cannot read it."""
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=StringIO())
    except Exception:  # calamine, which reads its cells, is the judge of whether it is damaged
        return {}
    return {
        sheet.name: View(
            [(top, end - 1, left, right - 1) for top, end, left, right in sheet.merged_cells],
            {index for index, row in sheet.rowinfo_map.items() if row.hidden},
            {index for index, column in sheet.colinfo_map.items() if column.hidden},
        )
        for sheet in book.sheets()
    }


def _merged(rows: Iterable[Row], merges: list[Merge]) -> Iterator[Row]:
    """Each row, with the merged cells that reach into it.

    A merged cell is not repeated where that would only double a row, a heading or a column: it
    fills rows that hold data of their own, and columns that are in use just above it.
    """
    starting, active, above = defaultdict(list), list[tuple[Merge, str]](), list[str]()
    for merge in merges:
        starting[merge[0]].append(merge)
    for at, typed in enumerate(rows):
        row, own = list(typed), [cell for cell in typed if cell.strip()]
        active = [(merge, text) for merge, text in active if merge[1] >= at]
        active += [(one, row[one[2]]) for one in starting.get(at, ()) if one[2] < len(row)]
        shares_numbers = own[1:] and any(is_value(text) for _, text in active)
        for (_, _, left, right), text in active:
            if shares_numbers or any(map(is_value, own)):
                across = range(left + 1, min(right + 1, len(above))) if is_value(text) else ()
                for index in (left, *(index for index in across if above[index])):
                    row += [""] * (index + 1 - len(row))
                    row[index] = text
        yield (above := row)


def as_seen(rows: Iterable[Row], view: View, warnings: Warnings) -> Iterator[tuple[int, Row]]:
    """The visible rows with their numbers, and a warning of any hidden cells that are not empty."""
    lines, columns = [], set[int]()
    for at, row in enumerate(_merged(rows, view.merges) if view.merges else rows):
        if at in view.rows:
            lines += [at + 1] if any(row) else []
        elif view.columns:
            columns.update(i for i, cell in enumerate(row) if cell and i in view.columns)
            yield at + 1, ["" if i in view.columns else cell for i, cell in enumerate(row)]
        else:
            yield at + 1, row
    if not view.known:
        template = (
            "Hidden rows and merged cells cannot be seen in this kind of workbook, so every row is "
            "used as it stands. If it has any, save it as xlsx."
        )
        warnings.add("hidden", template)
    hidden = [spans(lines)] if lines else []
    if hidden := hidden + [f"column {letters(index)}" for index in sorted(columns)]:
        template = "What is hidden in the workbook is not used: {}. To use it, unhide it."
        warnings.add("hidden", template, listed(hidden))
