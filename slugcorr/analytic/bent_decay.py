"""A family of recovery curves that holds those of all wells without inertia, closely enough.

It is Cooper's solution with leakage. Storage bends ln H, and leakage, which stands for any flow
from above and below, straightens it again. A straight-line method has no curve of its own for the
whole record, so this one serves to find the level at which the record comes to rest.
"""

import numpy as np

from slugcorr.analytic.cooper import radial_flow
from slugcorr.analytic.laplace import Contour
from slugcorr.model.arrays import Floats


def bent_decay(path: Contour, time_lag: float, storage: float, leakage: float) -> Floats:
    """H/H0, whose transform is 1 / (p + G(p) / (T G(1 / T))) for the `time_lag` T, with

        G(p) = x K1(x) / K0(x),    x^2 = storage p T + leakage.

    >>> from slugcorr.analytic.laplace import contour
    >>> bent_decay(contour(np.array([2.0])), 2.0, 1e-9, 0.01).round(4).tolist()  # 1 / e
    [0.3679]
    """
    x = np.sqrt(storage * np.append(path.p * time_lag, 1.0) + leakage)
    conductance = radial_flow(x, 1.0)[0]
    return path.invert(1 / (path.p + conductance[:-1] / conductance[-1] / time_lag), initial=1.0)
