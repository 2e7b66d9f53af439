"""Help and signatures, spelt out from the table of options."""

import inspect
import re
from collections.abc import Callable, Iterable
from textwrap import fill
from typing import Any, TypeVar

from slugcorr.core.option import Option
from slugcorr.core.options import options_of

Named = TypeVar("Named", bound=Callable[..., Any])
_FORMS = {"each": ", or one for each test", "list": ", or several", "pair": ", as a pair"}
_PROGRESS = Option(
    "callable", help="Told of the stage, and of the steps done and in all.", name="progress"
)


def _with_entries(named: Any, options: Iterable[Option], typed: str = "") -> Any:
    """Add the options to the end of the parameters in a docstring."""
    text, *rest = re.split(r"(?=\n\n(?:Returns|Examples)\n)", inspect.getdoc(named) or "")
    text += "" if "\nParameters\n" in text else "\n\nParameters\n----------"
    for one in options:
        unit = f" in {one.unit}{typed}" if one.unit else ""
        text += f"\n{one.name} : {one.kind}{unit}{_FORMS.get(one.form, '')}\n"
        text += fill(one.explained, 92, initial_indent="    ", subsequent_indent="    ")
    named.__doc__ = "".join([text, *rest])
    return named


def takes(group: type) -> Callable[[Named], Named]:
    """Spell out the keywords that a function gathers, in its signature and its docstring."""

    def spelt_out(function: Any) -> Any:
        options, signature = options_of(group), inspect.signature(function)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        added = (
            inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY, default=None) for n in options
        )
        function.__signature__ = signature.replace(parameters=[*own, *added])
        progress = [_PROGRESS] if "progress" in signature.parameters else []
        return _with_entries(function, [*progress, *options.values()], ", or text with a unit")

    return spelt_out


def holds(group: type) -> Callable[[Named], Named]:
    """Explain, in a dataclass's docstring, those of its fields that are a group's options."""
    options = options_of(group)
    return lambda cls: _with_entries(cls, (options[n] for n in cls.__annotations__ if n in options))
