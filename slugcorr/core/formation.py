"""The ground: a stack of layers, its boundaries, and the skin around a well."""

from dataclasses import dataclass, replace
from itertools import pairwise

from slugcorr.core.errors import (
    InputError,
    refusal,
    require_choice,
    require_positive,
    require_range,
)
from slugcorr.core.messages import Mention
from slugcorr.core.parameters import PARAMETERS
from slugcorr.core.well import SAME_DEPTH, Well, require_interval

MAX_LAYERS = 500
TYPICAL_SS = 1e-5  # 1/m
TOP_BOUNDARIES = ("closed", "fixed_head", "water_table")

#: What no ground lies outside, as (low, high, unit).
PHYSICAL = {name: (*row.possible, row.unit) for name, row in PARAMETERS.items() if row.possible}

#: Ground that goes on for this many times (the open length + 1 m) counts as unbounded.
UNBOUNDED = 10.0


def require_physical(name: str, value: float | None) -> None:
    """Refuse a value of a parameter that no ground has."""
    require_positive(name, value, PHYSICAL[name][2])
    require_range(name, value, *PHYSICAL[name], "Check its unit and its exponent.")


def require_few_layers(count: int) -> None:
    """Refuse a stack past the stated limit."""
    if count > MAX_LAYERS:
        raise InputError(
            f"{count} layers is past the limit of {MAX_LAYERS}. "
            "Merge thin layers, or split the borehole into parts."
        )


@dataclass(frozen=True)
class Layer:
    """Uniform ground between two depths. A value that is to be fitted may be left out.

    Attributes
    ----------
    top, bottom
        Depths, in m.
    k
        Horizontal hydraulic conductivity, in m/s.
    ss
        Specific storage, in 1/m.
    anisotropy
        Kz/Kr. The default is 1.
    sy
        Specific yield, as a fraction.
    """

    top: float
    bottom: float
    k: float | None = None
    ss: float | None = None
    anisotropy: float = 1.0
    sy: float | None = None

    def __post_init__(self) -> None:
        require_interval(self.top, self.bottom)
        for name in ("thickness", "k", "ss", "anisotropy", "sy"):
            require_physical(name, getattr(self, name))

    @property
    def thickness(self) -> float:
        """In m."""
        return self.bottom - self.top


@dataclass(frozen=True)
class Skin:
    """A ring of altered ground around the hole, through all layers.

    Attributes
    ----------
    thickness
        How far it reaches beyond the hole, in m.
    k, ss
        Its hydraulic conductivity (m/s) and specific storage (1/m). Leave out what is to be fitted.
    """

    thickness: float | None = None
    k: float | None = None
    ss: float | None = None

    def __post_init__(self) -> None:
        for name in ("thickness", "k", "ss"):
            require_physical(name, getattr(self, name))


@dataclass(frozen=True)
class Formation:
    """The ground: layers on a closed base.

    Attributes
    ----------
    layers
        The `Layer`s, from the top down and without gaps.
    top_boundary
        "closed", the default; "fixed_head", which suits a slug test under a water table; or
        "water_table", which needs the first layer's `sy`.
    radius
        At which the head is fixed, in m. By default that is too far out to have an effect.
    assumed, unknown
        Whether the user gave no depths at all, and which of "top" and "base" only stand in for one.
    """

    layers: tuple[Layer, ...]
    top_boundary: str = "closed"
    radius: float | None = None
    assumed: bool = False
    unknown: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", tuple(self.layers))
        require_choice("top_boundary", self.top_boundary, TOP_BOUNDARIES)
        object.__setattr__(self, "unknown", tuple(self.unknown))
        for side in self.unknown:
            require_choice("side", side, ("top", "base"))
        require_range("radius", self.radius, 0.01, 1e7, "m")
        if not self.layers:
            raise InputError("there are no layers. Add one, with its top and bottom.")
        require_few_layers(len(self.layers))
        for number, (upper, lower) in enumerate(pairwise(self.layers), start=2):
            if abs(lower.top - upper.bottom) > SAME_DEPTH:
                fault = "leaves a gap" if lower.top > upper.bottom else "overlaps"
                template = (
                    "layer {} {}: its top is {:g m}, and the layer above ends at {:g m}. List "
                    "layers from the top down, each starting where the last one ends."
                )
                raise refusal(template, number, fault, lower.top, upper.bottom)

    @property
    def top(self) -> float:
        """Depth of the upper boundary, in m."""
        return self.layers[0].top

    @property
    def bottom(self) -> float:
        """Depth of the base, in m."""
        return self.layers[-1].bottom

    @property
    def boundaries(self) -> tuple[float, ...]:
        """Depths of the top of every layer, and of the base."""
        return (*(layer.top for layer in self.layers), self.bottom)

    def between(self, top: float, bottom: float) -> tuple[Layer, ...]:
        """The layers that an interval cuts. A point on a boundary is in the layer below."""
        below = [layer for layer in self.layers if layer.bottom > top + SAME_DEPTH]
        cut = tuple(layer for layer in below if layer.top < bottom - SAME_DEPTH)
        return cut or tuple(below[:1]) or self.layers[-1:]

    def around(self, well: Well, unbounded: bool) -> "Formation":
        """The ground with its `unknown` sides far from the well, or else at the screen's ends."""
        well = well.opening
        margin = UNBOUNDED * (well.length + 1) if unbounded or not well.length else 0.0
        layers = list(self.layers)
        if "top" in self.unknown:
            layers[0] = replace(layers[0], top=well.top - margin)
        if "base" in self.unknown:
            layers[-1] = replace(layers[-1], bottom=well.bottom + margin)
        return replace(self, layers=tuple(layers))


def uniform_ground(
    well: Well,
    boundary: str,
    water_table: float | None = None,
    aquifer_top: float | None = None,
    aquifer_base: float | None = None,
    anisotropy: float = 1.0,
    ss: float | None = None,
    sy: float | None = None,
) -> Formation:
    """One layer between whichever depths (m) are known. It is unbounded on the other sides.

    A water table is a top of the kind `boundary`, which depends on the test.
    """
    well = well.opening
    top, margin = aquifer_top if water_table is None else water_table, UNBOUNDED * (well.length + 1)
    if top is not None and aquifer_base is not None and aquifer_base <= top:
        raise refusal(
            "{--aquifer-base}, at {:g m}, is not below {}, at {:g m}. Check both, and their units.",
            aquifer_base,
            Mention("aquifer_top" if water_table is None else "water_table"),
            top,
        )
    unknown = tuple(side for side, at in (("top", top), ("base", aquifer_base)) if at is None)
    layer = Layer(
        well.top - margin if top is None else top,
        well.bottom + margin if aquifer_base is None else aquifer_base,
        ss=ss,
        anisotropy=anisotropy,
        sy=sy,
    )
    boundary = "closed" if water_table is None else boundary
    return Formation((layer,), boundary, assumed=len(unknown) == 2, unknown=unknown)
