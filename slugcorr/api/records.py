"""The calls on head records and logs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from slugcorr.extraction import extract as extraction
from slugcorr.extraction.extract import Choices, Extraction
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.results import Fit
from slugcorr.io.files import PathLike
from slugcorr.io.records import read_record
from slugcorr.model.arrays import Progress, no_progress
from slugcorr.model.case import Case, Observation, Pumping, Slug
from slugcorr.model.errors import InputError, located
from slugcorr.model.formation import Formation, Layer
from slugcorr.model.record import Moment, Record
from slugcorr.model.settings import FitSettings
from slugcorr.model.well import Well


def extract(log: Record | PathLike, choices: Choices | None = None) -> Extraction:
    """Find the slug tests in a log. `choices` override any part of the search."""
    log = log if isinstance(log, Record) else read_record(log)
    with located(log.source):
        return extraction.extract(log, choices or Choices())


def fit(
    case: Case | PathLike,
    *,
    model: str | None = None,
    optimizer: str | None = None,
    seed: int = 0,
    repeat: int = 1,
    progress: Progress = no_progress,
) -> Fit:
    """Fit the records of a case. `model` and `optimizer` override the case's own.

    Each optimizer runs `repeat` times, with seeds counted from `seed`.
    """
    from slugcorr.fitting import fit as fitting

    if not isinstance(case, Case):
        from slugcorr.io.cases import is_case_file, read_case

        if Path(case).is_file() and not is_case_file(case):
            raise InputError(f"{case} is no case file. For a record, use record_case first.")
        case = read_case(case)
    settings = replace(
        case.fit, model=model or case.fit.model, optimizer=optimizer or case.fit.optimizer
    )
    with located(case.source):
        return fitting.fit(replace(case, fit=settings), seed, repeat, progress)


def record_case(
    record: Record | PathLike,
    model: str,
    *,
    top: float,
    bottom: float | None = None,
    kind: str | None = None,
    casing_diameter: float | None = None,
    hole_diameter: float | None = None,
    casing_wall: float = Well.casing_wall,
    filter_pack_porosity: float = 0.0,
    water_table: float | None = None,
    aquifer_top: float | None = None,
    aquifer_base: float | None = None,
    anisotropy: float = 1.0,
    ss: float | None = None,
    h0: float | None = None,
    rate: float | None = None,
    distance: float | None = None,
    start: Moment | None = None,
    static: float | None = None,
    free: Sequence[str] | None = None,
    time_window: tuple[float, float] | None = None,
    head_window: tuple[float, float] | None = None,
) -> Case:
    """The case of one record in uniform ground, for `fit`. All in SI, with depths from one datum.

    Without `bottom` the well is a tube, and otherwise a screen unless `kind` says so. The aquifer
    runs from `water_table`, or else a closed `aquifer_top`, to `aquifer_base`. Models that need no
    such depths take the screen itself, or unbounded ground. With a `rate` the test is pumping.
    """
    chosen, said = get_model(model), []
    bottom = top if bottom is None else bottom
    kind = kind or ("tube" if bottom == top else "screen")
    well = Well(
        kind, top, bottom, casing_diameter, hole_diameter, casing_wall, filter_pack_porosity
    )
    if water_table is not None and aquifer_top is not None:
        raise InputError("give --water-table, or --aquifer-top for a confined aquifer, not both.")
    if rate is not None and h0 is not None:
        raise InputError("give --h0 for a slug test, or --rate for pumping, not both.")
    upper = aquifer_top if water_table is None else water_table
    if upper is None or aquifer_base is None:
        if chosen.ground == "given":
            raise InputError(
                f"the model '{model}' needs the aquifer's depths. Give --aquifer-base, and "
                "--water-table or --aquifer-top."
            )
        if chosen.ground == "screen":
            said.append("Where the aquifer's depths are not given, it ends with the screen.")
    margin = 0.0 if chosen.ground == "screen" and well.length else 10 * (well.length + 1)
    layer = Layer(
        top - margin if upper is None else upper,
        bottom + margin if aquifer_base is None else aquifer_base,
        ss=ss,
        anisotropy=anisotropy,
    )
    boundary = "closed" if water_table is None else "fixed_head" if rate is None else "water_table"
    record = record if isinstance(record, Record) else read_record(record)
    return Case(
        well,
        Formation((layer,), boundary, assumed=upper is None and aquifer_base is None),
        Slug(h0) if rate is None else Pumping(rate),
        observations=(
            Observation(
                "well" if distance is None else "observation",
                distance,
                record=record,
                start=start,
                static=static,
            ),
        ),
        fit=FitSettings(model, tuple(free) if free else None, {}, time_window, head_window),
        source=record.source,
        warnings=tuple(said),
    )
