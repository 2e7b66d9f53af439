"""The way in: from a file's bytes to its blocks. Its kind is told by content, and not by name."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from slugcorr.core.errors import InputError, refusal, suggestion
from slugcorr.core.messages import warning
from slugcorr.io.files import decode, read_bytes
from slugcorr.io.loggers.base import Logger
from slugcorr.io.loggers.registry import LOGGERS
from slugcorr.io.tabular.blocks import Block, find_blocks
from slugcorr.io.tabular.cells import Line, Page
from slugcorr.io.tabular.delimited import read_delimited
from slugcorr.io.tabular.frames import Data, is_path, page_of
from slugcorr.io.tabular.headings import Knows
from slugcorr.io.tabular.workbook import OLD_EXCEL, ZIP, open_workbook

SIGNATURE = 100_000  # bytes in which a logger's format must show


@dataclass(frozen=True)
class Source:
    """A file's `blocks`. `taken` says what kind of file it is.

    `exported` says that a logger wrote it, so that the lines above its table are known to be
    settings and not readings.
    """

    blocks: tuple[Block, ...]
    taken: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    exported: bool = False


def _logger_of(opening: str) -> Logger | None:
    return next((logger for logger in LOGGERS if logger.recognises(opening)), None)


def _exported(source: Source, logger: Logger | None) -> Source:
    if logger is None:
        return source
    notes = [note for block in source.blocks for note in block.notes]
    blocks = tuple(logger.annotate(block, notes) for block in source.blocks)
    return Source(blocks, (f"{logger.name} export", *source.taken), source.warnings, True)


def text_page(content: bytes, knows: Knows) -> Page:
    """The cells of a file that is not a workbook."""
    text, code_page = decode(content)
    page = read_delimited(text, knows)
    if code_page is None:
        return page
    return replace(page, kind=f"{page.kind}; code page {code_page} (guessed)", code_page=code_page)


def is_workbook(content: bytes) -> bool:
    """Whether a file is xlsx, xls or ods."""
    return content.startswith((ZIP, OLD_EXCEL))


def workbook_pages(content: bytes, sheet: str | None) -> dict[str, Page]:
    """The cells of the sheet that is named, or of them all."""
    sheets = open_workbook(content)
    if sheet is not None and sheet not in sheets:
        raise InputError(f"it has no sheet '{sheet}'. {suggestion(sheet, sheets)}", "sheet")
    return {title: read() for title, read in sheets.items() if sheet in (None, title)}


def _workbook(
    content: bytes, sheet: str | None, knows: Knows, divides: Callable[[Line], bool]
) -> Source:
    """The blocks on the sheet that is named, or on the only one that has a table."""
    pages, tables = workbook_pages(content, sheet), {}
    for title, page in pages.items():
        try:
            tables[title] = find_blocks(page, knows, divides)
        except InputError:
            if len(pages) == 1:
                raise  # otherwise it is a sheet of notes or charts
    headed = [
        title
        for title, blocks in tables.items()
        if any(sum(map(knows, block.headings)) > 1 for block in blocks)
    ]
    chosen = headed or list(tables)
    if len(chosen) != 1:
        template = "{} of its sheets hold a table. Choose one with {--sheet}: {}."
        raise refusal(template, len(chosen), ", ".join(chosen or pages))
    page, others = pages[chosen[0]], [f"'{title}'" for title in tables if title not in chosen]
    template = "The numbers on sheet {} are not used: see {--sheet}."
    unused = warning("not-used", template, ", ".join(others))
    source = Source(tuple(tables[chosen[0]]), (page.kind,), (unused,) if others else ())
    lines = (",".join(part.cells) for part in page.parts[:200] if isinstance(part, Line))
    return _exported(source, _logger_of("\n".join(lines)))


def read_source(
    data: Data, sheet: str | None, knows: Knows, divides: Callable[[Line], bool]
) -> Source:
    """The tables in a file or a frame. `knows` and `divides` are as in `find_blocks`."""
    if not is_path(data):
        page = page_of(data)
        return Source(tuple(find_blocks(page, knows, divides)), (page.kind,))
    content = read_bytes(Path(data))
    if is_workbook(content):
        return _workbook(content, sheet, knows, divides)
    logger = _logger_of(decode(content[:SIGNATURE])[0])
    block = logger.read(content) if logger else None
    if block is not None:
        return _exported(Source((block,), ()), logger)
    page = text_page(content, knows)
    del content
    return _exported(Source(tuple(find_blocks(page, knows, divides)), (page.kind,)), logger)
