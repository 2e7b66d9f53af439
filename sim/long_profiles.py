"""Time and memory of `invert` as a whole command, against the number of intervals.

--beside is a checkout of another release, which is timed in the same run.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sim.ground import GROUNDS, alternating, boreholes
from sim.tabulate import show
from sim.timing import time_command
from slugcorr.io.bundled import bundled


def write_profile(path: Path, intervals: int, ground: str = "mixed") -> None:
    """A simulated borehole with alternating tests."""
    kind = replace(GROUNDS[ground], tests=partial(alternating, intervals))
    (made,) = boreholes(kind, 1, np.random.default_rng(0))
    rows = [f"{t.method},{t.top},{t.bottom},{t.k}" for t in made.profile.tests]
    path.write_text("\n".join(["method,top,bottom,k", *rows]), "ascii")


def main(beside: Path | None = None) -> None:
    with TemporaryDirectory() as scratch:
        toyohira = bundled("cases") / "toyohira" / "profile.csv"
        runs: dict[str, list] = {"Toyohira": [toyohira, "--water-table", 4.5]}
        for count, ground in (100, "aligned"), *((n, "mixed") for n in (25, 100, 250, 500)):
            write_profile(path := Path(scratch, f"{ground}-{count}.csv"), count, ground)
            runs[f"{count} intervals, {ground}"] = [path]
        rows = []
        for name, arguments in runs.items():
            repeats = 5 if name == "Toyohira" else 1
            timed = partial(time_command, "invert", *arguments, repeats=repeats)
            compared = beside and name.startswith(("Toyohira", "100"))
            rows.append((name, *timed(), *(timed(source=beside) if compared else "--")))
    show("invert", ("Profile", "Seconds", "Peak MB", "Other release", "Its MB"), rows)
