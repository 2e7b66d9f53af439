"""One analysis for each borehole of a file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from slugcorr.inversion.boreholes import Boreholes, Outcome
from slugcorr.io.files import PathLike
from slugcorr.io.profiles import read_profiles
from slugcorr.io.reader import Reading
from slugcorr.model.errors import ConvergenceError, InputError, located
from slugcorr.model.profile import Profile


def for_each_borehole(
    source: Profile | PathLike, reading: Reading, analyse: Callable[[Profile], Any]
) -> Any:
    """The result of `analyse` for a lone borehole, or `Boreholes` for several."""
    profiles = (source,) if isinstance(source, Profile) else read_profiles(source, reading)
    if len(profiles) == 1:
        with located(profiles[0].source):
            return analyse(profiles[0])
    outcomes, warnings = [], []
    for profile in profiles:
        try:
            outcome = Outcome(profile.name, result := analyse(profile))
            warnings += [f"{profile.name}: {text}" for text in result.warnings]
        except (InputError, ConvergenceError) as error:
            outcome = Outcome(profile.name, error=str(error))
            warnings.append(f"{profile.name} has no result: {error}")
        outcomes.append(outcome)
    if not any(outcome.result for outcome in outcomes):
        raise InputError(f"{Path(profiles[0].source)}: {warnings[0]}")
    return Boreholes(profiles[0].source, tuple(outcomes), warnings=tuple(warnings))
