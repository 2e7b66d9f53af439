"""What can be shown of a well before all of it is known: the tests in its record, and its shape."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from slugcorr.api.records import record_case
from slugcorr.core.case import Case
from slugcorr.core.record import Record
from slugcorr.extraction.extract import Extraction
from slugcorr.fitting.procedures import PROCEDURES

#: The options of `record_case` that decide where the tests of a record are.
SEARCH = ("start", "static", "restart", "splash", "end", "adjustments", "h0", "distance")
PUMPING = ("rate", "rates", "stop")
#: Those that a sketch of the well shows.
SHAPE = (
    *("top", "bottom", "kind", "casing_diameter", "hole_diameter"),
    *("water_table", "aquifer_top", "aquifer_base"),
)
_ANY_WELL: dict[str, Any] = {"top": 1.0, "bottom": 2.0, "casing_diameter": 0.05}


def tests_in(record: Record, options: Mapping[str, Any]) -> Extraction | None:
    """The tests that `fit` will find in a log, or None if it will take the record as one test."""
    given = {name: options[name] for name in (*SEARCH, *PUMPING) if name in options}
    case = record_case(record, **(_ANY_WELL | given))
    return PROCEDURES[case.test.kind].trials(case)[1]


def shape_of(options: Mapping[str, Any]) -> Case:
    """A case that is fit only for a sketch. It needs no more than the depth of the opening."""
    given = {name: options[name] for name in SHAPE if name in options}
    record = Record(np.arange(2.0), np.arange(2.0))
    return record_case(record, rate=1e-3, **given)  # pumping needs no diameter
