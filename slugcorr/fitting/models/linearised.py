"""The heads of a slugged well together with their exact derivatives, where a model has them.

With W the model's H/H0 and the clock restarted a time t0 after the slug, the heads are

    H(t) = H0 W(t + t0) / W(t0) + static_offset,

as in `Model.predictor`. The derivatives are by the ln of K, Ss and H0, and by the offset itself.
"""

from collections.abc import Callable, Sequence

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.case import Case
from slugcorr.fitting.models.base import Model
from slugcorr.fitting.models.prediction import LEAST_LEFT, Values
from slugcorr.fitting.series import Series

DIFFERENTIATED = ("k", "ss", "h0", "static_offset")

#: From parameters to the heads (m), and a row of derivatives for each unknown.
Linearised = Callable[[Values], tuple[Floats, Floats]]


def linearised(
    model: Model, case: Case, series: Sequence[Series], delay: float, unknowns: Sequence[str]
) -> Linearised | None:
    """None unless the one series is the slugged well's, and every unknown has a derivative."""
    alone = len(series) == 1 and series[0].place.distance is None
    if not (alone and set(unknowns) <= set(DIFFERENTIATED)):
        return None
    times = series[0].times
    unit = model.unit_slopes(case, np.append(times + delay, delay) if delay else times)
    if unit is None:
        return None
    wanted = np.array([DIFFERENTIATED.index(name) for name in unknowns])

    def heads(values: Values) -> tuple[Floats, Floats]:
        rows = unit(values)
        if delay:
            left, rows = rows[:, -1], rows[:, :-1] / max(rows[0, -1], LEAST_LEFT)
            if left[0] > LEAST_LEFT:  # the quotient rule
                rows[1:] -= np.outer(left[1:] / left[0], rows[0])
        level, by_k, by_ss = values["h0"] * rows
        slopes = np.array([by_k, by_ss, level, np.ones(times.size)])
        return level + values.get("static_offset", 0.0), slopes[wanted]

    return heads
