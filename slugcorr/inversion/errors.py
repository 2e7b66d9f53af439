"""How far a test may be from the model: the likelihood, as a cost in each residual.

With z = (measured - predicted) / sigma in log10 K, a test costs

    Huber's z^2 / 2, linear beyond OUTLIER     as a rule;
    Student's (n + 1) / 2 ln(1 + z^2 / n)      a tube that an interval test checks;
    -ln Phi(z), or -ln Phi(-z)                 a test too slow, or too fast, to read.

A tube clogs easily, and Student's tails let the fit set one aside. No other test gets that
licence, for it may be the only witness of an unusual bed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from slugcorr.core.arrays import Floats, Mask
from slugcorr.core.profile import Measurement

QUANTILE = 1.96  # of the normal distribution, for 95 %
OUTLIER = 2.0  # standard errors
STUDENTISED_OUTLIER = 3.0  # for a test that the fit has bent to meet
FREEDOM = 5.0  # Student's n
GRID_ERROR = 0.005  # decades; the solver's own error, which is added to every sigma
#: A bound that is met with room to spare keeps this much weight, so that it can be divided by.
LEAST_WEIGHT = 1e-12


@dataclass(frozen=True, eq=False)
class Errors:
    """log10 of the `measured` estimates and their `sigma`.

    `side` is +1 for a test whose true estimate is below the measured, -1 above, and else 0.
    `checked` marks the tubes that have Student's errors.
    """

    measured: Floats
    sigma: Floats
    side: Floats
    checked: Mask

    def cost(self, predicted: Floats, robust: bool = True) -> float:
        """-ln of the likelihood, apart from a constant."""
        z = (self.measured - predicted) / self.sigma
        inner = np.minimum(abs(z), OUTLIER)
        cost = inner * (abs(z) - inner / 2)
        student = (FREEDOM + 1) / 2 * np.log1p(z**2 / FREEDOM)
        cost = np.where(self.checked & robust, student, cost)
        return float(np.where(self.side, -log_ndtr(self.side * z), cost).sum())

    def gaussian(self, predicted: Floats, robust: bool = True) -> tuple[Floats, Floats]:
        """The residuals and standard errors of Gaussian tests that would pull as these do."""
        z = (self.measured - predicted) / self.sigma
        weight = OUTLIER / np.maximum(abs(z), OUTLIER)
        weight = np.where(self.checked & robust, (FREEDOM + 1) / (FREEDOM + z**2), weight)
        room = self.side * z
        pull = np.exp(-(room**2) / 2 - log_ndtr(room)) / np.sqrt(2 * np.pi)
        weight = np.where(self.side, np.maximum(pull * (pull + room), LEAST_WEIGHT), weight)
        z = np.where(self.side, -self.side * pull / weight, z)
        return z * self.sigma, self.sigma / np.sqrt(weight)


def errors_of(tests: Sequence[Measurement], sigmas: Mapping[str, float]) -> Errors:
    """The likelihood of a profile's tests."""
    spans = np.reshape([(t.top, t.bottom) for t in tests if t.method != "tube"], (-1, 2))
    checked = [
        t.method == "tube" and bool(((spans[:, 0] <= t.top) & (t.top <= spans[:, 1])).any())
        for t in tests
    ]
    return Errors(
        np.log10([test.estimate for test in tests]),
        np.hypot([test.error(sigmas) for test in tests], GRID_ERROR),
        np.array([{"below": 1.0, "above": -1.0, None: 0.0}[test.bound] for test in tests]),
        np.array(checked),
    )
