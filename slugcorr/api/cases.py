"""The calls that need nothing but a case."""

from dataclasses import replace
from pathlib import Path
from typing import Unpack

from slugcorr.core.arrays import Progress, no_progress
from slugcorr.core.case import Case
from slugcorr.core.errors import located, require_seed
from slugcorr.core.keywords import takes
from slugcorr.core.options import DesignOptions, SimulateOptions
from slugcorr.core.plan import Plan
from slugcorr.io.cases import filed_case, filed_plan
from slugcorr.io.files import PathLike
from slugcorr.io.settings import read_settings, report_of, value_of
from slugcorr.planning import design as planning
from slugcorr.planning.results import Design
from slugcorr.solver import simulate as solver


@takes(SimulateOptions)
def simulate(
    case: Case | PathLike, *, progress: Progress | None = None, **options: Unpack[SimulateOptions]
) -> solver.Simulation:
    """Compute heads against time with the finite-volume solver.

    Parameters
    ----------
    case
        A `Case`, or the path of a case file. Every layer needs its k.

    Returns
    -------
    Simulation
        The heads (m) in the well and at any observation wells, and the conventional estimate of K.

    Examples
    --------
    >>> from slugcorr import Formation, Layer, Well
    >>> well = Well("piezometer", 5, 6, casing_diameter=0.09, hole_diameter=0.086)
    >>> ground = Formation([Layer(0, 11, k=1e-5, ss=1e-9)], radius=10)
    >>> f"{simulate(Case(well, ground)).apparent_k:.2e}"
    '1.13e-05'
    """
    settings = read_settings(options, SimulateOptions)
    case = case if isinstance(case, Case) else filed_case(Path(case), settings, records=False)
    how = {name: one.value for name, one in settings.items() if not one.option.section}
    with located(case.source):
        run = solver.simulate(case, progress=progress or no_progress, **how)
    return replace(run, report=report_of(settings))


@takes(DesignOptions)
def design(
    plan: Plan | PathLike, *, progress: Progress | None = None, **options: Unpack[DesignOptions]
) -> Design:
    """Compare the options of a plan, and say which to take.

    Parameters
    ----------
    plan
        A `Plan`, or the path of a case file with a [design] table.

    Returns
    -------
    Design
        The options, best first, with their expected errors in log10 and their durations in s.

    Examples
    --------
    >>> from slugcorr import FitSettings, Formation, Layer, Slug, Well
    >>> ground, how = Formation([Layer(5, 8, k=1e-5, ss=1e-5)]), FitSettings("cooper")
    >>> well = Well("screen", 5, 8, casing_diameter=0.05, hole_diameter=0.1)
    >>> options = {f"{h0} m": Case(well, ground, Slug(h0), fit=how) for h0 in (0.1, 0.5)}
    >>> design(Plan(options["0.1 m"], options, noise=0.001)).options[0].name
    '0.5 m'
    """
    settings = read_settings(options, DesignOptions)
    require_seed(seed := value_of(settings, "seed"))
    plan = plan if isinstance(plan, Plan) else filed_plan(Path(plan), settings)
    with located(plan.case.source):
        found = planning.design(plan, seed, progress or no_progress)
    return replace(found, report=report_of(settings))
