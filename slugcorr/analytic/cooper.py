"""Slug test in a fully penetrating well: Cooper, Bredehoeft and Papadopulos (1967)."""

import numpy as np

from slugcorr.analytic.laplace import Contour, scaled_k
from slugcorr.core.arrays import Complexes, Floats


def radial_flow(
    q: Complexes, well_radius: float, distance: float | None = None
) -> tuple[Complexes, Complexes]:
    """For h = K0(q r): -r dh/dr over h at the well's wall, and h at `distance` over h there."""
    x = q * well_radius
    at_wall = scaled_k(0, x)
    gradient = x * scaled_k(1, x) / at_wall
    if distance is None:
        return gradient, np.ones_like(gradient)
    return gradient, scaled_k(0, q * distance) / at_wall * np.exp(x - q * distance)


def wall_gradient(x: Complexes) -> tuple[Complexes, Complexes]:
    """G = x K1(x) / K0(x), and dG / d ln x, which by Bessel's equation is G^2 - x^2."""
    gradient = x * scaled_k(1, x) / scaled_k(0, x)
    return gradient, (gradient - x) * (gradient + x)


def cooper(
    path: Contour,
    transmissivity: float,
    storativity: float,
    well_radius: float,
    well_storage: float,
    distance: float | None = None,
) -> Floats:
    """H/H0 in the well, or h/H0 at `distance`. With q = sqrt(p S / T) and C = pi rc^2,

        h(r, p) / H0 = C K0(q r) / (C p K0(q rw) + 2 pi T q rw K1(q rw)).

    >>> from slugcorr.analytic.laplace import contour
    >>> cooper(contour(np.array([1.0])), 1.0, 1e-3, 1.0, np.pi).round(4).tolist()
    [0.5729]
    """
    q = np.sqrt(path.p * (storativity / transmissivity))
    gradient, fall = radial_flow(q, well_radius, distance)
    level = well_storage / (well_storage * path.p + 2 * np.pi * transmissivity * gradient)
    return path.invert(level * fall, initial=float(distance is None))


def cooper_slopes(
    path: Contour,
    transmissivity: float,
    storativity: float,
    well_radius: float,
    well_storage: float,
) -> Floats:
    """Three rows: H/H0 in the well, and its derivatives by ln T and by ln S.

    The transform is W = 1 / (p + c G), with c = 2 pi T / C and G the `wall_gradient` at
    x = rw sqrt(p S / T). With G' = dG / d ln x,

        dW / d ln T = -W^2 c (G - G' / 2),      dW / d ln S = -W^2 c G' / 2.
    """
    x = np.sqrt(path.p * (well_radius**2 * storativity / transmissivity))
    gradient, slope = wall_gradient(x)
    c = 2 * np.pi * transmissivity / well_storage
    level: Complexes = np.reciprocal(path.p + c * gradient)
    by_gradient = level * level * -c
    by_storativity = by_gradient * slope / 2
    by_transmissivity = by_gradient * gradient - by_storativity
    return path.invert_with_slopes([level, by_transmissivity, by_storativity], initial=1.0)
