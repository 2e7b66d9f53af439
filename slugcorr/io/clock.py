"""A moment as typed in an option or a case file."""

import re
from datetime import datetime

from slugcorr.core.errors import InputError
from slugcorr.core.record import Moment
from slugcorr.io.units import quantity


def parse_moment(text: str) -> Moment:
    """An ISO date and time, a time of day (as a date in year 1), or an elapsed time."""
    if ":" not in text:
        return quantity(text, "time")
    plain = re.sub(r"(?<![\d:])(\d):", r"0\1:", text.strip().replace("/", "-"))
    try:
        return datetime.fromisoformat(plain if "-" in plain[:8] else f"0001-01-01T{plain}")
    except ValueError:
        raise InputError(
            f"'{text}' is not a time. Write it as 13:00:33 or 2013-06-06T13:00:33, or in seconds."
        ) from None
