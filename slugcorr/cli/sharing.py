"""Groups of options that several commands take, each declared once.

Typer reads a command's options from its signature. `sharing` adds a group's to that signature,
and keeps them from the command itself, which finds their values in its context.
"""

import inspect
from collections.abc import Callable, Collection
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from slugcorr.cli import options as o

Command = Callable[..., None]
Text = str | None


def sharing(*groups: Command, without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Give a command the options of `groups` too, except those named in `without`."""

    def extended(command: Command) -> Command:
        own = inspect.signature(command).parameters
        added = {
            name: parameter
            for group in groups
            for name, parameter in inspect.signature(group).parameters.items()
            if name not in own and name not in without
        }

        @wraps(command)
        def with_groups(**values: Any) -> None:
            command(**{name: values[name] for name in own})

        every = {**own, **added}
        with_groups.__signature__ = inspect.Signature([*every.values()])  # type: ignore[attr-defined]
        with_groups.__annotations__ = {name: one.annotation for name, one in every.items()}
        return with_groups

    return extended


def names(*groups: Command) -> list[str]:
    """Of the options in some groups."""
    return [name for group in groups for name in inspect.signature(group).parameters]


def reading_options(
    column: Annotated[Text, o.word("NAME|N", "The column of heads, and so its table.")] = None,
    time_column: Annotated[Text, o.word("NAME|N", "The column of times.")] = None,
    time_unit: Annotated[
        Text, o.word("UNIT", "Where the file has none (s); or mm:ss, hh:mm.")
    ] = None,
    head_unit: Annotated[Text, o.word("UNIT", "Where the file has none (m).")] = None,
    quantity: Annotated[
        Text, o.word("NAME", "What the heads are: level, depth, displacement, normalised.")
    ] = None,
    decimal: Annotated[Text, o.word("MARK", "The decimal mark: point or comma.")] = None,
    date_order: Annotated[Text, o.word("ORDER", "Of dates: dmy, mdy or ymd.")] = None,
    sheet: Annotated[Text, o.word("NAME", "The sheet of a workbook.")] = None,
) -> None:
    """What settles a file that could be read in two ways."""


def output_options(
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON document, and nothing else.")
    ] = False,
    out: Annotated[
        Path | None, o.word("DIR", "Write report.html, results.xlsx, CSV files and figures here.")
    ] = None,
    k_unit: Annotated[Text, o.word("UNIT", "To show K in, such as ft/day (m/s).")] = None,
    length_unit: Annotated[Text, o.word("UNIT", "To show lengths in, such as ft (m).")] = None,
    project: Annotated[Text, o.word("TEXT", "For the report's title block.")] = None,
    client: Annotated[Text, o.word("TEXT", "Likewise.")] = None,
    operator: Annotated[Text, o.word("TEXT", "Likewise.")] = None,
    well: Annotated[Text, o.word("TEXT", "Likewise (the file's name).")] = None,
    date: Annotated[Text, o.word("TEXT", "Likewise, of the test (the record's).")] = None,
) -> None:
    """Where a result goes, and how it is shown."""


def ags_option(
    ags: Annotated[Path | None, o.word("FILE", "Write the results as AGS 4.1.1.")] = None,
) -> None:
    """For the commands whose results are a K for each well."""
