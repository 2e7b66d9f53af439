"""Serving the page, on the loopback alone, until the user stops it."""

import signal
import socket
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from slugcorr.app.guard import LOOPBACK, Guard
from slugcorr.app.jobs import warm_up
from slugcorr.app.routes import application
from slugcorr.app.tabs import temporary_tabs
from slugcorr.core.errors import InputError

#: The other ways in which a system asks a program to end. Each system has only some of them.
_STOPS = ("SIGTERM", "SIGHUP", "SIGBREAK")


def _listener(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"port {port} cannot be used ({error.strerror}). Leave out --port, and a free one is "
            "taken."
        ) from None


def serve(port: int, open_browser: bool, tell: Callable[[str], None]) -> None:
    """Serve on `port`, or on any free one if it is 0. The user is told the address."""
    # Uvicorn raises a signal again once it has stopped. As an interrupt, that lets us tidy up.
    for name in _STOPS:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    with suppress(KeyboardInterrupt), _listener(port) as listener, temporary_tabs() as tabs:
        port = listener.getsockname()[1]
        address = f"http://{LOOPBACK}:{port}/"
        config = uvicorn.Config(
            Guard(application(tabs), port),
            http="h11",
            ws="none",
            lifespan="off",
            log_level="error",
            proxy_headers=False,
            timeout_graceful_shutdown=1,
        )
        tell(f"slugcorr is at {address}\nKeep this window open while you work. Ctrl+C stops it.")
        warm_up()
        if open_browser:  # which may not return until the browser is closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        uvicorn.Server(config).run([listener])
