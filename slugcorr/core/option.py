"""What a row of the table of options holds, and what a user's value for one does."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

#: The SI unit of each dimension, and an example. A head is a length or a pressure.
SI_UNITS = {
    "length": ("m", "90 mm"),
    "head": ("m", "35 cm"),
    "time": ("s", "5 min"),
    "conductivity": ("m/s", "8.6 m/day"),
    "rate": ("m3/s", "2500 m^3/day"),
    "storage": ("1/m", "1e-5 1/ft"),
    "volume": ("m3", "2 L"),
    "compressibility": ("1/Pa", "4.6e-7 1/kPa"),
    "density": ("kg/m3", "1025 kg/m3"),
    "angle": ("°", "30 deg"),
    "temperature": ("°C", "54 °F"),
    "number": ("", "0.1"),
}
_DIMENSIONS = {"depth": "length", "diameter": "length", "moment": "time"}


@dataclass(frozen=True)
class Option:
    """Something that a user may say.

    `kind` is a dimension; a "depth", a "diameter" or a "moment" on a record's clock; or a "whole"
    number, a "word" among `choices`, a "date", a "switch", a "file", a unit such as a "length
    unit", a "span", a heading's "role", or other "text". `form` says how many it takes: "one", one
    for "each" test of a log, a "list", a "pair", "steps" in time, or one for each thing "named".

    `choices` has each value's label. For text they are only offers. An option cannot be given
    together with one that it `excludes`, `because` of a reason that the refusal states. `section`
    is its table in a case file.
    """

    kind: str
    label: str = ""
    help: str = ""
    default: Any = None
    form: str = "one"
    choices: Mapping[str, str] = field(default_factory=dict)
    excludes: str = ""
    because: str = ""
    example: str = ""
    name: str = ""
    section: str = ""

    @property
    def dimension(self) -> str | None:
        """A key of SI_UNITS, or None if its values are not quantities."""
        return _DIMENSIONS.get(self.kind) or (self.kind if self.kind in SI_UNITS else None)

    @property
    def unit(self) -> str:
        """That of a bare number."""
        return SI_UNITS[self.dimension][0] if self.dimension else ""

    @property
    def flag(self) -> str:
        """On the command line."""
        return "--" + self.name.replace("_", "-")

    @property
    def explained(self) -> str:
        """Its help, with its choices, an example and its default."""
        default = f"{self.default} {self.unit}".strip()
        parts = {
            f"Choose from: {', '.join(self.choices)}.": self.kind == "word",
            f"For example, {self.example}.": self.example,
            f"The default is {default}.": self.default is not None,
        }
        return " ".join([self.help, *(text for text, wanted in parts.items() if wanted)])


@dataclass(frozen=True)
class Setting:
    """A user's `value` for an `option`, in SI, and the `source` that gave it.

    `typed` is the value as it was given, in a form that reads the same again. `units` has the unit
    of each number in it other than zero, which is "" for a bare one.
    """

    option: Option
    value: Any
    typed: Any
    units: tuple[str, ...] = ()
    source: str = ""


def rows_of(group: type, known: Mapping[str, Option]) -> dict[str, Option]:
    """The options of a group by name. A dict in place of a row changes the `known` one."""
    rows = {name: hint.__metadata__[0] for name, hint in group.__annotations__.items()}
    return {
        name: replace(known[name], **row) if isinstance(row, dict) else replace(row, name=name)
        for name, row in rows.items()
    }
