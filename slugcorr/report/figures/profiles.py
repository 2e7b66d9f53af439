"""K against depth, and the response surfaces behind a table."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from slugcorr.correction.linear import DOUBTS, Correction
from slugcorr.correction.table import FITTED_DECADES, Table, group_of
from slugcorr.model.profile import Profile
from slugcorr.report.figures.style import BLUE, GREY, INK, ORANGE, SKY, legend_below, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from slugcorr.inversion.results import Inversion


def _height(layers: int) -> float:
    return float(np.clip(3 + 0.25 * layers, 5, 10))


def _bars(axes: Any, layers: Sequence[Any], name: str, text: str, **style: Any) -> None:
    """A vertical stroke over each layer that has a value of `name`."""
    rows = [(getattr(a, name), a.top, a.bottom) for a in layers if getattr(a, name)]
    if rows:
        axes.vlines(*np.transpose(rows), label=text, **style)


def _measured(axes: Any, profile: Profile, layers: Sequence[Any]) -> None:
    _bars(axes, layers, "k_measured", "Piezometer, measured", color=INK, linewidth=1.2)
    tubes = [(test.k, test.top) for test in profile.tests if test.method == "tube"]
    if tubes:
        axes.plot(*zip(*tubes, strict=True), "s", color=INK, label="Tube, measured")
    axes.set(xscale="log", xlabel="K (m/s)", ylabel="Depth (m)")
    axes.yaxis.set_inverted(True)


def corrected_profile(result: Correction) -> "Figure":
    """Like Fig. 9 of Sakata et al. (2015)."""
    figure, axes = new_figure(_height(len(result.layers)))
    _measured(axes, result.profile, result.layers)
    sound = [layer for layer in result.layers if not set(layer.flags) & set(DOUBTS)]
    doubtful = [layer for layer in result.layers if layer not in sound]
    _bars(axes, sound, "k", "Corrected", color=ORANGE, linewidth=3)
    _bars(axes, doubtful, "k", "Corrected, but flagged", color=ORANGE, linewidth=3, linestyle=":")
    for layer in result.layers:
        if layer.k and layer.error:
            ends = layer.k * 10 ** (min(layer.error, 6) * np.array([-1.0, 1.0]))
            axes.plot(ends, [(layer.top + layer.bottom) / 2] * 2, "|-", color=ORANGE, linewidth=0.8)
    legend_below(figure, axes)
    return figure


def inverted_profile(result: "Inversion") -> "Figure":
    """The profile, and beside it each test's residual."""
    layers = result.layers
    figure, (axes, side) = new_figure(_height(len(layers)), 1, 2, sharey=True, width_ratios=(3, 1))
    for flagged, text in ((False, "95 % interval"), (True, "95 % interval, flagged")):
        rows = [
            (a.top, a.k_high - a.k_low, a.bottom - a.top, a.k_low)
            for a in layers
            if bool(a.flags) == flagged
        ]
        if rows:
            hatch = {"hatch": "///", "edgecolor": "white"} if flagged else {}
            axes.barh(*np.transpose(rows), align="edge", color=SKY, alpha=0.35, label=text, **hatch)
    _bars(axes, layers, "k", "Inverted", color=BLUE, linewidth=3.5)
    _bars(
        axes, layers, "k_sakata", "Sakata's correction", color=ORANGE, linewidth=1.8, linestyle="--"
    )
    _measured(axes, result.profile, layers)
    low, high = axes.get_xlim()
    axes.set_xlim(low / 1.5, high)
    if result.geometry.water_table is not None:
        axes.axhline(result.geometry.water_table, color=GREY, linestyle="-.", label="Water table")

    side.axvline(0, color=GREY)
    for test in result.tests:
        side.errorbar(
            test.residual,
            (test.top + test.bottom) / 2,
            xerr=test.sigma,
            fmt="s" if test.method == "tube" else "o",
            color=ORANGE if test.flags else INK,
            elinewidth=0.7,
        )
    side.set(xlabel="log10 (measured / model)", title="Residuals ± sigma\n(orange: disagrees)")
    legend_below(figure, axes)
    return figure


def piezometer_surface(table: Table) -> "Figure":
    """Like Fig. 6 of Sakata et al. (2015), seen from above."""
    assert table.surfaces is not None
    inside = np.abs(table.surfaces.log10_ratios) <= FITTED_DECADES
    nodes, ratio = table.surfaces.log10_ratios[inside], table.surfaces.piezometer[inside][:, inside]
    upper, lower = np.meshgrid(nodes, nodes, indexing="ij")
    a, b, c = np.moveaxis(table.lines("piezometer")[group_of("piezometer", upper, lower)], -1, 0)
    error = 100 * ((a * upper + b * lower + c) / ratio - 1)
    figure, (left, right) = new_figure(3.9, 1, 2, sharey=True)
    reach = np.abs(error).max()
    panels = (
        (
            left,
            ratio,
            "Estimate / $K_T$",
            "{:.2g}",
            {"cmap": "Blues", "norm": "log", "vmax": 3 * ratio.max()},
        ),
        (
            right,
            error,
            "Error of the lines (%)",
            "{:.0f}",
            {"cmap": "RdBu_r", "vmin": -1.5 * reach, "vmax": 1.5 * reach},
        ),
    )
    for axes, values, title, layout, scale in panels:
        axes.pcolormesh(upper, lower, values, **scale)
        for x, y, value in zip(upper.flat, lower.flat, values.flat, strict=True):
            axes.text(x, y, layout.format(value), ha="center", va="center", fontsize=7.5)
        axes.set(title=title, xlabel="$R_U$ = log10 $K_U/K_T$")
        axes.grid(False)
    left.set_ylabel("$R_L$ = log10 $K_L/K_T$")
    return figure


def tube_curves(table: Table) -> "Figure":
    """Like Fig. 7 of Sakata et al. (2015)."""
    assert table.surfaces is not None
    nodes = table.surfaces.log10_ratios
    inside, fine = np.abs(nodes) <= FITTED_DECADES, np.linspace(-2, 2, 401)
    figure, panels = new_figure(3.6, 1, 2)
    for axes, quantity, letter in zip(panels, ("upper_tube", "lower_tube"), "UL", strict=True):
        axes.plot(
            nodes[inside], getattr(table.surfaces, quantity)[inside], "o", color=INK, label="Solver"
        )
        groups = group_of(quantity, fine, fine)
        for index, (a, b, c) in enumerate(table.lines(quantity)):
            x = fine[groups == index]
            axes.plot(x, (a + b) * x + c, color=ORANGE, label=None if index else "Lines")
        axes.set(title=quantity.replace("_", " ").capitalize(), ylabel="Estimate / $K_T$")
        axes.set_xlabel(f"$R_{letter}$ = log10 $K_{letter}/K_T$")
    legend_below(figure, panels[0])
    return figure
