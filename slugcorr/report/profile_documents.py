"""The documents of `regress`, `correct` and `invert`."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from slugcorr.correction.linear import Correction
from slugcorr.correction.table import Table
from slugcorr.model.profile import Profile
from slugcorr.model.result import plain
from slugcorr.report.document import Document, Listing, Plot, number, scientific, span
from slugcorr.report.figures import profiles as figures
from slugcorr.report.inputs import geometry_facts

if TYPE_CHECKING:
    from slugcorr.inversion.results import Inversion, InvertedLayer

SAKATA = (
    "Sakata, Imai, Ikeda and Nishigaki (2015), Analysis of partially penetrating slug tests in a "
    "stratified formation by alternating piezometer and tube methods, Journal of Hydrology"
)
_FORWARDS = {
    "fv": "a steady, axisymmetric finite-volume solve (FiPy)",
    "surface": "response surfaces for a layer and its two neighbours",
    "linear": "the linear relations of Eqs. 13 to 15",
}


def _sources(profile: Profile) -> list[str]:
    return [profile.source, *(test.record.source for test in profile.tests if test.record)]


def table_document(table: Table) -> Document:
    """The lines, and the surfaces that they are fitted to."""
    rows = [
        (
            r.quantity.replace("_", " "),
            r.condition,
            *(f"{v:.3f}" for v in (r.a, r.b, r.c, r.r2, r.rmse)),
        )
        for r in table.relations
    ]
    headings = ("Estimate", "Group", "a", "b", "c", "R2", "RMSE")
    uniform = ", ".join(f"{name} {number(value, 4)}" for name, value in table.homogeneous.items())
    plots = [
        Plot("piezometer", "The piezometer's estimate over K_T, and the error of its lines.",
             partial(figures.piezometer_surface, table)),
        Plot("tubes", "The tubes' estimates over K_T, and the lines fitted to them.",
             partial(figures.tube_curves, table)),
    ]  # fmt: skip
    return Document(
        "Correction table",
        f"{table.origin}. Each line is estimate / K_T = a R_U + b R_L + c, with R_U and R_L the "
        f"log10 of the neighbours' K over K_T, fitted from -2 to 2. See {SAKATA}.",
        [*geometry_facts(table.geometry), ("Interval", f"{table.geometry.length:g} m")],
        [],
        [("Estimate / K in uniform ground", uniform)],
        [Listing("Relations", headings, rows, words=(0, 1))],
        plots if table.surfaces else [],
        {"relations": table.rows},
    )


def correction_document(result: Correction) -> Document:
    """Measured and corrected K of each interval."""
    rows = [
        (
            span(layer.top, layer.bottom),
            scientific(layer.k_measured),
            scientific(layer.k),
            *(
                "-" if v is None else f"{v:.2f}"
                for v in (layer.error, layer.r_upper, layer.r_lower)
            ),
            ", ".join(layer.flags),
        )
        for layer in result.layers
    ]
    headings = ("Depth (m)", "Measured", "Corrected", "Error", "R_U", "R_L", "Flags")
    tests = [(t.method, span(t.top, t.bottom), scientific(t.k)) for t in result.profile.tests]
    table = f"{result.table_name}, for intervals of {result.geometry.length:g} m"
    return Document(
        "Sakata's linear correction",
        f"Eqs. 13 to 19 of {SAKATA}. Groups are chosen once, from the ratios of neighbouring "
        "piezometer estimates. The error is that of their Fig. 9, the gap between R_L and the "
        "ratio of the corrected values; it is a check on consistency, not a confidence interval.",
        [("Profile", result.profile.source), ("Table", table), *geometry_facts(result.geometry)],
        [*_sources(result.profile), result.table_name],
        [],
        [
            Listing("K of each layer (m/s; error in decades)", headings, rows, words=(6,)),
            Listing("Tests", ("Method", "Depth (m)", "K (m/s)"), tests, in_terminal=False),
        ],
        [Plot("profile", "Measured and corrected K.", partial(figures.corrected_profile, result))],
        {"layers": result.rows},
    )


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
        [*_sources(result.profile), result.table_name or ""],
        [("Scatter of the tests over their stated errors", f"{result.misfit_ratio:.2f}")],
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
            "untested": partial(plain, result.untested),
        },
    )
