"""The posterior of `invert` by brute force, beside its approximation, for a few small boreholes.

Ground is drawn from each prior --draws times, and solved in full. Each draw is weighted by the
likelihood of the tests, summed over the ground's mean, each scatter and the tubes' bias. Nothing
is linearised. Figures are log10 K: as sampled, and then by how much `invert` differs.
The sampling believes a given sigma, where `invert` widens it if the tests scatter more.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from scipy.special import logsumexp

from sim.recovery import rms
from sim.tabulate import show
from slugcorr import Measurement, Profile, invert
from slugcorr.core.arrays import Floats
from slugcorr.core.profile import Geometry
from slugcorr.inversion.cells import tested_spans
from slugcorr.inversion.errors import errors_of
from slugcorr.inversion.problem import FineProblem
from slugcorr.solver.operator import one_thread

#: log10 K of each test of each opening, in the order piezometers, then tubes.
Readings = Sequence[Sequence[float]]

PIEZOMETERS = [("piezometer", z, z + 1.0) for z in (5.0, 6.0, 7.0)]
LAYOUTS: dict[str, tuple[list[tuple[str, float, float]], dict[str, Readings]]] = {
    "one interval": (
        PIEZOMETERS[:1],
        {"once": [[-5]], "twice": [[-4.8, -5.2]], "twice, wildly": [[-4.35, -5.65]]},
    ),
    "three intervals": (
        PIEZOMETERS,
        {
            "alike": [[-5], [-5.1], [-4.9]],
            "a tight one": [[-4.5], [-5.3], [-4.6]],
            "in pairs": [[-4.3, -4.7], [-5.4, -5.1], [-4.9, -4.6]],
            "in pairs, falling": [[-3.9, -4.3], [-5.1, -4.7], [-5.8, -5.6]],
        },
    ),
    "two intervals, two tubes": (
        [*PIEZOMETERS[:2], ("tube", 5.0, 5.0), ("tube", 6.0, 6.0)],
        {"alike": [[-5], [-5.1], [-5.4], [-5.5]], "a contact": [[-4.5], [-5.4], [-5], [-5.9]]},
    ),
}
SIGMAS = {"learned": {}, "given": {"piezometer": 0.2, "tube": 0.3}}
WIDER = 1.5  # the scatter is drawn from a density this much wider than its prior
ROUNDS = 40  # draws of the ground's mean and of the scatter, for each draw of the ground


class Draws:
    """Random ground about a mean of 0: what each opening would `read`, and its layers' `means`."""

    def __init__(
        self, openings: Sequence[tuple[str, float, float]], count: int, rng: np.random.Generator
    ) -> None:
        self.tests, self._rng, rig = [Measurement(*one, 1.0) for one in openings], rng, Geometry()
        borehole = FineProblem(self.tests, rig)
        column, grounds, odds = borehole.column, [], []
        for prior in borehole.priors:
            covariance = prior.times(np.eye(column.size))
            x = rng.multivariate_normal(np.zeros(column.size), covariance, count, method="eigh")
            grounds.append(x - x.mean(axis=1, keepdims=True))
            odds.append(prior.kind.odds)
        x, lengths = np.vstack(grounds), column.overlap(tested_spans(self.tests, rig))
        with one_thread():
            self.read = np.array([borehole.forward.estimates(one) for one in x])
        self.means = np.log10(10.0**x @ lengths.T / lengths.sum(axis=1))
        self._odds = np.repeat(odds, count)

    def profile(self, readings: Readings) -> Profile:
        """With these readings of the openings."""
        pairs = zip(self.tests, readings, strict=True)
        return Profile(tuple(replace(test, k=10.0**x) for test, own in pairs for x in own))

    def posterior(self, readings: Readings, sigmas: Mapping[str, float]) -> tuple[Floats, float]:
        """The median, low and high of each layer (rows), and the effective number of draws."""
        errors = errors_of(self.profile(readings).tests, sigmas)
        read = np.repeat(self.read, [len(own) for own in readings], axis=1)
        logs, shifts = [], []
        for _ in range(ROUNDS):
            unusual = self._rng.normal(0, WIDER, (len(read), len(errors.methods)))
            # Errors with a row of scatters for each draw.
            one = replace(errors, scatter=errors.scatter * np.exp(errors.doubt * unusual))
            biased = read + np.outer(self._rng.normal(size=len(read)), errors.biased)
            # The mean's prior is as good as flat. Draw it where the tests put it, with long tails.
            precision = (one.sigma**-2 * np.ones_like(read)).sum(axis=1)
            t = self._rng.standard_t(3, len(read))
            shift = ((errors.measured - biased) / one.sigma**2).sum(axis=1) / precision
            shifts.append(shift + t / np.sqrt(precision))
            drawn = np.log(precision) / 2 - 2 * np.log1p(t**2 / 3)
            drawn -= (unusual**2).sum(axis=1) / (2 * WIDER**2)
            cost = (
                one.costs(biased + shifts[-1][:, None]).sum(axis=1) + (unusual**2).sum(axis=1) / 2
            )
            logs.append(np.log(self._odds) - cost - drawn)
        weights = np.exp(np.array(logs) - logsumexp(logs))
        found = []
        for means in self.means.T:
            values = (means + np.array(shifts)).ravel()
            order = values.argsort()
            found.append(
                np.interp([0.5, 0.025, 0.975], weights.ravel()[order].cumsum(), values[order])
            )
        return np.array(found), float(1 / (weights.sum(axis=0) ** 2).sum())


def approximated(profile: Profile, sigmas: Mapping[str, float]) -> Floats:
    """What `invert` gives in place of those three, for each layer."""
    given: Any = {f"sigma_{name}": sigma for name, sigma in sigmas.items()}
    found: Any = invert(profile, **given)
    return np.log10([(layer.k, layer.k_low, layer.k_high) for layer in found.layers])


def main(draws: int = 6000, seed: int = 0) -> None:
    rng, rows = np.random.default_rng(seed), []
    differences: dict[str, list[Floats]] = {errors: [] for errors in SIGMAS}
    for layout, (openings, cases) in LAYOUTS.items():
        drawn = Draws(openings, draws, rng)
        for (case, readings), (errors, sigmas) in product(cases.items(), SIGMAS.items()):
            sampled, effective = drawn.posterior(readings, sigmas)
            off = approximated(drawn.profile(readings), sigmas) - sampled
            differences[errors] += list(off)
            for exact, own in zip(sampled, off, strict=True):
                figures = (*(f"{x:.2f}" for x in exact), *(f"{x:+.2f}" for x in own))
                rows.append((f"{layout}: {case}", errors, round(effective), *figures))
    ends = ("K", "From", "To")
    headings = ("Borehole", "Sigmas", "Effective draws", *ends, *(f"{end}, off by" for end in ends))
    show("Each layer", headings, rows)
    each = [
        (errors, len(off), *(f"{rms(x):.3f}, {abs(x).max():.2f}" for x in np.transpose(off)))
        for errors, off in differences.items()
    ]
    show("The rms and the largest difference", ("Sigmas", "Layers", *ends), each)
