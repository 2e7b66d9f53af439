"""The exact derivatives, against differences of the curves that each model predicts without them."""

from dataclasses import replace

import numpy as np
import pytest

from slugcorr import Case, Formation, Layer, Observation, Slug, Well
from slugcorr.fitting.curves import fitted_records
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.objective import attempt, make_objective
from slugcorr.fitting.series import Series
from slugcorr.fitting.trials import Trial
from slugcorr.optimize.intervals import intervals
from slugcorr.optimize.registry import minimize

WELL, TIMES = Well("screen", 10, 12, 0.05, 0.12), np.linspace(0, 200, 41)
GROUNDS = [
    ("cooper", Formation((Layer(10, 12),))),
    ("kgs", Formation((Layer(7, 20, anisotropy=0.2),))),
    ("kgs", Formation((Layer(9.5, 12, anisotropy=3.0),), "fixed_head")),
]


def setting(name, ground, delay, ss):
    """A model, the same without its derivatives, a case, and a noisy trial with uneven weights."""
    model, case, rng = get_model(name), Case(WELL, ground, Slug(0.6)), np.random.default_rng(0)
    series = Series(Observation(), TIMES, 0 * TIMES, 1.0 + np.arange(TIMES.size) % 3, 0 * TIMES)
    truth = {"k": 6e-6, "ss": ss, "h0": 0.6, "anisotropy": ground.layers[0].anisotropy}
    heads = model.predictor(case, [series], delay)(truth)[0] + rng.normal(0, 0.002, TIMES.size)
    trial = Trial((replace(series, heads=heads),), 0.6, delay=delay)
    return model, replace(model, unit_slopes=lambda case, times: None), case, trial


@pytest.mark.parametrize(("name", "ground"), GROUNDS)
@pytest.mark.parametrize("delay", [0.0, 7.0])
@pytest.mark.parametrize("ss", [1e-6, 3e-3])
def test_residuals_and_jacobian(name, ground, delay, ss):
    model, plain, case, trial = setting(name, ground, delay, ss)
    exact, other = (make_objective(case, one, trial, 0.3) for one in (model, plain))
    assert exact.problem.derivatives and not other.problem.derivatives
    assert exact.names == ("k", "ss", "h0", "static_offset")
    x = exact.unknowns.coordinates({"k": 4e-6, "ss": ss, "h0": 0.5, "static_offset": -0.05})
    residuals, step = other.problem.residuals, 1e-4
    difference = exact.problem.residuals(x) - residuals(x)
    assert np.linalg.norm(difference) < 1e-7 * np.linalg.norm(residuals(x))
    for column, move in zip(exact.problem.jacobian(x).T, step * np.eye(4), strict=True):
        central = (residuals(x + move) - residuals(x - move)) / (2 * step)
        assert np.linalg.norm(column - central) < 1e-5 * np.linalg.norm(central)


@pytest.mark.parametrize(("name", "ground"), GROUNDS)
@pytest.mark.parametrize("ss", [1e-7, 1e-4])
def test_estimates_and_intervals_are_those_of_scipys_search(name, ground, ss):
    model, plain, case, trial = setting(name, ground, 0.0, ss)
    light = make_objective(case, model, trial).problem
    careful = replace(make_objective(case, plain, trial).problem, simple=False)
    ours, theirs = minimize(light), minimize(careful)
    assert ours.misfit == pytest.approx(theirs.misfit, rel=1e-5)
    a, b = (intervals(*pair, [TIMES.size]) for pair in ((light, ours), (careful, theirs)))
    assert ours.x - a.low == pytest.approx(theirs.x - b.low, rel=0.03, abs=1e-4)
    assert a.high - ours.x == pytest.approx(b.high - theirs.x, rel=0.03, abs=1e-4)


def test_the_reported_curve_and_sensitivities_are_the_models():
    model, _, case, trial = setting(*GROUNDS[1], 7.0, 1e-4)
    best = attempt(case, model, trial)
    (record,), predict = fitted_records(best), model.predictor(case, trial.series, trial.delay)
    assert record.predicted == pytest.approx(predict(best.values)[0], rel=1e-7)
    up, down = (predict(best.values | {"k": best.values["k"] * np.exp(d)})[0] for d in (1e-4, -1e-4))  # fmt: skip
    assert record.sensitivities["k"][1:] == pytest.approx((up - down)[1:] / 2e-4, rel=1e-4)
