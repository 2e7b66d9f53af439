"""Design, analyse and correct slug tests.

The names below are the public interface. Each loads on first use, so that importing the package
costs nothing. The modules behind them are internal, and may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from slugcorr.core.version import VERSION as __version__

if TYPE_CHECKING:
    from slugcorr.api.cases import design, simulate
    from slugcorr.api.profiles import correct, invert
    from slugcorr.api.records import extract, fit, record_case
    from slugcorr.api.sites import batch
    from slugcorr.api.tables import regress
    from slugcorr.core.case import Case, Observation, Pumping, Slug
    from slugcorr.core.errors import ConvergenceError, InputError
    from slugcorr.core.formation import Formation, Layer, Skin
    from slugcorr.core.observation import Adjustment
    from slugcorr.core.plan import Plan, Programme, WellSearch
    from slugcorr.core.profile import Measurement, Profile
    from slugcorr.core.record import Record
    from slugcorr.core.report import ReportSettings
    from slugcorr.core.settings import FitSettings
    from slugcorr.core.well import Well
    from slugcorr.correction.linear import Correction
    from slugcorr.correction.table import Table
    from slugcorr.extraction.extract import Choices, Extraction
    from slugcorr.fitting.results import Fit
    from slugcorr.fitting.site import Site
    from slugcorr.fitting.verdicts import Check
    from slugcorr.inversion.boreholes import Boreholes
    from slugcorr.inversion.results import Inversion
    from slugcorr.io.bundled import copy_example, examples
    from slugcorr.io.cases import read_case, read_plan
    from slugcorr.io.profiles import read_profile
    from slugcorr.io.reader import Reading
    from slugcorr.io.records import read_record
    from slugcorr.io.tables import read_table, write_table
    from slugcorr.io.vtk import write_vtk
    from slugcorr.planning.results import Design
    from slugcorr.report.ags import write_ags
    from slugcorr.report.folder import write_report
    from slugcorr.solver.simulate import Simulation

_HOMES = {
    "api.cases": "design simulate",
    "api.profiles": "correct invert",
    "api.sites": "batch",
    "api.tables": "regress",
    "fitting.site": "Site",
    "inversion.boreholes": "Boreholes",
    "core.report": "ReportSettings",
    "report.ags": "write_ags",
    "api.records": "extract fit record_case",
    "inversion.results": "Inversion",
    "correction.linear": "Correction",
    "correction.table": "Table",
    "extraction.extract": "Choices Extraction",
    "fitting.verdicts": "Check",
    "fitting.results": "Fit",
    "core.observation": "Adjustment",
    "io.bundled": "copy_example examples",
    "io.cases": "read_case read_plan",
    "io.profiles": "read_profile",
    "io.reader": "Reading",
    "io.records": "read_record",
    "io.tables": "read_table write_table",
    "io.vtk": "write_vtk",
    "core.case": "Case Observation Pumping Slug",
    "core.errors": "ConvergenceError InputError",
    "core.formation": "Formation Layer Skin",
    "core.plan": "Plan Programme WellSearch",
    "core.profile": "Measurement Profile",
    "core.record": "Record",
    "core.settings": "FitSettings",
    "core.well": "Well",
    "planning.results": "Design",
    "report.folder": "write_report",
    "solver.simulate": "Simulation",
}

__all__ = [
    "Adjustment",
    "Boreholes",
    "Case",
    "Check",
    "Choices",
    "ConvergenceError",
    "Correction",
    "Design",
    "Extraction",
    "Fit",
    "FitSettings",
    "Formation",
    "InputError",
    "Inversion",
    "Layer",
    "Measurement",
    "Observation",
    "Plan",
    "Profile",
    "Programme",
    "Pumping",
    "Reading",
    "Record",
    "ReportSettings",
    "Simulation",
    "Site",
    "Skin",
    "Slug",
    "Table",
    "Well",
    "WellSearch",
    "__version__",
    "batch",
    "copy_example",
    "correct",
    "design",
    "examples",
    "extract",
    "fit",
    "invert",
    "read_case",
    "read_plan",
    "read_profile",
    "read_record",
    "read_table",
    "record_case",
    "regress",
    "simulate",
    "write_ags",
    "write_report",
    "write_table",
    "write_vtk",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"slugcorr.{module}"), name)
    raise AttributeError(f"module 'slugcorr' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
