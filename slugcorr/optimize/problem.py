"""The one problem that every optimizer takes, and the one result that each gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.messages import warning


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimise the sum of squared `residuals(x)` for `lower` <= x <= `upper`.

    x holds the log10 of the parameters. `starts` has one guess a row, the best first. Without
    `derivatives`, the Jacobian comes from differences of size `step`. A `simple` problem has
    few unknowns and no long, curved valleys, so that a light search is tried first.
    """

    residuals: Callable[[Floats], Floats]
    lower: Floats
    upper: Floats
    starts: Floats
    derivatives: Callable[[Floats], Floats] | None = None
    step: float = 1e-6
    simple: bool = False

    @property
    def size(self) -> int:
        """The number of unknowns."""
        return self.lower.size

    def clip(self, x: Floats) -> Floats:
        """The nearest point within the bounds."""
        return np.minimum(np.maximum(x, self.lower), self.upper)

    def misfit(self, x: Floats) -> float:
        """The sum of squares."""
        residuals = self.residuals(x)
        return float(residuals @ residuals)

    def jacobian(self, x: Floats, at_x: Floats | None = None) -> Floats:
        """d residuals / dx. `at_x` are the residuals at x, if the caller has them."""
        if self.derivatives is not None:
            return self.derivatives(x)
        at_x = self.residuals(x) if at_x is None else at_x
        steps = np.where(x + self.step > self.upper, -self.step, self.step)
        return np.array([self.residuals(x + move) - at_x for move in np.diag(steps)]).T / steps


@dataclass(frozen=True, eq=False)
class Optimum:
    """Where a search ended. `rivals` are the ends of its other starts, if it tried them all."""

    x: Floats
    misfit: float
    converged: bool
    details: Mapping[str, Any] = field(default_factory=dict)
    rivals: tuple[Floats, ...] | None = None
    optimizer: str = ""
    evaluations: int = 0
    seconds: float = 0.0

    def cautions(self) -> list[str]:
        """What a user must be told about this search."""
        template = (
            "The {0.optimizer} search stopped after {0.evaluations} evaluations without "
            "converging: its estimates may not be the best fit."
        )
        return [] if self.converged else [warning("not-converged", template, self)]
