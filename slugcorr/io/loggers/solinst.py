"""Solinst Levelogger: csv and xle. Its lev files are in `datalogger`'s format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from slugcorr.core.errors import InputError, refusal
from slugcorr.io.files import decode
from slugcorr.io.loggers.base import Logger, table_of
from slugcorr.io.tabular.blocks import Block
from slugcorr.io.tabular.cells import Line, Run, packed, require_size
from slugcorr.io.tabular.headings import with_unit

STRETCH = 100_000  # bytes of an xle file's readings that are taken apart at one time


def _with_units(block: Block, notes: Sequence[Line]) -> Block:
    """Each channel's unit stands above the table, as "LEVEL / UNIT: m" or "LEVEL / Unit / m"."""
    above, headings = "\n".join(note.text for note in notes), list(block.headings)
    for index, heading in enumerate(headings):
        found = re.search(
            rf"^{re.escape(heading.text)}\s*\n(?:unit[ée]?|einheit|unidad|eenheid)[\s:,;]*([^\n]+)",
            above,
            re.I | re.M,
        )
        if heading.text and heading.unit is None and found:
            headings[index] = with_unit(heading, found[1])
    return replace(block, headings=tuple(headings))


def _parsed(text: str) -> Any:
    from defusedxml import DefusedXmlException, ElementTree

    try:  # the text is already decoded, whatever its declaration claims
        return ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text), forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(
            "it declares XML entities, which no logger writes. Export it again."
        ) from None
    except ElementTree.ParseError as error:
        raise refusal("its XML is damaged ({}). Export it again.", error) from None


def _readings(content: bytes, start: int, end: int, tags: Sequence[str]) -> Iterator[Run]:
    """The Log elements. An XML parser takes ten times as long, so it gets only irregular ones."""
    fields = "".join(rf"<{tag}>([^<&]*)</{tag}>\s*" for tag in tags)
    regular = re.compile(rf"<Log\b[^>]*>\s*{fields}</Log>")
    line, count = content.count(b"\n", 0, start) + 1, 0
    while start < end:
        stop = content.find(b"</Log>", start + STRETCH, end)
        stop = end if stop < 0 else stop + len(b"</Log>")
        text = content[start:stop].decode("latin-1")
        lines = list(accumulate((one.count("\n") for one in text.split("<Log")), initial=line))
        rows = regular.findall(text)
        if len(rows) != len(lines) - 2:
            logs = _parsed(f"<Data>{text}</Data>").findall("Log")
            rows = [[log.findtext(tag, "") for tag in tags] for log in logs]
        require_size(count := count + len(rows), len(tags))
        if rows:
            yield packed(lines[1 : len(rows) + 1], rows)
        start, line = stop, lines[-1]


def _read_xle(content: bytes) -> Block:
    if b"\0" in content[:100]:  # UTF-16
        content = decode(content)[0].encode()
    start, end = content.find(b"<Data>") + len(b"<Data>"), content.rfind(b"</Data>")
    if not len(b"<Data>") <= start <= end:
        raise InputError("its XML is damaged, or it holds no readings. Export it again.")
    channels = {}
    for element in _parsed(decode(content[:start] + content[end:])[0]):
        if found := re.fullmatch(r"(Ch\d+)_data_header", element.tag):
            name, unit = (element.findtext(tag, "").strip() for tag in ("Identification", "Unit"))
            channels[found[1].lower()] = f"{name} ({unit})"
    stamp = ["Date", "Time", "ms"][: 3 if content.find(b"<ms", start, end) > 0 else 2]
    runs = list(_readings(content, start, end, [*stamp, *channels]))
    return table_of([*stamp, *channels.values()], runs)


XLE = Logger("Solinst xle", r"<Body_xle", read=_read_xle)
CSV = Logger(
    "Solinst csv",
    r'^"?(serial[_ ]number|project id)\b[\s\S]{0,600}^\W*(unit|einheit|unidad|eenheid|range)',
    annotate=_with_units,
)
