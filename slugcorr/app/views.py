"""The page and its parts as HTML. Templates escape all text, so a user's words stay words."""

import base64
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from slugcorr.app import labels
from slugcorr.app.jobs import Job
from slugcorr.app.typed import KINDS, unit_of
from slugcorr.core.flags import MEANINGS
from slugcorr.core.report import ReportSettings
from slugcorr.core.version import VERSION
from slugcorr.io.files import LARGEST_FILE
from slugcorr.report.display import Units, typeset
from slugcorr.report.document import Document, Listing, Plot, printable
from slugcorr.report.figures.style import render

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Matplotlib's style is one for the whole process, so one thread draws at a time.
DRAWING = threading.Lock()
#: The columns of sentences, in the tables of the checks and of the other methods.
_SENTENCES = {"Finding", "Caution"}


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
    templates.tests["judging"] = lambda listing: not _SENTENCES.isdisjoint(listing.headings)
    return templates


def whole_page() -> str:
    """The page, before anything is open."""
    systems = {name: Units.of(ReportSettings(length_unit=name)) for name in ("", "ft")}
    bare = {
        system: {name: unit_of(name, units).name for name in (*KINDS, "strata")}
        for system, units in systems.items()
    }
    template = _templates().get_template("page.html")
    return template.render(labels=labels, bare_units=bare, largest=LARGEST_FILE, version=VERSION)


def part(name: str, *arguments: Any) -> str:
    """One of the macros of parts.html."""
    return str(getattr(_templates().get_template("parts.html").module, name)(*arguments))


def picture(draw: Callable[[], "Figure"]) -> str:
    """A figure, as the address of an image."""
    with DRAWING:
        return "data:image/png;base64," + base64.b64encode(render(draw)).decode()


def figures(plots: Iterable[Plot]) -> str:
    """Figures with their captions."""
    return part("figures", [(plot.caption, picture(plot.draw)) for plot in plots])


def worded(job: Job, document: Document) -> Document:
    """A document whose sentences are in the page's words."""

    def listing(one: Listing) -> Listing:
        sentences = {i for i, name in enumerate(one.headings) if name in _SENTENCES}
        rows = [[job.worded(c) if i in sentences else c for i, c in enumerate(r)] for r in one.rows]
        return replace(one, rows=rows)

    answer = document.answer
    return replace(
        document,
        answer=replace(answer, how=job.worded(answer.how), verdict=job.worded(answer.verdict)),
        warnings=[job.worded(text) for text in document.warnings],
        findings=[(name, job.worded(v) if name == "Note" else v) for name, v in document.findings],
        listings=[listing(one) for one in document.listings],
        sections={name: worded(job, one) for name, one in document.sections.items()},
    )


def flags_in(document: Document) -> list[tuple[str, str]]:
    """The meaning of each flag that the tables show."""
    rows = (row for listing in document.listings for row in listing.rows)
    shown = ", ".join(cell for row in rows for cell in row).split(", ")
    return [(flag.value, meaning) for flag, meaning in MEANINGS.items() if flag in shown]
