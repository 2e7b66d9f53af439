"""`regress`, `correct` and `invert`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slugcorr
from slugcorr.cli import options as o
from slugcorr.cli.running import deliver, given, reading
from slugcorr.cli.sharing import output_options, reading_options, sharing
from slugcorr.core.errors import located

if TYPE_CHECKING:
    from slugcorr.core.arrays import Progress
    from slugcorr.core.result import Result

_RIG = ("casing_diameter", "hole_diameter", "casing_wall", "anisotropy", "radius", "tube_formula")
_TABLES = "sakata, sakata-anisotropic, converged, converged-anisotropic, or a file from regress."

ProfileFile = Annotated[Path, o.path("PROFILE", "The tests: method, top, bottom and k.")]
Method = Annotated[
    str | None, o.word("NAME", "If the file names none: piezometer, screen or tube.")
]
GroundLevel = Annotated[float | None, o.measure("length", "Turns elevations into depths.")]
Borehole = Annotated[str | None, o.word("NAME", "The one to take, of several in the file.")]


@sharing(output_options)
def regress(
    context: typer.Context,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the table.")
    ] = None,
    casing_diameter: o.CasingDiameter = None,
    hole_diameter: o.HoleDiameter = None,
    casing_wall: o.CasingWall = None,
    anisotropy: o.Anisotropy = None,
    radius: o.Radius = None,
    tube_formula: o.TubeFormula = None,
    length: Annotated[float | None, o.measure("length", "Of the test interval (1).")] = None,
    jobs: Annotated[int, o.word("N", "Processes to run in.")] = 1,
) -> None:
    """Make a correction table for a geometry."""

    def analyse(progress: "Progress") -> "Result":
        table = slugcorr.regress(progress=progress, **given(context, *_RIG, "length", "jobs"))
        if output is not None:
            slugcorr.write_table(table, output)
        return table

    deliver(context, analyse)


@sharing(reading_options, output_options)
def correct(
    context: typer.Context,
    profile: ProfileFile,
    table: Annotated[str, o.word("NAME|FILE", _TABLES)] = "sakata",
    casing_diameter: o.CasingDiameter = None,
    hole_diameter: o.HoleDiameter = None,
    casing_wall: o.CasingWall = None,
    anisotropy: o.Anisotropy = None,
    radius: o.Radius = None,
    tube_formula: o.TubeFormula = None,
    method: Method = None,
    ground_level: GroundLevel = None,
    borehole: Borehole = None,
) -> None:
    """Apply Sakata's linear correction. It is fragile: prefer invert."""
    rig = given(context, *_RIG)
    deliver(
        context, lambda _: slugcorr.correct(profile, table=table, reading=reading(context), **rig)
    )


@sharing(reading_options, output_options)
def invert(
    context: typer.Context,
    profile: ProfileFile,
    water_table: o.WaterTable = None,
    strata: Annotated[
        str | None, o.word("A,B,...", "Depths of the logged boundaries, as 5,6.4,9.")
    ] = None,
    layering: Annotated[
        str | None, o.word("NAME", "fine (default); or intervals, for one K in each.")
    ] = None,
    casing_diameter: o.CasingDiameter = None,
    hole_diameter: o.HoleDiameter = None,
    casing_wall: o.CasingWall = None,
    anisotropy: o.Anisotropy = None,
    radius: o.Radius = None,
    tube_formula: o.TubeFormula = None,
    sigma_piezometer: Annotated[
        float | None, o.measure("number", "Standard error in log10 K (0.1).")
    ] = None,
    sigma_tube: Annotated[
        float | None, o.measure("number", "Standard error in log10 K (0.3).")
    ] = None,
    forward: Annotated[
        str | None, o.word("NAME", "fv (the solver; default), surface or linear.")
    ] = None,
    table: Annotated[str | None, o.word("NAME|FILE", _TABLES)] = None,
    optimizer: o.Optimizer = None,
    seed: o.Seed = 0,
    method: Method = None,
    ground_level: GroundLevel = None,
    borehole: Borehole = None,
) -> None:
    """Find K against depth from all tests of a borehole at once."""
    from slugcorr.io.units import quantity as parsed

    own = given(context, *_RIG, "water_table", "sigma_piezometer", "sigma_tube", "layering")
    own |= given(context, "forward", "table", "optimizer", "seed")
    if strata is not None:
        with located("--strata"):
            own["strata"] = [parsed(depth, "length") for depth in strata.split(",")]
    how = reading(context)
    deliver(
        context, lambda progress: slugcorr.invert(profile, reading=how, progress=progress, **own)
    )
