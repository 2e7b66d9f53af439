"""How well each method recovers simulated profiles of known K, at several levels of noise."""

from dataclasses import replace

import numpy as np

from sim.tabulate import show
from slugcorr import Measurement, Profile, correct, invert
from slugcorr.inversion.forward import Column, SolverForward
from slugcorr.model.arrays import Floats
from slugcorr.model.profile import Geometry

NOISES = (0.01, 0.043, 0.1, 0.2)  # in log10 K; 0.043 is 10 %


def alternating(first: int, count: int) -> list[Measurement]:
    """Tubes and 1 m piezometers in turn, with K still to be filled in."""
    tests = [Measurement("tube", first, first, 1.0)]
    for top in range(first, first + count):
        tests += [
            Measurement("piezometer", top, top + 1, 1.0),
            Measurement("tube", top + 1, top + 1, 1.0),
        ]
    return tests


def random_profiles(
    count: int, layers: int, rng: np.random.Generator, refinement: float = 1.5
) -> list[tuple[Profile, Floats]]:
    """Noise-free profiles from 5 m down, each with log10 K of its tested layers.

    K scatters by one decade in 1 m layers, in the untested ground too, and the grid is finer
    than the inversion's.
    """
    tests, ground = alternating(5, layers), Column(tuple(map(float, range(layers + 11))))
    forward, profiles = SolverForward(tests, ground, Geometry(), refinement), []
    for log_k in rng.normal(-4.5, 1.0, (count, ground.size)):
        estimates = (10.0 ** forward.estimates(log_k)).tolist()
        read = (replace(test, k=k) for test, k in zip(tests, estimates, strict=True))
        profiles.append((Profile(tuple(read)), log_k[5 : 5 + layers]))
    return profiles


def with_noise(profile: Profile, sigma: float, rng: np.random.Generator) -> Profile:
    """Each estimate off by a normal error in log10 K, which it states as its sigma."""
    noisy = (
        replace(t, k=t.estimate * 10 ** rng.normal(0, sigma), sigma=sigma) for t in profile.tests
    )
    return Profile(tuple(noisy))


def _rms(results: list, name: str, truth: Floats) -> str:
    found = np.array([getattr(a, name) for result in results for a in result.layers], dtype=float)
    lost = int(np.isnan(found).sum())
    return f"{np.sqrt(np.nanmean((np.log10(found) - truth) ** 2)):.2f}" + f" ({lost} lost)" * bool(
        lost
    )


def main(profiles: int = 12, seed: int = 0) -> None:
    rng = np.random.default_rng(seed)
    clean, truths = zip(*random_profiles(profiles, 10, rng), strict=True)
    truth, rows = np.concatenate(truths), []
    for sigma in NOISES:
        noisy = [with_noise(profile, sigma, rng) for profile in clean]
        inverted = [invert(profile) for profile in noisy]
        low, high = np.log10([(a.k_low, a.k_high) for one in inverted for a in one.layers]).T
        rows.append(
            (
                f"{sigma:g}",
                _rms(inverted, "k_measured", truth),
                *(
                    _rms([correct(p, table=name) for p in noisy], "k", truth)
                    for name in ("sakata", "converged")
                ),
                _rms([invert(p, forward="surface") for p in noisy], "k", truth),
                _rms(inverted, "k", truth),
                f"{np.mean((low < truth) & (truth < high)):.0%}",
            )
        )
    headings = (
        "Noise",
        "Uncorrected",
        "Published table",
        "Regenerated table",
        "Surfaces",
        "Inversion",
        "Within 95 %",
    )
    show(
        f"rms error in log10 K over {truth.size} simulated layers (lost: K negative)",
        headings,
        rows,
    )
