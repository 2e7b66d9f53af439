"""Write the simulated records of the worked examples in cases/ again."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from sim.ground import alternating
from sim.packers import flows_of
from sim.sites import LEE_TIMES, LONG, SKINS, exact_heads, lee_site, skin_site
from slugcorr import Case, FitSettings, Formation, Layer, Observation, Slug, Well, simulate
from slugcorr.core.arrays import Floats
from slugcorr.core.profile import Geometry
from slugcorr.core.well import WATER
from slugcorr.io.bundled import bundled
from slugcorr.io.files import write_bytes
from slugcorr.solver.grid import Layout
from slugcorr.solver.steady import SteadyFlow

SIMULATED = "# Simulated data, not measurements: written by `python -m sim examples`."

#: The ground of the example `borehole`: K (m/s) above 5 m, in five 1 m layers, and below 10 m.
BOREHOLE = (3e-5, 2e-4, 4e-6, 3e-4, 2e-5, 8e-5, 1e-5)
#: The wells of the example `site`: the top and the length of the screen (m), and K (m/s).
SITE = ((8, 3, 1.2e-5), (6, 1.5, 4e-6), (12, 3, 3e-5), (14, 2, 2e-7), (9, 1.5, 8e-6))
#: The wells of the example `form`: their screen, level at rest and stick-up (m), and K (m/s).
FORM = ((8, 10, 3.42, 0.8, 4e-6), (11, 14, 4.15, 0.65, 2e-6))
#: The sections of the example `packer`, from 9 m down: K (m/s), and what the stages do to it.
PACKER = (
    (6e-7, "void filling"),
    (1.5e-6, "turbulent"),
    (3e-7, "laminar"),
    (5e-8, "dilation"),
    (4e-7, "wash-out"),
    (1e-7, "laminar"),
)


def _write(path: Path, heading: str, rows: Iterable[str]) -> None:
    write_bytes(path, "\n".join([SIMULATED, heading, *rows, ""]).encode())


def _write_wells(
    folder: Path, case: Case, times: Floats, size: float, rng: np.random.Generator
) -> None:
    what = "displacement" if isinstance(case.test, Slug) else "drawdown"
    for place, heads in zip(case.observations, exact_heads(case, times), strict=True):
        rows = (f"{t:g},{h:.4f}" for t, h in zip(times, rng.normal(heads, size), strict=True))
        _write(folder / f"{place.name}.csv", f"time (s),{what} (m)", rows)


def slug_log(
    case: Case, sizes: Iterable[float], gap: float, interval: float, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Times and displacements of tests `gap` s apart, each opening with 2 s of splash."""
    sizes = list(sizes)
    times = np.arange(0, gap * (len(sizes) + 0.25), interval)
    lags = np.r_[0, np.geomspace(interval / 10, times[-1], 300)]
    curve, levels = exact_heads(case, lags)[0], rng.normal(0, 0.001, times.size)
    for index, size in enumerate(sizes):
        since = np.maximum(times - gap * (index + 0.25), 0)
        splash = 1.5 * np.exp(-since / 0.5) * np.cos(9 * since)
        levels += size * (np.interp(since, lags, curve) + splash) * (since > 0)
    return times, levels


def _logger(folder: Path, rng: np.random.Generator) -> None:
    case = Case(
        Well("screen", 12, 15, 0.05, 0.15),
        Formation((Layer(12, 15, 4e-5, 2e-5),)),
        Slug(1.0),
        observations=(Observation(),),
        fit=FitSettings("cooper"),
    )
    times, levels = slug_log(case, (0.6, -0.6, 0.3, -0.3), 600, 0.5, rng)
    levels += 10.15 + 3.1 * np.interp(times, [10, 16, times[-1] - 15, times[-1] - 10], [0, 1, 1, 0])
    clock = (datetime(2025, 6, 17, 9, 30) + timedelta(seconds=time) for time in times.tolist())
    stamps = (moment.isoformat(" ", "milliseconds") for moment in clock)
    _write(folder / "log.csv", "Date and time,Level (m)", map("{},{:.4f}".format, stamps, levels))


def _borehole(folder: Path, rng: np.random.Generator) -> None:
    edges = (2.0, *range(5, 11), 20)
    layers = tuple(Layer(edges[i], edges[i + 1], k, 1e-5) for i, k in enumerate(BOREHOLE))
    rows = []
    for test in alternating(5):
        well = Geometry().well(test.method, test.top, test.bottom)
        run = simulate(Case(well, Formation(layers, "fixed_head"), Slug(1.0)))
        end = np.interp(-0.05, -run.head, run.times)
        times = float(f"{end / 80:.1g}") * np.arange(81)
        depths = 2.0 + rng.normal(np.interp(times, np.r_[0, run.times], np.r_[1, run.head]), 0.002)
        name = f"records/{test.method}-{test.top:g}.csv"
        _write(
            folder / name, "time (s),depth to water (m)", map("{:g},{:.3f}".format, times, depths)
        )
        rows.append(f"{test.method},{test.top:g},{test.bottom:g},{name},2.0")
    _write(folder / "profile.csv", "method,top,bottom,record,static", rows)


def _site(folder: Path, rng: np.random.Generator) -> None:
    rows = []
    for number, (top, length, k) in enumerate(SITE, start=1):
        well, name = Well("screen", top, top + length, 0.05, 0.15), f"MW-{number}"
        case = Case(well, Formation((Layer(3.2, 18, k, 2e-5),), "fixed_head"), Slug(0.6))
        run = simulate(case, refinement=1.5)
        times = float(f"{np.interp(-0.01, -run.head, run.times) / 90:.1g}") * np.arange(101)
        heads = np.interp(times, np.r_[0, run.times], np.r_[0.6, run.head], right=0.0)
        depths = map("{:g},{:.3f}".format, times, rng.normal(3.2 - heads, 0.001))
        _write(folder / f"{name}.csv", "time (s),depth to water (m)", depths)
        static = 3.25 if number == len(SITE) else 3.2  # one is misread, for the checks to find
        rows.append(f"{name},{name}.csv,2025-06-17,{top:g},{top + length:g},50,150,3.2,18,{static}")
    sizes = "casing_diameter (mm),hole_diameter (mm)"
    heading = f"well,record,date,top,bottom,{sizes},water_table,aquifer_base,static"
    _write(folder / "wells.csv", heading, rows)


def _packer(folder: Path, rng: np.random.Generator) -> None:
    """The gauge stands 1 m above the ground, and the water 4 m below it."""
    tops, gauges = 9 + 3 * np.arange(len(PACKER)), np.array([1, 2, 4, 2, 1])  # m, and bar
    edges, ks = (4, *tops.tolist(), int(tops[-1]) + 3, 45), [k for k, _ in PACKER]
    heads, rows = 5 + gauges * 1e5 / WATER, []
    for top, (_, pattern) in zip(tops.tolist(), PACKER, strict=True):
        layout = Layout(
            Geometry(hole_diameter=0.076).well("screen", top, top + 3), edges, 30, "fixed_head"
        )
        take = SteadyFlow(layout).solve(np.array([ks[0], *ks, ks[-1]]))[0]
        litres = 6e5 * take * flows_of(pattern, heads, 2.2) * rng.lognormal(0, 0.02, heads.size)
        each = enumerate(zip(gauges, litres, strict=True), start=1)
        rows += [f"{top},{top + 3},{n},{bar},{volume:.1f},10" for n, (bar, volume) in each]
    _write(
        folder / "stages.csv",
        "top (m),bottom (m),stage,pressure (bar),volume (L),duration (min)",
        rows,
    )


def _form(folder: Path) -> None:
    """Hvorslev's exponential, in a pipe of 52 mm and a hole of 115 mm, on a form in Finnish."""
    times = np.concatenate([np.arange(0, 300, 15), np.arange(300, 721, 30)])
    for number, (top, bottom, rest, stick_up, k) in enumerate(FORM, start=1):
        slenderness = (bottom - top) / 0.115
        lag = 0.026**2 * np.arcsinh(slenderness) / (2 * (bottom - top) * k)
        left = 1.2 * np.exp(-times[times < 4 * lag] / lag)
        lines = [
            "Slug-testin kenttälomake",
            f"Havaintoputki;PVP-{number};;Päivämäärä;2026-05-1{number}",
            f"Siivilän yläpää (m);{top:.2f};;Putken sisähalkaisija (mm);52",
            f"Siivilän alapää (m);{bottom:.2f};;Reiän halkaisija (mm);115",
            f"Lepotaso putken päästä (m);{rest:.2f};;Putken pää maanpinnasta (m);{stick_up:.2f}",
            "",
            "Aika (sekuntia);Vesipinta putken päästä",
            *(f"{t};{100 * (rest - h):.1f}" for t, h in zip(times, left, strict=False)),
        ]
        text = "# Simulated data\n" + "\n".join(lines).replace(".", ",") + "\n"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"PVP-{number}.csv").write_text(text, "utf-8", newline="\n")


def main(folder: Path | None = None) -> None:
    folder, rng = folder or bundled("cases"), np.random.default_rng(0)
    skin = replace(skin_site(*SKINS[1]), observations=(Observation(), Observation("near", 3.0)))
    _write_wells(folder / "skin", skin, LONG.round(1), 0.001, rng)
    _write_wells(
        folder / "water-table",
        lee_site(),
        np.array([float(f"{t:.3g}") for t in LEE_TIMES]),
        0.004,
        rng,
    )
    _logger(folder / "logger", rng)
    _borehole(folder / "borehole", rng)
    _site(folder / "site", rng)
    _packer(folder / "packer", rng)
    _form(folder / "form")
