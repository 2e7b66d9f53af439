"""Both analysis steps of Sakata et al. (2015), and why their tube figures differ from ours."""

from itertools import product

import numpy as np

from sim.tabulate import show
from slugcorr import Case, Formation, Layer, Slug, read_table, simulate
from slugcorr.core.profile import Geometry
from slugcorr.correction.regression import fit_lines
from slugcorr.correction.table import Relation

SS = 1e-5  # 1/m
STEPS = np.linspace(-2, 2, 9)
TESTED = (1e-4, 1e-5, 1e-6)  # m/s
OPENINGS = {
    "piezometer": ("piezometer", 5, 6),
    "upper_tube": ("tube", 5, 5),
    "lower_tube": ("tube", 6, 6),
}


def estimate(quantity: str, layers: list[Layer]) -> float:
    """The conventional estimate from a transient test in the paper's model."""
    well = Geometry().well(*OPENINGS[quantity])
    return (
        simulate(Case(well, Formation(tuple(layers), radius=10), Slug(1.0, (1.0,)))).apparent_k or 0
    )


def three_layers(k: float, upper: float, lower: float, anisotropy: float = 1.0) -> list[Layer]:
    """K_T from 5 to 6 m, with the given log10 ratios above and below."""
    parts = ((0, 5, k * 10**upper), (5, 6, k), (6, 11, k * 10**lower))
    return [Layer(*part, SS, anisotropy) for part in parts]


def one_layer_at_a_time() -> None:
    """Their first step (Fig. 5)."""
    values, rows = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3), []
    for quantity, (top, name) in product(
        ("piezometer", "lower_tube"), enumerate(("U2", "U", "T", "L", "L2"), 3)
    ):
        stacks = ([Layer(z, z + 1, k if z == top else 1e-5, SS) for z in range(11)] for k in values)
        rows.append((quantity, f"K_{name}", *(estimate(quantity, s) / 1e-5 for s in stacks)))
    title = "Step 1: estimate / 1e-5, with one layer changed. The paper has 1.06 and 0.81 at 1e-5"
    show(title, ("Test", "Layer", *(f"{k:g}" for k in values)), rows)


def full_sweep(anisotropy: float, published: str) -> None:
    """Their second step (Tables 1 and 2)."""
    sweeps = {
        "piezometer": list(product(STEPS, STEPS)),
        "upper_tube": list(product(STEPS, [0.0])),
        "lower_tube": list(product([0.0], STEPS)),
    }
    ours, spread = list[Relation](), 0.0
    for quantity, points in sweeps.items():
        ratios = np.array(
            [
                [estimate(quantity, three_layers(k, *p, anisotropy)) / k for p in points]
                for k in TESTED
            ]
        )
        spread = max(spread, float((np.ptp(ratios, axis=0) / ratios[0]).max()))
        upper, lower = np.tile(np.transpose(points), len(TESTED))
        ours += fit_lines(quantity, upper, lower, ratios.ravel())
    rows = [
        (
            a.quantity,
            a.condition,
            *(f"{getattr(a, n):.2f} ({getattr(b, n):.2f})" for n in ("a", "b", "c", "r2", "rmse")),
        )
        for a, b in zip(ours, read_table(published).relations, strict=True)
    ]
    title = f"Step 2, Kz/Kr = {anisotropy:g}: ours (theirs). The three K_T agree to {spread:.0e}"
    show(title, ("Estimate", "Group", "a", "b", "c", "R2", "RMSE"), rows)


def mesh_evidence() -> None:
    """Coarse elements land near the paper; refined ones converge on the finite volumes."""
    from sim.elements import estimate_ratio, graded_lines, paper_lines

    meshes = [(f"0.1 m tall, wall {1e3 * w:g} mm", paper_lines(w), w) for w in (0.0, 0.0055, 0.003)]
    meshes += [
        (f"graded from {smallest:g} m, wall 3 mm", graded_lines(0.003, smallest, growth), 0.003)
        for smallest, growth in ((1e-2, 2.0), (1e-3, 1.6), (1e-4, 1.35), (1e-5, 1.2))
    ]

    def line(at_30: float, at_100: float) -> tuple[float, float]:
        return 2 * (at_100 - at_30), at_100 - 4 * (at_100 - at_30)

    rows: list[tuple] = [("The paper", 2970, 1.06, 0.81, 61.29, -77.40, 1.65 * 2 + 0.68)]
    for name, lines, wall in meshes:
        piezometer, count = estimate_ratio("piezometer", lines, wall)
        tubes = [estimate_ratio("tube", lines, wall, lower=10**r)[0] for r in (0, 1.5, 2, -2)]
        rows.append(
            (f"Elements {name}", count, piezometer, tubes[0], *line(*tubes[1:3]), 100 * tubes[3])
        )
    table = read_table("converged")
    under = estimate("upper_tube", three_layers(1e-5, 2, 0)) / 1e-5
    assert table.surfaces is not None
    steep = line(*np.interp([1.5, 2], table.surfaces.log10_ratios, table.surfaces.lower_tube))
    rows.append(("Finite volumes, wall 3 mm", "", *table.homogeneous.values(), *steep, under))
    headings = ("Model", "Elements", "Piezometer", "Tube", "b", "c", "Tube under 100 K")
    show(
        "Estimate / K in uniform ground, and the lower tube's line for K_L/K_T > 10", headings, rows
    )


def main() -> None:
    one_layer_at_a_time()
    full_sweep(1.0, "sakata")
    full_sweep(0.1, "sakata-anisotropic")
    mesh_evidence()
