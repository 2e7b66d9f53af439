"""The tests of a log as one fit, for a well whose loss makes K seem to depend on the slug's size.

All tests share the free parameters, and each keeps its own H0, speed and static level. The
intervals are the linear ones, since to follow each valley would take a minute. Such quick
tests hardly feel Ss, which would drift along with K, so it has a wide prior.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case
from slugcorr.core.formation import TYPICAL_SS
from slugcorr.extraction.jumps import noise_of
from slugcorr.fitting.diagnostics import estimates
from slugcorr.fitting.models.base import Model, Values
from slugcorr.fitting.models.numerical import with_values
from slugcorr.fitting.objective import ROUGH_ITERATIONS, Objective, make_objective
from slugcorr.fitting.results import Estimate
from slugcorr.fitting.trials import Trial
from slugcorr.optimize.intervals import Intervals, unit_covariance
from slugcorr.optimize.marquardt import marquardt
from slugcorr.optimize.noise import allowance
from slugcorr.optimize.problem import Problem

TOLERANCE = 1e-4  # of the misfit; a tenth of a standard error or so
SS_DECADES = 1.0  # the standard deviation of the prior


@dataclass(frozen=True, eq=False)
class Joint:
    """The `parameters` that the tests share, their `bounds`, and the `misfit` of them all.

    `given` is the case that was fitted. `held` has the estimates written into it, with K alone left
    free, so that each test can be checked by itself.
    """

    parameters: dict[str, Estimate]
    bounds: dict[str, tuple[float, float]]
    misfit: float
    converged: bool
    given: Case
    held: Case


def _stacked(objectives: Sequence[Objective], near: Values) -> Problem:
    """Its x holds the shared unknowns, and then each test's own."""
    shared, each = len(objectives[0].free), [one.problem for one in objectives]
    cuts = np.cumsum([one.size - shared for one in each])[:-1]

    def parted(x: Floats) -> list[Floats]:
        return [np.append(x[:shared], own) for own in np.split(x[shared:], cuts)]

    def gathered(parts: Sequence[Floats]) -> Floats:
        return np.concatenate([parts[0][:shared], *(part[shared:] for part in parts)])

    def residuals(x: Floats) -> Floats:
        parts = [one.residuals(own) for one, own in zip(each, parted(x), strict=True)]
        return np.append(np.concatenate(parts), prior @ (x - centre))

    def derivatives(x: Floats) -> Floats:
        blocks = [one.jacobian(own) for one, own in zip(each, parted(x), strict=True)]
        common = np.vstack([block[:, :shared] for block in blocks])
        own = block_diag(*(block[:, shared:] for block in blocks))
        return np.vstack([np.hstack([common, own]), prior])

    known = {name: near[name] for name in objectives[0].free if name in near}
    starts = [a.unknowns.coordinates(a.values(a.problem.starts[0]) | known) for a in objectives]
    lower, upper = gathered([one.lower for one in each]), gathered([one.upper for one in each])
    first, prior = objectives[0], np.zeros(lower.size)
    prior[:shared] = noise_of(first.fitted[0].heads) * (np.array(first.free) == "ss") / SS_DECADES
    centre = math.log10(first.fixed.get("ss", TYPICAL_SS))
    return Problem(residuals, lower, upper, gathered(starts)[None], derivatives)


def _held(case: Case, values: Values, free: Sequence[str]) -> Case:
    terms = {name: values[name] for name in free if hasattr(case.fit, name)}
    how = replace(case.fit, free=("k",) if "k" in free else tuple(free), **terms)  # type: ignore[arg-type]
    well = case.well
    if "filter_pack_porosity" in free:
        well = replace(well, filter_pack_porosity=values["filter_pack_porosity"])
    return replace(with_values(case, values), well=well, fit=how)


def together(case: Case, model: Model, trials: Sequence[Trial], near: Values) -> Joint:
    """The fit of all the trials at once, from values `near` it."""
    objectives = [make_objective(case, model, trial) for trial in trials]
    problem, first = _stacked(objectives, near), objectives[0]
    best = marquardt(problem, problem.starts[0], TOLERANCE, ROUGH_ITERATIONS)
    residuals, jacobian = problem.residuals(best.x), problem.jacobian(best.x)
    q, streaks = allowance(jacobian, residuals, [*(n for a in objectives for n in a.sizes), 1])
    covariance, own = unit_covariance(jacobian), slice(first.problem.size)
    errors = np.sqrt(np.diag(covariance))
    ends = (problem.clip(best.x + side * q * errors)[own] for side in (-1, 1))
    spread = Intervals(
        next(ends), next(ends), covariance / np.outer(errors, errors), streaks, False
    )
    return Joint(
        estimates(first, best.x[own], spread, model),
        {name: first.unknowns.bounds[name] for name in first.free},
        float(residuals @ residuals),
        best.converged,
        case,
        _held(case, first.values(best.x[own]), first.free),
    )
