"""The two ways in which slugcorr refuses to give a number."""

import difflib
import math
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from numbers import Real

#: Errors and warnings mention a setting by its flag, as in --water-table.
_MENTION = re.compile(r"(?<![\w'-])--([a-z][a-z0-9]*(?:-[a-z0-9]+)*)")


def respell(message: str, spell: Callable[[str], str]) -> str:
    """The message with each setting that it mentions in the words of another face.

    >>> respell("Give --water-table.", lambda name: f"{name}=")
    'Give water_table=.'
    """
    return _MENTION.sub(lambda found: spell(found[1].replace("-", "_")), message)


class InputError(ValueError):
    """The input cannot be used. The message names the place, the value and the fix.

    `setting` is the name of the option at fault, such as "water_table", or None. By default it is
    the first one that the message mentions.
    """

    def __init__(self, message: str = "", setting: str | None = None) -> None:
        super().__init__(message)
        mentioned = _MENTION.search(message)
        self.setting = setting or (mentioned[1].replace("-", "_") if mentioned else None)


class ConvergenceError(RuntimeError):
    """A numerical method fell short of its tolerance, so there is no result to trust."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` (a file, a line, a key) in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        if not place or str(error).startswith(place):
            raise
        raise InputError(f"{place}: {error}", error.setting) from None


def suggestion(value: str, known: Collection[str]) -> str:
    """The fix for a name that is not one of `known`."""
    near = difflib.get_close_matches(value.lower(), list(known), n=1)
    return (f"Did you mean '{near[0]}'? " if near else "") + f"Choose from: {', '.join(known)}."


def require_choice(name: str, value: str, known: Collection[str]) -> None:
    """Refuse a `value` that is not one of `known`."""
    if value not in known:
        raise InputError(f"unknown {name} '{value}'. {suggestion(value, known)}", name)


def require_number(name: str, value: object) -> None:
    """Refuse text. Units are for files and flags; the library takes SI."""
    if value is not None and not isinstance(value, Real):
        raise InputError(f"{name} = {value!r} must be a plain number, in SI units.", name)


def require_range(
    name: str, value: float | None, low: float, high: float, unit: str = "", fix: str = ""
) -> None:
    """Refuse a `value` outside [low, high], NaN included. None, for "not given", passes."""
    require_number(name, value)
    if value is not None and not low <= value <= high:
        span = f"between {low:g} and {high:g} {unit}".rstrip()
        raise InputError(f"{name} = {value:g} must be {span}. {fix}".rstrip(), name)


def require_seed(seed: int) -> None:
    """Refuse a seed that NumPy would."""
    require_range("seed", seed, 0, 2**32)


def require_positive(name: str, value: float | None) -> None:
    """Refuse a `value` that is zero, negative or not finite. None passes."""
    require_number(name, value)
    if value is not None and not 0 < value < math.inf:
        raise InputError(f"{name} = {value:g} must be a number greater than zero.", name)
