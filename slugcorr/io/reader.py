"""The user's word on how a file is to be read."""

from dataclasses import dataclass

from slugcorr.core.errors import require_choice, require_range


@dataclass(frozen=True)
class Reading:
    """What settles a file that could be read in two ways.

    Every field is None by default, which leaves that matter to the file.

    Attributes
    ----------
    column, time_column
        A record's column of heads and of times: a heading, or a number from 1 as text. In a file
        with several tables the numbers run on, so either chooses the table too.
    time_unit
        The unit of times that have none, such as "min"; or "mm:ss" or "hh:mm", for times typed
        as 1:30, 1.30 or 0930. By default it is seconds, with a warning.
    head_unit
        The unit of heads that have none: a length or a pressure, such as "ft" or "kPa". By
        default it is metres, with a warning.
    quantity
        What the heads measure: "level", "depth" (to water), "displacement", "normalised" (H/H0)
        or "pressure".
    decimal
        The decimal mark: "point" or "comma".
    date_order
        The order of day, month and year in dates: "dmy", "mdy" or "ymd".
    sheet
        The name of a workbook's sheet.
    method
        For a profile, the method of tests that name none: "piezometer", "tube" or "screen".
    ground_level
        For a profile, the elevation of the ground in m, which turns elevations into depths.
    borehole
        For a profile, the name of one of the file's boreholes.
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
        require_choice("decimal", self.decimal or "point")
        require_choice("date_order", self.date_order or "dmy")
        require_range("ground_level", self.ground_level, -12_000, 9000, "m")
