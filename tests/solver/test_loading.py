"""FiPy is loaded once in a process, so each of these runs in its own."""

import os
import subprocess
import sys

import pytest

CASE = """format = 1
well = {kind = "screen", top = 0, bottom = 2, casing_diameter = 0.05, hole_diameter = 0.1}
formation = {layers = [{top = 0, bottom = 2, k = 1e-5, ss = 1e-5}]}
test = {kind = "pumping", rate = 1e-5, times = [10, 12]}
"""
PROFILE = "method,top,bottom,k\npiezometer,5,6,1e-5\ntube,5,5,4e-6\ntube,6,6,4e-6\n"
COMMANDS = """
import os
from slugcorr.cli.main import main
before = dict(os.environ)
for words in ("simulate case.toml", "simulate case.toml --integrator step", "invert profile.csv"):
    try:
        main(words.split())
    except SystemExit as stop:
        assert not stop.code, words
assert all(os.environ[name] == value for name, value in before.items())
"""
LATER_USE = """
import os, sys
import slugcorr.solver.assembly
assert "matplotlib" not in sys.modules and "FIPY_SOLVERS" not in os.environ
assert sys.argv[1:] == ["--inline", "--petsc"]
import fipy, matplotlib
head = fipy.CellVariable(mesh=fipy.Grid1D(nx=3), value=[1.0, 2.0, 3.0])
viewer = fipy.MatplotlibViewer(head)
assert list(viewer.axes.lines[0].get_ydata()) == [1, 2, 3]
"""


def run(code, settings, folder, *arguments):
    kept = {name: value for name, value in os.environ.items() if not name.startswith("FIPY_")}
    environment = kept | settings | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    words = [sys.executable, "-c", code, *arguments]
    done = subprocess.run(words, env=environment, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr


@pytest.mark.parametrize(
    ("solvers", "inline"), [("nonsense", "nonsense"), ("petsc", "1"), ("1", "petsc")]
)
def test_a_users_settings_for_fipy_do_no_harm_and_are_kept(tmp_path, solvers, inline):
    (tmp_path / "case.toml").write_text(CASE)
    (tmp_path / "profile.csv").write_text(PROFILE)
    run(COMMANDS, {"FIPY_SOLVERS": solvers, "FIPY_INLINE": inline}, tmp_path)


def test_matplotlib_is_not_loaded_but_fipys_viewers_still_draw(tmp_path):
    run(LATER_USE, {"MPLBACKEND": "Agg"}, tmp_path, "--inline", "--petsc")
