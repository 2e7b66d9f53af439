"""The work on the page, as the browser sends it and the zip keeps it. All is text, as typed."""

from typing import Any, Literal, TypeVar

from pydantic import BaseModel, FiniteFloat, ValidationError

from slugcorr.app.labels import REPORT
from slugcorr.app.typed import SOURCE
from slugcorr.core.errors import InputError
from slugcorr.core.options import ReportOptions
from slugcorr.core.version import FORMAT
from slugcorr.io.settings import Settings, read_settings, report_of
from slugcorr.report.display import Units

SAVED_AS = "slugcorr-work.json"
DATA = "data"  # the zip's folder of the files that were dropped

Texts = dict[str, str]
Shape = TypeVar("Shape", bound=BaseModel)


class Dropped(BaseModel):
    """A `file` in the folder of one `drop`, and the text of the `fields` that go with it."""

    drop: str = ""
    file: str = ""
    fields: Texts = {}


class TestChanges(BaseModel):
    """To one test of a log."""

    out: bool = False
    reason: str = ""
    start: str = ""
    static: str = ""


class WellWork(Dropped):
    """A record; or if `is_case`, a case file. `eye` has the values of a match by eye, in SI."""

    is_case: bool = False
    tests: dict[int, TestChanges] = {}
    eye: dict[str, FiniteFloat] | None = None
    changed: bool = False


class HoleWork(BaseModel):
    """One borehole: its rig and ground, and the table of its tests."""

    fields: Texts = {}
    rows: list[Texts] = []


class BoreholeWork(Dropped):
    """The boreholes of a file by name, and the one that is `shown`."""

    holes: dict[str, HoleWork] = {}
    shown: str = ""


class SiteWork(Dropped):
    """A sheet, those of its `wells` that have been opened, and the one that is `shown`."""

    wells: dict[str, WellWork] = {}
    shown: str | None = None


class Work(BaseModel):
    """All of it. `report` has the units and the title block."""

    format: int = FORMAT
    page: Literal["start", "well", "borehole", "site"] = "start"
    report: Texts = {}
    well: WellWork | None = None
    borehole: BoreholeWork | None = None
    site: SiteWork | None = None

    @property
    def settings(self) -> Settings:
        """The units, and the title block that all wells share."""
        texts = {name: self.report.get(name, "").strip() for name in REPORT}
        return read_settings(texts, ReportOptions, SOURCE)

    @property
    def units(self) -> Units:
        """Those that results are shown in, and that a bare number is taken in."""
        return Units.of(report_of(self.settings))

    @property
    def shown_well(self) -> WellWork:
        """The well on the page, which may be one of the site's."""
        if self.page == "site" and self.site:
            return required(self.site.wells.get(self.site.shown or ""))
        return required(self.well)


def required(part: Shape | None) -> Shape:
    """A part of the work that a request cannot do without."""
    if part is None:
        raise InputError("nothing is open yet. Drop a file on the page.")
    return part


def checked(shape: type[Shape], sent: Any) -> Shape:
    """What was `sent`, which may have come from a damaged zip, if it has the right shape."""
    try:
        return (
            shape.model_validate_json(sent) if type(sent) is bytes else shape.model_validate(sent)
        )
    except ValidationError as failure:
        first = failure.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(
            f"the saved work is damaged ({place or 'JSON'}: {first['msg']})."
        ) from None
