"""How a result is to be presented."""

from dataclasses import dataclass, fields, replace


@dataclass(frozen=True)
class ReportSettings:
    """The title block and the units of a case's report. By default there is no text, and SI.

    Attributes
    ----------
    project, client, operator
        Any text.
    well, date
        Those of the test. By default they come from its record.
    k_unit, length_unit
        For the terminal, figures, page and workbook, such as "ft/day" and "ft".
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
