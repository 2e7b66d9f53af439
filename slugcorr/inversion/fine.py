"""`invert --layering fine`: K free to vary within and between the tested intervals."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.flags import Flag
from slugcorr.core.messages import Warnings, depths, listed
from slugcorr.core.profile import Geometry, Profile
from slugcorr.inversion import cells, learned
from slugcorr.inversion.cells import Span
from slugcorr.inversion.errors import errors_of
from slugcorr.inversion.layers import Reporter, measured_means
from slugcorr.inversion.problem import FineProblem
from slugcorr.inversion.results import (
    Ground,
    Inversion,
    InvertedLayer,
    ProfileSearch,
    Transmissivity,
    with_warnings,
)

NEARLY_ALL = 0.8  # of a stratum: if the tests feel less, its K leans on the prior
WORTH_NAMING = 0.01  # the weight from which a kind of ground is listed


def _untested(covered: Sequence[Span], read: Sequence[Span], ground: Span) -> list[Span]:
    """The stretches that `covered` leaves out. Ground that a tube reads stands by itself."""
    ends = [ground[0], *(end for span in covered for end in span), ground[1]]
    cuts = np.unique(read)
    return [
        span
        for top, bottom in zip(ends[::2], ends[1::2], strict=True)
        if bottom - top > cells.SAME_END
        for span in pairwise(
            [
                top,
                *cuts[(cuts > top + cells.SAME_END) & (cuts < bottom - cells.SAME_END)].tolist(),
                bottom,
            ]
        )
    ]


def _as_typed(
    layers: Sequence[InvertedLayer], moved: Sequence[Span], typed: Sequence[Span]
) -> tuple[InvertedLayer, ...]:
    """The layers at the depths of their own tests, where those were moved to meet a neighbour."""
    own = dict(sorted(zip(moved, typed, strict=True)))
    spans = (own.get((a.top, a.bottom), (a.top, a.bottom)) for a in layers)
    return tuple(replace(a, top=s[0], bottom=s[1]) for a, s in zip(layers, spans, strict=True))


def _described(profile: Profile, layer: InvertedLayer) -> str:
    strata = profile.logged_as(layer.top + cells.SAME_END, layer.bottom - cells.SAME_END)
    return " / ".join(one.description for one in strata)


def _transmissivity(
    tested: Sequence[InvertedLayer], value: float, low: float, high: float
) -> Transmissivity:
    """From log10 of the mean K of the `tested` layers. One too fast to read leaves it open."""
    length = sum(layer.bottom - layer.top for layer in tested)
    limited = [layer for layer in tested if Flag.UPPER_LIMIT in layer.flags]
    if len(limited) == len(tested):
        most = sum((layer.k_high or 0) * (layer.bottom - layer.top) for layer in tested)
        return Transmissivity(10**value * length, None, most, length)
    open_above = any(Flag.LOWER_LIMIT in layer.flags for layer in tested)
    return Transmissivity(
        10**value * length, 10**low * length, None if open_above else 10**high * length, length
    )


def invert(
    profile: Profile,
    geometry: Geometry,
    sigmas: Mapping[str, float],
    strata: Sequence[float] = (),
    refinement: float = 1.0,
    other_anisotropy: float | None = None,
    progress: Progress = no_progress,
) -> Inversion:
    """Invert a profile. Given `strata` become the layers; those of its file stand beside them.

    Each layer also gets the K that it would have at any `other_anisotropy`.
    """
    began, tests = time.perf_counter(), cells.joined(profile.tests)
    top, bottom = cells.tests_extent(tests, geometry)
    logged = list(strata) or sorted({depth for depth in profile.strata if top < depth < bottom})
    beds = cells.strata_spans(logged, tests, geometry) if logged else []
    borehole = FineProblem(profile.tests, geometry, logged, refinement, progress)
    column, errors = borehole.column, errors_of(tests, sigmas)
    uniform = borehole.forward.estimates(np.zeros(column.size))
    searches = borehole.explore(errors, progress)

    read = [cells.read_by(test, geometry) for test in tests]
    tested = cells.tested_spans(tests, geometry)
    between = _untested(
        beds if strata else tested, read, (column.boundaries[0], column.boundaries[-1])
    )
    spans = [*tested, *beds, *between]
    stretches = borehole.stretches(spans, together=tested)
    found, best = borehole.answer(searches, stretches), searches[0]
    errors = replace(errors, scatter=10.0**found.scatter.value)
    reporter = Reporter(column, read, errors, uniform, best.point.jacobian, stretches, found)
    measured = measured_means(tests, read)
    every = [reporter.layer(row, span, measured.get(span)) for row, span in enumerate(spans)]
    if other_anisotropy and not all(test.corrected for test in tests):
        factor = other_anisotropy / geometry.anisotropy
        moved = (10.0 ** borehole.at_anisotropy(searches, stretches, factor, progress)).tolist()
        every = [
            replace(a, k_anisotropic=k) if a.k and not a.limited else a
            for a, k in zip(every, moved, strict=False)
        ]
    every = [replace(a, description=_described(profile, a)) for a in every]
    typed = [cells.read_by(test, geometry) for test in profile.tests]
    of_tests = _as_typed(every[: len(tested)], read, typed)
    of_strata = tuple(every[len(tested) : len(tested) + len(beds)])
    layers = of_strata if strata else of_tests

    weighted = list(zip(searches, found.weights.tolist(), strict=False))
    converged = sum(weight for one, weight in weighted if not one.converged) < WORTH_NAMING
    misfit, solves = best.misfit, 1 + sum(one.solves for one in searches)
    seconds, warnings = time.perf_counter() - began, Warnings()
    if not converged:
        warnings.tell(
            "not-converged",
            f"The search stopped after {solves} solves without converging: its estimates may not "
            "be the best fit.",
        )
    if thin := [
        a for a in of_strata if a.k and reporter.sensed_part((a.top, a.bottom)) < NEARLY_ALL
    ]:
        template = (
            "{}: the tests feel only a part of the stratum. Its K assumes that the rest is ground "
            "of the same kind."
        )
        warnings.add("partly-felt", template, listed([depths(a.top, a.bottom) for a in thin]))
    search = ProfileSearch("lm", misfit, solves, seconds, converged, tuple(a.k for a in layers))
    spread = found.stretches
    result = Inversion(
        profile=profile,
        geometry=geometry,
        forward="fv",
        table_name=None,
        optimizer="lm",
        seed=0,
        layers=layers,
        untested=tuple(every[len(tested) + len(beds) :]),
        tests=learned.checked_tests(profile, errors, found),
        misfit=misfit,
        misfit_ratio=found.misfit_ratio,
        evaluations=solves,
        seconds=seconds,
        converged=converged,
        comparison=(search,),
        layering="fine",
        cells=reporter.cells(),
        transmissivity=_transmissivity(
            of_tests, *(float(part[-1]) for part in (spread.value, spread.low, spread.high))
        ),
        ground=tuple(
            Ground(one.prior.kind.description, weight)
            for one, weight in sorted(weighted, key=lambda pair: -pair[1])
            if weight >= WORTH_NAMING
        ),
        strata=of_strata,
        scatter=learned.scatter_of(errors, found),
        tube_bias=10**found.bias if errors.biased.any() else None,
    )
    return with_warnings(result, [*warnings, *learned.cautions(result, other_anisotropy)])
