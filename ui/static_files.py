"""Streamlit's scripts, compressed once and then served from memory.

Streamlit leaves this to a proxy, and a classroom has none.
"""

import asyncio
import gzip
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from devcore.limits import MEGABYTE

# Files of installed packages: the same for every visitor, for as long as the server runs.
_FOLDERS = ("/static/", "/_stcore/bidi-components/")
_SUFFIXES = (".js", ".css")
_MOST_BYTES = 32 * MEGABYTE  # one file can be asked for under endless spellings of its path


@dataclass(frozen=True)
class _Response:
    headers: list[tuple[bytes, bytes]]
    body: bytes


class CompressOnce:
    """ASGI middleware. Requests that arrive together share one compression."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._responses: dict[str, asyncio.Task[_Response | None]] = {}
        self._bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = await self._response(scope) if _wants_script(scope) else None
        if response is None:
            await self._app(scope, receive, send)
            return
        await send({"type": "http.response.start", "status": 200, "headers": response.headers})
        await send({"type": "http.response.body", "body": response.body})

    async def _response(self, scope: Scope) -> _Response | None:
        path = scope["path"]
        if path not in self._responses:
            if self._bytes > _MOST_BYTES:
                return None
            self._responses[path] = asyncio.create_task(self._compressed(scope))
        response = None
        try:
            response = await self._responses[path]
        finally:
            if response is None:
                self._responses.pop(path, None)
        return response

    async def _compressed(self, scope: Scope) -> _Response | None:
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        # Only the host is passed on, so that the answer is whole, plain and fit for anyone.
        host = [header for header in scope["headers"] if header[0] == b"host"]
        await self._app({**scope, "headers": host}, asyncio.Queue[Message]().get, collect)
        start, *parts = messages
        headers = MutableHeaders(raw=list(start["headers"]))
        # A missing file is answered with the app's page.
        if start["status"] != 200 or "html" in headers.get("content-type", ""):
            return None
        body = await asyncio.to_thread(gzip.compress, b"".join(part["body"] for part in parts))
        self._bytes += len(body) + len(scope["path"])
        del headers["accept-ranges"], headers["etag"]  # both describe the plain file
        headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
        headers.add_vary_header("Accept-Encoding")
        return _Response(headers.raw, body)


def _wants_script(scope: Scope) -> bool:
    return (
        scope["type"] == "http"
        and scope["method"] == "GET"
        and scope["path"].endswith(_SUFFIXES)
        and any(folder in scope["path"] for folder in _FOLDERS)
        and "gzip" in Headers(scope=scope).get("accept-encoding", "")
    )
