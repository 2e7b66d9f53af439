"""Templates: what the headings and labels of a firm's form mean, as a TOML file."""

from pathlib import Path

from slugcorr.core.errors import InputError, located
from slugcorr.core.version import FORMAT, require_known_format
from slugcorr.io.corrections import Roles, read_roles
from slugcorr.io.files import write_bytes
from slugcorr.io.toml_files import quoted, read_toml

_OPENING = """\
# A template for slugcorr. Each line has a heading or a label of the form, and what it is.
# A unit and a datum may follow the role, as in "top ft bgs".
"""


def is_template(path: Path) -> bool:
    """Whether a TOML file is a template, and not a case."""
    try:
        return read_toml(path)[0].keys() - {"format"} == {"columns"}
    except InputError:
        return False


def read_template(path: Path) -> Roles:
    """Those in its table [columns]."""
    with located(path.name):
        document = {key.lower(): value for key, value in read_toml(path)[0].items()}
        require_known_format(document.pop("format", FORMAT))
        if list(document) != ["columns"]:
            raise InputError('a template has one table, [columns], of lines such as SB = "bottom".')
        return read_roles(document["columns"])


def write_template(roles: Roles, path: Path) -> None:
    """Save them for the next file on the same form."""
    lines = "".join(f"{quoted(heading)} = {quoted(role)}\n" for heading, role in roles)
    write_bytes(path, f"{_OPENING}format = {FORMAT}\n\n[columns]\n{lines}".encode())
