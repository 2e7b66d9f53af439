"""How a result is to be presented."""

from dataclasses import dataclass, fields, replace


@dataclass(frozen=True)
class ReportSettings:
    """The title block, and the units of the terminal, figures, page and workbook.

    `well` and `date` are those of the test; by default they come from its record. The units are
    spelt as a user would, such as "ft/day" and "ft", and are SI by default.
    """

    project: str | None = None
    client: str | None = None
    operator: str | None = None
    well: str | None = None
    date: str | None = None
    k_unit: str | None = None
    length_unit: str | None = None

    def over(self, other: "ReportSettings") -> "ReportSettings":
        """These settings, with those of `other` wherever these have none."""
        own = {item.name: getattr(self, item.name) for item in fields(self)}
        return replace(other, **{name: value for name, value in own.items() if value is not None})
