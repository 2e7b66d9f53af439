"""Which document each kind of result has."""

from importlib import import_module

from slugcorr.model.result import Result
from slugcorr.report.document import Document

#: By name, so that a quick command does not load the solver that a slow one needs.
_DOCUMENTS = {
    "Table": ("profile_documents", "table_document"),
    "Correction": ("profile_documents", "correction_document"),
    "Inversion": ("inversion_documents", "inversion_document"),
    "Boreholes": ("inversion_documents", "boreholes_document"),
    "Extraction": ("record_documents", "extraction_document"),
    "Fit": ("record_documents", "fit_document"),
    "Simulation": ("case_documents", "simulation_document"),
    "Design": ("case_documents", "design_document"),
}


def describe(result: Result) -> Document:
    """The result as a reader sees it."""
    module, function = _DOCUMENTS[type(result).__name__]
    document: Document = getattr(import_module(f"slugcorr.report.{module}"), function)(result)
    return document
