"""The response at all times without stepping: shift-invert Lanczos.

B = (A + sM)^-1 M is self-adjoint in the energy product of A + sM, which stays definite for a
well without storage. A few Lanczos vectors V, started from v = (A + sM)^-1 e_well, reduce B to a
small matrix with eigenvalues theta = 1 / (lambda + s). Each mode then decays on its own:

    slug of volume W:    h(t) = W sum of exp(-lambda t) (lambda + s) v_i
    pumping at rate Q:   h(t) = Q sum of (1 - exp(-lambda t)) / lambda (lambda + s) v_i

where v_i are the modes' parts of v. One shift serves a window of times; longer spans are split.
"""

import math

import numpy as np
from scipy.special import exprel

from slugcorr.core.arrays import Floats, Progress, no_progress
from slugcorr.core.errors import ConvergenceError
from slugcorr.solver.grid import Role
from slugcorr.solver.operator import Operator, Resolvent
from slugcorr.solver.transient import Query, Response

WINDOW_DECADES = 2.0
SHIFT = 6.0  # over the window's geometric mean time; found to need the fewest vectors
MAX_VECTORS = 100
CHECK_EVERY = 4  # vectors

#: On heads, as a fraction of the largest in the well.
TOLERANCE = 1e-7

#: A mass balance that rounding keeps from the query's target is still accepted below this.
WORST_BALANCE = 1e-4

#: Below this theta*s, a mode is at rest at every time of the window.
INSTANT = 1e-14


def _second_exprel(x: Floats) -> Floats:
    """(exp(x) - 1 - x) / x^2 for x <= 0."""
    small = x > -1e-4
    return np.where(small, 0.5 + x / 6, (exprel(x) - 1) / np.where(small, 1.0, x))


def _amplitudes(
    reduced: Floats, shift: float, times: Floats, pumped: bool
) -> tuple[Floats, Floats]:
    """The weight of each Lanczos vector at each time, and its integral over time."""
    theta, modes = np.linalg.eigh(reduced, UPLO="U")
    speed = 1 / np.maximum(theta, INSTANT / shift)
    t = times[:, None]
    x = -np.maximum(speed - shift, 0.0) * t
    if pumped:
        now, so_far = t * exprel(x), t**2 * _second_exprel(x)
    else:
        now, so_far = np.exp(x), t * exprel(x)
    back = (speed * modes[0])[:, None] * modes.T
    return now @ back, so_far @ back


def _orthogonalise(resolvent: Resolvent, vectors: Floats, load: Floats) -> tuple[Floats, float]:
    """Take from the last vector, which `load` sustains, its parts along the others.

    Those parts are returned, with the length of what is left. The energy product of two heads is
    one of them times the other's load. One pass is not enough to stay orthogonal.
    """
    basis, new = vectors[:-1], vectors[-1]
    parts = basis @ load.ravel()
    new -= parts @ basis
    load = resolvent.load_of(new.reshape(load.shape)).ravel()
    missed = basis @ load
    new -= missed @ basis
    return parts + missed, math.sqrt(max(new @ load, 0.0))


def _window(operator: Operator, query: Query, times: Floats, to_fixed: Floats) -> Response:
    shift = SHIFT / math.sqrt(times[0] * times[-1])
    resolvent, mass, shape = Resolvent(operator, shift), operator.storage, operator.grid.shape
    volume = 1.0 if query.pumped else mass[0, 0]
    put_in = times if query.pumped else volume
    scale = volume / math.sqrt(resolvent.conductance)

    vectors = np.empty((MAX_VECTORS + 1, mass.size))  # only the rows that are filled take memory
    vectors[0] = resolvent.unit.ravel() / math.sqrt(resolvent.conductance)
    reduced = np.zeros((MAX_VECTORS, MAX_VECTORS))
    readings = np.zeros((MAX_VECTORS, len(query.probes) + 3))
    previous = np.full(1, np.inf)
    for count in range(1, MAX_VECTORS + 1):
        head = vectors[count - 1].reshape(shape)
        load = mass * head
        readings[count - 1] = [
            head[0, 0],
            *(probe.read(head) for probe in query.probes),
            load.sum(),
            np.vdot(to_fixed, head),
        ]
        vectors[count] = resolvent.solve(load).ravel()
        reduced[:count, count - 1], length = _orthogonalise(resolvent, vectors[: count + 1], load)
        exhausted = length * shift < 1e-13
        if exhausted or count % CHECK_EVERY == 0:
            now, so_far = _amplitudes(reduced[:count, :count], shift, times, query.pumped)
            heads = scale * now @ readings[:count, :-2]
            accounted = scale * (now @ readings[:count, -2] + so_far @ readings[:count, -1])
            imbalance = float(np.abs(accounted / put_in - 1).max())
            size = heads[:, 0].max() if query.pumped else 1.0
            change = np.abs(heads - previous).max() / size
            last = exhausted or count == MAX_VECTORS
            balanced = imbalance < (WORST_BALANCE if last else query.balance)
            if balanced and (exhausted or change < TOLERANCE):
                at = np.flatnonzero(times == query.snapshot)
                field = (scale * now[at[0]] @ vectors[:count]).reshape(shape) if at.size else None
                return Response(heads, imbalance, field)
            if exhausted:
                break
            previous = heads
        vectors[count] /= length
    raise ConvergenceError(
        f"the Krylov integrator did not converge between {times[0]:.3g} and {times[-1]:.3g} s "
        f"(mass balance {imbalance:.1e}). Narrow the range of K, or set a radius."
    )


def integrate(operator: Operator, query: Query, progress: Progress = no_progress) -> Response:
    """Answer a query, window by window."""
    decades = np.log10(query.times / query.times[0])
    count = max(math.ceil(decades[-1] / WINDOW_DECADES - 0.1), 1)
    cuts = np.searchsorted(decades, np.linspace(0, decades[-1], count + 1)[1:-1])
    to_fixed = operator.conductance_to(Role.FIXED)
    parts: list[Response] = []
    for times in np.split(query.times, np.unique(cuts)):
        progress("Time windows", len(parts), count)
        parts.append(_window(operator, query, times, to_fixed))
    return Response(
        np.concatenate([part.heads for part in parts]),
        max(part.imbalance for part in parts),
        next((part.field for part in parts if part.field is not None), None),
    )
