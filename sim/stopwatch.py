"""The time of a task in this process, and the time and memory of a whole command."""

import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np

from slugcorr.solver import assembly, grid

#: Runs a command, and then tells its peak memory where the system can.
_MEASURED = """
import atexit, pathlib, sys
status = pathlib.Path("/proc/self/status")
if status.exists():
    atexit.register(lambda: sys.stderr.write(status.read_text().split("VmHWM:")[1].split()[0]))
from slugcorr.cli.main import main
main()
"""


def timed(task: Callable[[], Any], repeats: int = 7) -> tuple[float, Any]:
    """The median time of a task after one warm-up run, and its result. No grid is kept between."""
    seconds = []
    for _ in range(repeats + 1):
        grid.make_grid.cache_clear()
        assembly.ring_conductances.cache_clear()
        began = time.perf_counter()
        with redirect_stdout(StringIO()):
            result = task()
        seconds.append(time.perf_counter() - began)
    return float(np.median(seconds[1:])), result


def time_command(
    *arguments: object, repeats: int = 3, source: Path | None = None
) -> tuple[float, str]:
    """Median seconds and peak MB of a whole command. `source` is another checkout to run."""
    seconds = []
    for _ in range(repeats):
        began, words = time.perf_counter(), [sys.executable, "-c", _MEASURED, *map(str, arguments)]
        done = subprocess.run(words, capture_output=True, text=True, check=True, cwd=source)
        seconds.append(time.perf_counter() - began)
    peak = done.stderr.rpartition("\n")[2]
    return float(np.median(seconds)), f"{int(peak) / 1000:.0f}" if peak.isdigit() else "-"
