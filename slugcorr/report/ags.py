"""The results of `fit` and `batch` as an AGS file."""

from pathlib import Path
from typing import Unpack
from warnings import warn

from slugcorr.core.errors import InputError
from slugcorr.core.keywords import takes
from slugcorr.core.messages import warning
from slugcorr.core.options import TitleOptions
from slugcorr.core.report import ReportSettings
from slugcorr.fitting.results import Fit
from slugcorr.fitting.site import Site, SiteWell
from slugcorr.io.ags.writing import TEST_TYPES, AgsTest, ags_bytes
from slugcorr.io.files import PathLike, refuse_to_replace, write_bytes
from slugcorr.io.settings import read_settings, report_of
from slugcorr.report.describe import settings_for
from slugcorr.report.display import Units, supported, two_digits
from slugcorr.report.fit_answers import description
from slugcorr.report.fit_documents import day_of, sources_of, well_name
from slugcorr.report.fit_listings import pooling
from slugcorr.report.inputs import kind_of
from slugcorr.report.left_out import with_all_kept

#: FGHG_METH, by the kind of test.
METHODS = {
    "slug": "Variable head (slug) test",
    "pulse": "Pulse test in a shut-in interval",
    "pumping": "Pumping test",
    "constant-head": "Constant head test",
}
_NO_STICK_UP = (
    "AGS has depths below ground, but those of {} are below the top of the casing, and are written "
    "so with a remark. Give {--stick-up} to convert them."
)


def _test(one: SiteWell, fit: Fit, date: str | None) -> AgsTest:
    well, from_casing = fit.case.well.opening, fit.case.datum == "casing"
    kind = kind_of(fit.case)
    if from_casing:
        warn(warning("ags-datum", _NO_STICK_UP, one.name), stacklevel=3)
    types = {kind if kind in TEST_TYPES else one.trial.direction for one in fit.solutions}
    _, low, high = supported(one.k, one.k_low, one.k_high)
    _, least, most = two_digits(one.k, *one.ends)
    day = day_of(fit, date := date or fit.case.report.date)
    remarks = {
        f"Analysed as: {description(fit).title}.": True,
        f"Overall range {least} to {most} m/s.": one.overall,
        f"95 % interval {low} to {high} m/s.": one.k_low is not None,
        f"{pooling(fit).removeprefix('the ').capitalize()}.": len(fit.tests) > 1,
        with_all_kept(fit, Units.of(ReportSettings())): fit.left_out,
        f"Flagged: {', '.join(one.flags) or 'see the report'}.": one.doubtful,
        "Depths are below the top of the casing, whose height was not given.": from_casing,
        f"Along a hole {well.inclination:g} degrees from vertical.": well.inclination,
        f"Date given as {date}.": date and not day,
    }
    return AgsTest(
        one.name,
        well.top,
        well.bottom,
        one.k,
        well.casing_diameter,
        well.hole_diameter,
        METHODS[kind],
        " ".join(text for text, holds in remarks.items() if holds),
        day,
        types.pop() if len(types) == 1 else None,
        well.kind,
    )


@takes(TitleOptions)
def write_ags(result: Fit | Site, path: PathLike, **options: Unpack[TitleOptions]) -> None:
    """Write each well's K as a row of the group FGHG, in an AGS 4.1.1 file.

    The heading is by default the one that the analysis was given, or else "Not stated".

    Parameters
    ----------
    result
        From `fit` or `batch`. A well that has no result is left out.
    path
        Of the file. It is replaced if it exists, unless it is an input.

    Returns
    -------
    None

    Examples
    --------
    >>> import tempfile
    >>> import numpy as np
    >>> from slugcorr import Record, fit, read_profile
    >>> record = Record(np.arange(200), 0.5 * np.exp(-np.arange(200) / 60), "displacement")
    >>> found = fit(record, model="hvorslev", top=10, bottom=12, casing_diameter=0.05)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_ags(found, f"{folder}/site.ags", well="MW-1")
    ...     read_profile(f"{folder}/site.ags").name
    'MW-1'
    """
    if not isinstance(result, Fit | Site):
        raise InputError("only the result of fit or batch can be written as AGS.")
    settings = settings_for(result, report_of(read_settings(options, TitleOptions)))
    if isinstance(result, Fit):
        wells, inputs = [SiteWell.of(settings.well or well_name(result), result)], []
    else:
        wells, inputs = list(result.wells), [result.source]
    inputs += [source for one in wells if one.fit for source in sources_of(one.fit)]
    tests = [_test(one, one.fit, settings.date) for one in wells if one.fit]
    refuse_to_replace([Path(path)], inputs)
    write_bytes(Path(path), ags_bytes(tests, settings.project, settings.client, settings.operator))
