"""Workbooks: xlsx through openpyxl, which gives each cell's format, and xls and ods through
calamine, which does not. An ods file's own XML tells what it shows beside each number. Formulas
are read as the values that were saved with them.
"""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import lru_cache, partial
from io import BytesIO
from itertools import islice, repeat
from typing import Any, NamedTuple

from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Warnings
from slugcorr.io.files import LARGEST_FILE, MEGABYTE
from slugcorr.io.tabular.cells import MAX_COLUMNS, NARROW, UNSAVED, Page, Row, sort_rows
from slugcorr.io.tabular.formats import BARE, Affixes, affixes_of, ods_affixes
from slugcorr.io.tabular.visible import View, as_seen, ods_views, xls_views, xlsx_view

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how the files begin


class Sheet(NamedTuple):
    """`read` gives its cells, down to a row or else all of them."""

    read: Callable[[int | None], Page]
    hidden: bool


Sheets = dict[str, Sheet]

#: In a sheet's XML: a formula's end, and its saved value if it has one.
_FORMULA = re.compile(rb"(?:</f>|<f [^>]*/>)\s*(?:<v>([^<]*)</v>)?")


@lru_cache(maxsize=256)
def _codes(number_format: str) -> str:
    """The letters and signs of a number format, without its literal text and its colours."""
    return re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', "", number_format.lower())


def _duration(seconds: float, codes: str) -> str:
    """A duration as the sheet shows it, since 1:30 in hours may have been typed for minutes."""
    minutes, seconds = divmod(round(seconds, 3), 60)
    if "s" in codes and "h" not in codes:
        return f"{minutes:.0f}:{seconds:06.3f}"
    hours = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
    as_typed = "h" in codes and "s" not in codes and "a" not in codes and not seconds
    return hours if as_typed else f"{hours}:{seconds:06.3f}"


def cell_text(value: Any, codes: str = "", affixes: Affixes = BARE) -> str:
    """A cell's value, with as much of its format as gives it meaning."""
    if isinstance(value, str):
        return value if value.isascii() else value.translate(NARROW)
    if isinstance(value, int | float) and not isinstance(value, bool):
        number = value * 100 if "%" in codes else value
        text = f"{number:.15g}"
        text += "0" * bool(re.fullmatch(r"-?\d+\.\d{3}", text))  # 1.234 is not a thousand
        return text + "%" if "%" in codes else text.join(affixes)
    if isinstance(value, date) and value.year <= 1904:  # a duration of a day or more
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        zero = datetime(1899, 12, 31 if moment < datetime(1900, 3, 1) else 30)  # no 29 February
        value = moment - (datetime(1904, 1, 1) if value.year == 1904 else zero)
    if isinstance(value, time):
        value = datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    if isinstance(value, timedelta):
        return _duration(value.total_seconds(), codes)
    if isinstance(value, datetime):
        return value.isoformat(timespec="milliseconds")
    return "" if value is None else str(value)


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about parts that are not read
            yield
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file can fail in any way, even by a Rust panic
        raise InputError(
            f"it is not a readable workbook ({type(error).__name__}). If it has a password, "
            "remove that; otherwise save it again as xlsx or CSV."
        ) from None


def _unsaved_value(archive: zipfile.ZipFile) -> tuple[Any, ...]:
    """The values that stand for none in this workbook's formulas: None, or a zero for each."""
    saved: set[bytes] = set()
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            saved.update(found[1] or b"" for found in _FORMULA.finditer(archive.read(name)))
    return (None, 0) if saved == {b"0"} else (None,) if b"" in saved else ()


def _xlsx_rows(sheet: Any, formulas: Any, unsaved: tuple[Any, ...]) -> Iterator[Row]:
    for one in filter(None, (sheet, formulas)):
        one.reset_dimensions()  # other programs often state them wrongly
    typed = formulas.iter_rows() if formulas else repeat(())
    for row, sources in zip(sheet.iter_rows(), typed, strict=False):
        shown = ((cell.value, cell.number_format or "") for cell in row[:MAX_COLUMNS])
        cells = [cell_text(value, _codes(form), affixes_of(form)) for value, form in shown]
        for index, (cell, source) in enumerate(zip(row[:MAX_COLUMNS], sources, strict=False)):
            # A formula whose result is empty text has been worked out.
            if source.data_type == "f" and cell.value in unsaved and cell.data_type == "n":
                cells[index] = UNSAVED
        yield cells


def _page(
    title: str,
    rows: Callable[[], Iterator[Row]],
    shown: Callable[[], View],
    formats_lost: bool,
    last: int | None,
) -> Page:
    warnings = Warnings()
    with _damage_refused():
        view = shown()
        parts = list(sort_rows(as_seen(islice(rows(), last), view, warnings)))
    merged = any(bottom > top for top, bottom, _, _ in view.merges)
    kind = f"workbook, sheet '{title}'"
    return Page(parts, kind, formats_lost=formats_lost, warnings=tuple(warnings), merged=merged)


def _xlsx_sheets(content: bytes, archive: zipfile.ZipFile) -> Sheets:
    import openpyxl

    def view(sheet: Any) -> View:
        return xlsx_view(archive.read(sheet._worksheet_path))

    book = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
    unsaved = _unsaved_value(archive)
    typed = openpyxl.load_workbook(BytesIO(content), read_only=True) if unsaved else None
    sheets: Sheets = {}
    for sheet in book.worksheets:
        rows = partial(_xlsx_rows, sheet, typed[sheet.title] if typed else None, unsaved)
        read = partial(_page, sheet.title, rows, partial(view, sheet), False)
        sheets[sheet.title] = Sheet(read, sheet.sheet_state != "visible")
    return sheets


def _calamine_sheets(content: bytes, views: Mapping[str, View], ods_xml: bytes = b"") -> Sheets:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(BytesIO(content))
    affixes = ods_affixes(ods_xml)

    def rows(title: str) -> Iterator[Row]:
        for at, row in enumerate(book.get_sheet_by_name(title).to_python(skip_empty_area=False)):
            own = affixes.get((title, at), {})
            yield [
                cell_text(value, "", own.get(i, BARE)) for i, value in enumerate(row[:MAX_COLUMNS])
            ]

    def view(title: str) -> View:
        return views.get(title) or View(known=bool(ods_xml))

    return {
        one.name: Sheet(
            partial(_page, one.name, partial(rows, one.name), partial(view, one.name), True),
            one.visible != SheetVisibleEnum.Visible,
        )
        for one in book.sheets_metadata
    }


def open_workbook(content: bytes) -> Sheets:
    """Its sheets by name."""
    with _damage_refused():
        if content.startswith(OLD_EXCEL):
            return _calamine_sheets(content, xls_views(content))
        archive = zipfile.ZipFile(BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > LARGEST_FILE:
            raise refusal("it unpacks to over {} MB. Save it as CSV.", LARGEST_FILE // MEGABYTE)
        names = archive.namelist()
        if "content.xml" in names:
            xml = archive.read("content.xml")
            return _calamine_sheets(content, ods_views(xml), xml)
        if "word/document.xml" in names:
            raise InputError("this is a Word document. Copy its table into a spreadsheet.")
        if "[Content_Types].xml" not in names:
            raise InputError("this is a zip of other files. Unpack it, and name one of them.")
        if "xl/workbook.bin" in names:
            return _calamine_sheets(content, {})
        return _xlsx_sheets(content, archive)
