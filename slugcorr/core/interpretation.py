"""How a file was read, as data: its tables, their columns, and the values that stand elsewhere."""

from dataclasses import dataclass, field
from pathlib import PurePath

MOST_TOLD = 4  # tables that are described one by one
_INTERNAL = {"saved": False}  # a field that JSON leaves out
#: What a length is measured from, in words.
MEASURED = {"casing": "below casing", "ground": "below ground", "sea": "above datum"}


@dataclass(frozen=True)
class UsedColumn:
    """A column's `number` from 1, its `heading`, and the `role` that it was read in.

    `datum` is a key of MEASURED, if it has one. `basis` says where its `unit` came from, if that
    was not the column itself.
    """

    number: int
    heading: str
    role: str
    unit: str = ""
    datum: str | None = None
    basis: str = ""

    @property
    def cited(self) -> str:
        """By its place and its heading."""
        return f"column {self.number}" + (f" '{self.heading}'" if self.heading else "")

    def __str__(self) -> str:
        unit = f" in {self.unit}" if self.unit else ""
        return f"{self.role} from {self.cited}{unit}" + (f" ({self.basis})" if self.basis else "")


@dataclass(frozen=True)
class UsedTable:
    """The `columns` that were read on the lines from `first` to `last`."""

    first: int
    last: int
    columns: tuple[UsedColumn, ...]

    def __str__(self) -> str:
        lines = f"lines {self.first}-{self.last}" if self.last > self.first else f"line {self.last}"
        heights = any(one.datum == "sea" and one.role in ("top", "depth") for one in self.columns)
        return f"{lines}: {', '.join(map(str, self.columns))}" + ", as elevations" * heights


@dataclass(frozen=True)
class Detail:
    """Something that a file states outside its readings: the `text` in a `cell`, by its `label`.

    It has no `role` if its label is not known, and no `values` if it is a name or cannot be read.
    They are in its `unit`, and a range has two. Its `datum` may also be "below" a mark that is not
    named. `sheet` names where it stands, if that is not with the readings.

    Of two details in one role, that of the lower `rank` is the likelier. It is `told` if the user
    gave its role, and `doubtful` if its label leaves room for another. A form of several wells
    gives each its own column, of which the other texts are its `owners`.
    """

    label: str
    cell: str
    line: int
    text: str
    role: str | None = None
    values: tuple[float, ...] = ()
    unit: str = ""
    datum: str | None = None
    sheet: str = ""
    rank: int = field(default=0, metadata=_INTERNAL)
    told: bool = field(default=False, metadata=_INTERNAL)
    doubtful: bool = field(default=False, metadata=_INTERNAL)
    owners: tuple[str, ...] = field(default=(), metadata=_INTERNAL)

    @property
    def place(self) -> str:
        """Its cell, as a spreadsheet names it."""
        return f"{self.sheet}!{self.cell}" if self.sheet else self.cell

    @property
    def cited(self) -> str:
        """By its label and its place."""
        return f"'{self.label}' ({self.place})"

    @property
    def meaning(self) -> str:
        """Its role and its value."""
        numbers = " to ".join(f"{value:.10g}" for value in self.values)
        value = " ".join(filter(None, [numbers, self.unit, MEASURED.get(self.datum or "")]))
        return f"{self.role} = {value if self.values and self.role != 'rates' else self.text}"


@dataclass(frozen=True)
class Interpretation:
    """What `kind` of file it is, the `tables` that were read in it, and its `details`.

    `template` is the path of any that it was read through.
    """

    kind: str
    tables: tuple[UsedTable, ...] = ()
    details: tuple[Detail, ...] = ()
    template: str = field(default="", metadata=_INTERNAL)

    @property
    def layout(self) -> str:
        """The kind and the tables, in words."""
        told = list(map(str, self.tables))
        if len(told) > MOST_TOLD:
            told[MOST_TOLD - 1 : -1] = [f"{len(told) - MOST_TOLD} more tables"]
        through = [f"through the template {PurePath(self.template).name}"] if self.template else []
        return "; ".join([self.kind, *through, *told])

    @property
    def understood(self) -> list[Detail]:
        """The details that have a role."""
        return [one for one in self.details if one.role]

    def __str__(self) -> str:
        stated = (f"{one.meaning} from {one.cited}" for one in self.understood)
        return "; ".join([self.layout, *stated])
