"""The global searches move by their authors' rules, as seen in the points that they try."""

from itertools import combinations

import numpy as np
import pytest

from slugcorr.optimize.problem import Problem
from slugcorr.optimize.registry import minimize


def tried(name, residuals, size, settings, seed=0):
    points = []

    def watched(x):
        points.append(x.copy())
        return residuals(x)

    box = np.full(size, -1.0), np.full(size, 1.0)
    minimize(Problem(watched, *box, np.zeros((1, size))), name, settings, seed)
    return np.array(points)


def test_sce_picks_its_parents_with_the_triangular_odds_that_favour_the_best():
    """Of three points, two are drawn with odds of 3:2:1, and the worse is reflected in the other."""
    odds = {(0, 1): 1 / 2 * 2 / 3 + 1 / 3 * 3 / 4, (0, 2): 1 / 2 * 1 / 3 + 1 / 6 * 3 / 5}
    odds[1, 2] = 1 - sum(odds.values())
    seen, expected = dict.fromkeys(odds, 0), dict.fromkeys(odds, 0.0)
    for seed in range(400):
        x = tried("sce", np.abs, 1, {"complexes": 1, "max_evaluations": 4}, seed)[:, 0]
        ranked = sorted(x[:3], key=abs)
        for better, worse in combinations(range(3), 2):
            reflected = 2 * ranked[better] - ranked[worse]
            expected[better, worse] += odds[better, worse] * (abs(reflected) < 1)
            seen[better, worse] += bool(np.isclose(x[3], reflected))
    for pair, count in expected.items():
        assert abs(seen[pair] - count) < 3 * count**0.5, pair


def test_annealing_climbs_with_the_odds_of_metropolis():
    """A move in the second unknown shows where the first stands: it must spread as Boltzmann's."""
    settings = {"temperature": 0.02, "cycles": 100, "adjustments": 30, "max_evaluations": 1}
    standing = tried("sa", lambda x: x[:1], 2, settings)[2::2, 0]
    assert np.mean(standing**2) == pytest.approx(0.02 / 2, rel=0.2)
