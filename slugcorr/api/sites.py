"""`batch`: every well of a site's sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from slugcorr.api.records import fit, record_case
from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.core.parallel import in_order
from slugcorr.core.record import Moment
from slugcorr.core.report import ReportSettings
from slugcorr.core.settings import AUTO
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.site import Site, SiteWell
from slugcorr.io.files import PathLike
from slugcorr.io.fit_options import PARSERS, QUANTITIES, READING
from slugcorr.io.reader import Reading
from slugcorr.io.records import read_record
from slugcorr.io.sites import SheetRow, read_site

#: Options that exclude one another. A row that gives one of them drops the others' defaults.
RIVALS = (("water_table", "aquifer_top"), ("h0", "volume", "rate", "rates"), ("restart", "splash"))


def _fit_row(defaults: Mapping[str, Any], row: SheetRow) -> SiteWell:
    if row.error or row.record is None:
        return SiteWell(row.name, error=row.error)
    dropped = {name for names in RIVALS if row.options.keys() & set(names) for name in names}
    options = {name: v for name, v in defaults.items() if name not in dropped} | dict(row.options)
    try:
        if "top" not in options:
            raise InputError(f"line {row.line} has no top. Give the depth of the well's opening.")
        reading = Reading(**{name: options.pop(name) for name in READING if name in options})
        case = record_case(read_record(row.record, reading), **options)
        with threadpool_limits(1):  # so that no digit depends on how the work was shared out
            title = ReportSettings(well=row.name, date=row.date)
            found = fit(replace(case, report=title, warnings=(*case.warnings, *row.warnings)))
    except (InputError, ConvergenceError) as error:
        return SiteWell(row.name, error=str(error))
    return SiteWell.of(row.name, found)


def batch(
    site: PathLike,
    *,
    jobs: int = 1,
    progress: Progress = no_progress,
    sheet: str | None = None,
    model: str | None = None,
    top: float | None = None,
    bottom: float | None = None,
    kind: str | None = None,
    casing_diameter: float | None = None,
    hole_diameter: float | None = None,
    casing_wall: float | None = None,
    cable_diameter: float | None = None,
    filter_pack_porosity: float | None = None,
    shut_in_volume: float | None = None,
    compressibility: float | None = None,
    water_table: float | None = None,
    aquifer_top: float | None = None,
    aquifer_base: float | None = None,
    anisotropy: float | None = None,
    ss: float | None = None,
    sy: float | None = None,
    effective_length: float | None = None,
    resistance: float | None = None,
    h0: float | None = None,
    volume: float | None = None,
    rate: float | None = None,
    rates: Sequence[tuple[float, float]] | None = None,
    distance: float | None = None,
    static: float | None = None,
    start: Moment | None = None,
    stop: Moment | None = None,
    restart: Moment | Sequence[Moment] | None = None,
    splash: float | Sequence[float] | None = None,
    end: Moment | Sequence[Moment] | None = None,
    leave_out: int | Sequence[int] | None = None,
    free: Sequence[str] | None = None,
    time_window: tuple[float, float] | None = None,
    head_window: tuple[float, float] | None = None,
    optimizer: str | None = None,
    seed: int | None = None,
    repeat: int | None = None,
    column: str | None = None,
    time_column: str | None = None,
    time_unit: str | None = None,
    head_unit: str | None = None,
    quantity: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
) -> Site:
    """Fit every well in a site's sheet. A row that fails does not stop the others.

    The sheet has the columns `well` and `record`, and may have a `date` and any of the options
    from `model` on. Given here, in SI, those options serve each row that leaves them empty. Their
    own defaults are those of `record_case` and `Reading`, which describe them in full.

    Parameters
    ----------
    site
        The path of the sheet, as text or a workbook. Records are found beside it.
    jobs
        The number of processes to run in. The default is 1, and the results do not depend on it.
    progress
        Called with the stage, the wells done and the wells in all. By default nothing is.
    sheet
        Which sheet of the workbook holds the wells, if several could.
    model
        A model's name. By default one is chosen for each well.
    top, bottom, kind
        Depths of the opening in m, and whether it is a screen, a piezometer or a tube.
    casing_diameter, hole_diameter, casing_wall, cable_diameter, filter_pack_porosity
        The well's dimensions in m, and the drainable porosity of its pack.
    shut_in_volume, compressibility
        Of a pulse test, in m3 and 1/Pa.
    water_table, aquifer_top, aquifer_base
        Depths in m.
    anisotropy, ss, sy, effective_length, resistance
        Kz/Kr, specific storage (1/m) and yield, the water column (m), an aquitard's resistance (s).
    h0, volume, rate, rates, distance
        The slug in m or m3, or the pumping in m3/s; and how far away it was read, in m.
    static, start, stop, restart, splash, end, leave_out
        The reading at rest in m; moments in the record, in s; and the tests of a log not to fit.
    free, time_window, head_window
        The unknowns, and the times (s) and the range of H/H0 to fit.
    optimizer, seed, repeat
        The search.
    column, time_column, time_unit, head_unit, quantity, decimal, date_order
        How the records are read. `decimal` serves the sheet too.

    Returns
    -------
    Site
        Each well's K with its interval and flags, or its error.

    Examples
    --------
    >>> import tempfile
    >>> from slugcorr import copy_example
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = copy_example("site", folder)
    ...     found = batch(f"{folder}/wells.csv", model="hvorslev")
    >>> [well.name for well in found.wells][:3], found.failures
    (['MW-1', 'MW-2', 'MW-3'], [])
    """
    given = locals()
    defaults = {
        n: given[n] for n in (*QUANTITIES, *PARSERS) if n != "sheet" and given[n] is not None
    }
    if model and model != AUTO:
        get_model(model)
    rows, entries = read_site(Path(site), Reading(decimal=decimal, sheet=sheet))
    wells = in_order(partial(_fit_row, defaults), rows, jobs, "Wells", progress)
    warnings = [f"{Path(site).name}: {text}" for text in entries.warnings]
    warnings += [f"{well.name}: {text}" for well in wells for text in well.warnings]
    warnings += [f"{well.name} has no result: {well.error}" for well in wells if well.error]
    return Site(str(site), entries.taken, tuple(wells), warnings=tuple(warnings))
