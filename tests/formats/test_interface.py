"""A program written for release 0.1.0 keeps working. Never edit what is recorded of it."""

import doctest
import inspect
import json
import shlex
import shutil
from pathlib import Path

import pytest
import typer

import slugcorr
from slugcorr.cli.main import app

FIRST, ROOT = Path(__file__).parent / "1", Path(__file__).parents[2]
#: In "arguments", *name was keyword-only and name! was required.
RELEASED = json.loads((FIRST / "interface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_names_and_their_attributes_remain(name):
    assert name in slugcorr.__all__
    now = getattr(slugcorr, name)
    assert set(RELEASED["attributes"][name].split()) <= {
        *dir(now),
        *getattr(now, "__dataclass_fields__", ()),
    }


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_arguments_keep_their_names_and_places_and_no_more_are_required(name):
    released, now = RELEASED["arguments"][name].split(), inspect.signature(getattr(slugcorr, name))
    placed = [word.strip("!") for word in released if word[0] != "*"]
    assert list(now.parameters)[: len(placed)] == placed
    now.bind(*placed, **{word.strip("*!"): None for word in released if word[0] == "*"})
    now.bind(**{word.strip("*!"): None for word in released if word[-1] == "!"})


@pytest.mark.parametrize("command", RELEASED["options"])
def test_commands_keep_their_options(command):
    now = typer.main.get_command(app).commands[command].params
    assert set(RELEASED["options"][command].split()) <= {word for one in now for word in one.opts}


@pytest.mark.parametrize("command", RELEASED["files"])
def test_out_still_writes_each_file_with_its_columns_in_place(run, monkeypatch, tmp_path, command):
    monkeypatch.chdir(FIRST)
    assert run(*command.split(), "--out", tmp_path).status == 0
    for name, heading in RELEASED["files"][command].items():
        assert (tmp_path / name).read_bytes().startswith(heading.encode())


def no_longer_shown(page):
    """The manual's own tests run the commands of a page that still shows them all."""
    now = (ROOT / page).read_text("utf-8") if (ROOT / page).exists() else ""
    return not all(line in now for line in RELEASED["commands"][page])


@pytest.mark.parametrize("page", list(filter(no_longer_shown, RELEASED["commands"])))
def test_the_commands_that_its_manual_showed_still_run(run, monkeypatch, tmp_path, page):
    if page.startswith("cases"):
        shutil.copytree((ROOT / page).parent, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    for line in RELEASED["commands"][page]:
        status, _, error = run(*shlex.split(line, comments=True)[1:])
        assert status == 0, error


def test_its_python_examples_give_what_they_showed(tmp_path, monkeypatch):
    """`invert` gives its old numbers only when asked for its old layering."""
    monkeypatch.chdir(tmp_path)
    text = (FIRST / "python.txt").read_text("utf-8").replace("=4.5)", '=4.5, layering="intervals")')
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.txt", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (failed, tried > 10) == (0, True)
