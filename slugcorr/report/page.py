"""A document as one HTML page that needs no other file, and prints on A4 or Letter."""

import base64
import hashlib
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from slugcorr.core.version import VERSION
from slugcorr.report.display import typeset
from slugcorr.report.document import Document, Facts, printable


def checksums(document: Document) -> Facts:
    """The name and the SHA-256 of each file that the document's result came from."""
    found = []
    for path in map(Path, dict.fromkeys(filter(None, document.sources))):
        try:
            with path.open("rb") as file:
                found.append((path.name, hashlib.file_digest(file, "sha256").hexdigest()))
        except (OSError, ValueError):  # the name of a shipped table, or of data made in Python
            continue
    return found


def to_page(
    document: Document, title_block: Facts, images: Mapping[str, bytes], commands: Mapping[str, str]
) -> str:
    """The page. `images` are the PNG of each plot by name, and `commands` those that repeat it."""
    from jinja2 import Environment, PackageLoader

    templates = Environment(
        loader=PackageLoader("slugcorr.report", "."),
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
    )
    templates.filters |= {"typeset": typeset, "checksums": checksums}
    return templates.get_template("report.html").render(
        whole=document,
        title_block=title_block,
        images={name: base64.b64encode(image).decode() for name, image in images.items()},
        commands=commands,
        version=VERSION,
        today=date.today().isoformat(),
    )
