"""All that a test still lacks, said at once, with whatever in its file might supply it."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from slugcorr.core.errors import InputError
from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import Mention, Warnings, in_a_row, say
from slugcorr.core.record import Record
from slugcorr.core.well import require_interval
from slugcorr.io.corrections import might_supply
from slugcorr.io.forms.stated import SAME_DEPTH
from slugcorr.io.settings import Settings, values_of
from slugcorr.io.units import everyday_factor

_NO_LEVEL_MOVES = {"rate", "rates", "head", "shut_in_volume"}


def _lacks_static(record: Record) -> bool:
    from slugcorr.extraction.baseline import ABSOLUTE, static_of_slug

    first, last = record.heads[[0, -1]]
    if record.quantity not in ABSOLUTE or record.static is not None:
        return False
    with suppress(InputError):
        static_of_slug(record.quantity, record.times, record.heads, None, Warnings())
        return False
    return bool(2 * abs(last - first) > record.heads.max() - record.heads.min())  # or it is a log


def _could_be(detail: Detail, low: float, high: float, unit: str) -> bool:
    """Whether a number that is not understood could be a depth between two others (m)."""
    size = everyday_factor(detail.unit or unit or "m", "length") or 0.0
    return any(low < value * size <= high for value in detail.values)


def dimensions_lacking(
    settings: Settings, strictly: bool, supplied: Iterable[str] = ()
) -> list[str]:
    """Those that K needs, beyond the settings and any options that will be `supplied`.

    Unless it is asked `strictly`, a well may be a tube, and its hole as wide as its casing.
    """
    known = {*settings, *supplied}
    tube, pumped = values_of(settings).get("kind") == "tube", known & {"rate", "rates"}
    needed = {
        "top": True,
        "bottom": strictly and not tube,
        "casing_diameter": not known & _NO_LEVEL_MOVES,
        "hole_diameter": strictly and not (tube or pumped),
    }
    return [name for name, need in needed.items() if need and name not in known]


def require_enough(
    given: Settings,
    stated: Settings,
    record: Record | None,
    details: Sequence[Detail],
    row: Sequence[Detail],
    pumped: bool,
) -> None:
    """Refuse a test that lacks anything, by the settings that were `given` or that files `stated`.

    Neither a tube nor ground without a water table is assumed while some column of its `row` in a
    site's sheet is not understood, and could be the bottom or the water. `pumped` says that its
    model needs a rate.
    """
    every, unknown = stated | given, [one for one in row if one.role is None]
    top, unit = (every["top"].value, every["top"].units) if "top" in every else (0.0, ())
    deepest = every["bottom"].value if "bottom" in every else top
    no_tube = "top" in stated or any(one.role in ("top", "length") for one in (*details, *row))
    ends = (one for one in (*details, *row) if one.role == "total_depth")
    no_tube |= any(_could_be(one, top + SAME_DEPTH, math.inf, "") for one in ends)
    no_tube |= any(_could_be(one, 0, math.inf, "") for one in unknown)
    lacking = dimensions_lacking(every, strictly=False)
    lacking += ["bottom"] if no_tube and not every.keys() & {"bottom", "kind"} else []
    if pumped and not every.keys() & {"rate", "rates", "head", "h0", "volume"}:
        lacking = [name for name in lacking if name != "casing_diameter"] + ["rate"]
    if not every.keys() & {"water_table", "aquifer_top"}:
        watery = [one for one in unknown if _could_be(one, 0, deepest, "".join(unit[:1]))]
        lacking += ["water_table"] if watery else []
    if not lacking:
        return
    if "stick_up" not in every and every.keys() >= {"top", "bottom"}:
        require_interval(top, deepest)
    also = dimensions_lacking(every, strictly=True, supplied=["rate"] * ("rate" in lacking))
    decays = not pumped and not every.keys() & {*_NO_LEVEL_MOVES, "static", "h0"}
    also += ["static"] if record and decays and _lacks_static(record) else []
    names = [Mention(name) for name in dict.fromkeys([*also, *lacking])]
    fault = say("{} {} missing.", in_a_row(names), "are" if names[1:] else "is")
    if "casing_diameter" in lacking and not names[1:]:
        fault += say(
            " A slug test needs the diameter in which the level moves. For a pulse test give "
            "{--shut-in-volume}, for pumping {--rate}, and for a constant head {--head}."
        )
    elif "top" in lacking:
        fault += say(" Write lengths as in {--top:5m}, {--bottom:6m}, {--casing-diameter:50mm}.")
    unused = [one.cited for one in details if one.role is None]
    raise InputError(fault + might_supply(unused + [f"'{one.label}'" for one in unknown]))
