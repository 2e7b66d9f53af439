"""An inversion against depth, alone or beside those of other boreholes."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from slugcorr.model.flags import Flag
from slugcorr.report.figures.profiles import height_for, plot_measured, strokes
from slugcorr.report.figures.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    SKY,
    label,
    legend_below,
    new_figure,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from slugcorr.correction.linear import Correction
    from slugcorr.inversion.results import Inversion

LAYERS_IN_A_PANEL = 35  # more are spread over panels side by side
MOST_PANELS = 4
SLACK = 8.0  # the factor by which the K axis runs past the estimates


def _k_range(results: Sequence["Inversion | Correction"]) -> tuple[float, float]:
    """A range that shows every estimate. An interval that is open runs off its edge."""
    values = [test.estimate for one in results for test in one.profile.tests]
    values += [layer.k for one in results for layer in one.layers if layer.k]
    return min(values) / SLACK, max(values) * SLACK


def _depth_range(results: Sequence["Inversion | Correction"]) -> tuple[float, float]:
    spans = [(a.top, a.bottom) for one in results for a in (*one.layers, *one.profile.tests)]
    top, bottom = float(np.min(spans)), float(np.max(spans))
    margin = min(max(0.05 * (bottom - top), 0.4), 1.0)
    return top - margin, bottom + margin


def _draw(axes: Any, result: "Inversion", scale: float) -> None:
    """The cells with their band, the layers' means and the tests. `scale` thins the marks."""
    cells = np.array([(c.top, c.bottom, c.k, c.k_low, c.k_high) for c in result.cells], float)
    depths, (k, low, high) = cells[:, :2].ravel(), cells[:, 2:].repeat(2, axis=0).T
    band = {"color": SKY, "alpha": 0.25, "linewidth": 0}
    axes.fill_betweenx(depths, low, high, label="95 % band of the cells", **band)
    axes.plot(k, depths, color=SKY, linewidth=scale, label="K of the cells")
    for stratum in result.strata[1:]:
        axes.axhline(stratum.top, color=GREY, linewidth=0.8, linestyle="--", label="Logged contact")
    limits = {Flag.UPPER_LIMIT: ("k_high", "<"), Flag.LOWER_LIMIT: ("k_low", ">")}
    known = [a for a in result.layers if a.k and not limits.keys() & set(a.flags)]
    strokes(axes, known, "k", "Layer's mean, 95 % interval", color=BLUE, linewidth=3.5 * scale)
    if known:
        bars = [((a.top + a.bottom) / 2, a.k_low, a.k_high) for a in known]
        axes.hlines(*zip(*bars, strict=True), color=BLUE, linewidth=1.2 * scale)
    for flag, (end, arrow) in limits.items():
        limited = [a for a in result.layers if flag in a.flags]
        strokes(axes, limited, end, "Limit of a layer's mean", color=BLUE, linestyle=":")
        for a in limited:
            axes.plot(getattr(a, end), (a.top + a.bottom) / 2, arrow, color=BLUE, markersize=7)
    plot_measured(axes, result.profile, scale)
    if result.geometry.water_table is not None:
        axes.axhline(result.geometry.water_table, color=GREY, linestyle="-.", label="Water table")


def _residuals(axes: Any, result: "Inversion") -> None:
    axes.axvline(0, color=GREY)
    for test in result.tests:
        if test.bound is None or test.flags:
            axes.errorbar(
                test.residual,
                (test.top + test.bottom) / 2,
                xerr=test.sigma,
                fmt="s" if test.method == "tube" else "o",
                color=ORANGE if test.flags else INK,
                elinewidth=0.7,
            )
    axes.set(xlabel="log10 (measured / model)", title="Residuals ± sigma\n(orange: disagrees)")


def inverted_profile(result: "Inversion") -> "Figure":
    """One borehole: with each test's residual beside it, or cut into panels if it is long."""
    count = max(len(result.layers), len(result.tests) // 2)
    panels = min(math.ceil(count / LAYERS_IN_A_PANEL), MOST_PANELS)
    top, bottom = _depth_range([result])
    if panels == 1:
        figure, (axes, side) = new_figure(height_for(count), 1, 2, sharey=True, width_ratios=(3, 1))
        _residuals(side, result)
        columns = [axes]
    else:
        figure, columns = new_figure(height_for(count), 1, panels)
    cuts = np.linspace(top, bottom, panels + 1)
    for index, axes in enumerate(columns):
        _draw(axes, result, 1.0 if panels == 1 else 0.7)
        axes.set(xlim=_k_range([result]), ylim=(cuts[index + 1], cuts[index]))
        axes.set_ylabel("" if index else axes.get_ylabel())
    legend_below(figure, columns[0], 3)
    return figure


def side_by_side(names: Sequence[str], results: Sequence["Inversion | Correction"]) -> "Figure":
    """Several boreholes, on one scale of K and of depth."""
    figure, grid = new_figure(5.5, 1, len(results), sharex=True, sharey=True, squeeze=False)
    for axes, name, result in zip(grid[0], names, results, strict=True):
        if hasattr(result, "cells"):
            _draw(axes, result, 0.8)  # type: ignore[arg-type]
        else:
            plot_measured(axes, result.profile, 0.8)
            strokes(axes, result.layers, "k", "Corrected", color=ORANGE, linewidth=3)
        axes.set(title=label(name), xlim=_k_range(results), ylim=_depth_range(results)[::-1])
        axes.label_outer()
    legend_below(figure, grid[0], 3)
    return figure
