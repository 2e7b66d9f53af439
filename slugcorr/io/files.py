"""Bytes in, text out, and writing that never leaves half a file or replaces an input."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from slugcorr.model.errors import InputError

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


def read_bytes(path: Path, largest: int = LARGEST_FILE) -> bytes:
    """A file's content. One larger than `largest` is refused before it is read."""
    try:
        if path.is_dir():
            raise InputError("this is a folder. Name a file.")
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = b"" if size > largest else file.read(size or largest)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("there is no such file. Check the name and the folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read ({error}). Is it open in another program?") from None
    if size > largest:
        raise InputError(
            f"it is {size / MEGABYTE:.0f} MB, past the limit of {largest / MEGABYTE:.0f} MB. "
            "Export only the part that is needed."
        )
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
    return file.parent / name.strip().replace("\\", "/")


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
