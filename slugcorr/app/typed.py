"""From the text of the fields to settings, and from values in SI back to text."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import numpy as np

from slugcorr.app.labels import FIELDS, WINDOWS, Fields
from slugcorr.app.wording import Faults
from slugcorr.core.errors import InputError
from slugcorr.core.messages import Mention, apart_from
from slugcorr.core.option import Option
from slugcorr.core.report import ReportSettings
from slugcorr.core.result import plain
from slugcorr.io.corrections import as_typed
from slugcorr.io.settings import Settings, read_setting
from slugcorr.report.display import Unit, Units

SOURCE = "the app"
_SYSTEMS = [
    Units.of(ReportSettings(k_unit=k, length_unit=length))
    for k, length in (("m/s", "m"), ("ft/day", "ft"), ("m/day", "m"))
]


def unit_of(option: Option, units: Units) -> str:
    """The unit that a bare number has in a field, which the page then writes after it."""
    written = option.form in ("one", "list") and option.kind != "moment"
    return units.of_option(option).name if written else ""


def hint(option: Option) -> str:
    """What an empty field shows."""
    if option.default is None:
        return option.example and f"as {option.example}"
    return Units().of_option(option).show(option.default)


def parsed(texts: Mapping[str, str], fields: Fields, units: Units) -> Settings:
    """The setting of each of the fields that is filled in. All faults are raised together."""
    settings, faults = Settings(), {}
    for name, option in fields.items():
        text, unit = texts.get(name, "").strip(), unit_of(option, units)
        if name == "strata" and ";" not in text and re.search(r"\d,\d", text):
            faults[name] = "a comma between digits could be a decimal mark. Write 5; 6 or else 5.6."
        elif text:
            try:
                settings[name] = read_setting(
                    option, text, SOURCE, "" if unit == option.unit else unit
                )
            except InputError as error:
                faults[name] = apart_from(Mention(name), error.message)
    if faults:
        raise Faults(faults)
    for window, ends in WINDOWS.items():
        if settings.keys() & ends.keys():
            pair = [settings.pop(n).typed if n in settings else end for n, end in ends.items()]
            settings[window] = read_setting(FIELDS[window], pair, SOURCE)
    return settings


def _plainest_unit(option: Option, value: float, units: Units) -> Unit:
    """The reader's unit; or if the value is not round in it, the one that it was measured in."""
    each = [system.of_option(option) for system in (units, *_SYSTEMS)]
    plain_in = (one for one in each if f"{one(value):.12g}" == f"{float(f'{one(value):.5g}'):.12g}")
    return next(plain_in, each[0])


def _text(option: Option, value: Any, units: Units) -> str:
    if option.form == "steps":
        return "; ".join(f"{time:.12g} s={rate:.12g} m3/s" for time, rate in value)
    if option.kind == "role":
        return as_typed(value)
    if option.form == "named":
        return "; ".join(f"{name}={low:.12g},{high:.12g}" for name, (low, high) in value.items())
    if isinstance(value, list | tuple):
        return "; ".join(_text(option, one, units) for one in value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime | str) or not option.dimension:
        return str(plain(value))
    unit = _plainest_unit(option, value, units)
    figure = f"{unit(value):.12g}"
    if option.kind == "conductivity" and unit(value) < 0.01:  # so that a column reads at a glance
        figure = np.format_float_scientific(float(figure), trim="-", exp_digits=1)
    return f"{figure} {unit.name}".strip()


def as_texts(values: Mapping[str, Any], units: Units) -> dict[str, str]:
    """Values in SI as they might have been typed, without those that a menu has by default.

    >>> as_texts({"casing_diameter": 0.05, "time_window": (2.0, 30.0)}, Units())
    {'casing_diameter': '50 mm', 'time_from': '2 s', 'time_to': '30 s'}
    >>> as_texts({"top": 11.46048, "model": "auto"}, Units())
    {'top': '37.6 ft'}
    """
    flat = {name: value for name, value in values.items() if name not in WINDOWS}
    for window, ends in WINDOWS.items():
        flat |= dict(zip(ends, values.get(window) or (), strict=False))
    given = ((FIELDS[name], value) for name, value in flat.items() if value is not None)
    return {o.name: _text(o, v, units) for o, v in given if not (o.choices and v == o.default)}
