"""The "Data file for DataLogger" of Van Essen's Diver (mon, csv) and Solinst's Levelogger (lev)."""

import re

from slugcorr.io.files import decode
from slugcorr.io.loggers.base import Logger, table_of
from slugcorr.io.spelling import dictionary, words_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.delimited import parts_of_text
from slugcorr.io.units import everyday_factor
from slugcorr.io.vocabulary import RECORD

_role_of = dictionary(RECORD)


def _channels(settings: str) -> list[str]:
    """A heading for each channel. Its block "from data header" comes last, and is the true one."""
    headings = {}
    for number, block in re.findall(r"^\[\w+ (\d+)[^\]\n]*\]([^\[]*)", settings, re.M):
        pairs = re.findall(r"^\s*(\w[\w ]*?)\s*=\s*?(.*?)\s*$", block, re.M)
        entries = {key.lower(): value for key, value in pairs}
        name = next(iter(entries.values()), "")
        values = (entries.get("range", ""), *entries.values())  # an altitude may be in another unit
        measures = (re.fullmatch(r"\s*[-\d.,]+\s+(\S.*)", value) for value in values)
        unit = entries.get("unit") or next((found[1] for found in measures if found), "")
        if everyday_factor(unit, "head") and _role_of(words_of(name)) in (None, "other"):
            name = "level"  # in the language of the user's software
        headings[int(number)] = f"{name.strip()} ({unit.strip()})"
    return [headings[number] for number in sorted(headings)]


def _read(content: bytes) -> Block | None:
    text = decode(content)[0]
    start = re.search(r"^\[Data\]\s*\n\s*\d+\s*\n", text, re.M | re.I)
    if start is None:
        return None
    settings, closing = text[: start.end()], text.rfind("\nEND OF DATA")
    body = text[start.end() : closing if closing > 0 else None]
    if not body.lstrip()[:1].isdigit():
        return None  # it has headings of its own
    marked = re.match(r"\s*[\d/_.-]+( [\d:.]+)?([,;])", body)
    separator, stamp = (marked[2], marked[1]) if marked else (" ", None)
    parts = list(parts_of_text(body, separator, settings.count("\n") + 1))
    clock = ["Date/time"] if stamp else ["Date", "Time"]
    return table_of([*clock, *_channels(settings)], parts, separator)


DATALOGGER = Logger("Diver or Levelogger", r"\A\W*Data file for DataLogger", read=_read)
