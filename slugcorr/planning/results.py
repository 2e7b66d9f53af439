"""What `design` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from slugcorr.core.arrays import Floats
from slugcorr.core.flags import Flag
from slugcorr.core.plan import Plan
from slugcorr.core.result import Frozen, Result, Row


@dataclass(frozen=True, eq=False)
class Outlook(Frozen):
    """A slug test in ground of one `k` (m/s). Times in s.

    `damping` is below 2 if the level oscillates. `sigma_log10` is for the readings planned.
    """

    k: float
    time_to_90: float
    interval: float
    duration: float
    damping: float
    sigma_log10: Mapping[str, float]
    flags: tuple[Flag, ...]


@dataclass(frozen=True)
class LayerError:
    """The expected rms error in log10 K between two depths."""

    top: float
    bottom: float
    sigma_log10: float


@dataclass(frozen=True, eq=False)
class PlanOption(Frozen):
    """What one option would yield.

    `sigma_log10` is each parameter's standard error, the worst over the range of K, and infinite
    for one that has no effect; `merit` is their mean, or that of the one that matters. Log every
    `interval` for `duration` (s). For a slug test, `radius` (m) holds 90 % of the sensitivity to
    K, `estimate_ratio` is the conventional estimate over the true K, and `signal_to_noise` is H0
    over the noise. For a programme, `duration` is the recovery time of all its `tests`.

    A programme's `sigma_log10` is the rms error in the mean K of its own intervals, and its
    `merit` that over the shortest interval planned, which `layers` gives by depth. `uncorrected`
    and `merit_uncorrected` are those two for the tests' own estimates.
    """

    name: str
    merit: float
    sigma_log10: Mapping[str, float]
    duration: float
    interval: float
    flags: tuple[Flag, ...]
    undetermined: tuple[str, ...] = ()
    radius: float | None = None
    estimate_ratio: float | None = None
    signal_to_noise: float | None = None
    outlooks: tuple[Outlook, ...] = ()
    tests: int = 1
    layers: tuple[LayerError, ...] = ()
    uncorrected: float | None = None
    merit_uncorrected: float | None = None


@dataclass(frozen=True, eq=False)
class MeritMap(Frozen):
    """The merit of one more well at each of `depths` (rows) and `distances` (columns).

    `chosen` holds the (distance, depth of the screen's middle) of the best set of wells.
    """

    distances: Floats
    depths: Floats
    merit: Floats
    chosen: tuple[tuple[float, float], ...]


@dataclass(frozen=True, eq=False, repr=False)
class Design(Result):
    """The options of a plan, compared by `design`.

    Attributes
    ----------
    recommendation
        Which option to take, and why.
    options
        Best first. Each has a `name`, the standard errors `sigma_log10`, their `merit`, the
        `interval` and `duration` to log (s), and `flags`.
    merit_map
        The merit of one more observation well at each distance and depth, if that was searched.
    plan, model, noise, seed
        What was planned, the model and the noise (m) that were assumed, and the random seed.
    """

    plan: Plan
    model: str
    noise: float | None
    seed: int
    options: tuple[PlanOption, ...]
    recommendation: str
    merit_map: MeritMap | None = None

    def rows(self) -> list[Row]:
        """One row for each option."""
        return [
            {
                "name": option.name,
                **{f"sigma_log10_{name}": value for name, value in option.sigma_log10.items()},
                "duration": option.duration,
                "interval": option.interval,
                "tests": option.tests,
                "radius": option.radius,
                "estimate_ratio": option.estimate_ratio,
                "flags": [flag.value for flag in option.flags],
                "uncorrected": option.uncorrected,
            }
            for option in self.options
        ]
