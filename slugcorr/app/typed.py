"""From the text of the fields to the library's options in SI, and back."""

import re
from collections.abc import Callable, Collection, Mapping
from datetime import datetime
from typing import Any

import numpy as np

from slugcorr.app.wording import Faults
from slugcorr.core.errors import InputError
from slugcorr.core.report import ReportSettings
from slugcorr.core.result import plain
from slugcorr.io.fit_options import PARSERS, QUANTITIES
from slugcorr.io.units import NUMBER, assumption, quantity
from slugcorr.report.display import Unit, Units

#: The kind of quantity in each field that holds one.
KINDS = QUANTITIES | {
    **dict.fromkeys(("ground_level", "radius", "shape_factor"), "length"),
    **dict.fromkeys(("sigma", "sigma_piezometer", "sigma_tube", "head_low", "head_high"), "number"),
    **dict.fromkeys(("time_from", "time_to"), "time"),
    "k": "conductivity",
}
#: Each window's two fields, and the end that is taken where one is left empty.
WINDOWS = {
    "time_window": {"time_from": 0.0, "time_to": 1e9},
    "head_window": {"head_low": 0.0, "head_high": 1.5},
}
_SYSTEMS = [
    Units.of(ReportSettings(k_unit=k, length_unit=length))
    for k, length in (("m/s", "m"), ("ft/day", "ft"), ("m/day", "m"))
]
_OTHER_UNITS = {
    "time": Unit("s"),
    "volume": Unit("L", 1e-3),
    "rate": Unit("L/s", 1e-3),
    "compressibility": Unit("1/Pa"),
    "number": Unit(""),
}


def unit_of(name: str, units: Units) -> Unit:
    """The unit that a bare number has in a field, which the page then writes after it."""
    if name.endswith(("_diameter", "_wall")):
        return units.diameter
    own = {"conductivity": units.k, "storage": units.like("1/m")} | _OTHER_UNITS
    return own.get(KINDS.get(name, "length"), units.length)


def measure(name: str, text: str, units: Units) -> float:
    """One quantity, in SI."""
    if re.fullmatch(NUMBER, text.strip().replace(",", ".", 1), re.I):
        text = f"{text} {unit_of(name, units).name}"
    return quantity(text.strip(), KINDS.get(name, "length"))


def _depths(text: str, units: Units) -> list[float]:
    if ";" not in text and re.search(r"\d,\d", text):
        raise InputError("a comma between digits could be a decimal mark. Write 5; 6 or else 5.6.")
    return [measure("top", part, units) for part in re.split(r";|,\s", text) if part.strip()]


def parsed(texts: Mapping[str, str], names: Collection[str], units: Units) -> dict[str, Any]:
    """The value of each of the named fields that is filled in. All faults are raised together."""
    values, faults = {}, {}
    others: dict[str, Callable[[str], Any]] = PARSERS | {"strata": lambda t: _depths(t, units)}
    for name in names:
        if text := texts.get(name, "").strip():
            try:
                read = others.get(name, str)
                values[name] = measure(name, text, units) if name in KINDS else read(text)
            except InputError as error:
                faults[name] = str(error)
    if faults:
        raise Faults(faults)
    for window, ends in WINDOWS.items():
        if values.keys() & ends.keys():
            values[window] = tuple(values.pop(name, end) for name, end in ends.items())
    return values


def assumptions(texts: Mapping[str, str]) -> list[str]:
    """What had to be assumed of the units that were typed, such as which gallon is meant."""
    units = (text.lstrip("<>+-0123456789.,eE ") for name, text in texts.items() if name in KINDS)
    return [assumed for unit in units if (assumed := assumption(unit))]


def _plainest_unit(name: str, value: float, units: Units) -> Unit:
    """The reader's unit; or if the value is not round in it, the one that it was measured in."""
    each = [unit_of(name, system) for system in (units, *_SYSTEMS)]
    plain_in = (one for one in each if f"{one(value):.12g}" == f"{float(f'{one(value):.5g}'):.12g}")
    return next(plain_in, each[0])


def _text(name: str, value: Any, units: Units) -> str:
    if name == "rates":
        return "; ".join(f"{time:.12g} s={rate:.12g} m3/s" for time, rate in value)
    if isinstance(value, list | tuple):
        return "; ".join(_text(name, one, units) for one in value)
    if isinstance(value, datetime | str | int) and name not in KINDS:
        return str(plain(value))
    unit = _plainest_unit(name, value, units) if name in (*KINDS, "strata") else Unit("s")
    figure = f"{unit(value):.12g}"
    if name == "k" and unit(value) < 0.01:  # so that a column of them reads at a glance
        figure = np.format_float_scientific(float(figure), trim="-", exp_digits=1)
    return f"{figure} {unit.name}".strip()


def as_texts(options: Mapping[str, Any], units: Units) -> dict[str, str]:
    """Options in SI as they might have been typed.

    >>> as_texts({"casing_diameter": 0.05, "time_window": (2.0, 30.0)}, Units())
    {'casing_diameter': '50 mm', 'time_from': '2 s', 'time_to': '30 s'}
    >>> as_texts({"top": 11.46048}, Units())
    {'top': '37.6 ft'}
    """
    flat = {name: value for name, value in options.items() if name not in WINDOWS}
    for window, ends in WINDOWS.items():
        flat |= dict(zip(ends, options.get(window) or (), strict=False))
    return {name: _text(name, value, units) for name, value in flat.items() if value is not None}
