"""The user's word on how a file is to be read."""

from dataclasses import dataclass

from slugcorr.model.errors import require_choice, require_range

DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True)
class Reading:
    """What settles a file that could be read in two ways.

    `column` and `time_column` are a heading, or a number counted from 1. In a file with several
    tables the numbers run on, so `column` chooses the table too. The units apply where the file
    gives none; `time_unit` may also be "mm:ss" or "hh:mm". `quantity` is what the heads measure:
    level, depth (to water), displacement or normalised. `decimal` is "point" or "comma",
    `date_order` is "dmy", "mdy" or "ymd", and `sheet` names a workbook's sheet.

    For a profile, `method` is that of tests that name none, `ground_level` (m) turns elevations
    into depths, and `borehole` chooses one of several.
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
        require_range("ground_level", self.ground_level, -12_000, 9000, "m")
