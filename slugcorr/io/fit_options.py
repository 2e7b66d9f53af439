"""The options of `fit` as people type them: on the command line, or in the cells of a sheet."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import partial
from typing import Any

from slugcorr.core.errors import InputError
from slugcorr.io.clock import parse_moment
from slugcorr.io.reader import Reading
from slugcorr.io.units import quantity

#: The options that hold one quantity, with its kind.
QUANTITIES = {
    name: kind
    for kind, names in {
        "length": "top bottom casing_diameter hole_diameter casing_wall cable_diameter water_table "
        "aquifer_top aquifer_base distance effective_length",
        "head": "h0 static",
        "number": "filter_pack_porosity anisotropy sy",
        "storage": "ss",
        "volume": "volume shut_in_volume",
        "compressibility": "compressibility",
        "rate": "rate",
        "time": "resistance",
    }.items()
    for name in names.split()
}
#: The options that say how a record is read.
READING = tuple(
    item.name for item in fields(Reading) if item.name not in ("method", "ground_level", "borehole")
)
#: The options that hold depths, which people give in one unit throughout.
DEPTHS = ("top", "bottom", "water_table", "aquifer_top", "aquifer_base", "ground_level", "strata")


def bare_depths(typed: Mapping[str, str], length_unit: str | None = None) -> list[str]:
    """A warning if some of the `typed` depths have no unit, while the user works in feet.

    >>> bare_depths({"top": "40ft", "water_table": "12"})[0][:46]
    '--water-table 12 has no unit, so it is read in'
    """
    depths = {name: text.strip() for name, text in typed.items() if name in DEPTHS}
    bare = [
        f"--{name.replace('_', '-')} {text}"
        for name, text in depths.items()
        if re.fullmatch(r"[-+\d.,]+", text) and re.search("[1-9]", text)
    ]
    if not bare or not re.search(
        r"(?i)ft|f[eo]+t|['′]", " ".join([*depths.values(), length_unit or ""])
    ):
        return []
    return [
        f"{text} has no unit, so it is read in metres, though other lengths are in feet. Write "
        "its unit to be sure."
        for text in bare
    ]


def _items(text: str) -> list[str]:
    """Parted by semicolons if there are any, which leaves the comma free to be a decimal mark."""
    return [item.strip() for item in text.split(";" if ";" in text else ",")]


def _whole(text: str) -> int:
    if not re.fullmatch(r"\d+(\.0*)?", text.strip()):
        raise InputError(f"'{text}' must be a whole number.")
    return int(float(text))


def _window(kind: str, text: str) -> tuple[float, float]:
    ends = _items(text)
    if len(ends) != 2:
        raise InputError(f"'{text}' must be two values and a comma, as in 0.15,0.25.")
    return quantity(ends[0], kind), quantity(ends[1], kind)


def _rates(text: str) -> list[tuple[float, float]]:
    steps = [step.split("=") for step in _items(text)]
    if any(len(step) != 2 for step in steps):
        raise InputError(f"'{text}' must be times and rates, as in 0=5L/s,600min=0.")
    return [(quantity(time, "time"), quantity(rate, "rate")) for time, rate in steps]


def _one_for_each_test(parse: Callable[[str], Any], text: str) -> list[Any]:
    return [parse(item.strip()) for item in text.split(";")]


#: How each of the other options is read from its text.
PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("model", "kind", "optimizer"), lambda text: text.strip().lower()),
    **dict.fromkeys(("seed", "repeat"), _whole),
    **dict.fromkeys(("start", "stop"), parse_moment),
    **dict.fromkeys(("restart", "end"), partial(_one_for_each_test, parse_moment)),
    "splash": partial(_one_for_each_test, lambda text: quantity(text, "time")),
    "leave_out": lambda text: [_whole(item) for item in _items(text)],
    "free": _items,
    "time_window": partial(_window, "time"),
    "head_window": partial(_window, "number"),
    "rates": _rates,
    **dict.fromkeys(READING, str.strip),
}
