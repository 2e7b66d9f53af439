"""`extract`, `fit` and `batch`."""

from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import slugcorr
from slugcorr.cli import options as o
from slugcorr.cli.running import deliver, given, reading
from slugcorr.cli.sharing import ags_option, names, output_options, reading_options, sharing
from slugcorr.core.descriptions import DESCRIPTIONS
from slugcorr.core.errors import InputError, located

if TYPE_CHECKING:
    from slugcorr.core.case import Case

_MODELS = f"auto (default), which chooses; or {', '.join(DESCRIPTIONS)}."
_SEARCH = ("model", "optimizer", "seed", "repeat")

Length = float | None
Restart = Annotated[
    list[float] | None, o.measure("moment", "Where a record begins, after the splash.")
]
Splash = Annotated[list[float] | None, o.measure("time", "Or how long the splash lasts.")]
End = Annotated[list[float] | None, o.measure("moment", "Where a record ends.")]


@sharing(reading_options, output_options)
def extract(
    context: typer.Context,
    log: Annotated[Path, o.path("LOG", "A logger's export, a field sheet or a workbook.")],
    start: Annotated[
        list[float] | None,
        o.measure("moment", "Onset of a test, as 13:00:33 or in s. Repeat for each."),
    ] = None,
    restart: Restart = None,
    splash: Splash = None,
    end: End = None,
    static: Annotated[list[float] | None, o.measure("head", "The reading at rest.")] = None,
    h0: Annotated[list[float] | None, o.measure("head", "The displacement at the restart.")] = None,
    smallest_jump: Annotated[
        Length, o.measure("head", "Ignore smaller jumps (0.015, or 10 times the noise).")
    ] = None,
) -> None:
    """Find the slug tests in a log. With --out, write one clean record each.

    Give an override once for all tests, or once for each.
    """
    choices = slugcorr.Choices(**given(context, *(item.name for item in fields(slugcorr.Choices))))
    deliver(
        context, lambda _: slugcorr.extract(slugcorr.read_record(log, reading(context)), choices)
    )


def _fit_options(
    model: Annotated[str | None, o.word("NAME", _MODELS)] = None,
    optimizer: o.Optimizer = None,
    seed: Annotated[int | None, o.word("N", "Seed of anything random (0).")] = None,
    repeat: Annotated[
        int | None, o.word("N", "Runs of each optimizer, with seeds in a row (1).")
    ] = None,
    top: Annotated[Length, o.measure("length", "Depth of the top of the opening.")] = None,
    bottom: Annotated[
        Length, o.measure("length", "Depth of its bottom; leave out for a tube.")
    ] = None,
    kind: Annotated[str | None, o.word("NAME", "screen (default), piezometer or tube.")] = None,
    casing_diameter: Annotated[
        Length, o.measure("length", "Inside the casing, where the level moves.")
    ] = None,
    hole_diameter: Annotated[
        Length, o.measure("length", "Of the hole, or of the filter pack.")
    ] = None,
    casing_wall: o.CasingWall = None,
    filter_pack_porosity: Annotated[
        float | None, o.measure("number", "If the level moves in the pack.")
    ] = None,
    cable_diameter: Annotated[
        Length, o.measure("length", "Of a cable through the water's surface.")
    ] = None,
    shut_in_volume: Annotated[
        float | None, o.measure("volume", "For a pulse test: the water that is shut in.")
    ] = None,
    compressibility: Annotated[
        float | None, o.measure("compressibility", "Of that water with its packers (4.6e-10 1/Pa).")
    ] = None,
    water_table: o.WaterTable = None,
    aquifer_top: Annotated[
        Length, o.measure("length", "Depth of a confined aquifer's top.")
    ] = None,
    aquifer_base: Annotated[Length, o.measure("length", "Depth of the aquifer's base.")] = None,
    anisotropy: o.Anisotropy = None,
    ss: Annotated[
        float | None, o.measure("storage", "Specific storage, if it is not free.")
    ] = None,
    sy: Annotated[float | None, o.measure("number", "Specific yield, if it is not free.")] = None,
    effective_length: Annotated[
        Length, o.measure("length", "Of the water column; it adds inertia.")
    ] = None,
    resistance: Annotated[
        float | None, o.measure("time", "Of the aquitard, if it is not free.")
    ] = None,
    h0: Annotated[Length, o.measure("head", "The slug's displacement (the first reading).")] = None,
    volume: Annotated[float | None, o.measure("volume", "Or the slug's volume.")] = None,
    rate: Annotated[float | None, o.measure("rate", "For a pumping test.")] = None,
    rates: Annotated[str | None, o.word("T=Q,T=Q", "Or its steps, as 0=5L/s,60min=8L/s.")] = None,
    stop: Annotated[float | None, o.measure("moment", "When the pump stopped.")] = None,
    distance: Annotated[
        Length, o.measure("length", "If the record is from an observation well.")
    ] = None,
    start: Annotated[
        float | None, o.measure("moment", "When the test began. In a log, picks that test.")
    ] = None,
    static: Annotated[Length, o.measure("head", "The reading at rest.")] = None,
    restart: Restart = None,
    splash: Splash = None,
    end: End = None,
    leave_out: Annotated[
        list[int] | None, o.word("N", "A test of a log not to fit. Repeat for more.")
    ] = None,
    free: Annotated[str | None, o.word("A,B", "The unknowns, as k,ss.")] = None,
    time_window: Annotated[str | None, o.word("FROM,TO", "Times to fit.")] = None,
    head_window: Annotated[str | None, o.word("LOW,HIGH", "H/H0 to fit.")] = None,
) -> None:
    """The model, the search, the well and the test."""


def _typed(context: typer.Context, *wanted: str) -> dict[str, Any]:
    """The options that were given, with those that Typer leaves as text read too."""
    from slugcorr.io.fit_options import PARSERS

    options = given(context, *wanted)
    for name in options.keys() & {"rates", "time_window", "head_window", "free"}:
        with located(f"--{name.replace('_', '-')}"):
            options[name] = PARSERS[name](options[name])
    return options


def _case(context: typer.Context, source: Path) -> "Case":
    """From a case file; or from a record and the flags that describe its well."""
    from slugcorr.io.cases import is_case_file

    flags = _typed(context, *(name for name in names(_fit_options) if name not in _SEARCH))
    if is_case_file(source):
        if extra := [*flags, *given(context, *names(reading_options))]:
            raise InputError(
                f"{source}: --{extra[0].replace('_', '-')} is for a record without a case "
                "file. Put the value in the case file."
            )
        return slugcorr.read_case(source)
    record = slugcorr.read_record(source, reading(context))
    with located(str(source)):
        if "top" not in flags:
            raise InputError(
                "--top is missing. Without a case file, describe the well, as in: "
                "--top 5 --bottom 6 --casing-diameter 50mm --hole-diameter 100mm."
            )
        return slugcorr.record_case(record, context.params["model"], **flags)


@sharing(_fit_options, reading_options, output_options, ags_option)
def fit(
    context: typer.Context,
    source: Annotated[
        Path, o.path("CASE|RECORD", "A case file; or a record or log, with flags for its well.")
    ],
) -> None:
    """Fit a model to head records, or to every test in a log, and check the test.

    Give --restart, --splash and --end once for all tests, or once for each.
    """
    search = given(context, *_SEARCH)
    deliver(
        context, lambda progress: slugcorr.fit(_case(context, source), progress=progress, **search)
    )


@sharing(_fit_options, reading_options, output_options, ags_option, without=("well", "date"))
def batch(
    context: typer.Context,
    site: Annotated[Path, o.path("SHEET", "A row for each well: well, record, and any options.")],
    jobs: Annotated[int, o.word("N", "Processes to run in.")] = 1,
) -> None:
    """Fit every well in a site's sheet.

    Any option of fit may be a column. Given here, it serves each row that leaves it empty.
    """
    options = _typed(context, *names(_fit_options, reading_options))
    deliver(context, lambda progress: slugcorr.batch(site, jobs=jobs, progress=progress, **options))
