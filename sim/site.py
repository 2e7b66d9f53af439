"""Time and memory of `batch` with its report, for a sheet and for ten copies of its rows."""

import csv
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from sim.tabulate import show
from sim.timing import time_command
from slugcorr.io.bundled import bundled


def main(sheet: Path | None = None, jobs: int = 2) -> None:
    sheet, rows = sheet or bundled("cases") / "site" / "wells.csv", []
    with TemporaryDirectory() as scratch:
        shutil.copytree(sheet.parent, scratch, dirs_exist_ok=True, copy_function=shutil.copyfile)
        lines = [line for line in sheet.read_text("utf-8").splitlines() if line[0] != "#"]
        heading, *wells = csv.reader(lines)
        for copies in (1, 10):
            with (path := Path(scratch, f"{copies}-fold.csv")).open("w", newline="") as file:
                many = [[f"{row[0]}/{n}", *row[1:]] for n in range(copies) for row in wells]
                csv.writer(file).writerows([heading, *many])
            options = "--out", Path(scratch, "out"), "--k-unit", "ft/day", "--jobs", jobs
            rows.append((len(many), *time_command("batch", path, *options, repeats=1)))
    show("batch, with --out", ("Wells", "Seconds", "Peak MB of the main process"), rows)
