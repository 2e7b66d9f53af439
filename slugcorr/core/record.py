"""Readings of a water level, or of a flow, against time."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any
from warnings import warn

import numpy as np

from slugcorr.core.arrays import Floats
from slugcorr.core.errors import InputError, refusal, require_choice
from slugcorr.core.interpretation import Interpretation
from slugcorr.core.messages import warning
from slugcorr.core.option import SI_UNITS
from slugcorr.core.values import as_tuple, native

#: A moment on a record's clock: seconds, or a date and time.
Moment = float | datetime
DATUMS = {"casing": "the top of the casing", "ground": "the ground"}
#: The quantities that any test's levels may be, and the dimension of each that is no level.
LEVELS = ("level", "depth", "displacement", "normalised", "pressure", "head")
FLOWS = {"flow": "rate", "volume": "volume"}
JITTER = 0.002  # of all that has passed a meter; a logged one may step back by this
_ONLY_LABELS = (
    "A Record's units ('{}' and '{}') are only labels: its numbers are taken as seconds and "
    "metres. Convert them first, or give a frame with the units in its headings."
)


def _on_a_clock(times: Any, origin: datetime | None) -> dict[str, Any]:
    """A record's fields for durations; or for dates, which count from the origin or the first."""
    if np.asarray(times).dtype.kind not in "mMO" or not (times := as_tuple(times)):
        return {"times": times}
    if not all(isinstance(one, datetime) for one in times):
        return {"times": times}
    zone = times[0].utcoffset().total_seconds() if times[0].tzinfo else None
    times = [_local(one, zone) for one in times]
    origin = _local(origin or times[0], zone)
    seconds = [(one - origin).total_seconds() for one in times]
    return {"times": seconds, "origin": origin, "zone": zone}


def _local(moment: datetime, zone: float | None) -> datetime:
    """On a clock that stays `zone` seconds ahead of UTC, so that summer time makes no gap."""
    own = moment.utcoffset()
    ahead = 0.0 if zone is None or own is None else zone - own.total_seconds()
    return moment.replace(tzinfo=None) + timedelta(seconds=ahead)


def _numbers(name: str, given: Any) -> Floats:
    with suppress(TypeError, ValueError):
        values = np.array(given, dtype=float)
        timed = np.asarray(given).dtype.kind in "mM"
        if values.ndim == 1 and values.size and np.isfinite(values).all() and not timed:
            values.flags.writeable = False
            return values
    raise InputError(f"a record's {name} must be a list of finite numbers.")


def first_fall(volumes: Floats) -> int | None:
    """The index of the first reading at which a meter has run backwards, if it does.

    >>> first_fall(np.array([10.0, 12.0, 11.0, 16.0])), first_fall(np.array([1.0, 1.0, 2.0]))
    (2, None)
    """
    fallen = np.maximum.accumulate(volumes) - volumes > JITTER * np.ptp(volumes)
    return int(fallen.argmax()) if fallen.any() else None


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """Readings of a water level against time, in seconds and metres.

    A Record converts no number: `time_unit` and `head_unit` are only labels, and setting one gives
    a warning. For other units give `fit` a frame, with the units in its headings.

    Attributes
    ----------
    times
        The time of each reading, in increasing order: seconds, durations, or dates and times.
    heads
        The readings, in m of water; or H/H0, m3/s or m3, as `quantity` says.
    quantity
        What the heads measure: "level", "depth" (to water, which grows as the level falls),
        "displacement", "normalised", "pressure", "rise" (since a pump stopped), or by default
        "head", where that is not known. A constant-head test has a "flow", or a meter's "volume".
    origin
        The date and time of t = 0, in year 1 for a bare time of day. By default there is none.
    source
        The path of the file that it was read from. Empty by default.
    time_unit, head_unit
        Labels for the units that a file had before it was read, by default "s" and "m".
    head_unit_size
        The size of `head_unit` in m of water. The default is 1.
    taken
        The lines, columns and units that were read, in words. Empty by default.
    warnings
        What was assumed or left out in reading it. There are none by default.
    static
        The reading at rest in m, where the file gives displacements beside the heads that they
        came from. Otherwise it is None, the default.
    rivals
        The file's other columns of heads, each as its name and its lowest and highest reading
        in m. There are none by default.
    pressure
        Whether the heads stand for pressures, as heights of water of 1000 kg/m3. By default that
        is so only if `quantity` says it. A fit allows for the density of the well's water.
    zone
        How far its clock is ahead of UTC, in s. By default that is not known.
    datum
        What its depths to water are below: the top of the "casing", or the "ground". By default
        that is not said.
    air
        The heading of a barometer's column in its file, which it has not used. Empty by default.
    interpretation
        What `taken` says, as data, with the details that the file states. By default there is none.
    """

    times: Floats
    heads: Floats
    quantity: str = "head"
    origin: datetime | None = None
    source: str = ""
    time_unit: str = "s"
    head_unit: str = "m"
    head_unit_size: float = 1.0
    taken: str = ""
    warnings: tuple[str, ...] = ()
    static: float | None = None
    rivals: tuple[tuple[str, float, float], ...] = ()
    pressure: bool = False
    zone: float | None = None
    datum: str | None = None
    air: str = ""
    interpretation: Interpretation | None = None

    def __post_init__(self) -> None:
        require_choice("quantity", self.quantity)
        require_choice("datum", self.datum or "ground", DATUMS)
        vars(self).update(_on_a_clock(self.times, self.origin))
        own = {name: _numbers(name, getattr(self, name)) for name in ("times", "heads")}
        vars(self).update(own, pressure=self.pressure or self.quantity == "pressure")
        if not self.taken and (self.time_unit, self.head_unit) != ("s", "m"):
            labelled = warning("unit-label", _ONLY_LABELS, self.time_unit, self.head_unit)
            if labelled not in self.warnings:
                warn(labelled, stacklevel=3)
                vars(self).update(warnings=(labelled, *self.warnings))
        if self.times.size != self.heads.size:
            raise InputError(f"a record has {self.times.size} times but {self.heads.size} heads.")
        if (np.diff(self.times) < 0).any():
            raise InputError("a record's times must not run backward. Sort the readings by time.")
        if self.quantity == "volume" and (at := first_fall(self.heads)):
            raise InputError(
                f"the meter runs backwards at {self.times[at]:g} s. Correct that reading."
            )

    def __repr__(self) -> str:
        unit = SI_UNITS[FLOWS.get(self.quantity, "head")][0]
        extent = f"{self.times.size} readings of {self.quantity} over {np.ptp(self.times):g} s"
        return f"<Record: {extent}, from {self.heads.min():.5g} to {self.heads.max():.5g} {unit}>"

    @property
    def upward(self) -> float:
        """+1 if a larger reading is a higher water level, else -1."""
        return -1.0 if self.quantity == "depth" else 1.0

    def require_static(self, static: float) -> None:
        """Refuse a static level (m) that was plainly typed in the file's own unit, or that
        belongs to another of its columns.
        """
        as_given, as_typed = (
            np.abs(self.heads - level).min() for level in (static, static * self.head_unit_size)
        )
        if as_given > max(np.ptp(self.heads), 5 * as_typed):
            template = (
                "{--static} is far from the readings, which are in {1}. A bare number is in "
                'metres; if it is in their unit, write "{0:g} {1}".'
            )
            raise refusal(template, static, self.head_unit)
        for column, low, high in self.rivals:
            if as_given > np.ptp(self.heads) and 2 * low - high <= static <= 2 * high - low:
                template = (
                    "{--static} = {:g m} is far from the readings, but suits {}. Choose that with "
                    "{--column}, or give the static level of the column that was read."
                )
                raise refusal(template, static, column)

    def seconds(self, moment: Moment) -> float:
        """A moment as a value of `times`. A date in year 1 stands for a bare time of day."""
        if not isinstance(moment := native(moment), datetime):
            return moment
        if self.origin is None:
            raise InputError(
                f"the start is given as a time of day, {moment.time()}, but the record holds "
                "elapsed time. Give it in seconds."
            )
        if undated := datetime.min.year in (moment.year, self.origin.year):
            moment = datetime.combine(date(2000, 1, 1), moment.timetz())  # room to change its zone
        moment = _local(moment, self.zone)
        if undated:
            same_day = datetime.combine(self.origin.date(), moment.time())
            elapsed = (same_day - self.origin).total_seconds()
            next_day = elapsed + 86_400
            return next_day if elapsed < 0 and next_day <= self.times[-1] else elapsed
        return (moment - self.origin).total_seconds()

    def behind(self, other: "Record") -> float:
        """What to add to the times of an `other` record to put them on this one's clock, in s."""
        if self.origin is None or other.origin is None:
            return 0.0
        if datetime.min.year in (self.origin.year, other.origin.year):
            theirs = datetime.combine(self.origin.date(), other.origin.time())
            return (theirs - self.origin).total_seconds()
        zones = 0.0 if self.zone is None or other.zone is None else self.zone - other.zone
        return (other.origin - self.origin).total_seconds() + zones

    def stamp(self, seconds: float) -> str | float:
        """A value of `times` as ISO text, or unchanged if the record has no calendar."""
        if self.origin is None:
            return float(seconds)
        moment = self.origin + timedelta(seconds=float(seconds))
        clock = moment.time() if self.origin.year == datetime.min.year else moment
        return clock.isoformat(timespec="milliseconds")
