"""The tables and worked examples that ship with the package."""

from pathlib import Path

from slugcorr.core.errors import InputError, require_choice
from slugcorr.io.files import PathLike, write_bytes

_PACKAGE = Path(__file__).resolve().parents[1]


def bundled(name: str) -> Path:
    """The folder "tables" or "cases": inside an installed package, or at the top of a checkout."""
    installed = _PACKAGE / "data" / name
    return installed if installed.is_dir() else _PACKAGE.parent / name


def examples() -> dict[str, str]:
    """List the worked examples that ship with the package.

    Returns
    -------
    dict
        The name of each, as `copy_example` takes it, and the line that describes it.

    Examples
    --------
    >>> "toyohira" in examples()
    True
    """
    notes = sorted(bundled("cases").glob("*/README.md"))
    return {note.parent.name: note.read_text("utf-8").split("\n")[0].lstrip("# ") for note in notes}


def copy_example(name: str, folder: PathLike | None = None) -> list[Path]:
    """Copy a worked example's files. No file that differs from them is replaced.

    Parameters
    ----------
    name
        One of the names that `examples` gives.
    folder
        Where to put them; it is made if need be. By default it has the example's name, and is in
        the current folder.

    Returns
    -------
    list of Path
        The copies.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     sorted(path.name for path in copy_example("toyohira", folder))
    ['README.md', 'profile.csv']
    """
    require_choice("example", name, examples())
    source, folder = bundled("cases") / name, Path(name if folder is None else folder)
    files = sorted(path for path in source.rglob("*") if path.is_file())
    copies = {folder / path.relative_to(source): path.read_bytes() for path in files}
    for target, content in copies.items():
        if target.exists() and (target.is_dir() or target.read_bytes() != content):
            raise InputError(
                f"{target} exists, and differs from the example. Choose another folder."
            )
    for target, content in copies.items():
        write_bytes(target, content)
    return list(copies)
