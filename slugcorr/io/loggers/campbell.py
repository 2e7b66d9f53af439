"""Campbell Scientific's TOA5: a line on the station, then names, units and how each was sampled."""

import re

from slugcorr.io.files import decode
from slugcorr.io.loggers.base import Logger, table_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.delimited import parts_of_text, split

OPENING = 4  # lines above the readings
_NO_UNITS = ("", "TS", "RN")  # the last two mark the time stamp and the record's number


def _read(content: bytes) -> Block | None:
    *opening, body = decode(content)[0].split("\n", OPENING)
    if len(opening) < OPENING or not (found := re.match(r'"?TOA5"?([,;\t])', opening[0])):
        return None
    names, units = (split(line, found[1]) for line in opening[1:3])
    headings = [
        name if unit in _NO_UNITS else f"{name} ({unit})"
        for name, unit in zip(names, units + [""] * len(names), strict=False)
    ]
    return table_of(headings, list(parts_of_text(body, found[1], OPENING + 1)), found[1])


TOA5 = Logger("Campbell TOA5", r'\A"?TOA5\b', read=_read)
