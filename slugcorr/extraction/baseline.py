"""The static level of a record that does not state one, or a refusal to guess it.

Whatever is assumed is added to `said`.
"""

import numpy as np

from slugcorr.extraction.jumps import noise_of
from slugcorr.model.arrays import Floats
from slugcorr.model.errors import InputError

ABSOLUTE = ("level", "depth", "pressure")  # quantities whose zero is seldom the static level
RELATIVE = ("displacement", "normalised")
H0_MISMATCH = 1.25  # factor between the stated h0 and the record's that is worth a warning

_GIVE_STATIC = "give the reading at rest: static in the case file or profile, or --static."


def static_of_slug(
    quantity: str, times: Floats, heads: Floats, h0: float | None, said: list[str]
) -> float:
    """For the slugged well: zero for a displacement, or else the plateau that it is reaching."""
    largest, travel, count = np.abs(heads).max(), float(np.ptp(heads)), heads.size // 20 + 1
    first, last = heads[0], float(np.median(heads[-count:]))
    if quantity in RELATIVE or abs(last) < 0.05 * largest:
        return 0.0
    if heads.size > 20 and np.abs(np.append(heads[:4], last) - first).max() < 0.2 * travel:
        raise InputError(
            "it starts and ends at rest, as a log does, but no slug test was found in it. "
            "See what `slugcorr extract` says, or give the test's start."
        )
    end = times[-count:].mean()
    quarter, half = np.interp([end / 4, end / 2], times, heads)
    flat = abs(last - half) < max(0.02 * travel, 3 * noise_of(heads)) < travel / 5
    shrinks = abs(last) < abs(first) or abs(first) < 0.1 * largest
    as_stated = h0 is not None and 1 / H0_MISMATCH < largest / abs(h0) < H0_MISMATCH
    if shrinks and (as_stated or not (flat or quantity in ABSOLUTE)):
        if quantity in ABSOLUTE or (not as_stated and abs(last) > 0.5 * largest):
            said.append(f"The readings are taken as displacements. If not, {_GIVE_STATIC}")
        return 0.0
    if not flat:
        raise InputError(
            f"the readings go from {first:g} to {last:g} m and have not levelled off, so the "
            f"static level is unknown: {_GIVE_STATIC}"
        )
    # Aitken's extrapolation over doublings of time, which is exact for a tail that fades as 1/t.
    earlier, later = half - quarter, last - half
    static = last + (later**2 / (earlier - later) if 0 < 1.8 * later * earlier < earlier**2 else 0)
    said.append(
        f"The static level is taken to be {static:.4f} m, from the end of the record. K is "
        f"sensitive to that, and the intervals do not allow for it: {_GIVE_STATIC}"
    )
    return float(static)


def static_from_rest(quantity: str, before: Floats, after: Floats, said: list[str]) -> float:
    """For a well that starts at rest: zero for a drawdown, or else its readings up to the start."""
    if quantity in RELATIVE:
        return 0.0
    if before.size:
        static = float(np.median(before[-10:]))
        if abs(static) <= 4 * noise_of(after):
            return 0.0
        said.append(f"The static level is taken to be {static:.4f} m, as read at the start.")
        if before.size < 5:
            said.append("The intervals do not allow for the error of that static level.")
        return static
    if abs(after[0]) <= (0.1 if quantity in ABSOLUTE else 0.95) * np.abs(after).max():
        return 0.0
    raise InputError(f"no reading comes before the start, so the static is unknown: {_GIVE_STATIC}")
