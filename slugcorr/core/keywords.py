"""A function's gathered keywords, spelt out from the table of options for `help` and notebooks."""

import inspect
from collections.abc import Callable
from textwrap import fill
from typing import Any, TypeVar

from slugcorr.core.option import Option
from slugcorr.core.options import options_of

Function = TypeVar("Function", bound=Callable[..., Any])
_FORMS = {"each": ", or one for each test", "list": ", or several", "pair": ", as a pair"}


def _entry(option: Option) -> str:
    unit = f" in {option.unit}, or text with a unit" if option.unit else ""
    text = fill(option.explained, 92, initial_indent="    ", subsequent_indent="    ")
    return f"\n{option.name} : {option.kind}{unit}{_FORMS.get(option.form, '')}\n{text}"


def takes(group: type) -> Callable[[Function], Function]:
    """Add a group's options to a function's signature, and to the parameters in its docstring."""

    def spelt_out(function: Any) -> Any:
        options, signature = options_of(group), inspect.signature(function)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        added = [
            inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY, default=None) for n in options
        ]
        function.__signature__ = signature.replace(parameters=own + added)
        before, heading, after = (inspect.getdoc(function) or "").partition("\n\nReturns\n")
        function.__doc__ = before + "".join(map(_entry, options.values())) + heading + after
        return function

    return spelt_out
