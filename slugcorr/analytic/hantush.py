"""Pumping from a leaky aquifer, under an aquitard without storage: Hantush and Jacob (1955)."""

import numpy as np

from slugcorr.analytic.laplace import Contour, scaled_k
from slugcorr.core.arrays import Floats


def hantush(
    path: Contour, transmissivity: float, storativity: float, resistance: float, distance: float
) -> Floats:
    """Drawdown per unit rate, W(u, r/B) / (4 pi T), in s/m2. With B^2 = T c, its transform is

        K0(r sqrt(p S / T + 1 / B^2)) / (2 pi T p).

    >>> from slugcorr.analytic.laplace import contour
    >>> steady = hantush(contour(np.array([1e3])), 1.0, 1e-3, 1.0, 1.0)
    >>> (2 * np.pi * steady).round(4).tolist()  # K0(1)
    [0.421]
    """
    x: Floats = distance * ((path.p * storativity + 1 / resistance) / transmissivity) ** 0.5
    transform = scaled_k(0, x) * np.exp(-x) / (2 * np.pi * transmissivity * path.p)
    return path.invert(transform, initial=0.0)
