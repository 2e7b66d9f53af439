"""The KGS model: a slug test in a screen that is open to a part of uniform ground."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from slugcorr.analytic.kgs import depth_terms, kgs, kgs_slopes
from slugcorr.analytic.laplace import contour
from slugcorr.analytic.moench_hsieh import Zone
from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case
from slugcorr.core.well import SAME_DEPTH
from slugcorr.fitting.models import assumptions
from slugcorr.fitting.models.base import (
    SKIN,
    Model,
    Predictor,
    Proposal,
    Values,
    freeing,
    open_skin,
)
from slugcorr.fitting.models.guesses import ground_starts
from slugcorr.fitting.models.prediction import Slopes
from slugcorr.fitting.series import Series

if TYPE_CHECKING:
    from slugcorr.fitting.trials import Trial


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


def _holds(case: Case, trial: "Trial") -> Proposal | None:
    """A screen with one head along it has no finite flow where it touches a fixed water table."""
    touches = case.water_table is not None and case.well.top < case.water_table + SAME_DEPTH
    if not touches or case.fit.effective_length or _check(case, (), {}):
        return None
    reason = (
        "The screen reaches the water table in uniform ground, and the KGS model allows for that, "
        "for flow from below and for storage."
    )
    return Proposal(freeing(case, (*KGS.free, *open_skin(case))), reason)


KGS: Model = Model(
    "kgs",
    "Hyder, Butler, McElwee and Liu (1994)",
    title="KGS model",
    equation="Ss ∂h/∂t = (Kr/r) ∂/∂r (r ∂h/∂r) + Kz ∂²h/∂z², with π rc² dH/dt equal to the inflow",
    assumptions=(
        "The aquifer is uniform and has no outer bound. Any skin has the aquifer's anisotropy.",
        "The base is closed, and the top is closed or a water table that stays where it is.",
        "The flux is the same all along the screen, and the well has the mean of the head there.",
        "The slug is sudden, and the water has no inertia.",
    ),
    reference="Hyder, Z., Butler, J.J., McElwee, C.D. and Liu, W. (1994). Slug tests in partially "
    "penetrating wells. Water Resources Research 30(11), 2945-2957.",
    tests=("slug",),
    parameters=("k", "ss", "anisotropy", *SKIN, "h0"),
    free=("k", "ss"),
    unit_response=_unit_response,
    unit_slopes=_unit_slopes,
    guess=lambda case, series, values: ground_starts(case, series, values, KGS.used(case)),
    check=_check,
    holds=_holds,
    applies=lambda case, swings: (
        not swings and case.well.kind != "tube" and bool(assumptions.radial_confined(case))
    ),
    neglects="It neglects inertia and layers, and takes the flux to be even along the screen.",
    bounds={"ss": (1e-9, 1e-1)},
    optional_physics=True,
    accuracy=1e-3,
)
