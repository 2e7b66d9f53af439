"""FiPy, loaded quickly and whatever the user's environment says of it.

As it loads, FiPy reads the command line, and FIPY_ settings that a user may keep for other work.
It also imports Matplotlib, only to note its version: its viewers import it again when they draw.
All that is kept from it here, and put back afterwards.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class _WithoutMatplotlib:
    """An import hook for which Matplotlib is missing, in the thread that made it alone."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name == "matplotlib" and threading.get_ident() == self._thread:
            raise ModuleNotFoundError("Matplotlib is not loaded with FiPy", name=name)


@contextmanager
def _plain_surroundings() -> Iterator[None]:
    arguments, hook = sys.argv, _WithoutMatplotlib()
    settings = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("FIPY_")}
    sys.argv, os.environ["FIPY_SOLVERS"] = arguments[:1], "scipy"
    sys.meta_path.insert(0, hook)
    try:
        yield
    finally:
        sys.meta_path.remove(hook)
        sys.argv = arguments
        del os.environ["FIPY_SOLVERS"]
        os.environ.update(settings)


with _plain_surroundings():
    import fipy
    from fipy.solvers.scipy import LinearLUSolver

__all__ = ["LinearLUSolver", "fipy"]
