"""The calls on head records and logs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from slugcorr.api.templates import keeps_template
from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.case import Case
from slugcorr.core.errors import located, refusal, telling_causes
from slugcorr.core.keywords import takes
from slugcorr.core.messages import Mention
from slugcorr.core.observation import Adjustment, Observation
from slugcorr.core.options import BackgroundOptions, CaseOptions, ExtractOptions, FitOptions
from slugcorr.core.record import Record
from slugcorr.core.settings import FitSettings
from slugcorr.extraction.extract import Choices, Extraction, extract_moving
from slugcorr.fitting.results import Fit
from slugcorr.io.builder import build_case, in_sections, with_record
from slugcorr.io.cases import filed_case, is_case_file
from slugcorr.io.reader import Reading
from slugcorr.io.records import as_record, read_barometer
from slugcorr.io.settings import Settings, read_settings, report_of, values_of
from slugcorr.io.tabular.frames import Data, is_path, source_of


@takes(ExtractOptions)
@keeps_template
def extract(
    log: "Record | Data", choices: Choices | None = None, **options: Unpack[ExtractOptions]
) -> Extraction:
    """Find the slug tests in a log.

    Parameters
    ----------
    log : Record, path, frame or series
        A logger's export, a field sheet or a workbook, or the same readings in pandas.
    choices : Choices, optional
        Overrides for any part of the search. The keywords below come before them.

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
    settings = read_settings(options, ExtractOptions)
    reading, how = Reading(**values_of(settings, Reading)), values_of(settings, BackgroundOptions)
    log = as_record(log, reading)
    if "barometer" in how:
        with located(Mention("barometer")):
            how["barometer"] = read_barometer(how["barometer"], reading)
    choices = replace(choices or Choices(), **values_of(settings, Choices))
    with located(log.source):
        place = Observation(record=log, start=next(iter(choices.start), None), **how)
        return replace(extract_moving(place, choices), report=report_of(settings))


def case_of(
    data: "Case | Record | Data", settings: Settings, adjustments: Sequence[Any] = ()
) -> Case:
    """The case of a record or a case file. Of a Case, only its fit and report can be changed."""
    filed = is_path(data) and is_case_file(source_of(data))
    if not filed and not isinstance(data, Case):
        with located(source_of(data)):
            return build_case(with_record(in_sections(settings), data, adjustments))
    if adjustments:
        raise refusal("adjustments are for a record. In a case, each observation has its own.")
    if not isinstance(data, Case):
        return filed_case(Path(source_of(data)), settings)
    for name, one in settings.items():
        if one.option.section not in ("fit", "report"):
            raise refusal("this Case is already built. Give {} with its record.", Mention(name))
    how = replace(data.fit, **values_of(settings, FitSettings))
    return replace(data, fit=how, report=report_of(settings).over(data.report))


@takes(FitOptions)
@keeps_template
def fit(
    case: "Case | Record | Data",
    *,
    adjustments: Sequence[Adjustment] | None = None,
    progress: Progress | None = None,
    **options: Unpack[FitOptions],
) -> Fit:
    """Fit a model to a test, or to every test in a log, and check the test.

    Depths are positive down from one datum. A moment is a time on the record's clock: seconds, a
    duration, a datetime or a time of day. An option that is None is not given.

    Parameters
    ----------
    case : path, frame, series, Record or Case
        The readings, with keywords that describe their well; or a case file, which keywords
        override; or a Case, of which they may change the fit and the report.
    adjustments : sequence of Adjustment, optional
        Changes to single tests of a log.

    Returns
    -------
    Fit
        The parameters in SI with their 95 % intervals, the choice of model, and the checks.

    Examples
    --------
    >>> import numpy as np
    >>> times = np.arange(0.0, 200, 2)
    >>> record = Record(times, 0.5 * np.exp(-times / 60), "displacement")
    >>> well = dict(top=10, bottom=12, casing_diameter="50 mm", hole_diameter=0.1)
    >>> found = fit(record, model="hvorslev", **well)
    >>> f"{found.parameters['k'].value:.2e}", [check.name for check in found.checks if check.failed]
    ('9.61e-06', [])
    """
    from slugcorr.fitting import fit as fitting

    case = case_of(case, read_settings(options, FitOptions), adjustments or ())
    with located(case.source), telling_causes(case.warnings):
        return fitting.fit(case, progress or no_progress)


@takes(CaseOptions)
def record_case(
    record: "Record | Data",
    model: str | None = None,
    *,
    adjustments: Sequence[Adjustment] | None = None,
    **options: Unpack[CaseOptions],
) -> Case:
    """The case of one record in uniform ground, which `fit` would make of the same arguments.

    Parameters
    ----------
    record : Record, path, frame or series
        One test, or a log of several.
    model : str, optional
        A model's name. By default, or with "auto", `fit` chooses.
    adjustments : sequence of Adjustment, optional
        Changes to single tests of a log.

    Returns
    -------
    Case

    Examples
    --------
    >>> record = Record([0, 10, 20], [0.5, 0.3, 0.18])
    >>> case = record_case(record, top=10, bottom=12, casing_diameter=0.05, water_table=4)
    >>> case.formation.top, case.formation.unknown
    (4.0, ('base',))
    """
    settings = read_settings(options, CaseOptions) | read_settings({"model": model}, FitOptions)
    return case_of(record, settings, adjustments or ())
