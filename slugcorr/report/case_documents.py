"""The documents of `simulate` and `design`."""

from functools import partial

import numpy as np

from slugcorr.planning.results import Design
from slugcorr.planning.schedule import in_words
from slugcorr.report.document import Document, Listing, Plot, number, scientific
from slugcorr.report.figures import plans, simulations
from slugcorr.report.inputs import case_facts, case_listings, well_in_words
from slugcorr.solver.simulate import Simulation

MOST_ROWS = 26


def simulation_document(result: Simulation) -> Document:
    """Heads against time."""
    count, curves = result.times.size, [result.head, *result.observations.values()]
    shown = np.unique(np.linspace(0, count - 1, MOST_ROWS).round().astype(int)).tolist()
    rows = [(number(result.times[i], 4), *(f"{curve[i]:.5f}" for curve in curves)) for i in shown]
    title = "Heads (m)" + f", at {len(shown)} of {count} times" * (len(shown) < count)
    findings = [
        (
            "Grid",
            f"{result.cells} cells, out to {result.radius:g} m; {result.integrator} integrator",
        ),
        ("Mass balance error", f"{result.mass_balance_error:.1e}"),
    ]
    if result.apparent_k is not None:
        formula = "Schmidt" if result.case.well.kind == "tube" else "Hvorslev, case 8"
        findings.insert(0, ("Conventional estimate", f"{result.apparent_k:.3e} m/s ({formula})"))
    return Document(
        "Simulated test",
        "Transient flow in layered, anisotropic ground, by axisymmetric finite volumes. FiPy "
        "(Guyer, Wheeler and Warren, 2009) assembles the operator; the default solve is slugcorr's "
        "own. These heads are simulated, not measured.",
        case_facts(result.case),
        [result.case.source],
        findings,
        [
            Listing(title, ("Time (s)", "Tested well", *result.observations), rows, words=()),
            *case_listings(result.case),
        ],
        [
            Plot("curve", "Head against time.", partial(simulations.curve, result)),
            Plot("field", "The head around the well.", partial(simulations.field, result)),
        ],
        {"heads": result.rows},
    )


def _option_listings(result: Design) -> list[Listing]:
    options = result.options
    names = list(dict.fromkeys(name for option in options for name in option.sigma_log10))
    programme = result.plan.programme is not None
    ranking = [
        (
            option.name,
            *(number(option.sigma_log10.get(name), 2) for name in names),
            *[str(option.tests)] * programme,
            in_words(option.interval),
            in_words(option.duration),
            ", ".join(option.flags),
        )
        for option in options
    ]
    times = ("Tests", "Log every", "All recovery") if programme else ("Log every", "For")
    headings = ("Option", *names, *times, "Flags")
    title = "Options, best first, with the expected error in log10"
    listings = [Listing(title, headings, ranking, words=(0, len(headings) - 1))]
    reach = [
        (o.name, number(o.signal_to_noise), number(o.radius, 2), number(o.estimate_ratio))
        for o in options
        if o.outlooks
    ]
    runs = [
        (
            option.name,
            scientific(one.k),
            *map(in_words, (one.time_to_90, one.interval, one.duration)),
            ", ".join(one.flags),
        )
        for option in options
        for one in option.outlooks
    ]
    if reach:
        of_reach = ("Option", "H0 / noise", "Radius sensed (m)", "Conventional / true K")
        of_runs = ("Option", "K (m/s)", "90 % recovery", "Log every", "For", "Flags")
        listings.append(Listing("What each test would see", of_reach, reach))
        listings.append(
            Listing("How each test would run, logged in full", of_runs, runs, words=(0, 5))
        )
    wells = [(name, well_in_words(case)) for name, case in result.plan.options.items()]
    if wells:
        listings.append(Listing("Wells", ("Option", "Well"), wells, (0, 1), in_terminal=False))
    return listings


def design_document(result: Design) -> Document:
    """The options, and which to take."""
    plan, inputs = result.plan, case_facts(result.plan.case)
    caption = "Expected standard errors. Beyond the dashed line a parameter is not determined."
    plots = [Plot("options", caption, partial(plans.precision, result))]
    if plan.programme is not None:
        programme = plan.programme
        method = (
            "Each programme is simulated in the assumed ground by finite volumes, and inverted as "
            "`invert` would. The expected error is what the inversion misses without noise, "
            "together with the tests' noise carried through it. Recovery is to 90 %."
        )
        errors = f"piezometer {programme.sigma_piezometer:g}, tube {programme.sigma_tube:g}"
        inputs.append(("Errors in log10 K", errors))
        if programme.scatter is not None:
            drawn = (
                f"{programme.realisations} draws (seed {result.seed}) of "
                f"{programme.layer_thickness:g} m "
                f"layers, scattered by {programme.scatter:g} decades"
            )
            inputs.append(("Random ground", drawn))
        caption = "Expected error in each layer, and over the borehole against the number of tests."
        plots = [Plot("programmes", caption, partial(plans.programmes, result))]
    else:
        method = (
            f"Standard errors are those of least squares with the {result.model} model, linearised "
            "at the assumed values, for white noise. Drift or a wrong model will add to them. The "
            "radius sensed holds 90 % of the sensitivity to K in a finite-volume solve."
        )
        inputs.append(("Model", f"{result.model}, with noise of {number(result.noise)} m"))
    if plan.k_range is not None:
        plots.insert(0, Plot("recovery", "Time to 90 % recovery.", partial(plans.recovery, result)))
    if result.merit_map is not None:
        caption = "The merit of one more observation well (less is better), and the wells chosen."
        plots.append(Plot("map", caption, partial(plans.merit_map, result)))
    return Document(
        "Test design",
        method,
        inputs,
        [plan.case.source],
        [("Recommendation", result.recommendation)],
        _option_listings(result) + case_listings(plan.case),
        plots,
        {"options": result.rows},
    )
