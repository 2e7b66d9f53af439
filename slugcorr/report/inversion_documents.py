"""The documents of `invert`, for one borehole or several."""

from collections.abc import Sequence
from functools import partial

from slugcorr.inversion.boreholes import Boreholes
from slugcorr.inversion.results import Inversion, InvertedLayer
from slugcorr.model.result import plain
from slugcorr.report.document import Document, Listing, Plot, number, scientific, span
from slugcorr.report.figures import inversions as figures
from slugcorr.report.inputs import geometry_facts
from slugcorr.report.profile_documents import SAKATA, sources_of

_FORWARDS = {
    "fv": "a steady, axisymmetric finite-volume solve",
    "surface": "response surfaces for a layer and its two neighbours",
    "linear": "the linear relations of Eqs. 13 to 15",
}


def _layer_listing(title: str, layers: Sequence["InvertedLayer"]) -> Listing:
    rows = [
        (
            span(layer.top, layer.bottom),
            *map(
                scientific, (layer.k_measured, layer.k_sakata, layer.k, layer.k_low, layer.k_high)
            ),
            ", ".join(layer.flags),
        )
        for layer in layers
    ]
    headings = ("Depth (m)", "Measured", "Sakata", "Inverted", "95 % from", "to", "Flags")
    return Listing(title, headings, rows, words=(6,))


def inversion_document(result: "Inversion") -> Document:
    """Measured, corrected and inverted K side by side, and each test's residual."""
    tests = [
        (
            test.method,
            span(test.top, test.bottom),
            scientific(test.k_measured),
            scientific(test.k_predicted),
            f"{test.residual:+.2f}",
            f"{test.sigma:g}",
            ", ".join(test.flags),
        )
        for test in result.tests
    ]
    headings = ("Method", "Depth (m)", "Measured", "Predicted", "Residual", "Sigma", "Flags")
    listings = [
        _layer_listing("K of each layer (m/s)", result.layers),
        _layer_listing(
            "Untested ground, fitted because the tests beside it feel it (m/s)", result.untested
        ),
        Listing("Tests (m/s; residual and sigma in decades)", headings, tests, words=(0, 6)),
    ]
    if len(result.comparison) > 1:
        runs = result.comparison
        rows = [
            ("Misfit", *(number(run.misfit, 5) for run in runs)),
            ("Evaluations", *(str(run.evaluations) for run in runs)),
            ("Seconds", *(number(run.seconds, 2) for run in runs)),
            *(
                (f"K at {span(layer.top, layer.bottom)} m", *(scientific(run.k[i]) for run in runs))
                for i, layer in enumerate(result.layers)
            ),
        ]
        listings.append(Listing("Optimizers", ("", *(run.optimizer for run in runs)), rows))
    forward = result.forward + (f", table {result.table_name}" if result.table_name else "")
    return Document(
        "Joint inversion of a borehole's slug tests",
        "The K of all layers is fitted to all tests at once, by robust least squares in log K "
        "with a weak penalty on steps between neighbours. Each test's conventional estimate is "
        f"predicted by {_FORWARDS[result.forward]}. The intervals hold for flat, uniform layers "
        f"that end where the tests do. The alternating tests are those of {SAKATA}.",
        [
            ("Profile", result.profile.source),
            *geometry_facts(result.geometry),
            ("Search", f"forward {forward}, optimizer {result.optimizer}, seed {result.seed}"),
        ],
        [*sources_of(result.profile), result.table_name or ""],
        [
            *[
                (
                    "Transmissivity (m2/s)",
                    f"{scientific(t.value)} ({scientific(t.low)} to {scientific(t.high)})",
                )
                for t in [result.transmissivity]
                if t
            ],
            *[("Ground", f"{g.description} ({g.weight:.0%})") for g in result.ground[:2]],
            ("Scatter of the tests over their stated errors", f"{result.misfit_ratio:.2f}"),
        ],
        listings,
        [
            Plot(
                "profile",
                "K against depth, with 95 % intervals, and how far each test is from the model.",
                partial(figures.inverted_profile, result),
            )
        ],
        {
            "layers": result.rows,
            "tests": partial(plain, result.tests),
            "cells": partial(plain, result.cells),
            "untested": partial(plain, result.untested),
        },
    )


def boreholes_document(result: Boreholes) -> Document:
    """Each borehole's layers, and all of them side by side."""
    done = [(one.name, one.result) for one in result.boreholes if one.result]
    rows = [(n, span(a.top, a.bottom), scientific(a.k)) for n, one in done for a in one.layers]
    return Document(
        "Boreholes",
        "Each borehole is analysed on its own.",
        [("Profile", result.source)],
        [result.source],
        [],
        [Listing("K of each layer (m/s)", ("Borehole", "Depth (m)", "K"), rows)],
        [
            Plot(
                "profiles",
                "K against depth.",
                partial(figures.side_by_side, *zip(*done, strict=True)),
            )
        ],
        {"layers": result.rows},
    )
