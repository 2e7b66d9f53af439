"""The straight line of ln H against time, from which all conventional estimates come."""

import numpy as np

from slugcorr.core.arrays import Floats, Integers
from slugcorr.core.errors import InputError
from slugcorr.core.messages import say, warning

CONVENTIONAL_WINDOW = (0.15, 0.25)  # H/H0; Butler's (1998) advice for Hvorslev's method
FEWEST_READINGS = 4


def head_window(
    ratio: Floats, window: tuple[float, float], fewest: int = FEWEST_READINGS
) -> tuple[Integers, str | None]:
    """The readings of H/H0 within `window`, and a warning if it had to be widened.

    They are a run of consecutive readings, which starts after as many as lie above the window.
    Choosing each by its own value would favour noise that flattens the line.
    """
    low, high = window
    first = int((ratio > high).sum())
    falls_through = np.flatnonzero(ratio <= 0)  # after this, noise alone reaches the window
    end = int(falls_through[0]) if falls_through.size else ratio.size
    first, last = min(first, end), int((ratio[:end] >= low).sum())
    if last - first >= fewest:
        return np.arange(first, last), None
    if end < fewest:
        raise InputError(
            f"only {end} readings come before the level is back at static, and {fewest} are "
            "needed. Check the static level, and the unit of any end or window; or log faster."
        )
    held, middle = max(last - first, 0), np.sqrt(max(low, 1e-3) * high)
    last = max(last, first)
    while last - first < fewest:
        earlier = abs(np.log(ratio[first - 1] / middle)) if first else np.inf
        later = abs(np.log(ratio[last] / middle)) if last < end else np.inf
        first, last = (first - 1, last) if earlier <= later else (first, last + 1)
    if not held and ratio[:end].min() > high:  # a record that stops early: use its later half
        first = min(first, int((ratio > np.sqrt(ratio[0] * ratio[end - 1])).sum()))
    chosen = ratio[first:last]
    template = (
        "H/H0 from {:g} to {:g} holds too few readings ({}), so the window was widened to {:.3g} "
        "to {:.3g}."
    )
    widened = warning("window-widened", template, low, high, held, chosen.min(), chosen.max())
    return np.arange(first, last), widened


def decay_rate(times: Floats, heads: Floats, weights: Floats | None = None) -> float:
    """Minus the least-squares slope of ln H against time, in 1/s."""
    weights = np.ones_like(times) if weights is None else weights
    centred = times - np.average(times, weights=weights)
    fall = -(weights * centred) @ np.log(heads / heads[0])
    if not fall > 0:
        raise InputError(
            f"the level does not recover between {times[0]:g} and {times[-1]:g} s, so no line can "
            "be fitted. " + say("Check the static level, or widen {--head-window}.")
        )
    return float(fall / (weights @ centred**2))
