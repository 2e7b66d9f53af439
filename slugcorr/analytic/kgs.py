"""Slug test in a partially penetrating well: the KGS model of Hyder et al. (1994).

The screen takes a uniform flux, and the well has the mean of the head along it. In depth z the
head is a series of cos(w z) with w = n pi / B between closed boundaries, or of sin(w z) with
w = (n + 1/2) pi / B under a water table at a fixed head. Each term is radial flow with

    q^2 = p Ss / Kr + w^2 Kz / Kr.

With S_n and O_n the means of a term over the screen and over the place that is observed,

    R(p) = sum of e_n S_n O_n K0(q r) / (2 pi Kr B q rw K1(q rw)),    e_n = 2, or 1 if w = 0,

is the head for a unit flow, and H/H0 = C R / (1 + C p R) with C = pi rc^2. A skin changes only the
radial factor. That factor is smooth in ln w, so it is worked out at a few values of w, and the
weights of the many thousand terms between are gathered onto those.
"""

import math
from typing import NamedTuple

import numpy as np

from slugcorr.analytic.cooper import radial_flow, wall_gradient
from slugcorr.analytic.laplace import Contour
from slugcorr.analytic.moench_hsieh import Zone, through_skin
from slugcorr.core.arrays import Floats

EXACT_TERMS = 8  # the first terms are too far apart in ln w to be interpolated
NODES_PER_DECADE = 8  # of w; cubic interpolation is then good to about 1e-4
TERMS_PER_SCREEN = 400  # times thickness over screen length; the rest hold 3e-4 of the weight
MAX_TERMS = 400_000


class Terms(NamedTuple):
    """Wavenumbers w (1/m), with their weights e_n S_n O_n / B (1/m) for the well and the place."""

    wavenumbers: Floats
    in_well: Floats
    observed: Floats


def _gathered(wavenumbers: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Nodes even in ln w, and each row of weights moved onto them by cubic interpolation."""
    step = math.log(10) / NODES_PER_DECADE
    position = np.log(wavenumbers / wavenumbers[0]) / step
    cell = position.astype(int)
    u, count = position - cell, cell[-1] + 4
    lagrange = (
        -u * (u - 1) * (u - 2) / 6,
        (u + 1) * (u - 1) * (u - 2) / 2,
        -(u + 1) * u * (u - 2) / 2,
        (u + 1) * u * (u - 1) / 6,
    )
    moved = [
        sum(np.bincount(cell + i, row * share, count) for i, share in enumerate(lagrange))
        for row in weights
    ]
    return wavenumbers[0] * np.exp(step * (np.arange(count) - 1)), np.array(moved)


def depth_terms(
    thickness: float, screen: tuple[float, float], place: tuple[float, float], water_table: bool
) -> Terms:
    """The series for a `screen` and an observed `place`, as depths below the aquifer's top (m)."""
    length = screen[1] - screen[0]
    count = min(math.ceil(TERMS_PER_SCREEN * thickness / length), MAX_TERMS)
    w = (np.arange(count) + 0.5 * water_table) * np.pi / thickness
    shape = np.sin if water_table else np.cos
    means = np.array(
        [shape(w * (a + b) / 2) * np.sinc(w * (b - a) / (2 * np.pi)) for a, b in (screen, place)]
    )
    weights = np.where(w > 0, 2.0, 1.0) * means[0] * means / thickness
    # By Parseval's theorem the well's weights sum to 1 / length. The rest fall off as 1 / w^2.
    rest = [[1 / length - weights[0].sum()], [0.0]]
    nodes, moved = _gathered(
        np.append(w[EXACT_TERMS:], 2 * w[-1]), np.hstack([weights[:, EXACT_TERMS:], rest])
    )
    return Terms(np.append(w[:EXACT_TERMS], nodes), *np.hstack([weights[:, :EXACT_TERMS], moved]))


def kgs(
    path: Contour,
    terms: Terms,
    formation: Zone,
    anisotropy: float,
    well_radius: float,
    well_storage: float,
    skin: tuple[Zone, float] | None = None,
    distance: float | None = None,
) -> Floats:
    """H/H0 in the well, or h/H0 at `distance`. A `skin` comes with its thickness in m.

    A screen through the whole of a confined aquifer gives Cooper's curve:

    >>> from slugcorr.analytic.laplace import contour
    >>> terms = depth_terms(1.0, (0, 1), (0, 1), water_table=False)
    >>> kgs(contour(np.array([1.0])), terms, Zone(1.0, 1e-3), 1.0, 1.0, np.pi).round(4).tolist()
    [0.5729]
    """
    vertical = anisotropy * terms.wavenumbers[:, None] ** 2
    q = np.sqrt(vertical + path.p * (formation.ss / formation.k))
    if skin is None:
        at_wall, (gradient, fall) = formation, radial_flow(q, well_radius, distance)
    else:
        at_wall, radii = skin[0], (well_radius, well_radius + skin[1])
        skin_q = np.sqrt(vertical + path.p * (at_wall.ss / at_wall.k))
        gradient, fall = through_skin(q, skin_q, formation.k / at_wall.k, radii, distance)
    lag = well_storage / (2 * np.pi * at_wall.k * gradient)
    in_well = terms.in_well @ lag
    observed = in_well if distance is None else terms.observed @ (lag * fall)
    return path.invert(observed / (1 + path.p * in_well), initial=float(distance is None))


def kgs_slopes(
    path: Contour,
    terms: Terms,
    formation: Zone,
    anisotropy: float,
    well_radius: float,
    well_storage: float,
) -> Floats:
    """Three rows: H/H0 in a well without a skin, and its derivatives by ln K and by ln Ss.

    The transform is W = Z / (1 + p Z) with Z = C R, so dW = dZ / (1 + p Z)^2. Each term of Z goes
    as 1 / (K G), where G is the `wall_gradient` at q rw, and

        d ln q / d ln Ss = -d ln q / d ln K = p Ss / (2 K q^2).
    """
    stored = path.p * (formation.ss / formation.k)
    q_squared = anisotropy * terms.wavenumbers[:, None] ** 2 + stored
    gradient, slope = wall_gradient(well_radius * np.sqrt(q_squared))
    lags = well_storage / (2 * np.pi * formation.k * gradient)
    lag = terms.in_well @ lags
    by_ss = -terms.in_well @ (lags * slope / gradient * stored / (2 * q_squared))
    below = 1 + path.p * lag
    transforms = [lag / below, -(lag + by_ss) / below**2, by_ss / below**2]
    return path.invert_with_slopes(transforms, initial=1.0)
