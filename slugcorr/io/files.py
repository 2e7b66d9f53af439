"""Bytes in, text out, and writing that never leaves half a file or replaces an input."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import AnyStr, TypeAlias

from slugcorr.core.errors import InputError
from slugcorr.io.code_pages import code_page_of

PathLike: TypeAlias = str | os.PathLike[str]

MEGABYTE = 1_000_000
LARGEST_FILE = 300 * MEGABYTE  # a million readings take over 200 MB as Solinst xle

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: How the files begin that are often taken for tables, and what to say of each.
_NO_TEXT = {
    rb"SQLite format 3": "an SQLite database. Export the readings from its program",
    rb"%PDF-": "a PDF. Copy its table into a spreadsheet, and save that",
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00": "a picture. Type its readings, and save them",
    rb"\x00\x01\x00\x00Standard": "an Access database. Export its table",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "a packed file. Unpack it, and save its table",
}
_MARKUP = {
    r"\{\\rtf": "a word processor's document. Save its table",
    r"(?i)\s*<(!doctype html|html|table)": "a web page. Open it in a spreadsheet, and save it",
    r"\s*<(\?xml|[A-Za-z][^<>]*>[\s\S]*</)": "XML of an unknown kind. Export its readings",
    r'\s*(\[\s*)?\{\s*"': "JSON. Export its readings",
}

_CONFINEMENT: ContextVar[tuple[Path, list[Path]] | None] = ContextVar("confinement", default=None)


@contextmanager
def confined(folder: Path) -> Iterator[list[Path]]:
    """Let this thread read no file outside `folder`, whatever paths the files in it may name.

    It yields a list that gathers the paths which were named there, but do not exist.
    """
    missing: list[Path] = []
    token = _CONFINEMENT.set((folder, missing))
    try:
        yield missing
    finally:
        _CONFINEMENT.reset(token)


def _is_within(path: Path, folder: Path) -> bool:
    """First by its spelling alone: on Windows, even to look at //host/share is to call the host."""
    spelt, root = (Path(os.path.abspath(one)) for one in (path, folder))  # noqa: PTH100
    return spelt.is_relative_to(root) and Path(os.path.realpath(path)).is_relative_to(
        os.path.realpath(folder)
    )


def _require_permitted(path: Path, name: str) -> None:
    if (confinement := _CONFINEMENT.get()) is None:
        return
    folder, missing = confinement
    if not _is_within(path, folder):
        raise InputError(
            f"the path '{name}' leads outside the files that were dropped, and is not followed. "
            "Name the file without its folders, and drop it too."
        )
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises for a name that is too long)
        missing.append(path)


def require_size(size: int, largest: int = LARGEST_FILE, what: str = "it is") -> None:
    """Refuse more than `largest` bytes."""
    if size > largest:
        raise InputError(
            f"{what} {size / MEGABYTE:.0f} MB, past the limit of {largest / MEGABYTE:.0f} MB. "
            "Export only the part that is needed."
        )


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    """A file's content. One larger than `largest` is refused before it is read."""
    _require_permitted(path, path.name)
    try:
        if path.is_dir():
            raise InputError("this is a folder. Name a file.")
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > largest else file.read(size or largest)
    except (FileNotFoundError, NotADirectoryError):
        if _CONFINEMENT.get():
            raise InputError(
                "this file is not among those that were dropped. Drop it too; or if it lies in a "
                "folder, drop the folder that holds everything."
            ) from None
        raise InputError("there is no such file. Check the name and the folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read ({error}). Is it open in another program?") from None
    require_size(size, largest)
    if not content or content.isspace():
        raise InputError("the file is empty. Export or save it again.")
    return content


def _refuse_kinds(opening: AnyStr, kinds: Mapping[AnyStr, str]) -> None:
    for signature, words in kinds.items():
        if re.match(signature, opening):
            raise InputError(f"this is {words} as CSV or xlsx.")


def refuse_markup(text: str) -> None:
    """Call a text what it is, if that is plainly no table."""
    _refuse_kinds(text[:2000], _MARKUP)


def decode(content: bytes) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if one had to be guessed."""
    _refuse_kinds(content[:20], _NO_TEXT)
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    opening, guessed = content[:400], None
    if encoding is None and opening.count(0) > len(opening) / 3:
        encoding = "utf-16-le" if opening[1::2].count(0) > opening[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        guessed = code_page_of(content)
        text = content.decode(guessed, "replace")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:2000])) > 20 + len(text[:2000]) / 20:
        raise InputError("this is not text. Export it from its program as CSV or xlsx.")
    for old, new in (("\r\n", "\n"), ("\r", "\n"), ("\0", ""), ("\x1a", ""), ("\ufeff", "")):
        text = text.replace(old, new)
    return text, guessed


def beside(file: Path, name: str) -> Path:
    """The path `name`, written in `file` with either kind of slash, and relative to it."""
    if re.search(r"[\x00-\x1f]", name):
        raise InputError(f"the path {name!r} has a backslash escape in it. Use / between folders.")
    path = file.parent / name.strip().replace("\\", "/")
    _require_permitted(path, name.strip())
    return path


def refuse_to_replace(targets: Iterable[Path], inputs: Iterable[PathLike]) -> None:
    """Stop if writing any of `targets` would overwrite one of `inputs`."""
    sources = [Path(path) for path in inputs if path and Path(path).exists()]
    for target in targets:
        if target.exists() and any(target.samefile(source) for source in sources):
            raise InputError(f"{target} is an input, and is never overwritten. Write elsewhere.")


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """A scratch path to write to, which becomes `path` only if all goes well."""
    scratch = path.with_name(f".{path.stem}.{os.getpid()}.part{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). Close it in any other program, "
            "or choose another place."
        ) from None


def write_bytes(path: Path, content: bytes) -> None:
    """All of it, or nothing."""
    with writing(path) as scratch:
        scratch.write_bytes(content)
