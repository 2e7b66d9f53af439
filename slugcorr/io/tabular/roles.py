"""What a column of a record is, by its heading and by its cells."""

import re

import numpy as np

from slugcorr.core.messages import Warnings, say
from slugcorr.core.record import FLOWS
from slugcorr.io import vocabulary
from slugcorr.io.spelling import dictionary, words_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import is_value
from slugcorr.io.tabular.headings import CLOCK_FORMAT, Heading
from slugcorr.io.tabular.numbers import glance
from slugcorr.io.tabular.stamps import stamp_kind
from slugcorr.io.units import TIMES, everyday_factor

#: Roles that hold heads, each with the quantity that it stands for. What is measured comes before
#: what is worked out from it, save for a pressure, which may still hold that of the air.
HEADS = {
    "level": "level",
    "head": "head",
    "depth": "depth",
    "sensor": "level",
    "water depth": "level",
    "bare depth": "depth",
    "displacement": "displacement",
    "normalised": "normalised",
    "rise": "rise",
    "pressure": "pressure",
    "unsure": "head",
}
CLOCKS = ("elapsed", "time", "time of day", "date", "day", "fraction")
FIRST_CELLS = 25  # from which it is judged what a column holds

_meaning = dictionary(vocabulary.RECORD)
_clock_meaning = dictionary({role: vocabulary.RECORD[role] for role in CLOCKS})
is_worked_out = dictionary(vocabulary.WORKED_OUT)


def role_of(heading: Heading) -> str | None:
    """A key of `vocabulary.RECORD`, or None."""
    role, unit = _meaning(heading.name), heading.unit or ""
    if heading.told is not None:
        return role or "other"
    if re.search(r"√|\^ ?\(?(0[.,]5|1/2)|^(?i:ln|log|log10) ?\([thsyH]\b", heading.text):
        return "other"  # a root or a logarithm, for a plot
    timed = everyday_factor(unit, "time") or CLOCK_FORMAT.fullmatch(unit)
    if role in (None, "time") and len(heading.name) > 2 and heading.name in TIMES:
        return "elapsed"
    if role == "time" and unit.lower() == "uhr":
        return "time of day"
    if role == "well" and everyday_factor(unit, "head"):
        return None  # the readings in a well, and not its name
    if role is None and timed:
        return "time"
    if role in HEADS and (timed or not unit) and re.search(r"\btime$", heading.name):
        return "time"  # as in "Reading time"
    if role in HEADS and timed:
        return _clock_meaning(heading.name) or role
    if role in HEADS and re.search(r"(below|above|from) static", words_of(unit)):
        return "displacement"
    return role


def knows(heading: Heading) -> bool:
    """Whether a heading names a time or a head, or has the unit of a flow or a meter."""
    water = any(everyday_factor(heading.unit or "", kind) for kind in FLOWS.values())
    return water or role_of(heading) not in (None, "other", "well")


def content_of(block: Block, index: int) -> str | None:
    """What most of a column's first cells look like: a "date", a "time", a "number", or None."""
    cells = block.columns[index]
    filled = cells[:2000][cells[:2000] != ""] if cells[:2000].any() else cells[cells != ""]
    values = [cell for cell in filled[:2000].tolist() if re.search(r"\d|#FORM", cell)][:FIRST_CELLS]
    kinds = [stamp_kind(cell) or "number" for cell in values if is_value(cell) or stamp_kind(cell)]
    if len(kinds) <= len(values) / 3:
        return None
    kind = max(("date", "time", "number"), key=kinds.count)
    if kind == "number" and sum(":" in cell for cell in values) > len(values) / 2:
        return "date" if re.search(r"\d\D\d+\D\d+\D+\d+:", values[-1]) else "time"  # but garbled
    return kind


def is_counter(block: Block, index: int) -> bool:
    """Whether a column goes up by one in each row."""
    values = glance(block.columns[index][:100])
    values = values[~np.isnan(values)]
    return values.size > 1 and bool((np.diff(values) == 1).all()) and values[0] % 1 == 0


def quantity_of(block: Block, index: int, warnings: Warnings) -> str:
    """What a column of heads measures. A datum in its heading decides between level and depth."""
    heading = block.headings[index]
    role, datum = role_of(heading), heading.datum
    if role in ("displacement", "normalised", "rise", "sensor", "pressure") or (
        role and heading.told is not None and role in HEADS
    ):
        return HEADS[role]
    if datum in ("sea", "above"):
        return "level"
    if datum in ("below", "mark"):
        values = glance(block.columns[index])
        if not (values >= 0).any():
            depth = datum == "below" or bool(re.search("dtw|depth|dip", heading.name))
            way, other = ("down", "level") if depth else ("up", "depth")
            template = (
                "The readings in {} are negative, and are taken as measured {} from their datum. "
                "If not, falling and rising are swapped: give {--quantity} {}."
            )
            warnings.add("quantity-assumed", template, block.label(index), way, other)
            return "depth" if depth else "level"
        return "depth"
    if role == "bare depth" and block.sensor_depth:
        return "level"
    if role == "bare depth":
        warnings.tell(
            "quantity-assumed",
            f"The {block.label(index)} is taken as depth to water. If it is the sensor's depth "
            "under water, falling and rising are swapped: " + say("give {--quantity:level}."),
        )
    if role == "water depth" and not block.sensor_depth:
        warnings.tell(
            "quantity-assumed",
            f"The {block.label(index)} is taken as the water above the sensor. If it is the depth "
            "to water, falling and rising are swapped: " + say("give {--quantity:depth}."),
        )
    return HEADS.get(role or "", "head")
