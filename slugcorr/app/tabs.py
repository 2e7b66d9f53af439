"""What the server keeps for each tab of the browser: the files dropped on it, and its results.

What was typed stays in the browser, which sends it with each request.
"""

import os
import re
import secrets
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from slugcorr.core.errors import InputError
from slugcorr.io.archive import safe_path
from slugcorr.io.files import MEGABYTE

T = TypeVar("T")

PREFIX = "slugcorr-app-"
ARCHIVE = "results.zip"  # in a folder of its own, until the browser has fetched it
LARGEST_WORK = 5 * MEGABYTE  # of all that is typed in a tab
GRACE = 10.0  # s for which a tab's files outlive it, since it may only be reloading
BEAT = 1.0  # s between two rounds of tidying
#: A running server touches its folder at each beat. One that is this many seconds old was left
#: by a server that was killed, as Windows does when its console is closed.
ABANDONED = 3600.0
MOST_REMEMBERED = 40  # results of one tab


class Tab:
    """One tab's `folder`, in which each drop has a folder of its own."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.left_at: float | None = None
        self.analysing = threading.Lock()  # one long analysis at a time
        self._results: dict[Hashable, Any] = {}
        self._lock = threading.Lock()

    def new_drop(self) -> str:
        """The name of a new, empty folder."""
        (self.folder / (name := secrets.token_hex(4))).mkdir()
        return name

    def drop(self, name: str) -> Path:
        """The folder of that name."""
        if not re.fullmatch("[0-9a-f]{8}", name) or not (self.folder / name).is_dir():
            raise InputError("the app no longer has this file. Drop it on the page again.")
        return self.folder / name

    def path(self, drop: str, file: str) -> Path:
        """Of a file in one of the drops."""
        return self.drop(drop) / safe_path(file)

    def recall(self, key: Hashable) -> Any:
        """What was made for `key`, or None."""
        with self._lock:
            if key in self._results:
                self._results[key] = self._results.pop(key)  # which makes it the newest
            return self._results.get(key)

    def remember(self, key: Hashable, make: Callable[[], T]) -> T:
        """The outcome of `make`, which is called only if `key` is new."""
        if (made := self.recall(key)) is None:
            made = make()
            with self._lock:
                self._results[key] = made
                for old in list(self._results)[:-MOST_REMEMBERED]:
                    del self._results[old]
        return made  # type: ignore[no-any-return]

    def forget(self) -> None:
        """Drop all results, because the files that they came from have changed."""
        with self._lock:
            self._results.clear()


class Tabs:
    """The open tabs, by the secret that each alone knows."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.by_secret = folder, dict[str, Tab]()

    def open(self, earlier: str = "") -> str:
        """A new tab's secret. A reloaded or duplicated tab gets a copy of its `earlier` files."""
        secret, tab = secrets.token_urlsafe(24), Tab(self.folder / secrets.token_hex(4))
        tab.folder.mkdir(parents=True)
        if source := self.by_secret.get(earlier):
            source.left_at = source.left_at and time.monotonic()
            shutil.copytree(source.folder, tab.folder, dirs_exist_ok=True)
        self.by_secret[secret] = tab
        return secret

    def tidy(self) -> None:
        """Remove the files of the tabs that have gone, and show that this server is alive."""
        with suppress(OSError):
            os.utime(self.folder)
        for secret, tab in list(self.by_secret.items()):
            if tab.left_at is not None and time.monotonic() - tab.left_at > GRACE:
                shutil.rmtree(tab.folder, ignore_errors=True)
                if not tab.folder.exists():  # Windows keeps a file that is still being read
                    del self.by_secret[secret]


def _remove_abandoned(parent: Path) -> None:
    for folder in parent.glob(f"{PREFIX}*"):
        with suppress(OSError):  # it may be another user's
            if time.time() - folder.stat().st_mtime > ABANDONED:
                shutil.rmtree(folder)


@contextmanager
def temporary_tabs() -> Iterator[Tabs]:
    """Tabs in a temporary folder, which is tidied while it is in use and removed afterwards."""
    _remove_abandoned(Path(tempfile.gettempdir()))
    with tempfile.TemporaryDirectory(prefix=PREFIX, ignore_cleanup_errors=True) as folder:
        tabs, stopped = Tabs(Path(folder)), threading.Event()

        def keep_tidy() -> None:
            while not stopped.wait(BEAT):
                tabs.tidy()

        (keeper := threading.Thread(target=keep_tidy, daemon=True)).start()
        try:
            yield tabs
        finally:
            stopped.set()
            keeper.join()
