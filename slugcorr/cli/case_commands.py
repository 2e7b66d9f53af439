"""`simulate`, `design` and `example`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slugcorr
from slugcorr.cli import options as o
from slugcorr.cli.running import deliver, given
from slugcorr.cli.sharing import output_options, sharing

if TYPE_CHECKING:
    from slugcorr.core.arrays import Progress
    from slugcorr.core.result import Result

CaseFile = Annotated[Path, o.path("CASE", "A case file (TOML).")]


@sharing(output_options)
def simulate(
    context: typer.Context,
    case: CaseFile,
    integrator: Annotated[
        str, o.word("NAME", "krylov, or step for plain time stepping.")
    ] = "krylov",
    refinement: Annotated[
        float | None, o.measure("number", "Multiplies the cells each way (1).")
    ] = None,
    vtk: Annotated[Path | None, o.word("FILE", "Write the head field, as .vtk or .vtu.")] = None,
) -> None:
    """Compute head against time with the finite-volume solver."""

    def analyse(progress: "Progress") -> "Result":
        result = slugcorr.simulate(
            case, progress=progress, **given(context, "integrator", "refinement")
        )
        if vtk is not None:
            slugcorr.write_vtk(result, vtk)
        return result

    deliver(context, analyse)


@sharing(output_options)
def design(
    context: typer.Context,
    case: CaseFile,
    seed: o.Seed = 0,
) -> None:
    """Compare planned wells, screens and test programmes."""

    deliver(context, lambda progress: slugcorr.design(case, seed=seed, progress=progress))


def example(
    name: Annotated[str | None, o.path("[NAME]", "The example to copy.")] = None,
    folder: Annotated[
        Path | None, o.path("[DIR]", "Where to; by default a folder of its name.")
    ] = None,
) -> None:
    """List the worked examples, or copy one."""
    from slugcorr.report.document import printable

    if name is None:
        for key, title in slugcorr.examples().items():
            typer.echo(f"{key:<20}{title}")
        return
    for path in slugcorr.copy_example(name, folder):
        typer.echo(printable(str(path)))
    typer.echo("README.md there has the commands to try.")
