"""What every command does around its one call: take its options, and hand over the result."""

import sys
from collections.abc import Callable
from dataclasses import fields, replace
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from slugcorr.core.errors import InputError

if TYPE_CHECKING:
    from slugcorr.core.arrays import Progress
    from slugcorr.core.result import Result
    from slugcorr.io.reader import Reading


def given(context: typer.Context, *names: str) -> dict[str, Any]:
    """Those of the named options that the user gave."""
    return {
        name: context.params[name]
        for name in names
        if context.params.get(name) not in (None, (), [])
    }


def reading(context: typer.Context) -> "Reading":
    """The options that settle how a file is read."""
    from slugcorr.io.reader import Reading

    return Reading(**given(context, *(item.name for item in fields(Reading))))


def _as_typed(arguments: list[str]) -> dict[str, str]:
    """The text after each option, by the option's name."""
    words = [part for word in arguments for part in word.split("=", word.startswith("--"))]
    return {flag[2:].replace("-", "_"): text for flag, text in pairwise(words) if flag[:2] == "--"}


def deliver(context: typer.Context, analyse: Callable[["Progress"], "Result"]) -> None:
    """Run an analysis. Write what was asked for, print the result, and then its warnings.

    A result of which a part failed is delivered whole before the failure is raised.
    """
    from slugcorr.core.report import ReportSettings
    from slugcorr.core.result import to_json
    from slugcorr.io.fit_options import bare_depths
    from slugcorr.report import terminal
    from slugcorr.report.describe import describe, settings_for
    from slugcorr.report.display import Units

    asked = ReportSettings(**given(context, *(item.name for item in fields(ReportSettings))))
    Units.of(asked)  # a wrong unit is refused before a long run, and not after it
    out, ags, written = context.params["out"], context.params.get("ags"), []
    with terminal.progress_bar() as progress:
        result = analyse(progress)
        settings = settings_for(result, asked)
        units = Units.of(settings)
        if doubts := bare_depths(_as_typed(context.obj), asked.length_unit):
            result = replace(result, warnings=(*doubts, *result.warnings))
        document = describe(result, units)
        if out is not None:
            from slugcorr.report.folder import write_document
            from slugcorr.report.shell import command_lines

            commands, jobs = command_lines(context.obj), context.params.get("jobs", 1)
            paths = write_document(result, document, Path(out), settings, commands, jobs, progress)
            written.append(f"{paths[-1]}, and {len(paths) - 1} files beside it")
    if context.params["as_json"]:
        sys.stdout.write(to_json(result))
    else:
        terminal.show(document)
    for warning in result.warnings:
        terminal.tell("warning", units.restated(warning))
    if ags is not None:
        from slugcorr.report.ags import write_ags

        title = given(context, "project", "client", "operator", "well")
        write_ags(result, ags, **title)  # type: ignore[arg-type]
        written.append(str(ags))
    for text in written:
        terminal.tell("wrote", text)
    if failures := getattr(result, "failures", ()):
        more = f" {len(failures) - 1} more failed: see the warnings." * (len(failures) > 1)
        raise InputError(failures[0] + more)
