"""The cells whose K is unknown, and the stretches of depth for which K is reported."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from slugcorr.core.arrays import Floats, Integers
from slugcorr.core.errors import InputError, refusal, require_number
from slugcorr.core.formation import MAX_LAYERS, require_few_layers
from slugcorr.core.profile import DEPTH_DIGITS, Geometry, Measurement
from slugcorr.solver.axis import Grading

#: Untested ground modelled above and below the tests, in m. More changes K by under 1 %.
MARGIN = 10.0
#: Ends of tests this close (m) are one depth. A driller's tape does not tell them apart, and the
#: sliver between them must not be free to explain what a tube reads.
SAME_END = 0.025
#: The cell at the end of a test, in diameters of the hole. A tube reads about that far.
FIRST_CELL = 0.4
#: ln of the ratio of neighbouring cells, away from the end of a test.
GROWTH = 0.6
#: A tube's K is reported for this many casing diameters under it.
TUBE_REACH = 2.0

#: The top and the bottom of a stretch, in m.
Span = tuple[float, float]


@dataclass(frozen=True)
class Column:
    """Flat cells between `boundaries`, under a top that is "closed" or a "fixed_head"."""

    boundaries: tuple[float, ...]
    top_boundary: str = "closed"

    @property
    def size(self) -> int:
        """The number of cells."""
        return len(self.boundaries) - 1

    @property
    def thickness(self) -> Floats:
        """Of each cell, in m."""
        return np.diff(self.boundaries)

    @property
    def middles(self) -> Floats:
        """The depth of each cell's middle, in m."""
        return np.array(self.boundaries[1:]) - self.thickness / 2

    def layer_at(self, depths: Sequence[float] | Floats) -> Integers:
        """The cell just below each depth."""
        return np.searchsorted(self.boundaries, depths, "right") - 1

    def overlap(self, spans: Sequence[Span]) -> sparse.csr_array:
        """The length (m) that each span, a row, shares with each cell, a column."""
        faces, (tops, bottoms) = np.array(self.boundaries), np.reshape(spans, (-1, 2)).T
        first = np.maximum(self.layer_at(tops), 0)
        counts = np.minimum(np.searchsorted(faces, bottoms), self.size) - first
        row = np.repeat(np.arange(tops.size), counts)
        cell = first[row] + np.arange(row.size) - (np.cumsum(counts) - counts)[row]
        lengths = np.minimum(faces[cell + 1], bottoms[row]) - np.maximum(faces[cell], tops[row])
        return sparse.csr_array((lengths, (row, cell)), (tops.size, self.size))


def ends_of(tests: Iterable[Measurement]) -> list[float]:
    """Every depth at which a test begins or ends, from the top down."""
    return sorted({depth for test in tests for depth in (test.top, test.bottom)})


def joined(tests: Sequence[Measurement]) -> list[Measurement]:
    """The tests, with ends that nearly meet moved to one depth: a tube's, if one is among them.

    >>> tests = [Measurement("piezometer", 5, 5.99, 1e-5), Measurement("tube", 6, 6, 1e-5)]
    >>> joined(tests)[0].bottom
    6.0
    """
    lengths = [test.bottom - test.top for test in tests if test.method != "tube"]
    near, groups = min(SAME_END, min(lengths, default=1.0) / 4), list[list[float]]()
    for depth in ends_of(tests):
        if groups and round(depth - groups[-1][0], DEPTH_DIGITS) <= near:
            groups[-1].append(depth)
        else:
            groups.append([depth])
    tubes = {test.top for test in tests if test.method == "tube"}
    moved = {end: max(tubes.intersection(group) or group) for group in groups for end in group}
    return [replace(test, top=moved[test.top], bottom=moved[test.bottom]) for test in tests]


def read_by(test: Measurement, geometry: Geometry) -> Span:
    """The depths that a test mainly reads: its opening, or the ground just under a tube."""
    if test.method != "tube":
        return test.top, test.bottom
    reach = TUBE_REACH * (test.casing_diameter or geometry.casing_diameter)
    return test.top, round(test.top + reach, DEPTH_DIGITS)


def pieces(spans: Iterable[Span]) -> list[Span]:
    """The stretches between successive ends of `spans` that one of them covers.

    >>> pieces([(5, 7), (6, 8), (10, 11)])
    [(5, 6), (6, 7), (7, 8), (10, 11)]
    """
    ordered = sorted(set(spans))
    ends = sorted({end for span in ordered for end in span})
    tops, bottoms = np.sort(np.reshape(ordered, (-1, 2)), axis=0).T
    open_below = np.searchsorted(tops, ends, "right") - np.searchsorted(bottoms, ends, "right")
    return [span for span, count in zip(pairwise(ends), open_below, strict=False) if count]


def tested_spans(tests: Sequence[Measurement], geometry: Geometry) -> list[Span]:
    """The tested intervals, split where they overlap. Tubes count only if there is nothing else."""
    with_length = [test for test in tests if test.method != "tube"]
    return pieces(read_by(test, geometry) for test in with_length or tests)


def uncorrected(tests: Sequence[Measurement], geometry: Geometry, spans: Sequence[Span]) -> Floats:
    """log10 K of each span without any correction, or NaN if no test reads it.

    It is the mean over the tests that reach into the span, weighted by how far they do.
    """
    taken = [test for test in tests if test.method != "tube"] or tests
    tops, bottoms = np.transpose([read_by(t, geometry) for t in taken])
    upper, lower = np.transpose(spans)
    shared = np.maximum(np.minimum(lower[:, None], bottoms) - np.maximum(upper[:, None], tops), 0)
    total = shared.sum(axis=1)
    return shared @ np.log10([test.estimate for test in taken]) / np.where(total, total, np.nan)


def strata_spans(
    strata: Sequence[float], tests: Sequence[Measurement], geometry: Geometry
) -> list[Span]:
    """The strata between logged boundaries, the first and last reaching to the tests' ends."""
    top, last = tests_extent(tests, geometry)
    for depth in strata:
        require_number("strata", depth)
        if not top - SAME_END <= depth <= last + SAME_END:
            template = (
                "{--strata} has {:g m}, which is outside the tests ({:g (m)} to {:g m}). Give only "
                "the boundaries among them."
            )
            raise refusal(template, depth, top, last)
    for upper, lower in pairwise(strata):
        if lower - upper < 10.0**-DEPTH_DIGITS:
            template = (
                "{--strata} has {:g m} after {:g m}. List each boundary once, from the top down."
            )
            raise refusal(template, lower, upper)
    require_few_layers(len(strata) - 1)
    bottom = tested_spans(tests, geometry)[-1][1]
    if ends_of(tests)[-1] > bottom + SAME_END:  # a tube stands alone under the last interval
        bottom = last
    first = [top] if strata[0] > top + SAME_END else []
    final = [bottom] if strata[-1] < bottom - SAME_END else []
    depths = [*first, *map(float, strata), *final]
    return list(pairwise(depths)) or [(top, bottom)]


def tests_extent(tests: Sequence[Measurement], geometry: Geometry) -> Span:
    """From the top of the first test to the bottom of the ground that the last one reads."""
    spans = [read_by(test, geometry) for test in tests]
    return min(top for top, _ in spans), max(bottom for _, bottom in spans)


def _bounded(depths: Sequence[float], water_table: float | None, margin: float) -> Column:
    """A column with faces at `depths`, and the ground above and below them."""
    if water_table is None:  # the datum is most likely the ground surface
        top = max(depths[0] - margin, 0.0) if depths[0] >= 0 else depths[0] - margin
        return Column(tuple(sorted({top, *depths, depths[-1] + margin})))
    return Column(tuple(sorted({water_table, *depths, depths[-1] + margin})), "fixed_head")


def interval_cells(tests: Sequence[Measurement], water_table: float | None) -> Column:
    """One cell for each interval and each gap. A tube within an interval does not split it."""
    intervals, depths = np.array([(t.top, t.bottom) for t in tests]), np.array(ends_of(tests))
    within = (intervals[:, 0] < depths[:, None]) & (depths[:, None] < intervals[:, 1])
    faces = depths[~within.any(axis=1)].tolist()
    if len(faces) > 2 * MAX_LAYERS:
        raise InputError(f"with its gaps, the profile is past the limit of {MAX_LAYERS} layers.")
    return _bounded(faces, water_table, MARGIN)


def reach_of(tests: Sequence[Measurement]) -> float:
    """How far (m) above and below a test the ground is modelled. A long test reaches further."""
    return max(MARGIN, 3 * max(test.bottom - test.top for test in tests))


def fine_cells(
    tests: Sequence[Measurement],
    geometry: Geometry,
    strata: Sequence[float] = (),
    refinement: float = 1.0,
) -> Column:
    """Cells that are thin at the end of each test and grow away from it, with faces on `strata`.

    A test is most sensitive at its ends, where the flow converges. `refinement` multiplies the
    number of cells.
    """
    geometry.require_under_water(tests)
    ends = ends_of(tests)
    if len(ends) > 2 * MAX_LAYERS:
        raise InputError(f"with its gaps, the profile is past the limit of {MAX_LAYERS} layers.")
    outline = _bounded(ends, geometry.water_table, reach_of(tests))
    foci = [
        (end, FIRST_CELL * 2 * geometry.well_of(test).open_radius)
        for test in tests
        for end in (test.top, test.bottom)
    ]
    grading = Grading(foci, GROWTH, outline.boundaries[0], outline.boundaries[-1])
    logged = [depth for depth in strata if np.abs(np.subtract(ends, depth)).min() > SAME_END / 10]
    faces = grading.axis([*outline.boundaries, *logged], refinement).faces
    return replace(outline, boundaries=tuple(faces.tolist()))
