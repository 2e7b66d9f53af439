"""The page and its parts as HTML. Templates escape all text, so a user's words stay words."""

import base64
import threading
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from slugcorr.app import labels
from slugcorr.app.typed import hint, unit_of
from slugcorr.core.report import ReportSettings
from slugcorr.core.result import Result
from slugcorr.core.version import VERSION
from slugcorr.io.files import LARGEST_FILE
from slugcorr.report.describe import describe
from slugcorr.report.display import Units, typeset
from slugcorr.report.document import Document, Figure, Plot, printable
from slugcorr.report.figures.style import render

#: Matplotlib's style is one for the whole process, so one thread draws at a time.
DRAWING = threading.Lock()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("slugcorr.app"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
    )
    templates.filters["typeset"] = typeset
    templates.globals |= {"menu": labels.menu, "hint": hint}
    return templates


def whole_page() -> str:
    """The page, before anything is open."""
    systems = {name: Units.of(ReportSettings(length_unit=name)) for name in ("", "ft")}
    bare = {
        system: {name: unit_of(option, units) for name, option in labels.FIELDS.items()}
        for system, units in systems.items()
    }
    template = _templates().get_template("page.html")
    return template.render(labels=labels, bare_units=bare, largest=LARGEST_FILE, version=VERSION)


def part(name: str, *arguments: Any) -> str:
    """One of the macros of parts.html."""
    return str(getattr(_templates().get_template("parts.html").module, name)(*arguments))


def picture(draw: Callable[[], Figure]) -> str:
    """A figure, as the address of an image."""
    with DRAWING:
        return "data:image/png;base64," + base64.b64encode(render(draw)).decode()


def figures(plots: Iterable[Plot]) -> str:
    """Figures with their captions."""
    return part("figures", [(plot.caption, picture(plot.draw)) for plot in plots])


def described(result: Result, units: Units) -> Document:
    """A result in the page's words."""
    return describe(result, units, labels.NAMES)
