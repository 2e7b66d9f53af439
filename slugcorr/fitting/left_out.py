"""What leaving tests out of a log did to its result."""

from collections.abc import Callable
from dataclasses import replace

from slugcorr.core.case import Case
from slugcorr.core.errors import ConvergenceError, InputError
from slugcorr.core.observation import reasons_by_test
from slugcorr.extraction.extract import Extraction
from slugcorr.fitting.results import Fit, LeftOut, LeftOutTest


def left_out_of(case: Case, found: Extraction, fit: Callable[[Case], Fit]) -> LeftOut:
    """The tests that a case leaves out of those `found`, and its `fit` with all of them."""
    (place,) = (one for one in case.observations if one.distance is None)
    reasons = reasons_by_test(place.leave_out, place.reason)
    tests = tuple(
        LeftOutTest(number, test.start, test.direction, reasons[number].strip())
        for number, test in enumerate(found.tests, start=1)
        if number in reasons
    )
    places = tuple(replace(one, leave_out=(), reason=()) for one in case.observations)
    try:
        whole = fit(replace(case, observations=places))
    except (InputError, ConvergenceError) as error:
        return LeftOut(tests, error=error.message)
    each = {one.number: one.parameters["k"].value for one in whole.tests if "k" in one.parameters}
    tests = tuple(replace(one, k=each.get(one.number)) for one in tests)
    return LeftOut(tests, whole.model, whole.parameters.get("k"), whole.overall)
