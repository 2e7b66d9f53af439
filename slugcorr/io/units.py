"""Units. The everyday ones are listed here, since Pint takes a third of a second to load."""

import math
import re
import unicodedata
from functools import cache
from typing import Any

from slugcorr.model.errors import InputError

WATER = 9806.65  # Pa for each metre of water, at 1000 kg/m3

#: The SI unit of each kind of quantity, and an example. A head is a length or a pressure.
KINDS = {
    "length": ("m", "90 mm"),
    "head": ("m", "35 cm"),
    "time": ("s", "5 min"),
    "conductivity": ("m/s", "8.6 m/day"),
    "rate": ("m^3/s", "2500 m^3/day"),
    "storage": ("1/m", "1e-5 1/ft"),
    "volume": ("m^3", "2 L"),
    "compressibility": ("1/Pa", "4.6e-7 1/kPa"),
    "number": ("", "0.1"),
}


def _spellings(table: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in table.items() for name in names.split()}


LENGTHS = _spellings(
    {
        "m meter meters metre metres м": 1.0,
        "cm centimeter centimeters centimetre centimetres см": 0.01,
        "mm millimeter millimeters millimetre millimetres мм": 0.001,
        "ft feet foot '": 0.3048,
        'in inch inches "': 0.0254,
    }
)
TIMES = _spellings(
    {
        "ms msec millisecond milliseconds": 0.001,
        "s sec secs second seconds sek sekunden secondes segundos secondi 秒 с сек": 1.0,
        "min mins minute minutes minuten minutos minuti 分 分钟 мин": 60.0,
        "h hr hrs hour hours stunden heures horas uur ч": 3600.0,
        "d day days tage jours dias": 86_400.0,
    }
)
PRESSURES = _spellings(
    {"pa": 1.0, "hpa mbar": 100.0, "kpa": 1e3, "dbar": 1e4, "bar": 1e5, "mpa": 1e6}
    | {"psi psig psia": 6894.757293168, "mmhg": 133.322387415, "inhg": 3386.388640341}
)
_EVERYDAY = {
    "length": LENGTHS,
    "head": LENGTHS | {name: size / WATER for name, size in PRESSURES.items()},
    "time": TIMES,
    "conductivity": {"m/s": 1.0},
    "compressibility": {f"1/{name}": 1 / size for name, size in PRESSURES.items()},
    "number": {"%": 0.01, "-": 1.0},
}

#: What may follow a length without changing it, as in "mH2O" and "ft bgs".
_QUALIFIER = re.compile(
    r"(?<=\w)[ .]*(h2o|h20|wc|ws|wk|ce|(of )?water|[ab]\.?(gl|gs|toc|tc|mp|sl|msl|od|hd|ct)\.?|"
    r"msl|nap|nn|taw|(below|above|from|under|unter|u\.|ü\.) ?.*)$"
)
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"


def tidy(text: str) -> str:
    """Typed text in plain lower-case ASCII forms, with 5.4×10^-3 or 5.4·10⁻³ as 5.4e-3."""
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text)
    text = unicodedata.normalize("NFKC", text).lower().strip()
    text = re.sub("[−–—‐]", "-", text).replace("^^", "^")
    text = re.sub(
        r"(?<=[\d.])\s*[x×*·⋅]\s*10\s*(?:\^|\*\*|(?=[-+]))\s*[({]?([-+]?\d+)[)}]?", r"e\1", text
    )
    return re.sub(r"^10\s*\^\s*[({]?([-+]?\d+)[)}]?(?![\d.,])", r"1e\1", text)


@cache
def _pint() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    for definition in ("gpm = gallon / minute", "gpd = gallon / day", "lps = liter / second",
                       "lpm = liter / minute", "cfs = foot ** 3 / second"):  # fmt: skip
        registry.define(definition)
    return registry


def everyday_factor(unit: str, kind: str) -> float | None:
    """The size in SI of a unit listed in this module."""
    unit, table = tidy(unit).rstrip("."), _EVERYDAY.get(kind, {})
    return table.get(unit) or table.get(_QUALIFIER.sub("", unit))


def factor(unit: str, kind: str) -> float:
    """The size of `unit` in SI.

    >>> factor("ft bgs", "head"), round(factor("m3/day", "rate") * 86_400, 9)
    (0.3048, 1.0)
    """
    if size := everyday_factor(unit, kind):
        return size
    si, example = KINDS[kind]
    if scaled := re.fullmatch(r"(1e[-+]?0*\d\d?|0\.0*1)\s+(\D.*)", tidy(unit.strip("x×* "))):
        return float(scaled[1]) * factor(scaled[2], kind)  # as in "10^-3 m/s"
    spelt = re.sub(r"(?<=[a-z])(-?\d)", r"^\1", tidy(unit)).replace("·", "*").replace(" per ", "/")
    spelt = "1" + spelt if spelt.startswith("/") else spelt
    term = r"[a-zμ_]{1,20}(?:(?:\^|\*\*)-?\d)?"  # keeps arithmetic away from Pint's parser
    if re.fullmatch(rf"(?:1|{term})(?:\s*[/*. ]\s*{term}){{0,4}}", spelt):
        import pint

        try:
            return float(_pint().Quantity(1.0, spelt.replace(".", "*")).to(si).magnitude)
        except (pint.PintError, ValueError, TypeError, AssertionError):
            pass
    raise InputError(f"'{unit}' is not a known unit of {kind}. Write one as in \"{example}\".")


def quantity(value: object, kind: str) -> float:
    """A bare SI number, or text with a unit, in SI.

    >>> quantity("90 mm", "length"), quantity("5,42×10^-3", "conductivity")
    (0.09, 0.00542)
    """
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    text = tidy(value) if isinstance(value, str) else ""
    if fraction := re.fullmatch(r"(\d{1,3}[ -])?(\d\d?)/([1-9]\d?)\s*(in\w*|\")", text):
        inches = int((fraction[1] or "0 ")[:-1]) + int(fraction[2]) / int(fraction[3])
        text = f"{inches} in"
    if re.match(r"[-+]?[1-9]\d{0,2},\d{3}(?![\de])", text):
        raise InputError(f"the comma in '{value}' could be either mark. Write 1234 or 1.234.")
    found = re.fullmatch(rf"({NUMBER})\s*([^\d.,].*|1/.*)?", text.replace(",", ".", 1))
    if found is None or not math.isfinite(float(found[1])):
        raise InputError(f'{value!r} is not a finite number. Write one as in "{KINDS[kind][1]}".')
    size = factor(found[2], kind) if found[2] else 1.0
    return float(f"{float(found[1]) * size:.15g}")  # so that 90 mm is 0.09 to the last bit
