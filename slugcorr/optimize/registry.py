"""The optimizers by name, behind one call that seeds, counts and times them."""

import time
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from slugcorr.core.arrays import Floats, Progress, no_progress
from slugcorr.core.errors import InputError, located, require_choice, require_positive, require_seed
from slugcorr.optimize import annealing, genetic, least_squares, shuffled
from slugcorr.optimize.problem import Optimum, Problem

#: Each module has a dataclass `Settings` and a function `search(problem, settings, rng)`.
OPTIMIZERS = {"lm": least_squares, "sa": annealing, "ga": genetic, "sce": shuffled}


def chosen(name: str) -> list[str]:
    """The optimizers that a user means by `name`, which may be "all"."""
    require_choice("optimizer", name, [*OPTIMIZERS, "all"])
    return list(OPTIMIZERS) if name == "all" else [name]


def make_settings(name: str, given: Mapping[str, float]) -> Any:
    """An optimizer's settings, with `given` in place of its defaults."""
    require_choice("optimizer", name, OPTIMIZERS)
    kind = OPTIMIZERS[name].Settings
    counts = {item.name: item.type is int for item in fields(kind)}
    with located(f"fit.{name}"):
        for key, value in given.items():
            require_choice("setting", key, counts)
            require_positive(key, value)
            if counts[key] and value != int(value):
                raise InputError(f"{key} = {value:g} must be a whole number.")
        return kind(**{key: int(value) if counts[key] else value for key, value in given.items()})


def minimize(
    problem: Problem,
    name: str = "lm",
    settings: Mapping[str, float] | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Optimum:
    """Run one optimizer, alone, to its own end.

    >>> line = Problem(lambda x: x - 2, np.zeros(1), np.full(1, 5.0), np.ones((1, 1)))
    >>> [round(float(minimize(line, name).x[0]), 3) for name in OPTIMIZERS]
    [2.0, 2.0, 2.0, 2.0]
    """
    require_seed(seed)
    options, evaluations = make_settings(name, settings or {}), 0
    stage = f"Evaluations by {name}"

    def counted(x: Floats) -> Floats:
        nonlocal evaluations
        evaluations += 1
        progress(stage, evaluations, None)
        return problem.residuals(x)

    began = time.perf_counter()
    found = OPTIMIZERS[name].search(
        replace(problem, residuals=counted), options, np.random.default_rng(seed)
    )
    seconds = time.perf_counter() - began
    return replace(found, optimizer=name, evaluations=evaluations, seconds=seconds)
