"""The shape factor by which a profile's test was turned into K: k = flow / (F H)."""

import math

from slugcorr.analytic.shape_factors import shape_factor
from slugcorr.core.errors import refusal
from slugcorr.core.profile import Geometry, Measurement


def factor_used(test: Measurement, geometry: Geometry) -> float:
    """F, in m: the test's own, or that of its formula. For a length L in a hole of diameter D,

        hvorslev, hvorslev-8    2 pi L / asinh(L / D)        Hvorslev (1951), case 8
        hvorslev-7              2 pi L / asinh(2 L / D)      his case 7, under a tight bed
        moye                    2 pi L / (1 + ln(L / D))     Moye (1967), for packer tests

    >>> round(factor_used(Measurement("packer", 5, 8, 1e-6, formula="moye"), Geometry()), 2)
    4.14
    """
    if test.shape_factor is not None:
        return test.shape_factor
    well = geometry.well_of(test)
    aspect = well.length / (2 * well.open_radius)
    if test.formula == "hvorslev-7":
        return 2 * math.pi * well.length / math.asinh(2 * aspect)
    if test.formula == "moye":
        if aspect < 1:
            raise refusal("the {} is shorter than it is wide: 'moye' does not apply.", test.label)
        return 2 * math.pi * well.length / (1 + math.log(aspect))
    return shape_factor(well, tube_formula=test.formula or geometry.tube_formula)
