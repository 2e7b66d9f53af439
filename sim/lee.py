"""Lee, Perina and Lee (2002): five parameters from one synthetic well, and from two."""

from dataclasses import replace

import numpy as np

from sim.sites import LEE_TIMES, exact_heads, lee_site, with_records
from sim.tabulate import show
from slugcorr import Case, FitSettings, Record, fit
from slugcorr.core.arrays import Floats

ERROR = 0.01  # m: the bound of their uniform errors, and the least drawdown that they fit
SEEDS = 3  # like them, we run the search a few times, since it can end in a local minimum
TRUTH = np.array([6.53e-4, 1.21e-3, 23.2, 0.059, 2.66e-3])
BOUNDS = {"k": (4e-8, 4e-3), "ss": (4e-9, 4e-4), "thickness": (18, 30), "anisotropy": (0.01, 2)}

#: Their Table 3, stage 3: the five parameters, and the rms at wells A, B, C and E.
PUBLISHED = {
    "B": ((5.23e-4, 1.08e-3, 23.2, 0.087, 1.84e-3), (0.021, 0.007, 0.006, 0.010)),
    "AC": ((6.14e-4, 1.19e-3, 22.3, 0.062, 2.30e-3), (0.005, 0.007, 0.005, 0.005)),
}


def synthetic(wells: str, rng: np.random.Generator) -> Case:
    """Their test with fresh errors. The wells that are not named are held out."""
    free = ("k", "ss", "anisotropy", "sy", "thickness")
    site = lee_site()
    site = replace(
        site, fit=FitSettings("neuman", free, BOUNDS, optimizers={"ga": {"noise": ERROR}})
    )

    def spoil(heads: Floats) -> Floats:
        return heads + rng.uniform(-ERROR, ERROR, heads.size)

    curves = exact_heads(site, LEE_TIMES)
    case, places = with_records(site, LEE_TIMES, curves, spoil), []
    for place, exact in zip(case.observations, curves, strict=True):
        assert place.record is not None
        clear = exact > ERROR
        record = Record(LEE_TIMES[clear], place.record.heads[clear], "displacement")
        places.append(replace(place, record=record, hold_out=place.name not in wells))
    return replace(case, observations=tuple(places))


def main(optimizer: str = "ga", records: int = 5, seed: int = 0) -> None:
    rng, rows = np.random.default_rng(seed), []
    for wells, (theirs, their_rms) in PUBLISHED.items():
        rows.append((wells, "theirs", *(f"{e:+.0%}" for e in theirs / TRUTH - 1), *their_rms))
        for run in range(records):
            found = fit(
                synthetic(wells, rng), optimizer=optimizer, seed=seed + SEEDS * run, repeat=SEEDS
            )
            v = {name: one.value for name, one in found.parameters.items()} | dict(found.derived)
            ours = (
                v["transmissivity"],
                v["storativity"],
                v["thickness"],
                v["anisotropy"],
                v["storativity"] / v["sy"],
            )
            rms = [f"{one.rms:.3f}" for one in found.records if one.name != "D"]
            rows.append((wells, f"ours, {run + 1}", *(f"{e:+.0%}" for e in ours / TRUTH - 1), *rms))
    headings = ("Fitted", "Run", "T", "S", "b", "Kz/Kr", "S/Sy", "rms A", "rms B", "rms C", "rms E")
    show("Errors of the parameters, and the rms (m) at fitted and held-out wells", headings, rows)
