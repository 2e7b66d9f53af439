"""Slug test through a skin of finite thickness: Moench and Hsieh (1985).

This is Eqs. 7 to 15 of Yeh and Chen (2007) in dimensional form. Outside the skin the
transformed head is a multiple of K0(q r). Inside, with q1 = sqrt(p Ss1 / K1), it is

    a K0(q1 r) + b I0(q1 r),

where a and b match head and flux at the skin's outer radius rs. The functions are scaled, and
their exponentials gathered so that each has a negative real part and nothing overflows.
"""

from typing import NamedTuple

import numpy as np

from slugcorr.analytic.laplace import Contour, scaled_i, scaled_k
from slugcorr.core.arrays import Complexes, Floats


class Zone(NamedTuple):
    """The conductivity (m/s) and specific storage (1/m) of the skin or the formation."""

    k: float
    ss: float


def through_skin(
    q: Complexes,
    skin_q: Complexes,
    contrast: float,
    radii: tuple[float, float],
    distance: float | None = None,
) -> tuple[Complexes, Complexes]:
    """-r dh/dr over h at the well's wall, and the head at `distance` over that at the wall.

    `contrast` is the formation's K over the skin's, and `radii` are the skin's inner and outer.
    """
    inner, outer = radii
    at = [outer, inner] if distance is None else [outer, inner, min(distance, outer)]
    x = np.multiply.outer(at, skin_q)
    k0, i0, k1, i1 = scaled_k(0, x), scaled_i(0, x), scaled_k(1, x[:2]), scaled_i(1, x[:2])
    beyond = scaled_k(0, q * outer)
    drain = contrast * q / skin_q * scaled_k(1, q * outer) / beyond

    a = i1[0] + drain * i0[0]
    b = (k1[0] - drain * k0[0]) * np.exp(2 * (x - x[0]))
    head = a * k0 + b * i0
    gradient = x[1] * (a * k1[1] - b[1] * i1[1]) / head[1]
    if distance is None:
        return gradient, np.ones_like(gradient)
    fall = head[2] / head[1] * np.exp(x[1] - x[2])
    if distance > outer:
        fall = fall * scaled_k(0, q * distance) / beyond * np.exp(q * (outer - distance))
    return gradient, fall


def moench_hsieh(
    path: Contour,
    formation: Zone,
    skin: Zone,
    skin_thickness: float,
    thickness: float,
    well_radius: float,
    well_storage: float,
    distance: float | None = None,
) -> Floats:
    """H/H0 in the well, or h/H0 at `distance`, within the skin or beyond it."""
    root = np.sqrt(path.p)
    q, q1 = root * np.sqrt(formation.ss / formation.k), root * np.sqrt(skin.ss / skin.k)
    radii = well_radius, well_radius + skin_thickness
    gradient, fall = through_skin(q, q1, formation.k / skin.k, radii, distance)
    level = well_storage / (well_storage * path.p + 2 * np.pi * skin.k * thickness * gradient)
    return path.invert(level * fall, initial=float(distance is None))
