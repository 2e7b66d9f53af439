"""Levenberg-Marquardt within bounds, for a few unknowns and a quick model.

There, SciPy's solver spends longer on loading and on its own bookkeeping than on the model. With
residuals r and Jacobian J, each step s solves

    (J'J + damping I) s = -J'r

with the least damping that keeps s within a radius of trust. An unknown that the step would carry
through the bound on which it lies is held there.
"""

import math

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.optimize.problem import Optimum, Problem

FIRST_RADIUS = 1.0  # decades
SHORTEST_STEP = 1e-9  # decades; a shorter one is lost in the rounding of the model
RADIUS_SLACK = 1.1  # a step may be this much longer than the radius, which is only a guide
FLATTEST = 1e-15  # of the largest curvature; a smaller one is rounding

#: Over a step this short (decades) the residuals are linear to a few per cent. If it promises less
#: than LAST_GAIN times the tolerance, and a small share of the misfit, it is taken untried.
LINEAR_REACH, LAST_GAIN, LARGEST_LAST_GAIN = 0.02, 50.0, 0.1

#: The fall in misfit over the fall predicted, below which the radius shrinks and above which it
#: grows. These are the usual values (Nocedal and Wright, 2006, algorithm 4.1).
POOR, GOOD = 0.25, 0.75


def _damped_step(normal: Floats, gradient: Floats, radius: float) -> tuple[Floats, float]:
    """The step within `radius`, and the fall in misfit that an undamped step predicts."""
    if gradient.size == 1:
        undamped = -float(gradient[0]) / max(float(normal[0, 0]), 1e-300)
        return np.array([min(max(undamped, -radius), radius)]), -undamped * float(gradient[0])
    curvatures, directions = np.linalg.eigh(normal)
    curvatures = np.maximum(curvatures, max(FLATTEST * curvatures[-1], 1e-100))
    downhill = -gradient @ directions
    step, damping = downhill / curvatures, 0.0
    promised = float(step @ downhill)
    while (length := math.sqrt(step @ step)) > RADIUS_SLACK * radius:  # Newton on 1 / length
        damping += (length / radius - 1) * length**2 / (step @ (step / (curvatures + damping)))
        step = downhill / (curvatures + damping)
    return directions @ step, promised


def _feasible_step(
    problem: Problem, x: Floats, normal: Floats, gradient: Floats, radius: float
) -> tuple[Floats, float]:
    """The same, with no unknown moving outward from a bound."""
    on_upper, on_lower = x >= problem.upper, x <= problem.lower
    if not np.count_nonzero(on_upper | on_lower):
        return _damped_step(normal, gradient, radius)
    outward = on_upper * 1.0 - on_lower
    free = outward * gradient >= 0
    while free.any():
        step = np.zeros(x.size)
        step[free], promised = _damped_step(normal[free][:, free], gradient[free], radius)
        blocked = outward * step > 0
        if not blocked.any():
            return step, promised
        free &= ~blocked
    return np.zeros(x.size), 0.0


def _advance(problem: Problem, x: Floats, step: Floats) -> tuple[Floats, bool]:
    """x + step, or else the first bound on the way; and whether a bound cut the step short."""
    target = x + step
    within = problem.clip(target)
    beyond = within != target
    if not np.count_nonzero(beyond):
        return target, False
    shares = np.divide(within - x, step, out=np.ones(x.size), where=beyond)
    return np.where(shares == shares.min(), within, problem.clip(x + shares.min() * step)), True


def marquardt(problem: Problem, start: Floats, tolerance: float, iterations: int) -> Optimum:
    """The local minimum below `start`, to within the share `tolerance` of its misfit."""
    x, radius = problem.clip(start), FIRST_RADIUS
    residuals = problem.residuals(x)
    misfit, jacobian = float(residuals @ residuals), problem.jacobian(x, residuals)
    for _ in range(iterations):
        normal, gradient = jacobian.T @ jacobian, residuals @ jacobian
        step, promised = _feasible_step(problem, x, normal, gradient, radius)
        length = math.sqrt(step @ step)
        if promised <= tolerance * misfit or length < SHORTEST_STEP:
            return Optimum(x, misfit, True)
        trial, cut_short = _advance(problem, x, step)
        nearly_there = promised <= min(LAST_GAIN * tolerance, LARGEST_LAST_GAIN) * misfit
        if nearly_there and not cut_short and length < min(LINEAR_REACH, radius / 2):
            return Optimum(trial, misfit - promised, True)
        step, at_trial = trial - x, problem.residuals(trial)
        trial_misfit = float(at_trial @ at_trial)
        fall, predicted = misfit - trial_misfit, -float(step @ (2 * gradient + normal @ step))
        if cut_short and math.sqrt(step @ step) < SHORTEST_STEP:
            fall = predicted = 0.0  # x was on the bound but for rounding
        elif not cut_short and fall < GOOD * predicted <= GOOD * tolerance * misfit:
            return Optimum(x, misfit, True)  # this step gains too little, and a longer one fails
        if not fall >= POOR * predicted:
            radius = POOR * math.sqrt(step @ step)
        elif fall > GOOD * predicted:
            radius = max(radius, 2 * length)
        if fall >= 0:
            x, residuals, misfit = trial, at_trial, trial_misfit
            jacobian = problem.jacobian(x, residuals)
    return Optimum(x, misfit, False)
