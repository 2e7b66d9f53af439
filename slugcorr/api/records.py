"""The calls on head records and logs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.case import Case, Observation, Pumping, Slug
from slugcorr.core.errors import InputError, located, require_positive
from slugcorr.core.formation import uniform_ground
from slugcorr.core.observation import Adjustment, as_tuple
from slugcorr.core.record import Moment, Record
from slugcorr.core.settings import AUTO, FitSettings
from slugcorr.core.stress import Steps
from slugcorr.core.well import Well
from slugcorr.extraction import extract as extraction
from slugcorr.extraction.extract import Choices, Extraction
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.results import Fit
from slugcorr.io.files import PathLike
from slugcorr.io.reader import Reading
from slugcorr.io.records import read_record


def extract(log: Record | PathLike, choices: Choices | None = None) -> Extraction:
    """Find the slug tests in a log.

    Parameters
    ----------
    log : Record or path
        A logger's export, a field sheet or a workbook.
    choices : Choices, optional
        Overrides for any part of the search. By default there are none.

    Returns
    -------
    Extraction
        Each test with its start, static level, H0 and clean record, in SI.

    Examples
    --------
    >>> import numpy as np
    >>> times = np.arange(300.0)
    >>> levels = 10 + 0.5 * np.exp((60 - times) / 30) * (times >= 60)
    >>> [(test.start, test.direction) for test in extract(Record(times, levels, "level")).tests]
    [(60.0, 'falling')]
    """
    log = log if isinstance(log, Record) else read_record(log)
    with located(log.source):
        return extraction.extract(log, choices or Choices())


def fit(
    case: Case | PathLike,
    *,
    model: str | None = None,
    optimizer: str | None = None,
    seed: int | None = None,
    repeat: int | None = None,
    progress: Progress = no_progress,
) -> Fit:
    """Fit a model to the records of a case, and check the test.

    Parameters
    ----------
    case : Case or path
        A case, as from `record_case`, or a case file.
    model : str, optional
        A model's name, or "auto" to have one chosen. By default it is the case's, or else "auto".
    optimizer : str, optional
        "lm", "sa", "ga", "sce" or "all". By default it is the case's, or else "lm".
    seed : int, optional
        Of the first run of each optimizer. By default it is the case's, or else 0.
    repeat : int, optional
        How many times each optimizer runs. By default it is the case's, or else 1.
    progress : callable, optional
        Told of the stage, the steps done and the steps in all.

    Returns
    -------
    Fit
        The parameters in SI with their 95 % intervals, the choice of model, and the checks.

    Examples
    --------
    >>> import numpy as np
    >>> times = np.arange(0.0, 200, 2)
    >>> record = Record(times, 0.5 * np.exp(-times / 60), "displacement")
    >>> well = dict(top=10, bottom=12, casing_diameter=0.05, hole_diameter=0.1)
    >>> found = fit(record_case(record, "hvorslev", **well))
    >>> f"{found.parameters['k'].value:.2e}", [check.name for check in found.checks if check.failed]
    ('9.61e-06', [])
    """
    from slugcorr.fitting import fit as fitting

    if not isinstance(case, Case):
        from slugcorr.io.cases import is_case_file, read_case

        if Path(case).is_file() and not is_case_file(case):
            raise InputError(f"{case} is no case file. For a record, use record_case first.")
        case = read_case(case)
    given = {"model": model, "optimizer": optimizer, "seed": seed, "repeat": repeat}
    changes: dict[str, Any] = {name: v for name, v in given.items() if v not in (None, "")}
    settings = replace(case.fit, **changes)
    with located(case.source):
        return fitting.fit(replace(case, fit=settings), progress)


def record_case(
    record: Record | PathLike,
    model: str | None = None,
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
    cable_diameter: float | None = None,
    shut_in_volume: float | None = None,
    compressibility: float | None = None,
    volume: float | None = None,
    stop: Moment | None = None,
    rates: Sequence[tuple[float, float]] | None = None,
    restart: Moment | Sequence[Moment] | None = None,
    splash: float | Sequence[float] | None = None,
    end: Moment | Sequence[Moment] | None = None,
    leave_out: int | Sequence[int] | None = None,
    adjustments: Sequence[Adjustment] | None = None,
    sy: float | None = None,
    effective_length: float | None = None,
    resistance: float | None = None,
    optimizer: str = "lm",
    seed: int = 0,
    repeat: int = 1,
    column: str | None = None,
    time_column: str | None = None,
    time_unit: str | None = None,
    head_unit: str | None = None,
    quantity: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
) -> Case:
    """The case of one record in uniform ground, for `fit`.

    All values are in SI, and depths are positive down from one datum. A moment is a time in
    seconds on the record's clock, or a datetime. Whatever is optional is by default not given.

    Parameters
    ----------
    record : Record or path
        One test, or a log of several.
    model : str, optional
        A model's name. By default, or with "auto", `fit` chooses.
    top, bottom : float
        Depths of the opening, in m. Without `bottom` the well is a tube.
    kind : str, optional
        "screen", "piezometer" or "tube". By default an opening with a length is a screen.
    casing_diameter, hole_diameter : float, optional
        Inside the casing, and of the hole or filter pack, in m.
    casing_wall : float, default 0.003
        The casing's thickness, in m.
    filter_pack_porosity : float, default 0
        The drainable porosity of a pack in which the level moves.
    water_table, aquifer_top, aquifer_base : float, optional
        Depths of the water table or else of a confined aquifer's top, and of the base, in m.
    anisotropy : float, default 1
        Kz/Kr.
    ss, sy : float, optional
        Specific storage (1/m) and specific yield: the value if fixed, and a start if free.
    h0, volume : float, optional
        The slug's displacement in m, or else its volume in m3. By default the record gives H0.
    rate : float, optional
        In m3/s. It makes the test a pumping test.
    rates : sequence of (float, float), optional
        In place of `rate`: each time since the start (s), and the rate from then on (m3/s).
    stop : moment, optional
        When the pump stopped.
    distance : float, optional
        From the tested well to the one that was read, in m.
    start : moment, optional
        When the test began. In a log it picks that test.
    static : float, optional
        The reading at rest, in m. By default it is found from the record.
    restart, end : moment, or one for each test, optional
        The first and the last reading to fit.
    splash : float, or one for each test, optional
        In place of `restart`: how long the splash lasts, in s.
    leave_out : int or sequence of int, optional
        The tests of a log, counted from 1, that are not to be fitted.
    adjustments : sequence of Adjustment, optional
        Changes to single tests of a log.
    free : sequence of str, optional
        The unknowns. By default they are the model's own.
    time_window, head_window : (float, float), optional
        The times (s) and the range of H/H0 to fit.
    cable_diameter : float, optional
        Of a cable through the water's surface, in m.
    shut_in_volume, compressibility : float, optional
        For a pulse test: the shut-in water (m3), and its compressibility (1/Pa; water's, 4.6e-10).
    effective_length : float, optional
        Of the water column, in m. It adds inertia.
    resistance : float, optional
        Of a leaky aquifer's aquitard, in s.
    optimizer : str, default "lm"
    seed : int, default 0
    repeat : int, default 1
        As in `fit`.
    column, time_column, time_unit, head_unit, quantity, decimal, date_order, sheet : str, optional
        How to read a record that is given as a path, as in `Reading`.

    Returns
    -------
    Case

    Examples
    --------
    >>> record = Record([0, 10, 20], [0.5, 0.3, 0.18])
    >>> case = record_case(record, top=10, bottom=12, casing_diameter=0.05, water_table=4)
    >>> case.formation.top, case.formation.unknown
    (4, ('base',))
    """
    named = None if model is None or model == AUTO else get_model(model)
    bottom = top if bottom is None else bottom
    kind = kind or ("tube" if bottom == top else "screen")
    sizes = casing_diameter, hole_diameter, casing_wall, filter_pack_porosity, cable_diameter
    well = Well(kind, top, bottom, *sizes, shut_in_volume, compressibility)
    test = _test(h0, volume, rate, tuple(rates if rates is not None else ()), stop)
    ground = uniform_ground(
        well, test.water_table, water_table, aquifer_top, aquifer_base, anisotropy, ss, sy
    )
    if named:
        named.require_ground(ground)
    reading = Reading(
        column=column,
        time_column=time_column,
        time_unit=time_unit,
        head_unit=head_unit,
        quantity=quantity,
        decimal=decimal,
        date_order=date_order,
        sheet=sheet,
    )
    if not isinstance(record, Record):
        record = read_record(record, reading)
    elif reading != Reading():
        raise InputError("this record is already read. Give its path with the options for reading.")
    place = Observation(
        "well" if distance is None else "observation",
        distance,
        record=record,
        start=start,
        static=static,
        restart=as_tuple(restart),
        splash=as_tuple(splash),
        end=as_tuple(end),
        leave_out=as_tuple(leave_out),
        adjustments=as_tuple(adjustments),
    )
    settings = FitSettings(
        model,
        tuple(free) if free else None,
        time_window=time_window,
        head_window=head_window,
        effective_length=effective_length,
        optimizer=optimizer,
        resistance=resistance,
        seed=seed,
        repeat=repeat,
    )
    return Case(well, ground, test, observations=(place,), fit=settings, source=record.source)


def _test(
    h0: float | None, volume: float | None, rate: float | None, rates: Steps, stop: Moment | None
) -> Slug | Pumping:
    if rate is None and not rates:
        if stop is not None:
            raise InputError("--stop is for pumping. Give --rate too.")
        if h0 is not None and volume is not None:
            raise InputError("give --h0 or the slug's --volume, but not both.")
        require_positive("volume", volume)  # the record itself shows which way the level went
        return Slug(h0, volume=volume)
    if h0 is not None or volume is not None:
        raise InputError("give --h0 or --volume for a slug test, or --rate for pumping, not both.")
    return Pumping(rate or 0.0, rates=rates, stop=stop)
