"""The modes against the Krylov integrator, and inertia and steps against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import exp1, kv

from slugcorr import (
    Case,
    FitSettings,
    Formation,
    Layer,
    Observation,
    Pumping,
    Skin,
    Slug,
    Well,
    simulate,
)
from slugcorr.analytic.oscillatory import oscillatory
from slugcorr.core.well import GRAVITY
from slugcorr.solver.problem import respond
from slugcorr.solver.reduced import responder

WELL = Well("screen", 10, 12, 0.05, 0.1)


@pytest.mark.parametrize("test", [Slug(1.0), Pumping(1.0)])
def test_modes_give_the_heads_of_the_krylov_integrator(test):
    layers = [Layer(4, 11, 2e-5, 3e-5, 0.3, 0.1), Layer(11, 15, 4e-6, 1e-4)]
    places = [Observation(), Observation("a", 2, 9, 10)]
    case = Case(WELL, Formation(layers, "water_table", 60), test, Skin(0.1, 2e-6, 1e-5))
    times = np.geomspace(1, 300, 15)
    found, expected = responder(places, [times, times])(case), respond(case, places, times)[0].heads
    assert np.transpose(found) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("damping", [0.2, 1.99, 1.9999, 2.0, 2.0001, 2.01, 8.0])
def test_inertia_without_storage_is_the_oscillator_through_critical_damping(damping):
    lag, times = damping * np.sqrt(7 / GRAVITY), np.linspace(0, 12, 25)
    k = WELL.storage * np.log(5 / 0.05) / (2 * np.pi * 2 * lag)  # Thiem
    ground = Formation([Layer(10, 12, k, 1e-11)], radius=5)
    run = simulate(Case(WELL, ground, Slug(1.0, tuple(times)), fit=FitSettings(effective_length=7)))
    assert run.head == pytest.approx(oscillatory(times, lag, 7), abs=1e-5)


def test_inertia_with_storage_is_the_fourier_integral_of_radial_flow():
    k, ss, inertia, times = 1e-3, 1e-4, 9 / GRAVITY, np.array([1.0, 3.0, 6.0])

    def real_part(frequency):
        p = 1j * max(frequency, 1e-12)
        x = 0.05 * np.sqrt(p * ss / k)
        z = WELL.storage * kv(0, x) / (2 * np.pi * k * 2 * x * kv(1, x))
        return ((inertia * p + z) / (inertia * p**2 + z * p + 1)).real

    exact = [2 / np.pi * quad(real_part, 0, 60, weight="cos", wvar=t, limit=300)[0] for t in times]
    case = Case(WELL, Formation([Layer(10, 12, k, ss)]), Slug(1.0, tuple(times)))
    run = simulate(replace(case, fit=FitSettings(effective_length=9)))
    assert run.head == pytest.approx(exact, rel=5e-3)


def test_steps_and_a_recovery_are_sums_of_theis_curves():
    times = np.array([300.0, 600, 900, 2500, 9000])
    test = Pumping(rates=[(0, -1e-3), (600, -3e-3)], stop=2000, times=tuple(times))
    case = Case(
        replace(WELL, casing_diameter=None),
        Formation([Layer(10, 12, 1e-3, 1e-4)]),
        test,
        None,
        [Observation("a", 15)],
    )
    exact = sum(
        rate * exp1(15**2 * 0.1 / (4 * np.maximum(times - start, 1e-9))) / (4 * np.pi * 2e-3)
        for start, rate in ((0, 1e-3), (600, 2e-3), (2000, -3e-3))
    )
    assert simulate(case).observations["a"] == pytest.approx(exact, rel=5e-3)
