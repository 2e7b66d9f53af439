"""Run one study. Each module of this package that has a `main` is one."""

from importlib import import_module
from pkgutil import iter_modules

import typer

import sim

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)
for module in iter_modules(sim.__path__):
    if module.name != "__main__" and hasattr(study := import_module(f"sim.{module.name}"), "main"):
        app.command(module.name.replace("_", "-"), help=study.__doc__)(study.main)

if __name__ == "__main__":
    app(prog_name="python -m sim")
