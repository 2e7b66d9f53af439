"""Python's and NumPy's many ways to give one value or several, brought to one."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import Any


def native(value: Any) -> Any:
    """A value in Python's own types: a duration in seconds, and any moment as a datetime."""
    if getattr(value, "ndim", None) == 0:
        unit = {"m": "m8[us]", "M": "M8[us]"}.get(value.dtype.kind)
        value = (value.astype(unit) if unit else value).item()
    if isinstance(value, time):
        return datetime.combine(date.min, value)
    return value.total_seconds() if isinstance(value, timedelta) else value


def as_tuple(value: Any) -> tuple[Any, ...]:
    """None, one value or several, as a tuple."""
    value = native(value)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return tuple(map(native, value))
    return () if value is None else (value,)


def hold_tuples(frozen: Any, *names: str) -> None:
    """Make tuples of some fields of a frozen dataclass. One whose default is None may stay so."""
    for name in names:
        if getattr(frozen, name) is not None or getattr(type(frozen), name, ()) is not None:
            object.__setattr__(frozen, name, as_tuple(getattr(frozen, name)))
