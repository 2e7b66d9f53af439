"""Time and memory to read a long log, as Solinst csv and xle, each in a process of its own."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from sim.tabulate import show

#: Prints the readings, the seconds on the clock and of the processor, and the peak memory in MB.
_MEASURED = """
import pathlib, sys, time
began = time.perf_counter()
from slugcorr.io.records import read_record
count = read_record(sys.argv[1]).times.size
status = pathlib.Path("/proc/self/status")
peak = int(status.read_text().split("VmHWM:")[1].split()[0]) / 1000 if status.exists() else "nan"
print(count, time.perf_counter() - began, time.process_time(), peak)
"""
_CHANNEL = (
    "<Ch{0}_data_header><Identification>{1}</Identification><Unit>{2}</Unit></Ch{0}_data_header>\n"
)
#: Each format's opening, one reading and closing, indented as Solinst's program writes them.
LAYOUTS = {
    "csv": (
        "Serial_number:\n1\nLEVEL\nUNIT: m\nTEMPERATURE\nUNIT: °C\n"
        "Date,Time,ms,LEVEL,TEMPERATURE\n",
        "{1},{2},{3},{4:.4f},11.200\n",
        "",
    ),
    "xle": (
        '<?xml version="1.0" ?>\n<Body_xle>\n'
        + _CHANNEL.format(1, "LEVEL", "m")
        + _CHANNEL.format(2, "TEMPERATURE", "°C")
        + "    <Data>\n",
        '        <Log id="{0}">\n'
        "            <Date>{1}</Date>\n"
        "            <Time>{2}</Time>\n"
        "            <ms>{3}</ms>\n"
        "            <ch1>{4:.4f}</ch1>\n"
        "            <ch2>11.200</ch2>\n"
        "        </Log>\n",
        "    </Data>\n</Body_xle>\n",
    ),
}


def _readings(count: int) -> Iterator[tuple]:
    """A second apart, so that no two share a time of day: the slowest kind of log to read."""
    stamps = np.datetime64("2025-06-17T08:00:00") + np.arange(count)
    levels = 12 + np.random.default_rng(0).normal(0, 0.002, count)
    for number, (stamp, level) in enumerate(zip(map(str, stamps), levels, strict=True), 1):
        yield number, stamp[:10].replace("-", "/"), stamp[11:], 0, level


def measure(path: Path, layout: str, count: int) -> tuple:
    """Write a log of `count` readings to `path`, and read it."""
    opening, row, closing = LAYOUTS[layout]
    with path.open("w", encoding="cp1252", newline="\r\n") as file:
        file.write(opening)
        file.writelines(row.format(*reading) for reading in _readings(count))
        file.write(closing)
    command = [sys.executable, "-c", _MEASURED, str(path)]
    read, *figures = subprocess.run(command, capture_output=True, check=True).stdout.split()
    return layout, f"{int(read):,}", path.stat().st_size / 1e6, *map(float, figures)


def main(readings: int = 1_000_000) -> None:
    with TemporaryDirectory() as scratch:
        rows = [
            measure(Path(scratch) / "log", layout, readings // part)
            for layout in LAYOUTS
            for part in (4, 2, 1)
        ]
    columns = ("Format", "Readings", "File MB", "Seconds", "Processor seconds", "Peak MB")
    show("Reading a log, with Python's start", columns, rows)
