"""Simulated boreholes in many kinds of ground, most of which break the inversion's priors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slugcorr import Measurement, Profile
from slugcorr.core.arrays import Floats
from slugcorr.core.profile import Geometry
from slugcorr.inversion.cells import Column, Span, tested_spans
from slugcorr.inversion.forward import SolverForward

SLICE = 0.05  # m; the true ground is made of slices this thick
FIRST, MEDIAN = 5.0, -4.5  # the depth of the first test, and log10 of the median K
NOISE = {"piezometer": 0.05, "screen": 0.05, "tube": 0.1}  # in log10 K
CLOGGED = 20.0  # the factor by which a clogged tube reads low

Random = np.random.Generator


def alternating(count: int = 10) -> list[Measurement]:
    """Tubes and 1 m piezometers in turn, with K still to be filled in."""
    depths = (FIRST + np.arange(count + 1)).tolist()
    tests = [Measurement("tube", depth, depth, 1.0) for depth in depths]
    tests += [Measurement("piezometer", *ends, 1.0) for ends in pairwise(depths)]
    return sorted(tests, key=lambda test: (test.top, test.bottom))


def screens(length: float, every: float, count: int) -> list[Measurement]:
    """Packer tests, likewise."""
    tops = (FIRST + every * np.arange(count)).tolist()
    return [Measurement("screen", top, top + length, 1.0) for top in tops]


@dataclass(frozen=True)
class Kind:
    """Beds of a mean `thickness` (m) that differ by `between` decades, and the `tests` in them.

    Within them K varies by `within` decades over `length` m. Beds end anywhere unless `aligned`.
    Each of the `seams` is 0.1 m thick, and 30 to 1000 times as permeable as its surroundings.
    """

    tests: Callable[[], list[Measurement]] = alternating
    thickness: float = 1.0
    between: float = 0.0
    within: float = 0.0
    length: float = 0.3
    aligned: bool = False
    logged: bool = False
    clogged: int = 0
    seams: int = 0
    noise: float = 1.0  # times NOISE


GROUNDS = {
    "aligned": Kind(between=1.0, aligned=True),
    "beds": Kind(between=1.0),
    "thin-beds": Kind(between=1.0, thickness=0.3),
    "graded": Kind(within=0.9, length=1.0),
    "mild": Kind(within=0.4, length=0.2),
    "mixed": Kind(between=0.8, within=0.3),
    "clogged": Kind(between=0.8, within=0.3, clogged=2),
    "packer": Kind(lambda: screens(1, 0.5, 19), between=0.8, within=0.3),
    "logged": Kind(between=1.0, within=0.1, logged=True),
    "no-tubes": Kind(lambda: alternating()[1::2], between=0.8, within=0.3),
    "tubes-alone": Kind(lambda: alternating()[::2], between=0.8, within=0.3),
    "scattered": Kind(lambda: alternating()[1::2] * 2, between=0.8, within=0.3, noise=4.5),
    "noisy": Kind(between=0.8, within=0.3, noise=4.0),
    "seams": Kind(within=0.15, length=1.0, seams=2),
    "far-apart": Kind(lambda: screens(1.5, 5, 6), between=0.8, within=0.3),
    "far-apart, logged": Kind(lambda: screens(1.5, 5, 6), 6, 1.0, 0.3, logged=True),
}


@dataclass(frozen=True, eq=False)
class Simulated:
    """A noisy `profile`, the `strata` to invert it with, and log10 K of the true `layers`."""

    profile: Profile
    strata: Sequence[float]
    layers: Sequence[Span]
    truth: Floats


def contacts_of(kind: Kind, faces: Floats, rng: Random) -> Floats:
    if kind.aligned:
        return np.arange(1.0, faces[-1])
    thinnest = 0.4 if kind.logged else 0.0  # a driller logs no thinner bed
    steps = thinnest + rng.exponential(kind.thickness - thinnest, faces.size)
    return np.unique((steps.cumsum() / SLICE).round() * SLICE).round(4)


def gradual_part(kind: Kind, size: int, rng: Random) -> Floats:
    kept, values = np.exp(-SLICE / kind.length), rng.normal(0, kind.within, size)
    for i in range(1, size):
        values[i] = kept * values[i - 1] + np.sqrt(1 - kept**2) * values[i]
    return values


def boreholes(kind: Kind, count: int, rng: Random, rig: Geometry | None = None) -> list[Simulated]:
    """Boreholes in random ground, solved on grids that are finer than the inversion's."""
    tests, rig = kind.tests(), rig or Geometry()
    last = max(test.bottom for test in tests)
    faces = (SLICE * np.arange(round((last + 10) / SLICE) + 1)).round(4)
    ground, made = Column(tuple(faces.tolist())), []
    forward = SolverForward(tests, ground, rig, reach=15.0, resolved=30)
    tubes = [i for i, test in enumerate(tests) if test.method == "tube"]
    for _ in range(count):
        contacts = contacts_of(kind, faces, rng)
        beds = rng.normal(MEDIAN, kind.between, contacts.size + 1)
        log_k = beds[np.searchsorted(contacts, ground.middles)] + gradual_part(
            kind, ground.size, rng
        )
        for top in rng.uniform(FIRST, last, kind.seams):
            log_k[abs(ground.middles - top) < SLICE] += rng.uniform(1.5, 3)
        read = rng.normal(
            forward.estimates(log_k), [kind.noise * NOISE[test.method] for test in tests]
        )
        read[rng.permutation(tubes).astype(int)[: kind.clogged]] -= np.log10(CLOGGED)
        inner = contacts[(contacts > FIRST + 0.2) & (contacts < last - 0.2)].tolist()
        strata = [FIRST, *inner, last] * kind.logged
        layers = list(pairwise(strata)) or tested_spans(tests, rig)
        lengths = ground.overlap(layers)
        noisy = (replace(t, k=k) for t, k in zip(tests, (10.0**read).tolist(), strict=True))
        truth = np.log10(lengths @ 10.0**log_k / lengths.sum(axis=1))
        made.append(Simulated(Profile(tuple(noisy)), strata, layers, truth))
    return made
