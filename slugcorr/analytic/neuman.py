"""Pumping from a water-table aquifer with delayed yield: Neuman (1974).

In the Laplace form of Lee, Perina and Lee (2002, Eqs. 1 to 4), with depths as fractions of the
thickness b,

    s(p) = Q / (pi T p) sum over n of  P_n O_n K0(xi_n r) x_n / (x_n + sin(2 x_n) / 2),
    x_n tan x_n = p Sy b / Kz,        xi_n^2 = (x_n / b)^2 Kz/Kr + p Ss / Kr.

P_n and O_n are the means of cos(x_n (1 - depth)) over the pumped and the observed screen. The
roots are real only for real p, so the inversion is Stehfest's.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import k0

from slugcorr.analytic.laplace import STEHFEST_TERMS, stehfest_weights
from slugcorr.core.arrays import Floats

#: Terms are summed until the argument of K0 passes this, where K0 is 1e-6.
CUTOFF = 13.0
MAX_TERMS = 3000

#: A long record is computed at this many times a decade, and interpolated.
TIMES_PER_DECADE = 10


class Aquifer(NamedTuple):
    """Radial K (m/s), Kz/Kr, specific storage (1/m), specific yield and thickness (m)."""

    k: float
    anisotropy: float
    ss: float
    sy: float
    thickness: float


class Screen(NamedTuple):
    """An observation well: its distance, and its depths below the water table (m)."""

    distance: float
    top: float
    bottom: float


def terms_needed(aquifer: Aquifer, distance: float) -> int:
    """How many terms the sum takes to converge at `distance`. MAX_TERMS are used at the most."""
    root_beta = distance / aquifer.thickness * math.sqrt(aquifer.anisotropy)
    return math.ceil(CUTOFF / (math.pi * root_beta)) + 1


def _offsets(c: Floats, count: int) -> Floats:
    """theta_n = x_n - n pi, by Newton's method on theta = atan(c / (n pi + theta))."""
    base, c = np.pi * np.arange(count), c[:, None]
    theta = np.arctan(c / (base + np.pi / 2))
    theta[:, :1] = np.sqrt(c / (1 + 4 * c / np.pi**2))
    for _ in range(4):  # the starts are within 10 %, and each pass doubles the digits
        x = base + theta
        theta -= (theta - np.arctan(c / x)) / (1 + c / (x * x + c * c))
    return theta


def _screen_mean(x: Floats, top: float, bottom: float, thickness: float) -> Floats:
    top, bottom = min(top / thickness, 1.0), min(bottom / thickness, 1.0)
    return np.cos(x * (1 - (top + bottom) / 2)) * np.sinc(x * ((bottom - top) / (2 * np.pi)))


def _at_shared_times(
    times: Floats, aquifer: Aquifer, pumped: tuple[float, float], screens: Sequence[Screen]
) -> list[Floats]:
    k, anisotropy, ss, sy, b = aquifer
    j = np.arange(1, STEHFEST_TERMS + 1)
    p = np.outer(math.log(2) / times, j).ravel()
    counts = [min(terms_needed(aquifer, screen.distance), MAX_TERMS) for screen in screens]
    theta = _offsets(p * (sy * b / (k * anisotropy)), max(counts))
    x = np.pi * np.arange(max(counts)) + theta
    source = _screen_mean(x, *pumped, b) * x / (x + np.sin(2 * theta) / 2)
    xi = np.sqrt((x / b) ** 2 * anisotropy + p[:, None] * (ss / k))
    weights = stehfest_weights() / (j * np.pi * k * b)
    curves = []
    for (distance, top, bottom), n in zip(screens, counts, strict=True):
        terms = source[:, :n] * _screen_mean(x[:, :n], top, bottom, b) * k0(xi[:, :n] * distance)
        curves.append(terms.sum(axis=1).reshape(-1, STEHFEST_TERMS) @ weights)
    return curves


def neuman(
    times: Sequence[Floats],
    aquifer: Aquifer,
    pumped: tuple[float, float],
    screens: Sequence[Screen],
) -> list[Floats]:
    """Drawdown per unit rate (s/m2) at each of `screens`, each at its own `times`.

    `pumped` is the top and bottom of the pumped screen, which takes a uniform flux.
    """
    every = np.concatenate(times)
    nodes = np.unique(every[every > 0])
    if not nodes.size:
        return [np.zeros(own.size) for own in times]
    enough = math.ceil(TIMES_PER_DECADE * math.log10(nodes[-1] / nodes[0])) + 3
    if nodes.size > enough:
        nodes = np.geomspace(nodes[0], nodes[-1], enough)
    curves = _at_shared_times(nodes, aquifer, pumped, screens)
    if nodes.size == 1:
        return [np.maximum(curve, 0) * (own > 0) for own, curve in zip(times, curves, strict=True)]
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline(np.log(nodes), np.transpose(curves), k=min(3, nodes.size - 1))
    # Stehfest's method leaves a ripple of either sign before the drawdown arrives.
    return [
        np.maximum(spline(np.log(np.maximum(own, nodes[0])))[:, column], 0.0) * (own > 0)
        for column, own in enumerate(times)
    ]
