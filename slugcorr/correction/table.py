"""A correction table: Sakata's lines for one geometry, and the surfaces that they approximate.

With R_U = log10(K_U/K_T) and R_L = log10(K_L/K_T), each conventional estimate obeys

    estimate / K_T = a R_U + b R_L + c        (Sakata et al., 2015, Eqs. 13 to 15)

with one (a, b, c) for each group of ratios.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from slugcorr.analytic.shape_factors import TUBE_FACTORS
from slugcorr.core.arrays import Floats
from slugcorr.core.errors import InputError, stated
from slugcorr.core.messages import Warnings, depths, listed, warning
from slugcorr.core.profile import Geometry, Profile
from slugcorr.core.result import NOT_SAVED, Frozen, Result, Row, plain

FITTED_DECADES = 2.0  # the lines are fitted for |R_U| and |R_L| up to this
LENGTH_TOLERANCE = 0.05  # intervals within this fraction of the table's length match it

#: For each quantity, its groups in order: the first whose test of (R_U, R_L) passes applies.
GROUPS: Mapping[str, Mapping[str, Callable[[Any, Any], Any]]] = {
    "piezometer": {
        "K_L/K_T > 10": lambda upper, lower: lower > 1,
        "K_L/K_T <= 10 and K_U/K_T > 1": lambda upper, lower: upper > 0,
        "K_L/K_T <= 10 and K_U/K_T <= 1": lambda upper, lower: upper <= 0,
    },
    "upper_tube": {
        "K_U/K_T > 1": lambda upper, lower: upper > 0,
        "K_U/K_T <= 1": lambda upper, lower: upper <= 0,
    },
    "lower_tube": {
        "K_L/K_T > 10": lambda upper, lower: lower > 1,
        "1 < K_L/K_T <= 10": lambda upper, lower: lower > 0,
        "K_L/K_T <= 1": lambda upper, lower: lower <= 0,
    },
}


def group_of(quantity: str, upper: Any, lower: Any) -> Any:
    """The index in GROUPS[quantity] of the group for R_U and R_L, which may be arrays."""
    return np.argmax([holds(upper, lower) for holds in GROUPS[quantity].values()], axis=0)


@dataclass(frozen=True)
class Relation:
    """One line. A coefficient that its equation lacks is zero."""

    quantity: str
    condition: str
    a: float
    b: float
    c: float
    r2: float
    rmse: float


@dataclass(frozen=True, eq=False)
class Surfaces(Frozen):
    """estimate / K_T where R_U and R_L take the values `log10_ratios`.

    `piezometer` has a row for each R_U and a column for each R_L.
    """

    log10_ratios: Floats
    piezometer: Floats
    upper_tube: Floats
    lower_tube: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Table(Result):
    """The coefficients of Sakata's correction for one rig, from `regress` or `read_table`.

    Attributes
    ----------
    relations
        The eight lines: `quantity`, `condition`, `a`, `b`, `c`, `r2` and `rmse`.
    homogeneous
        A piezometer's and a tube's estimate over the true K, in uniform ground.
    surfaces
        The solver's own values, which the lines approximate. A published table has none.
    geometry, origin, name
        The rig and the ground, how the table was made, and what the user called it by.
    """

    origin: str
    geometry: Geometry
    homogeneous: Mapping[str, float | None]
    relations: tuple[Relation, ...]
    surfaces: Surfaces | None = None
    name: str = field(default="regenerated", metadata=NOT_SAVED)

    def __post_init__(self) -> None:
        super().__post_init__()
        expected = [(quantity, group) for quantity in GROUPS for group in GROUPS[quantity]]
        if [(line.quantity, line.condition) for line in self.relations] != expected:
            raise InputError("its relations are not the eight groups of Eqs. 13 to 15, in order.")

    def rows(self) -> list[Row]:
        """One row for each line."""
        return list(plain(self.relations))

    def lines(self, quantity: str) -> Floats:
        """(a, b, c) for each group of one quantity."""
        return np.array([(r.a, r.b, r.c) for r in self.relations if r.quantity == quantity])

    def tube_factor(self, formula: str) -> float:
        """What turns a tube estimate by `formula` into one by this table's formula."""
        return TUBE_FACTORS[formula] / TUBE_FACTORS[self.geometry.tube_formula]

    def govern(self, given: Mapping[str, Any]) -> tuple[Geometry, list[str]]:
        """This table's geometry, and a warning for each value `given` against it."""
        replace(self.geometry, **given)  # a value that is overruled must still make sense
        own: dict[str, Any] = {"tube_formula": "schmidt", "water_table": None}
        own |= {name: given[name] for name in own if name in given}
        template = "{} is ignored: the table '{}' is for {}. Make one for your rig with {@regress}."
        warnings = Warnings()
        for name in (name for name in given if name not in own):
            if not math.isclose(given[name], value := getattr(self.geometry, name)):
                asked, tabled = stated(name, given[name])[0], stated(name, value)[0]
                warnings.add("not-used", template, asked, self.name, tabled)
        return replace(self.geometry, **own), warnings

    def fits(self, top: float, bottom: float) -> bool:
        """Whether an interval has this table's length."""
        return abs((bottom - top) / self.geometry.length - 1) <= LENGTH_TOLERANCE

    def mismatch(self, profile: Profile) -> list[str]:
        """A warning if any of a profile's intervals has another length."""
        odd = [depths(*span) for span in profile.means("piezometer") if not self.fits(*span)]
        template = (
            "The table is for intervals {:g m} long, which does not match {}. {@regress} makes a "
            "table for another length; {@invert} needs none."
        )
        return [warning("other-length", template, self.geometry.length, listed(odd))] if odd else []
