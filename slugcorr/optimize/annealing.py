"""`sa`: the simulated annealing of Corana et al. (1987), as Yeh and Chen (2007) give it.

One parameter at a time moves by up to its step length. A rise dz in the misfit is accepted with
probability exp(-dz / temperature). Step lengths adapt so that about half of the moves are accepted.
"""

import math
from dataclasses import dataclass

import numpy as np

from slugcorr.core.errors import require_range
from slugcorr.optimize.problem import Optimum, Problem

STEP_GAIN = 2.0  # Corana's c
QUIET_LEVELS = 4  # temperatures in a row over which the misfit must hold still


@dataclass(frozen=True)
class Settings:
    """The defaults are Yeh and Chen's: T0, RT, NS, NT and their two stopping rules.

    Their `tolerance` is in m2, and is coarser than the whole misfit of a precise record. So the
    misfit must also hold still to `relative_tolerance` of itself; a large value turns that off.
    """

    temperature: float = 5.0
    cooling: float = 0.85
    cycles: int = 20
    adjustments: int = 5
    tolerance: float = 1e-6
    relative_tolerance: float = 2e-3
    max_evaluations: int = 20_000_000

    def __post_init__(self) -> None:
        require_range("cooling", self.cooling, 0.01, 0.999)


def search(problem: Problem, settings: Settings, rng: np.random.Generator) -> Optimum:
    """Anneal from the first start."""
    lower, upper, size = problem.lower, problem.upper, problem.size
    best = problem.clip(problem.starts[0])
    lowest = problem.misfit(best)
    steps, temperature = upper - lower, settings.temperature
    per_level = size * settings.cycles * settings.adjustments
    history: list[float] = []
    converged = False
    while not converged and len(history) * per_level < settings.max_evaluations:
        x, misfit = best, lowest
        for _ in range(settings.adjustments):
            accepted = np.zeros(size)
            for count, (move, jump, luck) in enumerate(rng.random((settings.cycles * size, 3))):
                i, trial = count % size, x.copy()
                trial[i] += (2 * move - 1) * steps[i]
                if not lower[i] <= trial[i] <= upper[i]:
                    trial[i] = lower[i] + jump * (upper[i] - lower[i])
                value = problem.misfit(trial)
                if value <= misfit or luck < math.exp((misfit - value) / temperature):
                    x, misfit = trial, value
                    accepted[i] += 1 / settings.cycles
                    if value < lowest:
                        best, lowest = trial, value
            steps *= 1 + STEP_GAIN * np.maximum(accepted - 0.6, 0) / 0.4
            steps /= 1 + STEP_GAIN * np.maximum(0.4 - accepted, 0) / 0.4
            steps = np.minimum(steps, upper - lower)
        history.append(misfit)
        # The last term ends the search on a record that can be fitted exactly.
        still = min(settings.tolerance, settings.relative_tolerance * lowest)
        still += 1e-8 * settings.tolerance
        recent = history[-QUIET_LEVELS - 1 :]
        converged = len(recent) > QUIET_LEVELS and max(recent) - lowest <= still
        temperature = max(temperature * settings.cooling, 1e-300)
    return Optimum(best, lowest, converged, {"levels": len(history), "temperature": temperature})
