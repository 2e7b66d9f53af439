"""The user's word on how a file is to be read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from slugcorr.core.errors import require_choice, require_range
from slugcorr.core.keywords import holds
from slugcorr.core.options import InvertOptions
from slugcorr.io.corrections import Corrections, read_roles
from slugcorr.io.files import PathLike
from slugcorr.io.templates import read_template


@holds(InvertOptions)
@dataclass(frozen=True)
class Reading:
    """What settles a file that could be read in two ways. None leaves a matter to the file."""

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
    flow_unit: str | None = None
    columns: Any = None
    template: PathLike | None = None

    def __post_init__(self) -> None:
        require_choice("decimal", self.decimal or "point")
        require_choice("date_order", self.date_order or "dmy")
        require_range("ground_level", self.ground_level, -12_000, 9000, "m")
        object.__setattr__(self, "columns", read_roles(self.columns or ()) or None)

    def corrections(self) -> Corrections:
        """The meanings in its template and its `columns`, ready for one file."""
        filed = read_template(Path(self.template)) if self.template else ()
        return Corrections(self.columns or (), filed, str(self.template or ""))
