"""What `fit` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from slugcorr.extraction.extract import Extraction
from slugcorr.fitting.checks.base import Check
from slugcorr.fitting.trials import Trial
from slugcorr.model.arrays import Floats, Mask
from slugcorr.model.case import Case
from slugcorr.model.flags import Flag
from slugcorr.model.parameters import PARAMETERS
from slugcorr.model.result import NOT_SAVED, Frozen, Result, Row, plain


@dataclass(frozen=True)
class Estimate:
    """A parameter in SI, with the ends of its 95 % interval."""

    value: float
    low: float
    high: float
    flags: tuple[Flag, ...] = ()


@dataclass(frozen=True, eq=False)
class FittedRecord(Frozen):
    """One well: its displacement or drawdown (m), and the model's. A long record is in bins.

    `rms` and `mean_error` (observed less predicted) are over the `readings` that are `used`.
    `sensitivities` holds p dh/dp (m) for each free parameter p. For pumping, `derivative` and
    `predicted_derivative` are ds / d ln t (m) up to the first change in the rate, and NaN after it.
    """

    name: str
    held_out: bool
    readings: int
    rms: float | None
    mean_error: float | None
    h0: float | None
    times: Floats
    observed: Floats
    predicted: Floats
    used: Mask
    sensitivities: Mapping[str, Floats]
    derivative: Floats | None = None
    predicted_derivative: Floats | None = None


@dataclass(frozen=True)
class Alternative:
    """A conventional `model`, with its `k` (m/s), its `see` (m), and what it neglects.

    A straight line's `see` is over its own window only.
    """

    model: str
    k: float
    see: float
    caution: str


@dataclass(frozen=True, eq=False)
class Solution(Frozen):
    """What draws one test's curves again: the `case` as it was fitted, and all `values`."""

    case: Case
    trial: Trial
    values: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Search(Frozen):
    """One run of one optimizer."""

    optimizer: str
    seed: int
    parameters: Mapping[str, float]
    misfit: float
    evaluations: int
    seconds: float
    converged: bool
    details: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class LoggedTest(Frozen):
    """The fit of one of the tests in a log, which has the `number` that `extract` gives it."""

    start: str | float
    direction: str
    h0: float
    static: float
    parameters: Mapping[str, Estimate]
    see: float
    flags: tuple[Flag, ...]
    number: int = 1
    checks: tuple[Check, ...] = ()


@dataclass(frozen=True, eq=False)
class Fit(Result):
    """The free `parameters`, the `fixed` ones, and what is `derived` from them, in SI.

    `see` is the standard error of estimate (m), and `seconds` the time of the search alone.
    `comparison` lists every run; the estimates are those of the best, and `geometric_means` are
    over each optimizer's runs. For a log, `tests` has each test's own fit, `parameters` are their
    geometric means, and `spread` is each one's geometric standard deviation.

    `choice` says why this `model` was taken. If `fit` chose it, `alternatives` are the conventional
    methods that apply. `checks` lists every check that was made, passed or not, and each that
    failed is among the `warnings`. `notes` are worth knowing, but cast no doubt on K.
    """

    case: Case
    model: str
    citation: str
    optimizer: str
    parameters: Mapping[str, Estimate]
    fixed: Mapping[str, float]
    bounds: Mapping[str, tuple[float, float]]
    derived: Mapping[str, float]
    see: float
    mean_error: float
    autocorrelation: float
    evaluations: int
    seconds: float
    converged: bool
    records: tuple[FittedRecord, ...]
    comparison: tuple[Search, ...]
    geometric_means: Mapping[str, Mapping[str, float]]
    tests: tuple[LoggedTest, ...] = ()
    spread: Mapping[str, float] = field(default_factory=dict)
    extraction: Extraction | None = field(default=None, metadata=NOT_SAVED, repr=False)
    choice: str = ""
    alternatives: tuple[Alternative, ...] = ()
    checks: tuple[Check, ...] = ()
    notes: tuple[str, ...] = ()
    solutions: tuple[Solution, ...] = field(default=(), metadata=NOT_SAVED, repr=False)

    def rows(self) -> list[Row]:
        """One row for each free parameter."""
        return [
            {"parameter": name, "unit": PARAMETERS[name].unit, **plain(estimate)}
            for name, estimate in self.parameters.items()
        ]
