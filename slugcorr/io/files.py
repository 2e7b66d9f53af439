"""Bytes in, text out, and writing that never leaves half a file or replaces an input."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TypeAlias

from slugcorr.core.errors import InputError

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
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "big5"]
#: Two kana or common kanji in a row, or one Japanese punctuation mark. In other code pages these
#: bytes are unused or are signs that seldom stand together.
_SHIFT_JIS = rb"(?:[\x82\x83\x88-\x98][\x40-\x7e\x80-\xfc]){2}|(?<![\x80-\xff])\x81[\x40-\xac]"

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
    if not content.strip():
        raise InputError("the file is empty. Export or save it again.")
    return content


def _code_page(content: bytes) -> str:
    """Western Europe's, unless there are whole words of other letters to judge by."""
    if re.search(_SHIFT_JIS, content[:100_000]):
        undecoded = content[:100_000].decode("cp932", "replace")[:-1].count("\ufffd")
        if not undecoded:
            return "cp932"
    if not re.search(rb"[\x80-\xff]{3}|[\x80-\xff].[\x80-\xff].[\x80-\xff]", content[:100_000]):
        return "cp1252"
    from charset_normalizer import from_bytes

    foreign = [line for line in content[:100_000].splitlines() if not line.isascii()]
    best = from_bytes(b"\n".join(foreign), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(content: bytes) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if one had to be guessed."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    opening, guessed = content[:400], None
    if encoding is None and opening.count(0) > len(opening) / 3:
        encoding = "utf-16-le" if opening[1::2].count(0) > opening[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        guessed = _code_page(content)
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
