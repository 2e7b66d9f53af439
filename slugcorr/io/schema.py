"""The keys of a case file, and the kind of value that each takes."""

import re
from datetime import date, datetime, time
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    create_model,
    model_validator,
)

from slugcorr.core.errors import InputError, suggestion
from slugcorr.core.parameters import PARAMETERS
from slugcorr.io.clock import parse_moment
from slugcorr.io.units import quantity, tidy


def _moment(value: Any) -> Any:
    if isinstance(value, time):
        return datetime.combine(date.min, value)
    if isinstance(value, datetime):
        return value
    return parse_moment(value) if isinstance(value, str) else quantity(value, "time")


def _word(value: Any) -> Any:
    return re.sub(r"\s+", "_", tidy(value).strip(". ")) if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else value


def _one_or_more(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _text(value: Any) -> Any:
    return str(value) if type(value) in (int, float) else value


def _quantity(kind: str) -> BeforeValidator:
    return BeforeValidator(partial(quantity, kind=kind))


Length = Annotated[float, _quantity("length")]
Head = Annotated[float, _quantity("head")]
Time = Annotated[float, _quantity("time")]
Conductivity = Annotated[float, _quantity("conductivity")]
Storage = Annotated[float, _quantity("storage")]
Rate = Annotated[float, _quantity("rate")]
Volume = Annotated[float, _quantity("volume")]
Compressibility = Annotated[float, _quantity("compressibility")]
Number = Annotated[float, _quantity("number")]
Moment = Annotated[float | datetime, BeforeValidator(_moment)]
Moments = Annotated[tuple[Moment, ...], BeforeValidator(_one_or_more)]
Word = Annotated[str, BeforeValidator(_word)]
Text = Annotated[str, BeforeValidator(_text)]


class Keys(BaseModel):
    """A table of a case file. Keys may be in any letter case; an unknown one is an error."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _lower_case(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        lowered = {key.lower(): value for key, value in table.items()}
        if len(lowered) < len(table):
            raise InputError("a key is given twice, in different letter cases. Remove one.")
        return lowered

    def given(self, *leave_out: str) -> dict[str, Any]:
        """The keys that have a value."""
        return {key: value for key, value in self if value is not None and key not in leave_out}


class WellKeys(Keys):
    kind: Word | None = None
    top: Length | None = None
    bottom: Length | None = None
    casing_diameter: Length | None = None
    casing_wall: Length | None = None
    hole_diameter: Length | None = None
    filter_pack_porosity: Number | None = None
    cable_diameter: Length | None = None
    shut_in_volume: Volume | None = None
    compressibility: Compressibility | None = None


class LayerKeys(Keys):
    top: Length
    bottom: Length
    k: Conductivity | None = None
    ss: Storage | None = None
    anisotropy: Number | None = None
    sy: Number | None = None


class FormationKeys(Keys):
    layers: list[LayerKeys] | None = None
    top_boundary: Word | None = None
    radius: Length | None = None
    water_table: Length | None = None
    aquifer_top: Length | None = None
    aquifer_base: Length | None = None
    anisotropy: Number | None = None
    ss: Storage | None = None
    sy: Number | None = None


class SkinKeys(Keys):
    thickness: Length | None = None
    k: Conductivity | None = None
    ss: Storage | None = None


class StressKeys(Keys):
    kind: Word | None = None
    h0: Head | None = None
    volume: Volume | None = None
    rate: Rate | None = None
    rates: tuple[tuple[Time, Rate], ...] | None = None
    stop: Moment | None = None
    times: tuple[Time, ...] | None = None
    duration: Time | None = None
    interval: Time | None = None


class AdjustmentKeys(Keys):
    test: int
    start: Moment | None = None
    restart: Moment | None = None
    end: Moment | None = None
    static: Head | None = None


class ObservationKeys(Keys):
    name: Text | None = None
    file: Text | None = None
    distance: Length | None = None
    top: Length | None = None
    bottom: Length | None = None
    start: Moment | None = None
    static: Head | None = None
    hold_out: bool = False
    restart: Moments | None = None
    splash: Annotated[tuple[Time, ...], BeforeValidator(_one_or_more)] | None = None
    end: Moments | None = None
    leave_out: Annotated[tuple[int, ...], BeforeValidator(_one_or_more)] | None = None
    adjustments: list[AdjustmentKeys] | None = None
    column: Text | None = None
    time_column: Text | None = None
    time_unit: Text | None = None
    head_unit: Text | None = None
    quantity: Word | None = None
    decimal: Word | None = None
    date_order: Word | None = None
    sheet: Text | None = None


if TYPE_CHECKING:
    BoundKeys = Keys
else:
    _ENDS = {name: Annotated[float, _quantity(row.kind)] for name, row in PARAMETERS.items()}
    _PAIRS = {name: (tuple[end, end] | None, None) for name, end in _ENDS.items()}
    BoundKeys = create_model("BoundKeys", __base__=Keys, **_PAIRS)


class FitKeys(Keys):
    model: Word | None = None
    free: Annotated[tuple[Word, ...], BeforeValidator(_listed)] | None = None
    bounds: BoundKeys | None = None
    time_window: tuple[Time, Time] | None = None
    head_window: tuple[Number, Number] | None = None
    effective_length: Length | None = None
    resistance: Time | None = None
    optimizer: Word | None = None
    seed: int | None = None
    repeat: int | None = None
    lm: dict[str, Number] | None = None
    sa: dict[str, Number] | None = None
    ga: dict[str, Number] | None = None
    sce: dict[str, Number] | None = None


class OptionKeys(Keys):
    name: Text
    well: WellKeys | None = None
    test: StressKeys | None = None
    observations: list[ObservationKeys] | None = None


class SearchKeys(Keys):
    distance: tuple[Length, Length]
    depth: tuple[Length, Length] | None = None
    screen_length: Length | None = None
    wells: int | None = None


class ProgrammeKeys(Keys):
    lengths: tuple[Length, ...] | None = None
    scatter: Number | None = None
    layer_thickness: Length | None = None
    realisations: int | None = None
    sigma_piezometer: Number | None = None
    sigma_tube: Number | None = None


class DesignKeys(Keys):
    noise: Head | None = None
    parameter: Word | None = None
    k_range: tuple[Conductivity, Conductivity] | None = None
    fastest_interval: Time | None = None
    longest_test: Time | None = None
    water_level: Length | None = None
    options: list[OptionKeys] | None = None
    search: SearchKeys | None = None
    programme: ProgrammeKeys | None = None


class ReportKeys(Keys):
    project: str | None = None
    client: str | None = None
    operator: str | None = None
    well: str | None = None
    date: Annotated[str, BeforeValidator(str)] | None = None  # TOML may give a date of its own
    k_unit: str | None = None
    length_unit: str | None = None


class CaseKeys(Keys):
    format: int | None = None
    well: WellKeys
    formation: FormationKeys | None = None
    skin: SkinKeys | None = None
    test: StressKeys | None = None
    observations: list[ObservationKeys] | None = None
    fit: FitKeys | None = None
    design: DesignKeys | None = None
    report: ReportKeys | None = None


def _tables_in(annotation: Any) -> list[type[Keys]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Keys):
        return [annotation]
    return [table for inner in get_args(annotation) for table in _tables_in(inner)]


def _explain(error: Any) -> str:
    """One of Pydantic's errors as "key: what is wrong, and the fix"."""
    path = error["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
    if error["type"] == "extra_forbidden":
        table: type[Keys] = CaseKeys
        for part in (part for part in path[:-1] if isinstance(part, str)):
            table = _tables_in(table.model_fields[part].annotation)[0]
        return f"unknown key '{key}'. {suggestion(str(path[-1]), table.model_fields)}"
    if error["type"] == "missing":
        return f"{key} is missing. Add it."
    if error["type"] == "value_error":
        return f"{key or 'the file'}: {error['ctx']['error']}"
    fixes = {
        "tuple_type": "Write a list, as in [1, 2].",
        "list_type": f"Write it as [[{key}]].",
        "model_type": f"Write it as a table, [{key}].",
    }
    return f"{key} = {error['input']!r:.80}: {fixes.get(error['type'], error['msg'] + '.')}"


def validate(document: dict[str, Any]) -> CaseKeys:
    """Check a parsed file. A misspelt key is reported before the key that it leaves missing."""
    try:
        return CaseKeys.model_validate(document)
    except ValidationError as failure:
        errors = sorted(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        raise InputError(_explain(errors[0])) from None
