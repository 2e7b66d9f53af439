"""One analysis for each borehole of a file."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from slugcorr.core.errors import ConvergenceError, InputError, located
from slugcorr.core.profile import Profile
from slugcorr.inversion.boreholes import Boreholes, Outcome
from slugcorr.io.boreholes import Borehole
from slugcorr.io.files import PathLike
from slugcorr.io.profiles import read_boreholes
from slugcorr.io.reader import Reading


def _outcome(one: Borehole, shared: tuple[str, ...], analyse: Callable[[Profile], Any]) -> Outcome:
    """A borehole's result, without the warnings that are `shared` by the whole file."""
    if one.profile is None:
        return Outcome(one.name, error=one.error)
    own = tuple(text for text in one.profile.warnings if text not in shared)
    try:
        return Outcome(one.name, analyse(replace(one.profile, warnings=own)))
    except (InputError, ConvergenceError) as error:
        return Outcome(one.name, error=str(error))


def for_each_borehole(
    source: Profile | PathLike, reading: Reading, analyse: Callable[[Profile], Any]
) -> Any:
    """The result of `analyse` for a lone borehole; or `Boreholes` for several, or an AGS file."""
    if isinstance(source, Profile):
        with located(source.source):
            return analyse(source)
    found = read_boreholes(source, reading)
    if len(found.boreholes) == 1 and not found.ags:
        (only,) = found.boreholes
        if only.profile is None:
            raise InputError(only.error or "")
        return for_each_borehole(only.profile, reading, analyse)
    outcomes = [_outcome(one, found.warnings, analyse) for one in found.boreholes]
    errors = [f"{one.name} has no result: {one.error}" for one in outcomes if one.error]
    each = [f"{one.name}: {text}" for one in outcomes if one.result for text in one.result.warnings]
    # An AGS file often lists holes whose tests gave no K. That is no fault of the user's.
    failed = [
        f"{outcome.name}: {outcome.error}"
        for one, outcome in zip(found.boreholes, outcomes, strict=True)
        if outcome.error and (one.profile or not found.ags or not found.profiles)
    ]
    warnings = (*found.warnings, *each, *errors)
    return Boreholes(str(source), tuple(outcomes), tuple(failed), warnings=warnings)
