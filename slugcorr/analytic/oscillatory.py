"""A water column that swings: the damped oscillator of Springer and Gelhar (1991)."""

import numpy as np
from scipy.special import exprel

from slugcorr.core.arrays import Floats
from slugcorr.core.well import GRAVITY

CRITICAL_DAMPING = 2.0


def damping(time_lag: float, effective_length: float) -> float:
    """Cd = sqrt(g / Le) pi rc^2 / (F K). The level oscillates when it is below 2."""
    return float(np.sqrt(GRAVITY / effective_length) * time_lag)


def oscillatory(times: Floats, time_lag: float, effective_length: float) -> Floats:
    """H/H0 = w, where w'' + Cd w' + w = 0 in the time t sqrt(g / Le), from rest.

    Both branches are written without the 0/0 of critical damping.
    """
    t = times * np.sqrt(GRAVITY / effective_length)
    half = damping(time_lag, effective_length) / 2
    if half < 1:
        turn = np.sqrt(1 - half**2) * t
        return np.exp(-half * t) * (np.cos(turn) + half * t * np.sinc(turn / np.pi))
    spread = np.sqrt(half**2 - 1)
    slow = t / (half + spread)
    return np.exp(-slow) * (1 + slow * exprel(-2 * spread * t))
