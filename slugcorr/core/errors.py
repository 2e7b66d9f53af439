"""The two ways in which slugcorr refuses to give a number."""

import difflib
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import Any

from slugcorr.core.messages import Amount, Mention, Message, about, as_message, joined, say
from slugcorr.core.options import OPTIONS
from slugcorr.core.values import as_tuple

SLIP = 0.8  # how alike a word that may be anything must be to a name, to be taken for a slip


class _Refusal(Exception):
    @property
    def message(self) -> Message:
        """What it says, as data."""
        return as_message(self.args[0] if self.args else "")


class InputError(_Refusal, ValueError):
    """The input cannot be used. The message names the place, the value and the fix.

    `setting` is the name of the option at fault, such as "water_table", or None. By default it is
    the first one that the message mentions.
    """

    def __init__(self, message: str = "", setting: str | None = None) -> None:
        super().__init__(message)
        self.setting = setting or next(iter(self.message.settings), None)


class ConvergenceError(_Refusal, RuntimeError):
    """A numerical method fell short of its tolerance, so there is no result to trust."""


def refusal(template: str, *values: Any) -> InputError:
    """An InputError from a template, as in `say`."""
    return InputError(say(template, *values))


@contextmanager
def located(place: str | Mention) -> Iterator[None]:
    """Put `place` (a file, a line, a setting) in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        setting = place.name if isinstance(place, Mention) else error.setting
        raise InputError(about(place, error.message), setting) from None


@contextmanager
def telling_causes(warnings: Iterable[str]) -> Iterator[None]:
    """Add to any InputError the warnings that may explain it, which would otherwise be lost.

    They tell of what is hidden or was not found, or of why a setting that it names is lacking.
    """
    try:
        yield
    except InputError as error:
        named = {*error.message.settings} - {"column", "columns", "sheet"}
        causes = [
            one
            for one in map(as_message, warnings)
            if one.code in ("hidden", "not-found")
            or (one.code == "not-used" and named & {*one.settings})
        ]
        fault = error.message + " " + joined(" ", causes) if causes else error.message
        raise InputError(fault, error.setting) from None


def nearest(value: str, known: Collection[str], likeness: float = 0.6) -> str:
    """A question about the one of `known` that was probably meant, or "" if none is near."""
    wide = value.lower().replace("radius", "diameter")
    near = difflib.get_close_matches(
        wide if wide in known else value.lower(), [*known], 1, likeness
    )
    return f" Did you mean '{near[0]}'?" if near else ""


def suggestion(value: str, known: Collection[str]) -> str:
    """The fix for a name that is not one of `known`."""
    return f"{nearest(value, known)} Choose from: {', '.join(known)}.".lstrip()


def require_choice(name: str, value: str, known: Collection[str] | None = None) -> None:
    """Refuse a `value` that is not one of `known`, or of the choices of the option `name`."""
    known = OPTIONS[name].choices if known is None else known
    if value not in known:
        noun = name.replace("_", " ")
        raise InputError(f"unknown {noun} '{value}'. {suggestion(str(value), known)}", name)


def require_compatible(values: Mapping[str, Any]) -> None:
    """Refuse two options that exclude each other. An empty value or a default is not given."""
    several = {name: as_tuple(value) for name, value in values.items() if name in OPTIONS}
    given = [name for name, each in several.items() if each not in ((), (OPTIONS[name].default,))]
    for row in map(OPTIONS.__getitem__, given):
        for other in filter(given.__contains__, row.excludes.split()):
            names = Mention(row.name), Mention(other)
            raise refusal("give {} or {}, but not both: {}.", *names, row.because)


def stated(name: str, value: Any, unit: str | None = None) -> tuple[Message, str]:
    """Such as "top = 3 m", and the unit. `name` is an option's, or else words."""
    row = OPTIONS.get(name)
    if unit is None:
        unit = "" if row is None else "diameter" if row.kind == "diameter" else row.unit
    return say("{} = {}", Mention(name) if row else name, Amount(value, unit)), unit


def require_number(name: str, value: Any) -> None:
    """Refuse text, and a NumPy duration, which passes for a whole number of its own unit."""
    if value is not None and (not isinstance(value, Real) or type(value).__name__ == "timedelta64"):
        raise InputError(f"{name} = {value!r} must be a plain number, in SI units.", name)


def require_range(
    name: str, value: float | None, low: float, high: float, unit: str | None = None, fix: str = ""
) -> None:
    """Refuse a `value` outside [low, high], NaN included. None, for "not given", passes."""
    require_number(name, value)
    if value is not None and not low <= value <= high:
        given, unit = stated(name, value, unit)
        ends = Amount(low, unit, named=False), Amount(high, unit)
        fault = say("{} must be between {} and {}.", given, *ends)
        raise InputError(fault + " " + fix if fix else fault, name)


def require_positive(name: str, value: float | None, unit: str | None = None) -> None:
    """Refuse a `value` that is zero, negative or not finite. None passes."""
    require_number(name, value)
    if value is not None and not 0 < value < math.inf:
        raise InputError(
            stated(name, value, unit)[0] + " must be a number greater than zero.", name
        )


def require_seed(seed: int) -> None:
    """Refuse a seed that NumPy would."""
    require_range("seed", seed, 0, 2**32)
