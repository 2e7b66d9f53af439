"""Where to put more observation wells: a search over a grid of distances and screen depths."""

from dataclasses import replace
from itertools import product

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case, Observation
from slugcorr.core.errors import located
from slugcorr.core.messages import Warnings, joined, say
from slugcorr.core.plan import Plan, WellSearch
from slugcorr.fitting.models.base import Model
from slugcorr.planning.one_test import fitted_places, outlook, reading_times
from slugcorr.planning.precision import merit_of, sensitivities, standard_errors
from slugcorr.planning.results import MeritMap

DISTANCES, DEPTHS = 16, 11
EXCHANGES = 5  # passes in which each chosen well may move, given the others


def _candidates(case: Case, search: WellSearch) -> tuple[list[Observation], Floats, Floats]:
    distances = np.geomspace(*search.distance, DISTANCES)
    ground, half = case.formation, search.screen_length / 2
    if search.depth is None:
        places = [Observation(say("{:.3g m}", r), r) for r in distances.tolist()]
        return places, distances, np.array([(ground.top + ground.bottom) / 2])
    depths = np.unique(np.linspace(search.depth[0] + half, search.depth[1] - half, DEPTHS))
    places = [
        Observation(
            say("{:.3g m} ({:.1f (m)}-{:.1f m} deep)", r, z - half, z + half), r, z - half, z + half
        )
        for z, r in product(depths.tolist(), distances.tolist())
    ]
    return places, distances, depths


def site_wells(
    plan: Plan, search: WellSearch, model: Model, noise: float
) -> tuple[dict[str, Case], MeritMap, list[str]]:
    """The best one, two, .. added wells as options, the map for the first, and any warnings.

    Wells are added one at a time, and then each is moved until none can do better.
    """
    case, existing = plan.case, fitted_places(plan.case)
    candidates, distances, depths = _candidates(case, search)
    with located("design.search"):
        for corner in (candidates[0], candidates[-1]):
            replace(case, observations=(corner,))
    times = reading_times(case)
    if case.test.usual_times is None:
        run = outlook(plan, case, model, noise)
        times = reading_times(case, run.interval, min(run.duration, plan.longest_test))
    blocks = sensitivities(case, model, [*existing, *candidates], times)
    blocks = [
        np.asarray(np.linalg.qr(block, mode="r")) if block.size else block for block in blocks
    ]
    base, added, free = blocks[: len(existing)], blocks[len(existing) :], model.unknowns(case)[0]

    def merits(held: list[int]) -> Floats:
        fixed = [*base, *(added[index] for index in held)]
        each = (standard_errors([*fixed, block], free, noise) for block in added)
        values = np.array([merit_of(sigmas, plan.parameter) for sigmas in each])
        values[held] = np.inf
        return values

    chosen: list[int] = []
    options: dict[str, Case] = {}
    for count in range(1, search.wells + 1):
        chosen.append(int(merits(chosen).argmin()))
        for _ in range(EXCHANGES * count * (count > 1)):
            chosen = [*chosen[1:], int(merits(chosen[1:]).argmin())]
        wells = [candidates[index] for index in sorted(chosen)]
        name = "add at " + joined(", ", (well.name for well in wells))
        renamed = (replace(well, name=f"added {i}") for i, well in enumerate(wells, start=1))
        options[name] = replace(case, observations=(*existing, *renamed))

    rows, columns = np.divmod(sorted(chosen), DISTANCES)
    warnings = Warnings()
    if np.isin(columns, (0, DISTANCES - 1)).any():
        template = "A chosen distance is at the end of its range: a better one may lie beyond."
        warnings.add("at-bound", template)
    positions = tuple(zip(distances[columns].tolist(), depths[rows].tolist(), strict=True))
    return (
        options,
        MeritMap(distances, depths, merits([]).reshape(-1, DISTANCES), positions),
        warnings,
    )
