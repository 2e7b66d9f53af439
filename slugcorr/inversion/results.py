"""`invert`: the K of every layer from all of a profile's tests at once."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slugcorr.correction.linear import Correction
from slugcorr.correction.table import Table
from slugcorr.inversion.forward import (
    Column,
    Forward,
    SolverForward,
    TableForward,
    linear_ratios,
    make_column,
    surface_ratios,
)
from slugcorr.inversion.joint import STEP_TOLERANCE, Joint, Posterior
from slugcorr.model.arrays import Floats, Mask, Progress, no_progress
from slugcorr.model.errors import InputError, require_choice
from slugcorr.model.flags import Flag, summary
from slugcorr.model.profile import Geometry, Profile, require_sigma
from slugcorr.model.result import Result, Row, plain
from slugcorr.optimize.problem import Optimum
from slugcorr.optimize.registry import chosen, minimize

TABLE_RATIOS = {"surface": surface_ratios, "linear": linear_ratios}
UNDETERMINED = 1.0  # decades between k_low and k_high, beyond which a layer is flagged
UNDERSTATED = 1.3  # misfit ratio from which the user is told that the intervals were widened
INFLUENTIAL = 0.2  # gain from which a disagreeing test casts doubt on a layer

#: The misfit here is in standard errors squared, not in m2, so the annealing's scale differs.
SETTINGS: Mapping[str, Mapping[str, float]] = {
    "lm": {"tolerance": STEP_TOLERANCE, "max_iterations": 100},
    "sa": {"temperature": 100.0, "tolerance": 0.02, "max_evaluations": 500_000},
    "ga": {},
    "sce": {"tolerance": 1e-4, "patience": 5},
}

#: A global search through the solver stops here, after some minutes.
SOLVER_EVALUATIONS = 10_000


@dataclass(frozen=True)
class InvertedLayer:
    """K (m/s) with its 95 % interval, beside the measured and the Sakata-corrected value."""

    top: float
    bottom: float
    k_measured: float | None
    k_sakata: float | None
    k: float
    k_low: float
    k_high: float
    flags: tuple[Flag, ...]


@dataclass(frozen=True)
class FittedTest:
    """One test. `residual` is log10(measured / predicted)."""

    method: str
    top: float
    bottom: float
    k_measured: float
    k_predicted: float
    sigma: float
    residual: float
    flags: tuple[Flag, ...]


@dataclass(frozen=True)
class ProfileSearch:
    """What one optimizer found: `k` of each tested interval."""

    optimizer: str
    misfit: float
    evaluations: int
    seconds: float
    converged: bool
    k: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Inversion(Result):
    """The tested `layers`, the `untested` gaps and ground beyond them, and the fit to the `tests`.

    `misfit_ratio` is the tests' scatter over their stated errors. With several optimizers, the
    result is that with the least `misfit`, and `comparison` has them all.
    """

    profile: Profile
    geometry: Geometry
    forward: str
    table_name: str | None
    optimizer: str
    seed: int
    layers: tuple[InvertedLayer, ...]
    untested: tuple[InvertedLayer, ...]
    tests: tuple[FittedTest, ...]
    misfit: float
    misfit_ratio: float
    evaluations: int
    seconds: float
    converged: bool
    comparison: tuple[ProfileSearch, ...]

    def rows(self) -> list[Row]:
        """One row for each tested interval."""
        return list(plain(self.layers))


def make_joint(
    profile: Profile, column: Column, forward: Forward, sigmas: Mapping[str, float]
) -> Joint:
    """The inverse problem of a profile. A test without a sigma takes that of its method."""
    tests = profile.tests
    return Joint(
        forward,
        np.log10([test.estimate for test in tests]),
        np.array([test.sigma or sigmas[test.method] for test in tests]),
        column.layer_at([test.top for test in tests]),
        column.size,
    )


def _layers(
    profile: Profile, column: Column, x: Floats, spread: Posterior, on_bound: Mask
) -> list[InvertedLayer]:
    measured, bounds = profile.means("piezometer"), column.boundaries
    # A tube reads the ground under it. Without one, a piezometer's flow may pass through its floor.
    tubes = {depth for depth, _ in profile.means("tube")}
    read = tubes | {top for top, _ in measured}
    open_floor = [
        (a, b) in measured and a not in tubes and b not in read for a, b in pairwise(bounds)
    ]
    faults: dict[Flag, Floats] = {
        Flag.OPEN_FLOOR: np.array(open_floor),
        Flag.UNDETERMINED: spread.high - spread.low > UNDETERMINED,
        Flag.CONFLICTING: abs(spread.gain * spread.disagrees).max(axis=1) > INFLUENTIAL,
        Flag.AT_BOUND: on_bound,
    }
    values = 10.0 ** np.column_stack([x, spread.low, spread.high])
    return [
        InvertedLayer(
            bounds[j],
            bounds[j + 1],
            measured.get((bounds[j], bounds[j + 1])),
            None,
            k,
            low,
            high,
            tuple(flag for flag, found in faults.items() if found[j]),
        )
        for j, (k, low, high) in enumerate(values.tolist())
    ]


def _cautions(profile: Profile, geometry: Geometry, forward: str, table: Table | None) -> list[str]:
    said = [*profile.cautions, *geometry.cautions]
    if table is not None and forward != "fv":
        said += table.mismatch(profile)
        if geometry.water_table is not None:
            said.append(f"--forward {forward} takes no account of the water table.")
    elif any(test.top == geometry.water_table for test in profile.tests):
        said.append(
            "The first interval touches the water table. The model then draws much of its flow "
            "through the top millimetre of the hole, and gives too low a K there."
        )
    if forward == "linear":
        said.append(
            "Sakata's lines jump between groups, and miss the true response by more than most "
            "tests' errors. The intervals do not allow for that: prefer --forward surface or fv."
        )
    return said


def invert(
    profile: Profile,
    geometry: Geometry,
    sigmas: Mapping[str, float],
    forward: str = "fv",
    table: Table | None = None,
    optimizer: str = "lm",
    seed: int = 0,
    progress: Progress = no_progress,
) -> Inversion:
    """Invert a profile. With `forward` "fv", a `table` with surfaces only gives the start."""
    require_choice("forward model", forward, ["fv", *TABLE_RATIOS])
    for method, sigma in sigmas.items():
        require_sigma(f"sigma of a {method}", sigma)
    names, tests = chosen(optimizer), profile.tests
    column = make_column(tests, geometry.water_table)

    def through(table: Table, kind: str) -> Joint:
        factor = table.tube_factor(geometry.tube_formula)
        model = TableForward(tests, column, TABLE_RATIOS[kind](table), factor)
        return make_joint(profile, column, model, sigmas)

    if forward == "fv":
        model = SolverForward(tests, column, geometry, progress=progress)
        joint = make_joint(profile, column, model, sigmas)
    elif table is None:
        raise InputError(f"--forward {forward} needs a table. Give --table.")
    else:
        joint = through(table, forward)
    if forward == "fv" and table is not None and table.surfaces is not None:
        cheap = through(table, "surface")
        problem = joint.problem(minimize(cheap.problem(cheap.start()), "lm", SETTINGS["lm"]).x)
    else:
        problem = joint.problem(joint.start())

    def search(name: str) -> Optimum:
        settings = dict(SETTINGS[name])
        if forward == "fv" and name in ("sa", "sce"):
            settings["max_evaluations"] = SOLVER_EVALUATIONS
        return minimize(problem, name, settings, seed, progress)

    searches = [search(name) for name in names]
    best = min(searches, key=lambda found: found.misfit)
    spread, predicted = joint.posterior(best.x), joint.forward.estimates(best.x)
    on_bound = np.minimum(best.x - problem.lower, problem.upper - best.x) < 0.01
    layers = _layers(profile, column, best.x, spread, on_bound)
    tested = np.array([layer.k_measured is not None for layer in layers])
    fitted = tuple(
        FittedTest(
            test.method,
            test.top,
            test.bottom,
            test.estimate,
            float(10 ** predicted[i]),
            float(joint.sigma[i]),
            float(joint.measured[i] - predicted[i]),
            (Flag.DISAGREES,) if spread.disagrees[i] else (),
        )
        for i, test in enumerate(tests)
    )

    said = _cautions(profile, geometry, forward, table)
    said += [caution for found in searches for caution in found.cautions()]
    said += summary({t.label: f.flags for t, f in zip(tests, fitted, strict=True) if f.flags})
    said += summary({f"{a.top:g}-{a.bottom:g} m": a.flags for a in layers if a.k_measured})
    if spread.misfit_ratio > UNDERSTATED:
        said.append(
            f"The tests scatter {spread.misfit_ratio:.1f} times as much as their stated errors, "
            "and the intervals are widened to match."
        )
    return Inversion(
        profile=profile,
        geometry=geometry,
        forward=forward,
        table_name=table.name if table else None,
        optimizer=best.optimizer,
        seed=seed,
        layers=tuple(layer for layer in layers if layer.k_measured is not None),
        untested=tuple(layer for layer in layers if layer.k_measured is None),
        tests=fitted,
        misfit=best.misfit,
        misfit_ratio=spread.misfit_ratio,
        evaluations=best.evaluations,
        seconds=best.seconds,
        converged=best.converged,
        comparison=tuple(
            ProfileSearch(
                found.optimizer,
                found.misfit,
                found.evaluations,
                found.seconds,
                found.converged,
                tuple((10.0 ** found.x[tested]).tolist()),
            )
            for found in searches
        ),
        warnings=tuple(said),
    )


def beside_sakata(inversion: Inversion, correction: Correction) -> Inversion:
    """The inversion with Sakata's value filled in, for intervals of the table's length."""
    layers = tuple(
        replace(layer, k_sakata=None if Flag.OTHER_LENGTH in other.flags else other.k)
        for layer, other in zip(inversion.layers, correction.layers, strict=True)
    )
    return replace(inversion, layers=layers)
