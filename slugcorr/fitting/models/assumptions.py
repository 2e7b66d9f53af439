"""The assumptions of the closed-form solutions, each as a warning when a case breaks it."""

from collections.abc import Sequence

from slugcorr.analytic.shape_factors import image_effect
from slugcorr.core.case import Case
from slugcorr.core.errors import InputError
from slugcorr.core.messages import joined, say
from slugcorr.core.well import SAME_DEPTH
from slugcorr.fitting.series import Series

_INSTEAD = "The numerical model allows for that."
NEAR_BOUNDARY = 0.08  # the change in the flow, as from a boundary half a screen's length away


def uniform(case: Case) -> list[str]:
    """The ground is one material."""
    if len({(a.k, a.ss, a.anisotropy) for a in case.formation.layers}) == 1:
        return []
    return [f"The model assumes uniform ground, and the case is layered. {_INSTEAD}"]


def no_skin(case: Case) -> list[str]:
    """The ground is unaltered up to the hole."""
    if case.skin is None:
        return []
    return [f"The model has no skin, so the case's is ignored. {_INSTEAD}"]


def unbounded(case: Case) -> list[str]:
    """The ground has no outer boundary."""
    if case.formation.radius is None:
        return []
    return [f"The model has no outer boundary, so the case's radius is ignored. {_INSTEAD}"]


def radial_confined(case: Case) -> list[str]:
    """The well penetrates the whole of a uniform, confined aquifer."""
    return uniform(case) + unbounded(case) + fully_penetrating(case) + confined(case)


def fully_penetrating(case: Case) -> list[str]:
    """The well is open from the top of its aquifer to the base."""
    well, layers = case.wetted, case.tested_layers
    alike = [a for a in case.formation.layers if a.k == layers[0].k or a in layers]
    if well.length >= alike[-1].bottom - alike[0].top - SAME_DEPTH:
        return []
    template = (
        "The model assumes a fully penetrating well, and this one is open over only {:g m} of the "
        "aquifer: vertical flow biases the result. {}"
    )
    return [say(template, well.length, _INSTEAD)]


def confined(case: Case) -> list[str]:
    """The ground is closed above."""
    if case.formation.top_boundary == "closed":
        return []
    return [f"The model assumes a confined aquifer, and this one is not. {_INSTEAD}"]


def far_from_boundaries(case: Case, anisotropy: float) -> list[str]:
    """The ground goes on above and below the opening, as Hvorslev's shape factors assume."""
    well, ground = case.wetted, case.formation
    above = "top of the aquifer" if case.water_table is None else "water table"
    sides = [
        (above, well.top - ground.top, image_effect(well, ground.top, anisotropy)),
        ("base", ground.bottom - well.bottom, image_effect(well, ground.bottom, anisotropy)),
    ]
    effect = sides[1][2] + sides[0][2] * (1 if case.water_table is None else -1)
    if abs(effect) < NEAR_BOUNDARY:
        return []
    near = [say("{:.3g m} from the {}", d, name) for name, d, own in sides if own > abs(effect) / 4]
    bias = f"{abs(effect / (1 + max(effect, -0.5))):.0%} too {'low' if effect > 0 else 'high'}"
    template = (
        "Hvorslev's shape factor is for ground that goes on above and below the opening, and "
        "this one is near a boundary: {}. That alone makes K about {}. {}"
    )
    return [say(template, joined(" and ", near), bias, _INSTEAD)]


def no_well_storage(case: Case, series: Sequence[Series], transmissivity: float) -> list[str]:
    """The casing has stopped supplying water: t > 25 rc^2 / T (Papadopulos and Cooper, 1967)."""
    until = 8 * case.well.storage / transmissivity
    if min(one.times[one.times > 0].min(initial=until) for one in series) >= until:
        return []
    template = (
        "The model has no well storage, which matters here for the first {:.3g} s. Start "
        "{--time-window} after that, or use the numerical model."
    )
    return [say(template, until)]


def require_length(case: Case) -> float:
    """The open length, for a model of radial flow. A tube has none."""
    if case.well.kind == "tube":
        raise InputError(
            "this model needs a screen. For a tube use schmidt, hvorslev or numerical."
        )
    return case.wetted.length
