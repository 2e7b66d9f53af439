"""The fits of a log's repeated tests as one result, and whether they agree as they should."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import geometric_mean

import numpy as np
from scipy.special import stdtr, stdtrit

from slugcorr.extraction.extract import Extraction
from slugcorr.fitting.results import Estimate, Fit, LoggedTest
from slugcorr.model.arrays import Floats

NOTABLE = 1.10  # the factor in K below which a dependence is not worth a warning
GLARING = 1.25  # the factor that is worth one even with too few tests to prove it
SCATTERED = 1.5  # geometric standard deviation

_CAUSES = {
    "direction": "A skin that acts as a valve, a draining screen or a wrong static does this.",
    "size of the slug": "Turbulent losses or a shifting skin do this: trust the small slugs more.",
    "order of the tests": "The skin is changing: the well may need more development.",
}


def _pooled(each: Sequence[Estimate]) -> Estimate:
    """The geometric mean. Its interval is from the scatter, or from the tests' own if wider."""
    value, low, high = np.log([(one.value, one.low, one.high) for one in each]).T
    count, mean = len(each), value.mean()
    scatter = stdtrit(count - 1, 0.975) * value.std(ddof=1) / math.sqrt(count)
    flags = tuple(dict.fromkeys(flag for one in each for flag in one.flags))
    # A limit set by a bound or by the model is common to all tests, and does not average out.
    shrink = 1.0 if flags else math.sqrt(count)
    down, up = (max(scatter, side.mean() / shrink) for side in (value - low, high - value))
    return Estimate(math.exp(mean), math.exp(mean - down), math.exp(mean + up), flags)


def _dependence(cause: Floats, log_k: Floats) -> float | None:
    """The factor by which K changes over the range of `cause`, if that is to be believed."""
    if not np.ptp(cause):
        return None
    x, y, freedom = cause - cause.mean(), log_k - log_k.mean(), cause.size - 2
    slope = (x @ y) / (x @ x)
    factor = math.exp(abs(slope) * np.ptp(cause))
    if freedom > 0:
        error = math.sqrt(max(((y - slope * x) ** 2).sum(), 1e-30) / freedom / (x @ x))
        if factor > NOTABLE and 2 * stdtr(freedom, -abs(slope) / error) < 0.05:
            return factor
    return factor if freedom < 3 and factor > GLARING else None


def _trends(tests: Sequence[LoggedTest]) -> list[str]:
    log_k = np.log([test.parameters["k"].value for test in tests])
    size = np.log([test.h0 for test in tests])
    causes = (
        np.array([test.direction == "falling" for test in tests], dtype=float),
        size if np.ptp(size) > math.log(1.3) else np.zeros_like(size),
        np.arange(len(tests), dtype=float),
    )
    return [
        f"K depends on the {name}, by a factor of {factor:.2f}. {reason}"
        for (name, reason), cause in zip(_CAUSES.items(), causes, strict=True)
        if (factor := _dependence(cause, log_k))
    ]


def _numbered_warnings(fits: Sequence[Fit]) -> list[str]:
    """Each warning once, with the tests that it is about unless it is about all."""
    about = defaultdict(list)
    for number, fit in enumerate(fits, start=1):
        for warning in fit.warnings:
            about[warning].append(str(number))
    return [
        warning if len(numbers) == len(fits) else f"Test {', '.join(numbers)}: {warning}"
        for warning, numbers in about.items()
    ]


def combine(fits: Sequence[Fit], extraction: Extraction) -> Fit:
    """One Fit for a log, from one for each of its tests."""
    tests = tuple(
        LoggedTest(t.start, t.direction, t.h0, t.static, fit.parameters, fit.see, t.flags)
        for t, fit in zip(extraction.tests, fits, strict=True)
    )
    first = replace(fits[0], tests=tests, extraction=extraction)
    if len(fits) == 1:
        return first
    values = {name: [fit.parameters[name] for fit in fits] for name in first.parameters}
    spread = {
        name: float(np.exp(np.log([one.value for one in each]).std(ddof=1)))
        for name, each in values.items()
    }
    said = _numbered_warnings(fits) + (_trends(tests) if "k" in values else [])
    if spread.get("k", 1.0) > SCATTERED:
        said.append(f"The repeats disagree: K scatters by a factor of {spread['k']:.2f}.")
    return replace(
        first,
        parameters={name: _pooled(each) for name, each in values.items()},
        derived={
            name: geometric_mean(fit.derived[name] for fit in fits)
            for name in first.derived
            if name != "h0"
        },
        see=math.sqrt(np.mean([fit.see**2 for fit in fits])),
        mean_error=float(np.mean([fit.mean_error for fit in fits])),
        autocorrelation=float(np.mean([fit.autocorrelation for fit in fits])),
        evaluations=sum(fit.evaluations for fit in fits),
        seconds=sum(fit.seconds for fit in fits),
        converged=all(fit.converged for fit in fits),
        records=tuple(
            replace(record, name=f"{record.name}, test {number}")
            for number, fit in enumerate(fits, start=1)
            for record in fit.records
        ),
        comparison=tuple(search for fit in fits for search in fit.comparison),
        geometric_means={
            optimizer: {
                name: geometric_mean(fit.geometric_means[optimizer][name] for fit in fits)
                for name in values
            }
            for optimizer in first.geometric_means
        },
        spread=spread,
        warnings=tuple(said),
    )
