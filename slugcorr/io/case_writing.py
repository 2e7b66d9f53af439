"""Case files and profiles, written so that reading them gives the same numbers to the last bit."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from io import StringIO
from numbers import Real
from typing import Any

from slugcorr.core.option import Setting
from slugcorr.core.profile import Measurement
from slugcorr.core.record import Record
from slugcorr.core.result import plain
from slugcorr.core.version import FORMAT
from slugcorr.io.toml_files import quoted

_PROFILE_COLUMNS = {
    "top": "m",
    "bottom": "m",
    "k": "m/s",
    "sigma": "",
    "static": "m",
    "casing_diameter": "m",
    "hole_diameter": "m",
    "shape_factor": "m",
}
SIGNS = {"below": "<", "above": ">", None: ""}  # of a test's bound


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else quoted(key)


def _value(value: Any) -> str:
    if isinstance(value, Setting):
        return _value(value.typed)
    if isinstance(value, bool | int):
        return str(value).lower()
    if isinstance(value, Real):
        return repr(float(value))
    if isinstance(value, datetime | date | time):
        return quoted(plain(value) if isinstance(value, datetime) else value.isoformat())
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    return "[" + ", ".join(map(_value, value)) + "]"


def _pairs(table: Mapping[str, Any]) -> Iterator[str]:
    return (f"{_key(key)} = {_value(v)}" for key, v in table.items() if v is not None)


def to_toml(sections: Mapping[str, Any], comments: Sequence[str] = ()) -> str:
    """A case file's text, with each setting as it was typed, under some lines of `comments`.

    >>> to_toml({"well": {"top": 5.0}}, ["MW-1"]).splitlines()
    ['# MW-1', 'format = 1', '', '[well]', 'top = 5.0']
    """
    lines = ["# " + re.sub(r"[\x00-\x1f\x7f]", " ", line) for line in comments]
    lines.append(f"format = {FORMAT}")
    for name, value in sections.items():
        if isinstance(value, Mapping):
            lines += ["", f"[{_key(name)}]", *_pairs(value)]
        for table in value if isinstance(value, list) else ():
            lines += ["", f"[[{_key(name)}]]", *_pairs(table)]
    return "\n".join(lines) + "\n"


def record_text(record: Record) -> str:
    """A record of levels as CSV in SI."""
    pairs = zip(record.times.tolist(), record.heads.tolist(), strict=True)
    name = "depth to water" if record.quantity == "depth" else record.quantity
    return f"time (s),{name} (m)\n" + "".join(f"{time!r},{head!r}\n" for time, head in pairs)


def _rows(test: Measurement, path_of: Callable[[Record], str] | None) -> list[dict[str, str]]:
    """One row, or one for each stage. Readings stand in place of the k that they gave."""
    own = test.k_from_readings is None
    record = own and path_of and test.record and path_of(test.record)
    stages = test.packer.stages if test.packer and own and not test.bound else ()
    row = {"method": test.method}
    for name, unit in _PROFILE_COLUMNS.items():
        sign = SIGNS[test.bound] if name == "k" else ""
        value = None if (record or stages) and name == "k" else getattr(test, name)
        row[f"{name} ({unit})" if unit else name] = "" if value is None else f"{sign}{value!r}"
    row |= {"formula": test.formula or "", "record": record or ""}
    each = ({"head (m)": repr(one.head), "flow (m3/s)": repr(one.flow)} for one in stages)
    rows = [row | {"stage": str(n) * bool(stages[1:]), **own} for n, own in enumerate(each, 1)]
    return rows or [row]


def profile_text(tests: Sequence[Measurement], path_of: Callable[[Record], str] | None) -> str:
    """A result's profile as CSV in SI. With `path_of`, a test has its record's path for its k."""
    rows = [row for test in tests for row in _rows(test, path_of)]
    stream = StringIO()
    names = dict.fromkeys(name for row in rows for name in row)
    used = [name for name in names if name == "stage" or any(row.get(name) for row in rows)]
    writer = csv.DictWriter(stream, used, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return stream.getvalue()
