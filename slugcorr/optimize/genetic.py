"""`ga`: the genetic algorithm and three-stage Gauss-Newton of Lee, Perina and Lee (2002)."""

import math
from dataclasses import dataclass

import numpy as np

from slugcorr.core.arrays import Floats, Mask
from slugcorr.core.errors import require_range
from slugcorr.optimize.problem import Optimum, Problem

MUTATION = 0.5  # decades: a factor of up to sqrt(10)
MOST_SURVIVORS = 0.3  # of a generation
BATCH_FACTOR = 12.0  # batch n searches within a factor of 12/n of the best so far
NEAR_BEST = 0.75  # in standard errors of the data: batches this close to the best are averaged


@dataclass(frozen=True)
class Settings:
    """`survival` is how far above the best rms one survives, in standard deviations of the rms.

    `prior` is the prior's standard deviation in log10 (the paper's 2 % is 0.0086), `relaxation`
    its epsilon, and `noise` the data's standard error, by default the best rms found.
    """

    population: int = 60
    generations: int = 20
    batches: int = 3
    survival: float = 0.5
    prior: float = 3.0
    relaxation: float = 0.75
    noise: float | None = None
    max_iterations: int = 200

    def __post_init__(self) -> None:
        require_range("population", self.population, 4, 100_000)
        require_range("batches", self.batches, 1, BATCH_FACTOR - 1)
        require_range("relaxation", self.relaxation, 0.01, 1)


def _rms(problem: Problem, x: Floats) -> float:
    """Eq. 20."""
    residuals = problem.residuals(x)
    return max(math.sqrt(residuals @ residuals / max(residuals.size - x.size, 1)), 1e-100)


def _child(parents: Floats, rms: Floats, rng: np.random.Generator) -> Floats:
    """One of four ways, at random: retention, weighted mean, exchange or mutation."""
    pair, size = rng.integers(len(parents), size=2), parents.shape[1]
    child, way = parents[pair[0]].copy(), rng.integers(4)
    if way == 1:
        child = np.average(parents[pair], axis=0, weights=rms[pair] ** -2)
    elif way == 2:
        swapped = rng.permutation(size)[: min(2, size - 1)]
        child[swapped] = parents[pair[1], swapped]
    elif way == 3:
        changed = rng.permutation(size)[: rng.integers(1, size + 1)]
        child[changed] += rng.uniform(-MUTATION, MUTATION, changed.size)
    return child


def _batch(
    problem: Problem, low: Floats, high: Floats, settings: Settings, rng: np.random.Generator
) -> tuple[float, Floats]:
    """The lowest rms in any generation, and who had it. The problem's own guesses take part."""
    population = rng.uniform(low, high, (settings.population, problem.size))
    within = problem.starts[((problem.starts >= low) & (problem.starts <= high)).all(axis=1)]
    population[: len(within)] = within[: len(population)]
    champions = []
    for _ in range(settings.generations):
        rms = np.array([_rms(problem, x) for x in population])
        champions.append((float(rms.min()), population[rms.argmin()]))
        # One wild individual can inflate the deviation until all survive, hence the cap.
        fit = rms <= min(
            rms.min() + settings.survival * rms.std(), np.quantile(rms, MOST_SURVIVORS)
        )
        population = np.array([_child(population[fit], rms[fit], rng) for _ in population])
        population = problem.clip(population)
    return min(champions, key=lambda champion: champion[0])


def _guess(problem: Problem, settings: Settings, rng: np.random.Generator) -> Floats:
    """Section 4.1: shrinking batches, and the weighted mean of the good ones (Eq. 21)."""
    found = [_batch(problem, problem.lower, problem.upper, settings, rng)]
    for number in range(2, settings.batches + 1):
        centre = min(found, key=lambda champion: champion[0])[1]
        reach = math.log10(BATCH_FACTOR / number)
        low, high = problem.clip(centre - reach), problem.clip(centre + reach)
        found.append(_batch(problem, low, high, settings, rng))
    rms, points = map(np.array, zip(*found, strict=True))
    near = rms <= rms.min() + NEAR_BEST * (settings.noise or rms.min())
    return np.average(points[near], axis=0, weights=1 / rms[near])


def _gauss_newton(
    problem: Problem, guess: Floats, moving: Mask, settings: Settings
) -> tuple[Floats, Floats, bool]:
    """Eqs. 12 to 14: the estimate, its posterior covariance, and whether it converged.

    Each step is solved within the bounds, and damped as in Eq. 17 until it lowers the objective.
    """
    from scipy.optimize import lsq_linear  # slow to load, and most fits do without it

    weight = (settings.noise or _rms(problem, guess)) / settings.prior

    def objective(x: Floats) -> Floats:
        return np.append(problem.residuals(x), weight * (x - guess)[moving])

    x, misfit, converged, damping = guess, objective(guess), False, 0.0
    identity = np.eye(moving.sum())
    for _ in range(settings.max_iterations):
        jacobian = problem.jacobian(x, misfit[: -len(identity)])[:, moving]
        room = (problem.lower - x)[moving], (problem.upper - x)[moving]
        gain, norm = 0.0, max(float(np.linalg.norm(jacobian)), weight)
        while gain <= 0 and damping < 1e3:
            matrix = np.vstack([jacobian, weight * identity, damping * norm * identity])
            target = -np.append(misfit, np.zeros(len(identity)))
            step = lsq_linear(matrix / weight, target / weight, room, method="bvls").x
            trial = x.copy()
            trial[moving] += settings.relaxation * step
            tried = objective(trial)
            gain = float(misfit @ misfit - tried @ tried)
            damping = damping / 3 if gain > 0 else max(4 * damping, 1e-6)
        if gain > 0:
            x, misfit = trial, tried
        if converged := bool(gain <= 1e-7 * (misfit @ misfit)):
            break
    information = jacobian.T @ jacobian / weight**2 + identity
    return x, settings.prior**2 * np.linalg.pinv(information, hermitian=True), converged


def search(problem: Problem, settings: Settings, rng: np.random.Generator) -> Optimum:
    """Breed a guess, then invert three times, the second with the best-resolved one held."""
    everything = np.ones(problem.size, dtype=bool)
    guess = _guess(problem, settings, rng)
    first, covariance, _ = _gauss_newton(problem, guess, everything, settings)
    others = np.arange(problem.size) != np.diag(covariance).argmin()
    second = _gauss_newton(problem, first, others, settings)[0] if others.any() else first
    third, covariance, converged = _gauss_newton(problem, second, everything, settings)
    details = {
        "log10_stages": np.array([guess, first, second, third]),
        "log10_covariance": covariance,
        "resolution": 1 - np.diag(covariance) / settings.prior**2,
    }
    return Optimum(third, problem.misfit(third), converged, details)
