"""Depths below the top of the casing and below the ground, brought to one datum."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from slugcorr.core.errors import InputError, refusal
from slugcorr.core.messages import Mention, Message, say, warning
from slugcorr.core.option import Setting
from slugcorr.core.record import DATUMS, Record
from slugcorr.io.spelling import words_of
from slugcorr.io.units import mark_of, measure


def datum_typed(setting: Setting) -> str | None:
    """The datum that a length was typed with."""
    if not isinstance(setting.typed, str):
        return None
    return mark_of(words_of(measure(setting.typed, "head")[1]))


def _as_typed(setting: Setting) -> Message:
    return say("{} ({})", Mention(setting.option.name), setting.typed)


def _two_datums(first: str, second: str, marks: tuple[str, str]) -> InputError:
    template = (
        "{} is below {}, and {} below {}. Give {--stick-up}, the height of the one above the "
        "other, or measure both from one datum."
    )
    fault = say(template, first, DATUMS[marks[0]], second, DATUMS[marks[1]])
    return InputError(fault, "stick_up")


def common_datum(settings: Iterable[Setting], stick_up: float | None) -> str | None:
    """That of the depths in a case, if any is named. Without a stick-up, two are refused."""
    if stick_up is not None:
        return "ground"
    depths = (one for one in settings if one.option.kind == "depth")
    named = {mark: _as_typed(one) for one in depths if (mark := datum_typed(one))}
    if len(named) > 1:
        raise _two_datums(named["casing"], named["ground"], ("casing", "ground"))
    return next(iter(named), None)


def below_ground(part: Any, stick_up: float) -> Any:
    """Some sections, with each depth below the top of the casing as one below the ground."""
    if isinstance(part, Setting):
        moves = part.option.kind == "depth" and datum_typed(part) == "casing"
        return replace(part, value=round(part.value - stick_up, 12)) if moves else part
    if isinstance(part, dict):
        return {name: below_ground(inner, stick_up) for name, inner in part.items()}
    return [below_ground(inner, stick_up) for inner in part]


def static_on(record: Record, static: Setting, stick_up: float | None) -> float:
    """A static level as a reading of its record. With none named, it is on the record's datum."""
    typed, own = datum_typed(static), record.datum or (None if stick_up is None else "ground")
    far = np.abs(record.heads - static.value).min() > np.ptp(record.heads)
    if typed and far and record.quantity in ("level", "pressure"):
        template = (
            "{} is a depth, but the record is of {}s, from {:.4g (m)} to {:.4g m}. Give the "
            "reading at rest, or leave it out; a depth to water is {--water-table}."
        )
        raise refusal(
            template, _as_typed(static), record.quantity, record.heads.min(), record.heads.max()
        )
    if record.quantity != "depth" or typed is None or own is None or typed == own:
        return float(static.value)
    if stick_up is None:
        raise _two_datums(_as_typed(static), "the readings", (typed, own))
    return float(static.value + (stick_up if own == "casing" else -stick_up))


def unnamed_dips(table: dict[str, Any], record: Record, stick_up: float | None) -> list[str]:
    """A warning if a stick-up puts dips below ground, and their static level may hang on that."""
    typed = datum_typed(table["static"]) if "static" in table else "none"
    if (
        not (stick_up and typed)
        or record.quantity != "depth"
        or record.datum
        or "distance" in table
    ):
        return []
    template = (
        "The depths to water name no datum, so with {--stick-up} they are taken as below the "
        "ground. If they were dipped from the casing, write btoc after the unit in their heading."
    )
    return [warning("datum-assumed", template)]


def require_own_casing(table: dict[str, Any], stick_up: float | None) -> None:
    """Refuse to move an observation well's depths by the tested well's stick-up."""
    for one in (table[name] for name in ("top", "bottom") if name in table):
        if stick_up is not None and datum_typed(one) == "casing":
            template = "{} is below a casing, and {--stick-up} is another's. Give it below ground."
            raise refusal(template, _as_typed(one))
