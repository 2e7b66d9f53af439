"""Saving the corrections of a run that succeeds as a template, if there is none of that name."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

from slugcorr.core.messages import warning
from slugcorr.core.options import ReadingOptions
from slugcorr.io.settings import read_settings, values_of
from slugcorr.io.templates import write_template

Call = TypeVar("Call", bound=Callable[..., Any])


def keeps_template(call: Call) -> Call:
    """Give this to a call that reads files. A template that exists is never changed."""

    @wraps(call)
    def keeping(*arguments: Any, **options: Any) -> Any:
        own = {name: options.get(name) for name in ("columns", "template")}
        given = values_of(read_settings(own, ReadingOptions))
        if len(given) < len(own) or (path := Path(given["template"])).exists():
            return call(*arguments, **options)
        result = call(*arguments, **options | {"template": None})
        if getattr(result, "failures", ()) or any(a.code == "not-found" for a in result.notices):
            told = warning(
                "template", "{} is not saved, until all is read as it should be.", path.name
            )
        else:
            write_template(given["columns"], path)
            told = warning(
                "template", "{} is saved. Next time, {--template} alone will do.", path.name
            )
        return replace(result, warnings=(*result.warnings, told))

    return keeping  # type: ignore[return-value]
