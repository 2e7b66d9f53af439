"""The one way in for tables: profiles and records, as text, workbooks or logger exports."""

from dataclasses import dataclass, replace
from pathlib import Path

from slugcorr.io.delimited import read_delimited
from slugcorr.io.files import decode, read_bytes
from slugcorr.io.loggers.registry import LOGGERS
from slugcorr.io.sheet import Knows, Sheet
from slugcorr.model.errors import InputError, require_choice

DATE_ORDERS = ("dmy", "mdy", "ymd")
SIGNATURE = 100_000  # characters in which a logger's format must show


@dataclass(frozen=True)
class Reading:
    """What settles a file that could be read in two ways.

    `column` and `time_column` are a heading, or a number counted from 1. The units apply where
    the file gives none; `time_unit` may also be "mm:ss" or "hh:mm". `quantity` is what the heads
    measure: level, depth (to water), displacement or normalised. `decimal` is "point" or "comma",
    `date_order` is "dmy", "mdy" or "ymd", and `sheet` names a workbook's sheet. For a profile,
    `method` is that of tests that name none, `ground_level` (m) turns elevations into depths, and
    `borehole` chooses one of several.
    """

    column: str | None = None
    time_column: str | None = None
    time_unit: str | None = None
    head_unit: str | None = None
    quantity: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    sheet: str | None = None
    method: str | None = None
    ground_level: float | None = None
    borehole: str | None = None

    def __post_init__(self) -> None:
        require_choice("decimal mark", self.decimal or "point", ("point", "comma"))
        require_choice("date order", self.date_order or "dmy", DATE_ORDERS)


def read_sheet(path: Path, knows: Knows, fewest: int, reading: Reading) -> Sheet:
    """The table in a file, whose kind is told by its content and not by its name."""
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or locked Excel file. Save it as xlsx or CSV.")
    if content.startswith(b"PK\x03\x04"):
        from slugcorr.io.workbook import read_workbook

        sheet = read_workbook(content, knows, fewest, reading.sheet)
        opening = "\n".join(sheet.preamble)
        logger = next((one for one in LOGGERS if one.recognises(opening)), None)
    else:
        text, code_page = decode(content)
        del content
        logger = next((one for one in LOGGERS if one.recognises(text[:SIGNATURE])), None)
        sheet = (logger.read if logger else read_delimited)(text, knows, fewest)
        if code_page:
            sheet = replace(sheet, taken=(*sheet.taken, f"code page {code_page} (guessed)"))
    if logger is None:
        return sheet
    return replace(logger.annotate(sheet), taken=(f"{logger.name} export", *sheet.taken))
