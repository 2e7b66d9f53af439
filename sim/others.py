"""How often a real test reads within the 95 % range that the other tests of its borehole predict.

It takes Toyohira, and the boreholes of any FILES. `invert` predicts from the problem made linear
about its answer. Beside that, each test is left out in earnest, and the search is made again.
"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from sim.tabulate import show
from slugcorr import invert
from slugcorr.core.arrays import Floats
from slugcorr.inversion.errors import errors_of
from slugcorr.inversion.others import Forecast, forecast, from_others
from slugcorr.inversion.problem import FineProblem
from slugcorr.inversion.results import Inversion
from slugcorr.io.bundled import bundled

DEAF = 30.0  # decades; a test with this sigma says nothing


def left_out(result: Inversion) -> Floats:
    """log10 of the value, low and high that each test (rows) gets by a search without it."""
    tests, found = result.profile.tests, []
    borehole = FineProblem(tests, result.geometry, [one.top for one in result.strata[1:]])
    errors = errors_of(tests, {})
    for own in np.eye(len(tests), dtype=bool):
        deaf = replace(
            errors,
            measured=np.where(own, np.median(errors.measured[~own]), errors.measured),
            known=np.where(own, DEAF, errors.known),
        )
        forecasts = []
        for search in borehole.explore(deaf):
            tangent = search.tangent()
            for one, share in tangent.about(tangent.solve(search.errors, search.point.predicted)):
                mean, sd, evidence = (part[own] for part in forecast(one, search.evidence + share))
                forecasts.append(Forecast(mean, np.sqrt(sd**2 - DEAF**2), evidence))
        spread = from_others(forecasts)
        found.append(np.concatenate([spread.value, spread.low, spread.high]))
    return np.array(found)


def _row(name: str, result: Inversion) -> tuple:
    tests, cells = result.tests, []
    quick = [(t.k_from_others, t.k_from_others_low, t.k_from_others_high) for t in tests]
    measured = np.log10([test.k_measured for test in tests])
    for _, low, high in np.log10(np.array(quick, float)).T, left_out(result).T:
        cells += [int(((low < measured) & (measured < high)).sum()), f"{np.median(high - low):.1f}"]
    return name, len(tests), *cells


def main(files: Annotated[list[Path] | None, typer.Argument()] = None) -> None:
    results: dict[str, Any] = {
        "Toyohira": invert(bundled("cases") / "toyohira" / "profile.csv", water_table=4.5)
    }
    for path in files or ():
        found: Any = invert(path)
        if isinstance(found, Inversion):
            results[path.name] = found
        else:
            results |= {one.name: one.result for one in found.boreholes if one.result}
    checked = {n: one for n, one in results.items() if all(t.k_from_others for t in one.tests)}
    headings = (
        "Borehole",
        "Tests",
        "Inside",
        "Median width",
        "Inside, by a new search",
        "Its width",
    )
    title = f"Each test from the others; {len(results) - len(checked)} boreholes cannot be checked"
    show(title, headings, [_row(name, result) for name, result in checked.items()])
