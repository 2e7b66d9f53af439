"""How often `fit` catches a wrong static level, and how often it raises an alarm on a sound test.

The tests are simulated, in random wells and aquifers, with storage, inertia, noise and drift. Each
is fitted with its true static level, and then with the smallest error that moves K by 20 %.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sim.tabulate import show
from slugcorr import (
    Case,
    Fit,
    FitSettings,
    Formation,
    InputError,
    Layer,
    Observation,
    Record,
    Well,
    fit,
    record_case,
)
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.objective import attempt
from slugcorr.solver.problem import time_lag
from slugcorr.solver.reduced import responder

STATIC = 3.0  # m; the depth to water at rest
MOVED = 0.2  # the change in K that a wrong static level must make
DRIFT = 0.001  # m; the standard deviation of the static level's change over a record
OFFSETS = 0.004 * 1.25 ** np.arange(20)  # of H0, tried in turn


@dataclass(frozen=True, eq=False)
class SimulatedTest:
    """A `record` of depths to water, the `well` as record_case takes it, and the true `k`."""

    record: Record
    well: dict[str, float]
    k: float

    def fitted(self, model: str, static: float = STATIC) -> Fit:
        return fit(record_case(self.record, model, static=static, **self.well))  # type: ignore[arg-type]


def random_test(rng: np.random.Generator) -> SimulatedTest:
    """A third each of full screens, short screens in confined ground, and under a water table."""
    kind, length, casing = rng.integers(3), rng.choice([1.0, 1.5, 3.0]), rng.choice([0.05, 0.1])
    above, below = rng.uniform([1.5, 0.0], 8.0) * (kind > 0)
    top = STATIC + above + rng.uniform(2, 8) * (kind < 2)
    well = Well("screen", top, top + length, casing, casing + rng.choice([0.05, 0.1]))
    k, ss = 10 ** rng.uniform([-8, -5.3], [-3, -3.3])
    layer = Layer(top - above, well.bottom + below, k, ss)
    ground = Formation((layer,), "fixed_head" if kind == 2 else "closed")
    case = Case(well, ground, fit=FitSettings(effective_length=well.column_length(STATIC)))

    scan = np.geomspace(0.1, 300, 200) * max(time_lag(case), 1.0)
    ratio = responder([Observation()], [scan])(case)[0]
    last = scan[np.flatnonzero(np.abs(ratio) > 10 ** rng.uniform(-2, -1))[-1]]  # 90 to 99 % back
    times = np.linspace(0, last, rng.integers(60, 400))
    heads = responder([Observation()], [times], refinement=1.5)(case)[0]
    heads *= rng.uniform(0.3, 1.0) * rng.choice([-1, 1])
    heads += (
        rng.normal(0, rng.uniform(0.0005, 0.002), times.size) + rng.normal(0, DRIFT) * times / last
    )
    described = {"top": well.top, "bottom": well.bottom, "aquifer_base": layer.bottom}
    described |= {"casing_diameter": casing, "hole_diameter": 2 * well.open_radius}
    described["water_table" if kind == 2 else "aquifer_top"] = layer.top
    return SimulatedTest(Record(times, STATIC - heads, "depth"), described, float(k))


def harmful_static(sound: Fit, side: float) -> float | None:
    """The nearest static level on one side of the true one that moves K by MOVED."""
    (solution,), k = sound.solutions, sound.parameters["k"].value
    trial, model = solution.trial, get_model(sound.model)
    for offset in side * OFFSETS * trial.h0:
        moved = replace(trial.about(offset), h0_stated=False)
        try:
            if (
                abs(attempt(solution.case, model, moved, solution.values).values["k"] / k - 1)
                > MOVED
            ):
                return moved.static
        except InputError:
            return None
    return None


def _failed(result: Fit, name: str) -> bool:
    return any(check.failed and check.name == name for check in result.checks)


def outcomes(model: str, tests: int, seed: int = 0) -> Iterator[dict[str, bool]]:
    """What came of each test. A straight line is not tried on a level that swings."""
    rng = np.random.default_rng(seed)
    for _ in range(tests):
        test, side = random_test(rng), rng.choice([-1.0, 1.0])
        sound = test.fitted(model)
        if _failed(sound, "crossing") and sound.solutions[0].trial.swings:
            continue
        k, static = sound.parameters["k"], harmful_static(sound, side)
        found = {
            "Sound: K within 5 % of the truth": abs(k.value / test.k - 1) < 0.05,
            "Sound: the interval holds the truth": k.low <= test.k <= k.high,
            "Sound: any warning": bool(sound.warnings),
            "Sound: the static check fails": _failed(sound, "static"),
        }
        if static is not None:
            wrong = test.fitted(model, static)
            moved = wrong.parameters["k"]
            if abs(moved.value / k.value - 1) > MOVED:
                found["Wrong static: the static check fails"] = _failed(wrong, "static")
                found["Wrong static: the interval holds the sound K"] = (
                    moved.low <= k.value <= moved.high
                )
        yield found


def main(tests: int = 240, seed: int = 0, models: str = "auto,hvorslev") -> None:
    rows = []
    for model in models.split(","):
        each = list(outcomes(model, tests, seed))
        tried = Counter(key for one in each for key in one)
        for key, count in tried.items():
            held = sum(one.get(key, False) for one in each)
            rows.append((model, key, f"{held} of {count}", f"{held / count:.1%}"))
    show("Simulated slug tests", ("Model", "Outcome", "Tests", "Share"), rows)
