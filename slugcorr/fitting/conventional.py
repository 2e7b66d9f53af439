"""The conventional estimates of a profile whose tests are given as records."""

from dataclasses import replace
from statistics import geometric_mean

from slugcorr.analytic.estimates import factor_used
from slugcorr.analytic.recovery import CONVENTIONAL_WINDOW, decay_rate, head_window
from slugcorr.core.case import Case, Observation
from slugcorr.core.errors import located
from slugcorr.core.flags import Flag
from slugcorr.core.formation import Formation, Layer
from slugcorr.core.messages import Warnings, about
from slugcorr.core.profile import Geometry, Measurement, Profile
from slugcorr.fitting.trials import slug_trials


def _estimate(test: Measurement, geometry: Geometry) -> tuple[Measurement, list[str]]:
    """The line of ln H over the conventional window. Repeats within one log are averaged."""
    well = geometry.well_of(test)
    place = Observation(record=test.record, static=test.static)
    case = Case(well, Formation((Layer(test.top - 1, test.bottom + 1),)), observations=(place,))
    with located(test.place):
        trials, extraction = slug_trials(case)
        warnings, rates = Warnings((extraction or test.record or case).warnings), []
        for trial in trials:
            chosen, widened = head_window(trial.series[0].heads / trial.h0, CONVENTIONAL_WINDOW)
            line = trial.series[0].take(chosen)
            rates.append(decay_rate(line.times, line.heads, line.counts))
            warnings += [*trial.warnings, *([widened] if widened else [])]
            if Flag.OSCILLATES in trial.flags:
                template = "The record oscillates, so its conventional estimate is not valid."
                warnings.add("oscillates", template)
        k = geometric_mean(rates) * well.storage / factor_used(test, geometry)
        return replace(test, k=k), [about(test.label, text) for text in warnings]


def with_estimates(profile: Profile, geometry: Geometry) -> Profile:
    """The profile with a k for every test."""
    done = [(test, []) if test.k else _estimate(test, geometry) for test in profile.tests]
    warnings = (*profile.warnings, *(text for _, texts in done for text in texts))
    return replace(profile, tests=tuple(test for test, _ in done), warnings=warnings)
