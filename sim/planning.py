"""The predictions of `design`, checked by simulating the tests and analysing them."""

from dataclasses import replace

import numpy as np

from sim.ground import GROUNDS, MEDIAN, NOISE, boreholes
from sim.recovery import TRUE_SIGMAS, misses, rms, rms_uncorrected
from sim.sites import (
    LEE_TIMES,
    LEE_WELLS,
    LONG,
    SHORT,
    SKINS,
    exact_heads,
    lee_site,
    noise,
    skin_site,
    with_records,
)
from sim.tabulate import show
from slugcorr import (
    Case,
    FitSettings,
    Formation,
    Layer,
    Observation,
    Plan,
    Profile,
    Programme,
    Pumping,
    Slug,
    Well,
    design,
    fit,
)
from slugcorr.core.profile import Geometry


def skin_plan() -> Plan:
    """Yeh and Chen's scenario 1, with three unknowns."""
    case = replace(skin_site(*SKINS[0]), fit=FitSettings("moench-hsieh", ("k", "ss", "skin_k")))
    short, long = (replace(case, test=Slug(1.0, tuple(times))) for times in (SHORT, LONG))
    watched = replace(short, observations=(Observation(), Observation("3 m", 3.0)))
    return Plan(case, {"15 s": short, "180 s": long, "15 s, well at 3 m": watched}, noise=0.001)


def lee_plan() -> Plan:
    """Lee's well B alone, or A and C."""
    case = replace(lee_site(), test=Pumping(8.14e-4, tuple(LEE_TIMES)))
    options = {
        f"Lee, {wells}": replace(case, observations=tuple(LEE_WELLS[name] for name in wells))
        for wells in ("B", "AC")
    }
    return Plan(case, options, noise=0.006)


def scatter(case: Case, size: float, records: int, rng: np.random.Generator) -> dict[str, float]:
    """The standard deviation of each fitted log10 parameter over simulated records."""
    times = np.array(case.test.times)
    curves = exact_heads(case, times)
    fits = [
        fit(with_records(case, times, curves, noise(rng, size))).parameters for _ in range(records)
    ]
    return {
        name: float(np.log10([one[name].value for one in fits]).std(ddof=1)) for name in fits[0]
    }


def programme_errors(runs: int, rng: np.random.Generator) -> list[tuple[str, float, float]]:
    """Predicted and simulated rms errors of 1 m tests, in the beds of `sim recovery`."""
    case = Case(Well("piezometer", 5, 15, 0.09, 0.086), Formation((Layer(0, 25, 10**MEDIAN),)))
    programme = Programme((1.0,), 1.0, 1.0, runs, NOISE["piezometer"], NOISE["tube"])
    options = {o.name: o for o in design(Plan(case, programme=programme)).options}
    both = boreholes(GROUNDS["beds"], runs, rng)
    alone = [replace(one, profile=Profile(one.profile.tests[1::2])) for one in both]
    best = options["alternating, 1 m"]
    return [
        ("alternating", best.sigma_log10["k"], rms(misses(both, **TRUE_SIGMAS)[0])),
        (
            "piezometers",
            options["piezometers, 1 m"].sigma_log10["k"],
            rms(misses(alone, **TRUE_SIGMAS)[0]),
        ),
        ("no correction", best.uncorrected or 0.0, rms_uncorrected(both, Geometry())),
    ]


def main(records: int = 200, seed: int = 0, boreholes_each: int = 60) -> None:
    rng, rows = np.random.default_rng(seed), []
    for plan in (skin_plan(), lee_plan()):
        for option in design(plan).options:
            found = scatter(plan.options[option.name], plan.noise or 0.0, records, rng)
            rows += [
                (option.name, n, s, found[n], found[n] / s) for n, s in option.sigma_log10.items()
            ]
    headings = ("Predicted", "Simulated", "Ratio")
    show(f"Standard error in log10, over {records} tests", ("Option", "Parameter", *headings), rows)

    table = [(*row, row[2] / row[1]) for row in programme_errors(boreholes_each, rng)]
    show(f"rms error in log10 K, over {boreholes_each} boreholes", ("Programme", *headings), table)
