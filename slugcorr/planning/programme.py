"""A borehole's programme of tests: the error that would remain after `invert`.

Each assumed ground is tested without noise and inverted. The error at a depth is that
inversion's own miss, from layers that the intervals cannot resolve or the tests cannot see,
together with the noise of the tests carried through its gain.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slugcorr.analytic.shape_factors import shape_factor
from slugcorr.inversion.forward import Column, SolverForward, make_column
from slugcorr.inversion.joint import Joint
from slugcorr.inversion.results import SETTINGS, make_joint
from slugcorr.model.arrays import Floats, Progress, no_progress
from slugcorr.model.case import Case
from slugcorr.model.errors import InputError
from slugcorr.model.flags import Flag, raised
from slugcorr.model.formation import require_few_layers
from slugcorr.model.plan import Plan, Programme
from slugcorr.model.profile import Geometry, Measurement, Profile
from slugcorr.optimize.registry import minimize
from slugcorr.planning.one_test import SHORTEST_RECOVERY, UNDETERMINED_SIGMA
from slugcorr.planning.results import LayerError, Option
from slugcorr.planning.schedule import interval_for
from slugcorr.solver.problem import medium_of
from slugcorr.solver.simulate import with_storage

REFINEMENT = 0.5  # good to about 1 %, which is ample for an expected error


def assumed_ground(case: Case, programme: Programme, seed: int) -> tuple[Column, Floats]:
    """The true layering, and log10 K of its layers with one row for each realisation."""
    ground = case.formation
    top = "closed" if ground.top_boundary == "closed" else "fixed_head"
    column, log_k = Column(ground.boundaries, top), np.log10(medium_of(with_storage(case)).kr)
    if programme.scatter is None:
        return column, log_k[None, :]
    step, start = programme.layer_thickness, case.well.top
    require_few_layers(math.ceil((ground.bottom - ground.top) / step))
    edges = start + step * np.arange((ground.top - start) // step, (ground.bottom - start) / step)
    inner = edges[(edges > ground.top + 0.01) & (edges < ground.bottom - 0.01)].round(4)
    edges = np.concatenate([[ground.top], inner, [ground.bottom]])
    medians = log_k[column.layer_at((edges[:-1] + edges[1:]) / 2)]
    shape = programme.realisations, medians.size
    drawn = np.random.default_rng(seed).normal(medians, programme.scatter, shape)
    return Column(tuple(edges.tolist()), top), drawn


@dataclass(frozen=True, eq=False)
class Campaign:
    """One way to test the borehole. `truth` gives its readings in the assumed ground.

    `joint` inverts them for the layers of `column`.
    """

    name: str
    tests: tuple[Measurement, ...]
    truth: SolverForward
    column: Column
    joint: Joint

    def invert(self, measured: Floats) -> tuple[Joint, Floats]:
        """The problem for these log10 estimates, and its solution."""
        joint = replace(self.joint, measured=measured)
        return joint, minimize(joint.problem(joint.start()), "lm", SETTINGS["lm"]).x


def geometry_of(case: Case) -> Geometry:
    """The case's rig and ground as `invert` would be told them."""
    well, ground = case.well, case.formation
    if well.kind != "piezometer" or well.casing_diameter is None:
        raise InputError('a programme needs kind = "piezometer", from its first to its last depth.')
    return Geometry(
        well.casing_diameter,
        2 * well.open_radius,
        well.casing_wall,
        case.tested_layers[0].anisotropy,
        ground.radius or Geometry.radius,
        water_table=None if ground.top_boundary == "closed" else ground.top,
    )


def campaigns(case: Case, programme: Programme, ground: Column) -> Iterator[Campaign]:
    """Piezometer tests alone, and alternating with tubes, at each interval length."""
    geometry, well = geometry_of(case), case.well
    if well.top <= case.formation.top or well.bottom >= case.formation.bottom:
        raise InputError("a programme needs ground above and below the well. Extend the layers.")
    sigmas = {"piezometer": programme.sigma_piezometer, "tube": programme.sigma_tube}
    for length in dict.fromkeys(programme.lengths):
        if length > 1.001 * well.length:
            raise InputError(f"an interval of {length:g} m is longer than the well. Remove it.")
        depths = [*np.arange(well.top, well.bottom - length / 4, length).tolist(), well.bottom]
        require_few_layers(len(depths) - 1)
        piezometers = tuple(Measurement("piezometer", *ends, 1.0) for ends in pairwise(depths))
        tests = piezometers + tuple(Measurement("tube", depth, depth, 1.0) for depth in depths)
        column = make_column(tests, geometry.water_table)
        truth, forward = (SolverForward(tests, c, geometry, REFINEMENT) for c in (ground, column))
        for kind, count in (("piezometers", len(piezometers)), ("alternating", len(tests))):
            joint = make_joint(Profile(tests[:count]), column, forward.first(count), sigmas)
            yield Campaign(
                f"{kind}, {length:g} m", tests[:count], truth.first(count), column, joint
            )


def compare(
    plan: Plan, programme: Programme, seed: int, progress: Progress = no_progress
) -> list[Option]:
    """The expected error, number of tests and recovery time of every campaign."""
    case, geometry = plan.case, geometry_of(plan.case)
    ground, realisations = assumed_ground(case, programme, seed)
    options: list[Option] = []
    for campaign in campaigns(case, programme, ground):
        progress("Programmes", len(options), 2 * len(programme.lengths))
        edges = np.union1d(ground.boundaries, campaign.column.boundaries)
        edges = edges[(edges > case.well.top - 1e-4) & (edges < case.well.bottom + 1e-4)]
        middles, weights = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
        true, found = ground.layer_at(middles), campaign.column.layer_at(middles)
        wells = [geometry.well(test.method, test.top, test.bottom) for test in campaign.tests]
        at_unit_k = np.array([math.log(10) * well.storage / shape_factor(well) for well in wells])
        squares, recoveries = [], []
        for log_k in realisations:
            joint, x = campaign.invert(campaign.truth.estimates(log_k))
            noise = (joint.posterior(x).gain ** 2) @ joint.sigma**2
            squares.append((x[found] - log_k[true]) ** 2 + noise[found])
            recoveries.append(at_unit_k / 10.0**joint.measured)
        square = np.mean(squares, axis=0) * weights
        layers = tuple(
            LayerError(
                max(ground.boundaries[j], case.well.top),
                min(ground.boundaries[j + 1], case.well.bottom),
                math.sqrt(square[true == j].sum() / weights[true == j].sum()),
            )
            for j in np.unique(true)
        )
        sigma = math.sqrt(square.sum() / weights.sum())
        fastest, slowest, total = (
            float(np.median(reduce(recoveries, axis=1))) for reduce in (np.min, np.max, np.sum)
        )
        faults = {
            Flag.TOO_FAST: fastest < SHORTEST_RECOVERY,
            Flag.TOO_SLOW: slowest > plan.longest_test,
            Flag.UNDETERMINED: sigma > UNDETERMINED_SIGMA,
        }
        options.append(
            Option(
                campaign.name,
                sigma,
                {"k": sigma},
                duration=total,
                interval=interval_for(fastest, plan.fastest_interval),
                flags=raised(faults),
                undetermined=("k",) * faults[Flag.UNDETERMINED],
                tests=len(campaign.tests),
                layers=layers,
            )
        )
    return options
