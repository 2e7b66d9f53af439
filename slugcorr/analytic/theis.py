"""Pumping from a confined aquifer: Theis (1935), and the line of Cooper and Jacob (1946)."""

import numpy as np
from scipy.special import exp1

from slugcorr.core.arrays import Floats


def theis_u(times: Floats, transmissivity: float, storativity: float, distance: float) -> Floats:
    """u = r^2 S / (4 T t), which is infinite at t = 0."""
    scale = distance**2 * storativity / (4 * transmissivity)
    return np.divide(scale, times, out=np.full(times.shape, np.inf), where=times > 0)


def theis(times: Floats, transmissivity: float, storativity: float, distance: float) -> Floats:
    """Drawdown per unit rate, E1(u) / (4 pi T), in s/m2."""
    return exp1(theis_u(times, transmissivity, storativity, distance)) / (
        4 * np.pi * transmissivity
    )


def cooper_jacob(
    times: Floats, transmissivity: float, storativity: float, distance: float
) -> Floats:
    """Drawdown per unit rate, (-gamma - ln u) / (4 pi T). It holds for small u; 0 at t = 0."""
    u = theis_u(times, transmissivity, storativity, distance)
    return np.where(times > 0, -np.euler_gamma - np.log(u), 0.0) / (4 * np.pi * transmissivity)
