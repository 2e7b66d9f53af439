"""The studies' tables, as Markdown that can be pasted into the docs."""

from collections.abc import Iterable, Sequence

import typer

from slugcorr.report.display import number


def show(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, with floats to three figures."""
    lines = [list(headings)]
    lines += [[number(c) if isinstance(c, float | None) else str(c) for c in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    typer.echo(f"\n{title}\n")
    for line in lines:
        typer.echo("| " + " | ".join(map(str.ljust, line, widths)) + " |")
