"""The self-grading (r, z) grid around one well, and what each of its cells is.

Arrays over the grid have a row for each depth and a column for each radius. Beyond the ground
lie one extra row, the lid, and one extra column, the rim. With the cells inside the hole they
turn every boundary condition into an ordinary link between two cells.
"""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from slugcorr.core.arrays import Floats, Integers, Mask
from slugcorr.core.errors import InputError, require_range
from slugcorr.core.well import SAME_DEPTH, Well
from slugcorr.solver.axis import Axis, Grading

MAX_CELLS = 2_000_000

#: ln of the ratio of neighbouring cells.
GROWTH = 0.6

#: On the way to an observation well, cells are at most this fraction of its distance, in r and z.
#: The steep front of an early response needs that.
FRONT_CELL_R, FRONT_CELL_Z = 0.03, 0.07

#: The smallest cell, at the edges of the opening, over its radius. The flow is short by about this.
SMALLEST = 5e-4

#: The cell beside a layer boundary or the water table, over the thinner neighbour's thickness.
BOUNDARY_CELL = 0.02


class Role(IntEnum):
    """What a cell is."""

    GROUND = 0
    WELL = 1  # water that has the head of the well
    SEALED = 2  # casing, grout, or the lid of closed ground
    FIXED = 3  # held at the static head
    SURFACE = 4  # the water table, which stores sy per metre of head


@dataclass(frozen=True)
class Layout:
    """All that a grid depends on. Conductivities are not among it, so grids can be reused.

    `boundaries` are the depths of the layers' tops and the base. `stretch` is sqrt(Kz/Kr) at the
    opening. `screens` are observation wells, as (distance, top, bottom). With `lumped`, meant for
    steady flow, layers share cells beyond `resolved` boundaries each side of the opening.
    """

    well: Well
    boundaries: tuple[float, ...]
    radius: float
    top_boundary: str = "closed"
    stretch: float = 1.0
    skin_thickness: float = 0.0
    screens: tuple[tuple[float, float, float], ...] = ()
    lumped: bool = False
    refinement: float = 1.0
    resolved: int = 4

    def __post_init__(self) -> None:
        require_range("refinement", self.refinement, 0.25, 1000)

    @property
    def skin_radii(self) -> tuple[float, float]:
        """The inside and outside of the skin. It lies neither under a floor nor under a tube."""
        inner = self.well.sealed_radius if self.well.kind == "tube" else self.well.open_radius
        return inner, inner + self.skin_thickness


def stretch_for(anisotropy: float) -> float:
    """sqrt(Kz/Kr) to the nearest power of two, so that the grid holds still while it is fitted."""
    return float(2.0 ** round(math.log2(anisotropy) / 2))


@dataclass(frozen=True, eq=False)
class Grid:
    """Axes `r` and `z`, the latter measured down from the top of the opening."""

    layout: Layout
    r: Axis
    z: Axis

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns, with the lid and the rim."""
        return self.z.nodes.size, self.r.nodes.size

    @cached_property
    def roles(self) -> Integers:
        """The Role of each cell."""
        well, r, z = self.layout.well, self.r.nodes, self.z.nodes[:, None]
        lid = {"closed": Role.SEALED, "fixed_head": Role.FIXED, "water_table": Role.SURFACE}
        roles = np.full(self.shape, Role.GROUND, dtype=np.int8)
        roles[0] = lid[self.layout.top_boundary]
        roles[(z < 0) & (r < well.sealed_radius)] = Role.SEALED
        roles[(z < well.length) & (r < well.open_radius)] = Role.WELL
        roles[:, -1] = Role.FIXED
        return roles

    @cached_property
    def ground(self) -> Mask:
        """The cells that conduct."""
        return self.roles == Role.GROUND

    @cached_property
    def skin(self) -> Mask:
        """The ground cells within the skin."""
        inner, outer = self.layout.skin_radii
        return self.ground & (self.r.nodes > inner) & (self.r.nodes < outer)

    @cached_property
    def open_links(self) -> tuple[Mask, Mask]:
        """Which faces between columns, and which between rows, let water through."""
        roles, ground, well = self.roles, self.ground, self.layout.well
        passable = roles != Role.SEALED
        radial = passable[:, :-1] & passable[:, 1:] & (ground[:, :-1] | ground[:, 1:])
        vertical = passable[:-1] & passable[1:] & (ground[:-1] | ground[1:])
        in_well = roles == Role.WELL
        radial &= ~(in_well[:, :-1] & (self.z.nodes[:, None] < 0))
        if well.kind == "screen":
            vertical &= ~in_well[:-1]
        return radial, vertical

    @cached_property
    def layer_share(self) -> Floats:
        """The fraction of each row that each layer fills. The lid counts as the first layer."""
        edges = np.array(self.layout.boundaries) - self.layout.well.top
        share = self.z.overlap(edges)
        share[share < SAME_DEPTH * self.z.widths[:, None]] = 0.0
        share[0, 0] = 1.0
        return share / share.sum(axis=1, keepdims=True)

    @cached_property
    def ring_areas(self) -> Floats:
        """Plan area of each column per radian. Outside the hole, the midpoint rule in xi."""
        outside = self.r.nodes > self.layout.well.open_radius
        return np.where(outside, self.r.nodes * self.r.widths, np.diff(self.r.faces**2) / 2)

    @cached_property
    def half_paths(self) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """For radial and vertical links, the path from the first node to the face, and on.

        Radial paths are integrals of dr/r, which is exact for flow from a cylinder. Under the
        hole, where the flow grows from nothing at the axis, they are dr over the face's radius.
        """
        r, face = self.r.nodes, self.r.faces[1:-1]
        outside = r > self.layout.well.open_radius
        inner = np.where(outside[:-1], np.log(face / r[:-1]), 1 - r[:-1] / face)
        outer = np.where(outside[1:], np.log(r[1:] / face), r[1:] / face - 1)
        z, level = self.z.nodes[:, None], self.z.faces[1:-1, None]
        return (inner, outer), (level - z[:-1], z[1:] - level)


def _radial_axis(layout: Layout) -> Axis:
    well = layout.well
    smallest = SMALLEST * well.open_radius / layout.refinement**2
    foci = [(well.open_radius, smallest)]
    if well.kind == "tube" or well.top > layout.boundaries[0] + SAME_DEPTH:
        foci.append((well.sealed_radius, 2 * smallest))
    breaks = [0.0, well.open_radius, well.sealed_radius, layout.radius]
    if layout.skin_thickness:
        breaks.append(layout.skin_radii[1])
        foci.append((layout.skin_radii[1], BOUNDARY_CELL * layout.skin_thickness))
    for distance in {screen[0] for screen in layout.screens}:
        radii = distance * np.geomspace(0.05, 4, 500)
        sizes = FRONT_CELL_R * (distance + radii**2 / distance) / 2
        foci.extend(zip(radii[radii < layout.radius], sizes, strict=False))
    axis = Grading(foci, GROWTH, 0.0, layout.radius).axis(breaks, layout.refinement)
    rim = axis.widths[-1]
    return Axis(np.r_[axis.faces, layout.radius + rim], np.r_[axis.nodes, layout.radius + rim / 2])


def _vertical_axis(layout: Layout) -> Axis:
    well = layout.well
    edges = np.array(layout.boundaries) - well.top
    top, base = edges[0], edges[-1]
    smallest = SMALLEST * well.open_radius * layout.stretch / layout.refinement**2
    foci = []
    if top < -SAME_DEPTH or layout.top_boundary != "closed":
        foci.append((0.0, smallest))
    if base > well.length + SAME_DEPTH:
        foci.append((well.length, smallest))
    breaks = [top, 0.0, well.length, base]
    sources = [at for at, _ in foci] + [top] * (layout.top_boundary != "closed")
    for reach, source in product(
        {screen[0] * layout.stretch for screen in layout.screens}, sources
    ):
        away = np.linspace(-3, 3, 301)
        depths, sizes = source + reach * away, FRONT_CELL_Z * reach * (1 + away**2)
        inside = (depths > top) & (depths < base)
        foci.extend(zip(depths[inside], sizes[inside], strict=True))
    if layout.lumped:
        first = np.searchsorted(edges, -SAME_DEPTH) - layout.resolved
        last = np.searchsorted(edges, well.length + SAME_DEPTH) + layout.resolved
        breaks.extend(edges[max(first, 0) : last])
    else:
        thickness = np.diff(edges)
        breaks.extend(edges)
        thinner = np.minimum(thickness[:-1], thickness[1:])
        foci.extend(zip(edges[1:-1], BOUNDARY_CELL * thinner, strict=True))
        if layout.top_boundary == "water_table":
            foci.append((top, BOUNDARY_CELL * min(thickness[0], 1.0)))
    for _, upper, lower in layout.screens:
        # A point reads a sliver of a row, whose head is that of the face on either side of it.
        sliver = 10 * SAME_DEPTH if lower - upper < 10 * SAME_DEPTH else 0.0
        breaks.extend(np.clip([upper - well.top - sliver, lower - well.top + sliver], top, base))
    foci = foci or [(top, 1e3 * (base - top))]  # the flow is radial, and one row holds it
    axis = Grading(foci, GROWTH, top, base).axis(breaks, layout.refinement)
    lid = axis.widths[0]
    return Axis(np.r_[top - lid, axis.faces], np.r_[top - lid / 2, axis.nodes])


@lru_cache(maxsize=8)
def make_grid(layout: Layout) -> Grid:
    """The grid for a layout; refused at once if it has more than MAX_CELLS cells."""
    grid = Grid(layout, _radial_axis(layout), _vertical_axis(layout))
    cells = math.prod(grid.shape)
    if cells > MAX_CELLS:
        raise InputError(
            f"the grid would have {cells:,} cells, past the limit of {MAX_CELLS:,}. "
            "Lower the refinement, or use fewer layers or observation wells."
        )
    return grid
