"""The KGS model: a slug test in a screen that is open to a part of uniform ground."""

from collections.abc import Sequence

from slugcorr.analytic.kgs import depth_terms, kgs, kgs_slopes
from slugcorr.analytic.laplace import contour
from slugcorr.analytic.moench_hsieh import Zone
from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case
from slugcorr.fitting.models import assumptions
from slugcorr.fitting.models.base import SKIN, Model, Predictor, Values
from slugcorr.fitting.models.guesses import slug_starts
from slugcorr.fitting.models.prediction import Slopes
from slugcorr.fitting.series import Series


def _unit_response(case: Case, series: Sequence[Series]) -> Predictor:
    assumptions.require_length(case)
    well, top, base = case.wetted, case.formation.top, case.formation.bottom
    screen, wells = (well.top - top, well.bottom - top), []
    for one in series:
        upper, lower = one.place.interval(top, base)
        place = screen if one.place.distance is None else (upper - top, lower - top)
        terms = depth_terms(base - top, screen, place, case.water_table is not None)
        wells.append((contour(one.times), terms, one.place.distance))
    sizes = well.open_radius, case.well.storage

    def predict(v: Values) -> list[Floats]:
        ground = Zone(v["k"], v["ss"]), v["anisotropy"]
        skin = (Zone(v["skin_k"], v["skin_ss"]), v["skin_thickness"]) if "skin_k" in v else None
        return [kgs(path, terms, *ground, *sizes, skin, r) for path, terms, r in wells]

    return predict


def _unit_slopes(case: Case, times: Floats) -> Slopes | None:
    if "skin_k" in KGS.used(case):
        return None
    assumptions.require_length(case)
    well, top, base = case.wetted, case.formation.top, case.formation.bottom
    screen, path = (well.top - top, well.bottom - top), contour(times)
    terms = depth_terms(base - top, screen, screen, case.water_table is not None)
    sizes = well.open_radius, case.well.storage
    return lambda v: kgs_slopes(path, terms, Zone(v["k"], v["ss"]), v["anisotropy"], *sizes)


def _check(case: Case, series: Sequence[Series], values: Values) -> list[str]:
    return assumptions.uniform(case) + assumptions.unbounded(case)


KGS: Model = Model(
    "kgs",
    tests=("slug",),
    parameters=("k", "ss", "anisotropy", *SKIN, "h0"),
    free=("k", "ss"),
    unit_response=_unit_response,
    unit_slopes=_unit_slopes,
    guess=lambda case, series, values: slug_starts(case, series, values, KGS.used(case)),
    check=_check,
    bounds={"ss": (1e-9, 1e-1)},
    optional_physics=True,
    ground="any",
    accuracy=1e-3,
)
