"""`sce`: the shuffled complex evolution of Duan, Sorooshian and Gupta (1992).

For n unknowns a complex has 2n + 1 points, and makes as many simplex moves between shuffles,
each with n + 1 of them, as its authors recommend (1994).
"""

from dataclasses import dataclass

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.optimize.problem import Optimum, Problem

COLLAPSED = 1e-6  # decades; a population this narrow has nowhere left to go


@dataclass(frozen=True)
class Settings:
    """It stops when `patience` shuffles lower the misfit by less than `tolerance` of itself."""

    complexes: int = 5
    tolerance: float = 1e-5
    patience: int = 15
    max_evaluations: int = 300_000


def _evolve(problem: Problem, points: Floats, values: Floats, rng: np.random.Generator) -> int:
    """Evolve one sorted complex in place, and return the evaluations that it took."""
    count, evaluations = len(points), 0
    favour = np.arange(count, 0, -1)
    for _ in range(count):
        # The smallest exponential draws over their weights are a sample without replacement.
        chosen = np.sort(np.argsort(rng.exponential(size=count) / favour)[: problem.size + 1])
        worst, centroid = chosen[-1], points[chosen[:-1]].mean(axis=0)
        anywhere = rng.uniform(points.min(axis=0), points.max(axis=0), (2, problem.size))
        reflected = 2 * centroid - points[worst]
        if (reflected != problem.clip(reflected)).any():
            reflected = anywhere[0]
        for trial in (reflected, (centroid + points[worst]) / 2, anywhere[1]):
            value = problem.misfit(trial)
            evaluations += 1
            if value < values[worst]:
                break
        points[worst], values[worst] = trial, value
        order = np.argsort(values)
        points[:], values[:] = points[order], values[order]
    return evaluations


def search(problem: Problem, settings: Settings, rng: np.random.Generator) -> Optimum:
    """Evolve a random population that includes the first start."""
    stride = settings.complexes
    shape = stride * (2 * problem.size + 1), problem.size
    points = rng.uniform(problem.lower, problem.upper, shape)
    points[0] = problem.clip(problem.starts[0])
    values = np.array([problem.misfit(x) for x in points])
    evaluations, history = len(points), []
    while True:
        order = np.argsort(values)
        points, values = points[order], values[order]
        history.append(float(np.median(values)))  # the best alone can lead for many shuffles
        earlier = history[-settings.patience - 1] if len(history) > settings.patience else np.inf
        converged = bool(
            earlier - values[0] <= settings.tolerance * values[0]
            or np.ptp(points, axis=0).max() < COLLAPSED
        )
        if converged or evaluations >= settings.max_evaluations:
            return Optimum(points[0], float(values[0]), converged, {"shuffles": len(history) - 1})
        for first in range(stride):
            evaluations += _evolve(problem, points[first::stride], values[first::stride], rng)
