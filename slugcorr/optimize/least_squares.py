"""`lm`: bounded trust-region least squares, from each of the problem's starts."""

from dataclasses import dataclass

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.optimize.marquardt import marquardt
from slugcorr.optimize.problem import Optimum, Problem

SCOUTING_ITERATIONS = 20  # for each of several starts; only the best is then run to the end


@dataclass(frozen=True)
class Settings:
    """`tolerance` is the relative fall in the misfit at which to stop."""

    tolerance: float = 1e-8
    max_iterations: int = 300


def descend(problem: Problem, start: Floats, tolerance: float, iterations: int) -> Optimum:
    """The local minimum below one start."""
    if problem.simple:
        found = marquardt(problem, start, tolerance, iterations)
        if found.converged:
            return found
        start = found.x
    from scipy.optimize import least_squares  # slow to load, and often not needed

    margin = 1e-6 * (problem.upper - problem.lower)
    start = np.clip(start, problem.lower + margin, problem.upper - margin)
    # SciPy's first trust radius is the length of its start. From (1, .., 1), a first step is
    # about a decade whatever the units of the parameters.
    ones, offset, first = np.ones(problem.size), start - 1.0, problem.residuals(start)
    scale = max(float(np.linalg.norm(first)), 1e-100)  # SciPy's gradient test is absolute
    latest = {ones.tobytes(): first}

    def residuals(y: Floats) -> Floats:
        key = y.tobytes()
        if key not in latest:
            latest.clear()
            latest[key] = problem.residuals(y + offset)
        return latest[key] / scale

    found = least_squares(
        residuals,
        ones,
        lambda y: problem.jacobian(y + offset, residuals(y) * scale) / scale,
        bounds=(problem.lower - offset, problem.upper - offset),
        ftol=tolerance,
        xtol=1e-9,
        gtol=1e-14,
        max_nfev=iterations,
    )
    return Optimum(
        problem.clip(found.x + offset), float(2 * found.cost * scale**2), found.status > 0
    )


def settle(problem: Problem, start: Floats, tolerance: float, iterations: int) -> Optimum:
    """Like `descend`, for a start that is already close.

    MINPACK has a quarter of the overhead but knows no bounds, so it is trusted only within them.
    """
    from scipy.optimize import leastsq

    offset = start - 1.0
    y, _, report, _, status = leastsq(
        lambda y: problem.residuals(problem.clip(y + offset)),
        np.ones(problem.size),
        full_output=True,
        ftol=tolerance,
        maxfev=iterations * problem.size,
        epsfcn=problem.step**2,
        factor=0.3,
        diag=np.ones(problem.size),
    )
    x = y + offset
    if status in (1, 2, 3) and ((x > problem.lower) & (x < problem.upper)).all():
        return Optimum(x, float(report["fvec"] @ report["fvec"]), True)
    return descend(problem, problem.clip(x), tolerance, iterations)


def scout(problem: Problem) -> list[Optimum]:
    """A short descent from every start, the best first."""
    ends = (descend(problem, start, 1e-4, SCOUTING_ITERATIONS) for start in problem.starts)
    return sorted(ends, key=lambda end: end.misfit)


def search(problem: Problem, settings: Settings, rng: np.random.Generator) -> Optimum:
    """The lowest minimum that the starts lead to. Nothing here is random."""
    ends = [end.x for end in scout(problem)] if len(problem.starts) > 1 else problem.starts
    best = descend(problem, ends[0], settings.tolerance, settings.max_iterations)
    return Optimum(best.x, best.misfit, best.converged, rivals=tuple(ends[1:]))
