"""From what a user gives for an option, on any face, to a setting in SI."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np

from slugcorr.core.errors import InputError, located, nearest, require_choice
from slugcorr.core.messages import Mention, Message, listed, warning
from slugcorr.core.option import Option, Setting
from slugcorr.core.options import OPTIONS, UnitOptions, options_of
from slugcorr.core.ranges import ALIASES, SOURCES
from slugcorr.core.report import ReportSettings
from slugcorr.core.values import as_tuple, native
from slugcorr.io.corrections import as_typed, read_roles
from slugcorr.io.spelling import tidy, words_of
from slugcorr.io.units import LENGTHS, assumptions, datum_of, everyday_factor, factor, measure

Settings = dict[str, Setting]


class UnknownOption(InputError, TypeError):
    """A keyword that a call does not take. As for any function, that is a TypeError too."""


def _clock_time(text: str) -> datetime:
    """An ISO date and time, or a time of day as a date in year 1."""
    plain = re.sub(r"(?<![\d:])(\d):", r"0\1:", text.strip().replace("/", "-"))
    try:
        return datetime.fromisoformat(plain if "-" in plain[:8] else f"0001-01-01T{plain}")
    except ValueError:
        raise InputError(
            f"'{text}' is not a time. Write it as 13:00:33 or 2013-06-06T13:00:33, or in seconds."
        ) from None


def _word(option: Option, text: str) -> str:
    """One of the choices, in any letter case, and with spaces or hyphens for underscores."""
    spellings = {re.sub("[-_]", " ", choice): choice for choice in option.choices}
    word = spellings.get(re.sub(r"[-_\s]+", " ", tidy(text).strip(". ")), text.strip())
    require_choice(option.name, word, option.choices)
    return word


def _plain_value(option: Option, given: Any) -> Any:
    """One value that is not a quantity."""
    if option.kind == "file":
        return given
    if option.kind == "switch":
        answers = {"true": True, "false": False, "yes": True, "no": False}
        if tidy(str(given)) not in answers:
            raise InputError(f"{given!r} must be true or false, or yes or no.")
        return answers[tidy(str(given))]
    if isinstance(given, bool) or not isinstance(given, str | int | float | date):
        raise InputError(f"{given!r:.80} must be one word or number, or a text.")
    text = str(given)
    if option.kind == "whole":
        if not re.fullmatch(r"[-+]?\d+(\.0*)?", text.strip()):
            raise InputError(f"'{text}' must be a whole number.")
        return int(text.partition(".")[0])
    if option.kind.endswith(" unit"):
        factor(text.strip(), option.kind.removesuffix(" unit"))
    if option.kind == "date":
        return re.sub(r"[ T]00:00:00(\.0+)?$", "", text)
    return _word(option, text) if option.kind == "word" else text


def _one(option: Option, given: Any, unit: str, units: list[str]) -> tuple[Any, Any]:
    """One value in SI, and as it was typed. A bare number takes `unit`. Its own joins `units`."""
    timed = isinstance(given, timedelta | np.timedelta64)
    given = native(given)
    if option.dimension is None:
        return (value := _plain_value(option, given)), value
    if option.kind == "moment" and (isinstance(given, datetime) or ":" in str(given)):
        return given if isinstance(given, datetime) else _clock_time(given), given
    given = f"{given!r} s" if timed else given
    value, own = measure(given, option.dimension, unit)
    if option.kind == "depth" and datum_of(words_of(own)) == "sea":
        raise InputError(f"'{own}' is a unit of elevation. Give a depth below the well's datum.")
    units += [own] if value else []
    bare = unit and not measure(given, option.dimension)[1]
    return value, f"{given} {own}" if bare else given


def _items(option: Option, given: Any) -> list[Any]:
    """Text is parted at semicolons if it has any, which leaves the comma to be a decimal mark."""
    if not isinstance(given, str):
        return list(given) if np.iterable(given) else [given]
    mark = ";" if ";" in given or option.form == "each" else ","
    return [item.strip() for item in given.split(mark) if item.strip()]


def _several(option: Option, given: Any, unit: str, units: list[str]) -> list[tuple[Any, Any]]:
    items = _items(option, given)
    if option.form == "pair" and len(items) != 2:
        raise InputError(f"{given!r:.80} must be two values, the lower one first.")
    if option.form != "steps":
        return [_one(option, item, unit, units) for item in items]
    steps = [item.split("=") if isinstance(item, str) else _items(option, item) for item in items]
    if any(len(step) != 2 for step in steps):
        raise InputError(f"{given!r:.80} must be times and rates, as in {option.example}.")
    each = ((_one(Option("time"), t, "", units), _one(option, q, unit, units)) for t, q in steps)
    return [((time[0], rate[0]), (time[1], rate[1])) for time, rate in each]


def _spans(given: Any) -> tuple[dict[str, tuple[float, float]], str]:
    """Each source's ends in SI, and all of them as text that reads the same again."""
    if not isinstance(given, Mapping):
        parts = [
            p.partition("=") for one in as_tuple(given) for p in str(one).split(";") if p.strip()
        ]
        given = {name: ends for name, _, ends in parts}
    spans, typed = {}, []
    for spelt, ends in given.items():
        name = re.sub(r"[-\s]+", "_", tidy(str(spelt)))
        require_choice("source", name := ALIASES.get(name, name), SOURCES)
        kind = SOURCES[name].kind.replace("factor", "number")
        with located(name):
            pair = _several(Option(kind, form="pair"), ends, "", [])
        spans[name] = (pair[0][0], pair[1][0])
        typed.append(f"{name}={pair[0][1]},{pair[1][1]}")
    return spans, "; ".join(typed)


def read_setting(option: Option, given: Any, source: str, unit: str = "") -> Setting:
    """What is `given`: text, a number in SI, or several. A bare number in text takes `unit`.

    >>> setting = read_setting(Option("depth", form="list"), "3; 10 ft", "a flag")
    >>> setting.value, setting.units
    ((3.0, 3.048), ('', 'ft'))
    """
    if isinstance(given, Setting):
        return given
    units: list[str] = []
    with located("" if option.kind == "word" else Mention(option.name)):  # which is named anyway
        if option.form == "one":
            value, typed = _one(option, given, unit, units)
        elif option.kind == "role":
            typed = as_typed(value := read_roles(given))
        elif option.form == "named":
            value, typed = _spans(given)
        else:
            pairs = _several(option, given, unit, units)
            value, typed = (tuple(pair[side] for pair in pairs) for side in (0, 1))
    return Setting(option, value, typed, tuple(units), source)


def read_settings(given: Mapping[str, Any], group: type, source: str = "Python") -> Settings:
    """The keywords of a call that takes a `group` of options. None or nothing is not given."""
    options, found = options_of(group), Settings()
    for name, value in given.items():
        if name not in options:
            raise UnknownOption(f"there is no option '{name}' here.{nearest(name, options)}", name)
        if value is not None and not (isinstance(value, str) and not value):
            found[name] = read_setting(options[name], value, source)
    return {n: one for n, one in found.items() if not isinstance(one.value, tuple) or one.value}


def values_of(settings: Mapping[str, Any], *groups: type) -> dict[str, Any]:
    """The values of the settings; or of those in some `groups`, or fields of some dataclasses."""
    wanted = {name for group in groups for name in group.__annotations__} or settings
    return {n: one.value for n, one in settings.items() if isinstance(one, Setting) and n in wanted}


def value_of(settings: Settings, name: str) -> Any:
    """The value of one option, which is its default if it is not among the settings."""
    return settings[name].value if name in settings else OPTIONS[name].default


def report_of(settings: Settings) -> ReportSettings:
    """The title block and the units among some settings."""
    return ReportSettings(**values_of(settings, ReportSettings))


def bare_lengths(settings: Sequence[Setting], read: Iterable[str] = ()) -> Message | None:
    """A warning of lengths without a unit, if others are in feet: typed, shown or `read`."""
    shown = [one.value for one in settings if one.option.name in UnitOptions.__annotations__]
    units = (*shown, *read, *(unit for one in settings for unit in one.units))
    bare = [one for one in settings if one.option.dimension == "length" and "" in one.units]
    if not bare or not any(everyday_factor(unit, "length") == LENGTHS["ft"] for unit in units):
        return None
    bare.sort(key=lambda one: (np.min(one.value), one.option.name))
    named = {Mention(a.option.name, a.value if a.option.form == "one" else None): 0 for a in bare}
    template = (
        "{} {} no unit, and so {} read in metres, though other lengths are in feet. Write the "
        "unit to be sure."
    )
    has, are = ("have", "are") if len(named) > 1 else ("has", "is")
    return warning("bare-depth", template, listed(list(named)), has, are)


def unit_cautions(settings: Iterable[Setting], read: Iterable[str] = ()) -> list[str]:
    """Warnings of what a unit leaves to be assumed, and of bare lengths among feet."""
    every = list(settings)
    assumed = assumptions(unit for one in every for unit in one.units)
    return [*assumed, *filter(None, [bare_lengths(every, read)])]
