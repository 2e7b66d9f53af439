"""`batch`: every well of a site's sheet."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from threadpoolctl import threadpool_limits

from slugcorr.api.records import fit
from slugcorr.api.templates import keeps_template
from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.core.keywords import takes
from slugcorr.core.messages import about
from slugcorr.core.options import BatchOptions
from slugcorr.core.parallel import in_order
from slugcorr.fitting.site import Site, SiteWell
from slugcorr.io.builder import build_case, in_sections, overlay, with_record
from slugcorr.io.reader import Reading
from slugcorr.io.settings import Settings, read_settings, report_of, value_of, values_of
from slugcorr.io.sites import SheetRow, read_site
from slugcorr.io.tabular.frames import Data, source_of


def _fit_row(defaults: Settings, row: SheetRow) -> SiteWell:
    if row.error or row.record is None:
        return SiteWell(row.name, error=row.error)
    try:
        sections = overlay(in_sections(defaults), in_sections(row.settings))
        case = build_case(with_record(sections, row.record), row=row.details)
        case = replace(case, warnings=(*row.warnings, *case.warnings))
        with threadpool_limits(1):  # so that no digit depends on how the work was shared out
            return SiteWell.of(row.name, fit(case))
    except (InputError, ConvergenceError) as error:
        own = (row.settings[name].source for name in error.message.settings if name in row.settings)
        return SiteWell(row.name, error=about(next(own, ""), error.message))


@takes(BatchOptions)
@keeps_template
def batch(site: Data, *, progress: Progress | None = None, **options: Unpack[BatchOptions]) -> Site:
    """Fit every well in a site's sheet. A row that fails does not stop the others.

    The sheet has the columns `well` and `record`, and may have a `date` and any option of the well,
    the test and the fit, by its name or in the usual words. Given here, those serve each row that
    leaves them empty. Here `sheet` is that of the site's own workbook, and `decimal`, `columns` and
    `template` serve both it and the records.

    Parameters
    ----------
    site : path or frame
        The sheet, as text or a workbook, with its records beside it; or a frame, whose records are
        found from the current folder.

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
    settings, source = read_settings(options, BatchOptions), source_of(site)
    sheet = read_site(site, Reading(**values_of(settings, Reading)), settings)
    defaults = sheet.for_records(settings)
    jobs = value_of(settings, "jobs")
    wells = in_order(
        partial(_fit_row, defaults), sheet.rows, jobs, "Wells", progress or no_progress
    )
    warnings = [about(Path(source).name, text) for text in sheet.warnings]
    found = Site.of(source, str(sheet.read), wells, warnings)
    return replace(found, interpretation=sheet.read, report=report_of(settings))
