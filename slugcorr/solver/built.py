"""What a well that is only described, and not yet tested, will do besides store water."""

from dataclasses import replace

from slugcorr.analytic.well_equation import (
    TYPICAL_LAG,
    TYPICAL_POROSITY,
    TYPICAL_YIELD,
    column_matters,
)
from slugcorr.core.case import Case
from slugcorr.core.messages import Warnings
from slugcorr.core.well import SAME_DEPTH

SHORTEST_COLUMN = 0.1  # m


def yielding(case: Case) -> Case:
    """The case under a water table that yields. A fixed one has no finite flow at a screen."""
    ground = case.formation
    layers = (
        replace(ground.layers[0], sy=ground.layers[0].sy or TYPICAL_YIELD),
        *ground.layers[1:],
    )
    return replace(case, formation=replace(ground, layers=layers, top_boundary="water_table"))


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
