"""The documents of `regress` and `correct`."""

from functools import partial

from slugcorr.correction.linear import Correction
from slugcorr.correction.table import Table
from slugcorr.model.profile import Profile
from slugcorr.report.document import Document, Listing, Plot, number, scientific, span
from slugcorr.report.figures import profiles as figures
from slugcorr.report.inputs import geometry_facts

SAKATA = (
    "Sakata, Imai, Ikeda and Nishigaki (2015), Analysis of partially penetrating slug tests in a "
    "stratified formation by alternating piezometer and tube methods, Journal of Hydrology"
)


def sources_of(profile: Profile) -> list[str]:
    """The files that a profile was read from."""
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
        [*sources_of(result.profile), result.table_name],
        [],
        [
            Listing("K of each layer (m/s; error in decades)", headings, rows, words=(6,)),
            Listing("Tests", ("Method", "Depth (m)", "K (m/s)"), tests, in_terminal=False),
        ],
        [Plot("profile", "Measured and corrected K.", partial(figures.corrected_profile, result))],
        {"layers": result.rows},
    )
