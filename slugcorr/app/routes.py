"""What the server answers to. All but the page itself needs the secret of a tab."""

import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import (
    FileResponse,
    HTMLResponse,
    PlainTextResponse,
    Response,
    StreamingResponse,
)
from starlette.routing import Route

from slugcorr.app import views
from slugcorr.app.jobs import Job, lines_of
from slugcorr.app.tabs import ARCHIVE, LARGEST_WORK, Tab, Tabs
from slugcorr.core.errors import InputError, located
from slugcorr.io.archive import is_clutter, safe_path
from slugcorr.io.files import require_size

STATIC = Path(__file__).with_name("static")
#: Stated here, because the registry of Windows may call a script plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_GONE = (
    "The app has been restarted, and no longer has this tab's files. Reload the page, and drop "
    "them again: what you typed is kept."
)


def _tab(request: Request) -> Tab:
    tabs: Tabs = request.app.state.tabs
    if (tab := tabs.by_secret.get(request.headers.get("x-tab", ""))) is None:
        raise HTTPException(410, _GONE)
    return tab


async def _receive(
    request: Request, write: Callable[[bytes], object], limit: Callable[[int], None]
) -> None:
    """Pass on a body piece by piece, under a `limit` on its declared size and on its true one."""
    limit(int(request.headers.get("content-length", 0)))
    size = 0
    async for piece in request.stream():
        limit(size := size + len(piece))
        write(piece)


async def _page(request: Request) -> Response:
    return HTMLResponse(views.whole_page())


async def _static(request: Request) -> Response:
    files = {path.name: path for path in STATIC.iterdir() if path.suffix in _TYPES}
    if (path := files.get(request.path_params["name"])) is None:
        raise HTTPException(404)
    return Response(path.read_bytes(), media_type=_TYPES[path.suffix])


async def _open_tab(request: Request) -> Response:
    earlier = request.headers.get("x-tab", "")
    return PlainTextResponse(await run_in_threadpool(request.app.state.tabs.open, earlier))


async def _leave_tab(request: Request) -> Response:
    _tab(request).left_at = time.monotonic()
    return Response(status_code=204)


async def _new_drop(request: Request) -> Response:
    return PlainTextResponse(_tab(request).new_drop())


async def _upload(request: Request) -> Response:
    folder = _tab(request).drop(request.path_params["drop"])
    try:
        name: PurePosixPath = safe_path(request.query_params.get("name", ""))
        with located(name.name):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (folder / name).open("xb") as file:
                await _receive(request, file.write, require_size)
            if is_clutter(name):
                (folder / name).unlink()
    except (InputError, OSError, ClientDisconnect) as error:
        shutil.rmtree(folder, ignore_errors=True)  # half a drop is of no use
        if isinstance(error, InputError):
            raise
        reason = getattr(error, "strerror", None) or "it was cut short"
        raise InputError(f"{name} could not be copied ({reason}).") from None
    return Response(status_code=204)


async def _job(request: Request) -> Response:
    tab, body = _tab(request), bytearray()
    await _receive(request, body.extend, partial(require_size, largest=LARGEST_WORK))

    def work(job: Job) -> None:
        from slugcorr.app.actions import act  # the page is up before the analyses are loaded

        act(job, request.path_params["name"], bytes(body))

    return StreamingResponse(lines_of(tab, work), media_type="text/plain")


async def _zip(request: Request) -> Response:
    folder = _tab(request).drop(request.path_params["drop"])
    if not (folder / ARCHIVE).is_file():
        raise HTTPException(404)
    tidy = BackgroundTask(shutil.rmtree, folder, ignore_errors=True)
    return FileResponse(folder / ARCHIVE, media_type="application/zip", background=tidy)


async def _refusal(request: Request, error: Exception) -> Response:
    return PlainTextResponse(str(error), 400)


def application(tabs: Tabs) -> Starlette:
    """The server's side of the page."""
    routes = [
        Route("/", _page),
        Route("/static/{name}", _static),
        Route("/tab", _open_tab, methods=["POST"]),
        Route("/tab", _leave_tab, methods=["DELETE"]),
        Route("/drops", _new_drop, methods=["POST"]),
        Route("/drops/{drop}", _upload, methods=["PUT"]),
        Route("/drops/{drop}/zip", _zip),
        Route("/jobs/{name}", _job, methods=["POST"]),
    ]
    refused: dict[Any, Any] = dict.fromkeys((InputError, ClientDisconnect), _refusal)
    app = Starlette(routes=routes, exception_handlers=refused)
    app.state.tabs = tabs
    return app
