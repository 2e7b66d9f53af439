"""Keeping other web sites away from the page, and the page away from them."""

from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
HTTP_PORT = 80  # which browsers leave out of an address

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Guard:
    """An application that answers only to its own address, and only to its own page.

    A foreign Host is a site that has pointed its name at the loopback. A foreign Origin is
    another site's script or form, which may be on another port of this computer.
    """

    inner: ASGIApp
    port: int

    def _is_ours(self, headers: Headers) -> bool:
        ending = "" if self.port == HTTP_PORT else f":{self.port}"
        host = headers.get("host", "").lower()
        own = host in (LOOPBACK + ending, "localhost" + ending)
        return own and headers.get("origin") in (None, f"http://{host}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = PlainTextResponse(f"Open http://{LOOPBACK}:{self.port}/ itself.", 403)
        answer = self.inner if self._is_ours(Headers(scope=scope)) else refusal
        await answer(scope, receive, with_headers)
