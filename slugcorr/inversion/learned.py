"""What an inversion learns of its own tests, and what it says of all that the user did not give."""

from dataclasses import replace

import numpy as np

from slugcorr.core.messages import Warnings
from slugcorr.core.profile import Profile
from slugcorr.inversion.answer import Answer
from slugcorr.inversion.errors import USUAL, Errors
from slugcorr.inversion.results import (
    ANISOTROPY_ASSUMED,
    FittedTest,
    Inversion,
    Scatter,
    fitted_tests,
)

UNUSUAL = 2.0  # the factor on the usual scatter, or on the tubes, that is worth a warning


def scatter_of(errors: Errors, found: Answer) -> tuple[Scatter, ...]:
    """Of each method that was given no sigma."""
    learned = 10.0 ** np.column_stack([found.scatter.value, found.scatter.low, found.scatter.high])
    each = errors.methods, errors.members.sum(axis=1).tolist(), learned.tolist(), errors.repeated
    return tuple(
        Scatter(method, count, sigma, low, high, USUAL[method], bool(repeated))
        for method, count, (sigma, low, high), repeated in zip(*each, strict=True)
    )


def checked_tests(profile: Profile, errors: Errors, found: Answer) -> tuple[FittedTest, ...]:
    """With what the others predict of each, unless it is a bound or no other is measured."""
    tests = fitted_tests(profile.tests, errors.own, found.predicted, found.disagrees)
    if (errors.side == 0).sum() < 2:
        return tests
    ranges = 10.0 ** np.column_stack([found.others.value, found.others.low, found.others.high])
    return tuple(
        test
        if test.bound
        else replace(test, k_from_others=k, k_from_others_low=low, k_from_others_high=high)
        for test, (k, low, high) in zip(tests, ranges.tolist(), strict=True)
    )


def cautions(result: Inversion, other_anisotropy: float | None) -> Warnings:
    """Of an unusual scatter, of tubes that read low, and of what the anisotropy could do."""
    warnings = Warnings()
    for one in result.scatter:
        if one.sigma > UNUSUAL * one.usual:
            template = (
                "The {} tests scatter by a factor of {:.1f}, where {:.1f} is usual, and the "
                "intervals allow for that. Look for a leak or a skin."
            )
            warnings.add("scatter", template, one.method, 10**one.sigma, 10**one.usual)
    if (bias := result.tube_bias) and bias < 1 / UNUSUAL:
        template = (
            "The tubes read {:.1f} times lower than the other tests imply. Anisotropy does that, "
            "and so does silt on the floor of the hole: the tests cannot tell which."
        )
        warnings.add("tubes-low", template, 1 / bias)
    moves = [a.k_anisotropic / a.k for a in result.layers if a.k and a.k_anisotropic]
    if moves:
        ends = dict.fromkeys(f"{end(moves):.1f}" for end in (min, max))
        template = (
            "No {--anisotropy} is given, so Kz/Kr is taken as 1. At {:g}, K would be {} times what "
            "is shown. The intervals do not allow for that."
        )
        warnings.add(ANISOTROPY_ASSUMED, template, other_anisotropy, " to ".join(ends))
    return warnings
