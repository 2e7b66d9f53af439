"""What a well that is only described, and not yet tested, will do besides store water."""

from dataclasses import replace

from slugcorr.analytic.well_equation import (
    SOME_FRICTION,
    TYPICAL_LAG,
    TYPICAL_POROSITY,
    column_matters,
    friction_of,
    yielding,
)
from slugcorr.core.case import Case
from slugcorr.core.messages import Warnings, warning
from slugcorr.core.well import SAME_DEPTH
from slugcorr.solver.problem import time_lag

SHORTEST_COLUMN = 0.1  # m


def with_pack(case: Case) -> Case:
    """A slug test's case with the draining of a pack across the water table, and its warning.

    A porosity that is given without a lag drains at once, as in Bouwer's (1989) correction.
    """
    well, lag, warnings = case.well, case.fit.pack_lag, Warnings(case.warnings)
    dry = case.across and well.opening.top < case.formation.top - SAME_DEPTH
    if case.test.pumped or not (lag or (dry and well.pack_area and not well.filter_pack_porosity)):
        return case
    if not (lag and well.filter_pack_porosity):
        template = (
            "The pack crosses the water table, and is taken to drain {:g} of its volume with a lag "
            "of {:g} s. Give {--filter-pack-porosity} and {--pack-lag} if you know them."
        )
        porosity = well.filter_pack_porosity or TYPICAL_POROSITY
        warnings.add("pack-assumed", template, porosity, lag or TYPICAL_LAG)
    how = replace(case.fit, pack_lag=lag or TYPICAL_LAG)
    return yielding(replace(case, fit=how, warnings=tuple(warnings)))


def with_column(case: Case, time_lag: float, level: float | None) -> Case:
    """A slug test's case with the water's own column, where that matters at this `time_lag`.

    `level` is the depth to water, if it is known.
    """
    if level is None or case.fit.effective_length or case.well.shut_in_volume:
        return case
    length = max(case.well.column_length(level), SHORTEST_COLUMN)
    if not column_matters(case, time_lag, length):
        return case
    return replace(case, fit=replace(case.fit, effective_length=length))


def as_built(case: Case) -> Case:
    """A slug test's case with its pack, and with its column where the casing has friction.

    A column that has only inertia is left to the user, and is pointed out.
    """
    case = with_pack(case)
    if case.water_table is None or case.fit.pack_lag:
        return case
    moving = with_column(case, lag := time_lag(case), case.water_table)
    if moving is case or friction_of(case, 0.0) > SOME_FRICTION * lag:
        return moving
    template = (
        "The level recovers so fast that the water's inertia matters, and it is left out. To add "
        "it, give {--effective-length} as {:.3g m}."
    )
    told = warning("no-inertia", template, moving.fit.effective_length)
    return replace(case, warnings=(*case.warnings, told))
