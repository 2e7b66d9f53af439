"""Which document each kind of result has."""

from dataclasses import replace
from importlib import import_module

from slugcorr.core.report import ReportSettings
from slugcorr.core.result import Result
from slugcorr.report.display import Units
from slugcorr.report.document import Document, Facts

#: By name, so that a quick command does not load the solver that a slow one needs.
_DOCUMENTS = {
    "Table": ("profile_documents", "table_document"),
    "Correction": ("profile_documents", "correction_document"),
    "Inversion": ("inversion_documents", "inversion_document"),
    "Boreholes": ("site_documents", "boreholes_document"),
    "Site": ("site_documents", "site_document"),
    "Extraction": ("log_documents", "extraction_document"),
    "Fit": ("fit_documents", "fit_document"),
    "Simulation": ("case_documents", "simulation_document"),
    "Design": ("case_documents", "design_document"),
}


def settings_for(result: Result, asked: ReportSettings) -> ReportSettings:
    """The settings `asked` for, over any that the result's case file has."""
    case = getattr(getattr(result, "plan", result), "case", None)
    return asked.over(case.report) if case else asked


def describe(result: Result, units: Units | None = None) -> Document:
    """The result as a reader sees it, by default in SI."""
    module, function = _DOCUMENTS[type(result).__name__]
    make = getattr(import_module(f"slugcorr.report.{module}"), function)
    units = units or Units()
    document: Document = make(result, units)
    return replace(document, warnings=[units.restated(text) for text in document.warnings])


def title_block(document: Document, settings: ReportSettings) -> Facts:
    """Whose work it is, and on what. An entry that nobody gave is empty."""
    block = {"Project": settings.project, "Client": settings.client, "Operator": settings.operator}
    block |= dict(document.subject)
    named = "Borehole" if "Borehole" in block else "Well"
    given = {named: settings.well, "Date of the test": settings.date}
    block |= {name: value for name, value in given.items() if value}
    return [(name, value or "") for name, value in block.items()]
