"""The time that `fit` takes as a whole command with no model named, on simulated tests."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sim.tabulate import show
from slugcorr import Case, FitSettings, Formation, Layer, Slug, Well, simulate

WELL = "--top 10 --bottom 12 --casing-diameter 0.05 --hole-diameter 0.1"

#: The layer, the length of the record (s), and the flags that describe the aquifer.
TESTS = {
    "Full screen": (Layer(10, 12, 1e-5, 1e-5), 600, "--aquifer-top 10 --aquifer-base 12"),
    "Short screen": (Layer(4, 20, 1e-5, 1e-5), 300, "--aquifer-top 4 --aquifer-base 20"),
    "Swinging level": (Layer(4, 20, 1e-3, 1e-5), 40, "--aquifer-top 4 --aquifer-base 20"),
    "No depths given": (Layer(4, 20, 1e-5, 1e-5), 300, ""),
    "Swinging, no depths": (Layer(4, 20, 1e-3, 1e-5), 40, ""),
}


def _write_log(path: Path, layer: Layer, length: float) -> None:
    times = np.linspace(0, length, 400)
    well, settings = Well("screen", 10, 12, 0.05, 0.1), FitSettings(effective_length=7.0)
    heads = simulate(Case(well, Formation((layer,)), Slug(0.5, tuple(times)), fit=settings)).head
    levels = np.random.default_rng(0).normal(4 + np.append(np.zeros(60), heads), 0.001)
    rows = np.column_stack([times[1] * np.arange(levels.size), levels])
    np.savetxt(path, rows, "%.4f", ",", header="time (s),level (m)", comments="")


def _seconds(words: list[str]) -> tuple[float, float]:
    """On the clock, and of the processor. Windows does not tell the second."""
    began, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "slugcorr", *words], capture_output=True, check=True)
    return time.perf_counter() - began, sum(os.times()[2:4]) - before


def main(repeats: int = 3) -> None:
    rows = []
    with TemporaryDirectory() as scratch:
        for name, (layer, length, flags) in TESTS.items():
            _write_log(path := Path(scratch) / "log.csv", layer, length)
            words = ["fit", str(path), *WELL.split(), *flags.split()]
            clock, processor = np.median([_seconds(words) for _ in range(repeats)], axis=0)
            rows.append((name, f"{clock:.2f}", f"{processor:.2f}"))
    show("Whole commands, on simulated logs", ("Test", "Seconds", "Processor seconds"), rows)
