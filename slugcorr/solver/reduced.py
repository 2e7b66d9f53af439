"""The heads of a case from the modes of its ground, which are kept while only K and Ss change."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from slugcorr.analytic.laplace import Contour, contour
from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case, Observation
from slugcorr.solver.grid import Layout, make_grid
from slugcorr.solver.medium import Medium
from slugcorr.solver.modes import Modes, pumped_heads, reduce, slug_heads
from slugcorr.solver.operator import Operator, one_thread
from slugcorr.solver.problem import layout_of, medium_of, screens_of
from slugcorr.solver.transient import make_probe

#: The span of t K / Ss is rounded outward to this many decades, so that a fit seldom leaves it.
SPAN_DECADES = 2

Numbers = tuple[float, ...]


def _ratios(values: Iterable[float], reference: float) -> Numbers:
    """Rounded, so that ground which differs only in scale has the same ratios to the last bit."""
    return tuple(float(f"{value / reference:.11e}") for value in values)


@lru_cache(maxsize=64)
def _unit_modes(
    layout: Layout,
    screens: tuple[tuple[float, float, float], ...],
    properties: tuple[Numbers, ...],
    span: tuple[float, float],
) -> Modes:
    kr, kz, ss, (skin_k,), (sy, skin_ss) = properties
    medium = Medium(np.array(kr), np.array(kz), np.array(ss), sy, skin_k, skin_ss)
    with one_thread():
        operator = Operator(make_grid(layout), medium)
        probes = [make_probe(operator.grid, *screen) for screen in screens]
        return reduce(operator, probes, 1 / span[1], 1 / span[0])


#: By the kind of test: its heads from the modes, at the times of a contour.
HEADS: dict[str, Callable[[Modes, Contour, Floats, Case], Floats]] = {
    "slug": lambda modes, path, times, case: slug_heads(
        modes, path, times, case.well.storage, case.fit.effective_length or 0.0
    ),
    "pumping": lambda modes, path, times, case: pumped_heads(modes, path, case.well.storage),
}


def modes_of(
    case: Case, places: Sequence[Observation], first: float, last: float, refinement: float = 1.0
) -> Modes:
    """The modes of a case's ground, for times from `first` to `last` (s)."""
    medium = medium_of(case)
    k, ss = float(medium.kr.max()), float(medium.ss.max())
    low, high = (math.log10(time * k / ss) / SPAN_DECADES for time in (first / 3, last))
    span = 10.0 ** (SPAN_DECADES * math.floor(low)), 10.0 ** (SPAN_DECADES * math.ceil(high))
    properties = (
        _ratios(medium.kr, k),
        _ratios(medium.kz, k),
        _ratios(medium.ss, ss),
        _ratios([medium.skin_k if case.skin else k], k),
        _ratios([medium.sy * (case.formation.top_boundary == "water_table"), medium.skin_ss], ss),
    )
    layout = layout_of(case, medium, places, span[1] * ss / k, refinement)
    return _unit_modes(layout, screens_of(case, places), properties, span).scaled(k, ss)


def responder(
    places: Sequence[Observation], times: Sequence[Floats], refinement: float = 1.0
) -> Callable[[Case], list[Floats]]:
    """A function from a case to the heads at `places`, each at its own `times`.

    They are for a slug of 1 m or a rate of 1 m3/s. A slug test has the inertia of its water
    column if the case gives an effective length.
    """
    distinct = list(dict.fromkeys(place for place in places if place.distance is not None))
    columns = [0 if place.distance is None else 1 + distinct.index(place) for place in places]
    every, back = np.unique(np.concatenate(times), return_inverse=True)
    rows, path = np.split(back, np.cumsum([own.size for own in times])[:-1]), contour(every)
    later = every[every > 0] if every[-1] > 0 else np.ones(1)

    def respond(case: Case) -> list[Floats]:
        modes = modes_of(case, distinct, later[0], later[-1], refinement)
        heads = HEADS[case.test.kind](modes, path, every, case)
        return [heads[own, column] for own, column in zip(rows, columns, strict=True)]

    return respond
