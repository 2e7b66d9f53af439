"""The quasi-steady slug test of Koussis and Akylas (2012).

The head falls as ln r out to a front at y = R / rw. What has left the well is stored behind it:

    H/H0 = 1 / (alpha F + 1),    F = (y^2 - 2 ln y - 1) / (2 ln y),    d beta = ln y / 2  d ln(H0/H)

with alpha = rw^2 S / rc^2 and beta = T t / rc^2.
"""

import numpy as np

from slugcorr.core.arrays import Floats

#: ln y: evenly spaced in its logarithm while the front is close, and then evenly.
_LN_Y = np.concatenate([np.geomspace(1e-7, 1, 1000, endpoint=False), np.linspace(1, 40, 4000)])
_F = np.expm1(2 * _LN_Y) / (2 * _LN_Y) - 1


def quasi_steady(beta: Floats, alpha: float) -> Floats:
    """H/H0. Above 0.33, and for alpha up to 0.1, it is within 0.02 of Cooper's solution."""
    fall = np.append(0.0, np.log1p(alpha * _F))
    ln_y = np.append(0.0, _LN_Y)
    betas = np.append(0.0, np.cumsum((ln_y[:-1] + ln_y[1:]) / 4 * np.diff(fall)))
    return np.exp(-np.interp(beta, betas, fall))
