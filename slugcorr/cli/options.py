"""The options that several commands share."""

from collections.abc import Callable
from typing import Annotated, Any

import typer


def _parser(kind: str) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        from slugcorr.core.errors import InputError
        from slugcorr.io.clock import parse_moment
        from slugcorr.io.units import assumption, quantity

        try:
            value = parse_moment(text) if kind == "moment" else quantity(text, kind)
        except InputError as error:
            raise typer.BadParameter(str(error)) from None
        if assumed := assumption(str(text).lstrip("+-0123456789.,eE ")):
            from slugcorr.report.terminal import tell

            tell("warning", assumed)
        return value

    return parse


def measure(kind: str, text: str, *names: str) -> Any:
    """An option that takes a bare SI number, or one with a unit."""
    return typer.Option(*names, parser=_parser(kind), metavar=kind.upper(), help=text)


def word(choices: str, text: str) -> Any:
    """An option that takes a name."""
    return typer.Option(metavar=choices, help=text)


def path(metavar: str, text: str) -> Any:
    """The file that a command works on."""
    return typer.Argument(metavar=metavar, help=text, show_default=False)


Seed = Annotated[int, word("N", "Seed of anything random.")]
Optimizer = Annotated[str | None, word("NAME", "lm (default), sa, ga, sce, or all side by side.")]

CasingDiameter = Annotated[
    float | None, measure("length", 'Inside the casing (0.090; or "90 mm").')
]
HoleDiameter = Annotated[float | None, measure("length", "Of the open hole (0.086).")]
CasingWall = Annotated[float | None, measure("length", "Thickness of the casing (0.003).")]
Anisotropy = Annotated[float | None, measure("number", "Kz/Kr (1).")]
Radius = Annotated[float | None, measure("length", "Of the fixed head (10; 30 for invert).")]
TubeFormula = Annotated[
    str | None, word("NAME", "Of the tube estimates: schmidt (default) or hvorslev.")
]
WaterTable = Annotated[float | None, measure("length", "Depth of the water table.")]
