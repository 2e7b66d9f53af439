"""The 17 scenarios of Yeh and Chen (2007): five parameters of a well with a skin."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sim.sites import LONG, SHORT, SKINS, exact_heads, noise, skin_site, with_records
from sim.tabulate import show
from slugcorr import Fit, Observation, fit
from slugcorr.fitting.models.base import given_values
from slugcorr.report.display import number

NAMES = ("skin_k", "k", "skin_ss", "ss", "skin_thickness")


class Scenario(NamedTuple):
    """The truth; the paper's means of NAMES over its five cases, and the SEE of its case a."""

    skin: tuple[float, float, float]
    means: tuple[float | None, ...]
    see: float
    long: bool = False
    observation_well: bool = False


#: Figures from their Tables 1 and 3 to 6. None marks a parameter that was taken as known.
SCENARIOS = (
    Scenario(SKINS[0], (1.03e-5, 2.32e-4, 9.07e-5, 5.57e-5, 1.042), 3.43e-4),
    Scenario(SKINS[1], (1.60e-5, 9.78e-5, 2.82e-5, 4.97e-5, 0.960), 2.82e-4),
    Scenario(SKINS[2], (1.02e-5, 9.35e-4, 9.50e-5, 5.69e-5, 0.947), 3.26e-4),
    Scenario(SKINS[3], (1.38e-5, 9.51e-4, 5.45e-5, 4.62e-5, 0.703), 3.15e-4),
    Scenario(SKINS[4], (1.16e-4, 9.73e-6, 5.79e-5, 6.38e-5, 1.218), 3.40e-4),
    Scenario(SKINS[5], (1.39e-4, 9.94e-6, 6.13e-5, 6.52e-5, 0.425), 3.27e-4),
    Scenario(SKINS[6], (9.62e-4, 1.04e-5, 6.13e-5, 5.57e-5, 1.290), 3.21e-4),
    Scenario(SKINS[7], (5.98e-4, 1.02e-5, 6.74e-5, 6.06e-5, 0.427), 3.07e-4),
    Scenario(SKINS[0], (1.03e-5, 1.02e-4, 9.08e-5, 9.44e-5, 0.981), 3.26e-4, long=True),
    Scenario(SKINS[1], (1.42e-5, 1.00e-4, 4.56e-5, 4.09e-5, 0.726), 3.08e-4, long=True),
    Scenario(SKINS[1], (1.06e-5, 1.01e-4, 8.53e-5, 2.30e-5, None), 2.85e-4),
    Scenario(SKINS[1], (None, 9.93e-5, 9.68e-5, 4.55e-5, 0.286), 2.80e-4),
    Scenario(SKINS[1], (1.02e-5, 1.05e-4, 9.89e-5, 9.99e-5, 0.327), 3.00e-4, observation_well=True),
    Scenario((1e-6, 1e-4, 0.3085), (1.09e-6, 6.02e-4, 8.78e-5, 6.31e-5, 0.385), 3.26e-4),
    Scenario((1e-5, 1e-4, 0.1085), (2.57e-5, 9.89e-5, 1.52e-5, 2.30e-5, 0.761), 3.16e-4),
    Scenario((1e-5, 1e-4, 0.6085), (1.11e-5, 1.33e-4, 7.55e-5, 5.32e-5, 0.808), 2.67e-4),
    Scenario((1e-5, 1e-4, 1.3085), (1.01e-5, 3.68e-4, 9.80e-5, 5.39e-5, 1.371), 2.98e-4),
)


def run(scenario: Scenario, optimizer: str, rng: np.random.Generator, noisy: int = 4) -> list[Fit]:
    """Case a, rounded to a millimetre, and then `noisy` cases with 1 mm of noise."""
    case, times = skin_site(*scenario.skin), LONG if scenario.long else SHORT
    free = tuple(name for name, mean in zip(NAMES, scenario.means, strict=True) if mean)
    places = case.observations + (Observation("3 m", 3.0),) * scenario.observation_well
    case = replace(case, observations=places, fit=replace(case.fit, free=free))
    curves = exact_heads(case, times)
    spoilers = [lambda heads: heads.round(3), *[noise(rng, 1e-3)] * noisy]
    return [
        fit(with_records(case, times, curves, spoil), optimizer=optimizer) for spoil in spoilers
    ]


def main(optimizer: str = "lm", seed: int = 0) -> None:
    rng, rows, held, wrong = np.random.default_rng(seed), [], [], 0
    for index, scenario in enumerate(SCENARIOS, start=1):
        fits, truth = run(scenario, optimizer, rng), given_values(skin_site(*scenario.skin))
        cells = []
        for name, theirs in zip(NAMES, scenario.means, strict=True):
            if theirs is None:
                cells.append("known")
                continue
            ours = float(np.mean([one.parameters[name].value for one in fits]))
            cells.append(f"{number(ours / truth[name])} ({number(theirs / truth[name])})")
        rows.append((index, *cells, f"{1e4 * fits[0].see:.2f} ({1e4 * scenario.see:.2f})"))
        for name, found in (item for one in fits for item in one.parameters.items()):
            held.append(found.low <= truth[name] <= found.high)
            wrong += not held[-1] and not found.flags
    title = (
        f"Mean estimate over the truth, and SEE of case a in 1e-4 m: ours by {optimizer} (theirs)"
    )
    show(title, ("Scenario", *NAMES, "SEE"), rows)
    headings = ("Intervals", "Hold the truth", "Miss it, with no flag")
    show("Our 95 % intervals", headings, [(len(held), f"{np.mean(held):.1%}", wrong)])
