"""`help()` on a public name says all that a caller needs."""

import dataclasses
import inspect
import re

import pytest

import slugcorr

PUBLIC = {name: getattr(slugcorr, name) for name in slugcorr.__all__}


def unexplained(names, text):
    return [name for name in names if not re.search(rf"\b{name}\b", text)]


@pytest.mark.parametrize("name", [name for name, one in PUBLIC.items() if inspect.isfunction(one)])
def test_a_function_names_its_arguments_its_result_and_an_example(name):
    text, arguments = inspect.getdoc(PUBLIC[name]), inspect.signature(PUBLIC[name]).parameters
    assert not unexplained(arguments, text.partition("Parameters\n")[2].partition("Returns\n")[0])
    assert not [one for one in arguments.values() if one.kind == one.VAR_KEYWORD]
    assert "Returns\n" in text
    assert ">>> " in text


@pytest.mark.parametrize("name", [n for n, one in PUBLIC.items() if dataclasses.is_dataclass(one)])
def test_a_class_explains_its_fields(name):
    own = [item.name for item in dataclasses.fields(PUBLIC[name]) if item.init]
    assert not unexplained(set(own) - {"warnings", "report"}, inspect.getdoc(PUBLIC[name]))
