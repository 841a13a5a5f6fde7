"""A visitor without a browser: it speaks Streamlit's own protocol over a websocket."""

import json
import re
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from devcore.data.synthetic.examples import PATHS, path_strokes


class Visitor:
    def __init__(self, socket: ClientConnection, page: str) -> None:
        self._socket, self._page = socket, page
        self._widgets: dict[str, tuple[str, str]] = {}  # by id: its id and its fragment's
        self.markup = ""

    async def run(self, key: str = "", **value: Any) -> None:
        """Rerun the page, as if the widget whose key starts with `key` had taken `value`."""
        message = BackMsg()
        message.rerun_script.page_name = self._page
        if key:
            widget, message.rerun_script.fragment_id = next(
                v for k, v in self._widgets.items() if f"-{key}" in k
            )
            message.rerun_script.widget_states.widgets.append(WidgetState(id=widget, **value))
        await self._socket.send(message.SerializeToString())
        self.markup = ""
        while True:
            reply = ForwardMsg.FromString(await self._socket.recv(decode=False))
            self._note(reply)
            if (
                reply.HasField("script_finished")
                and reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return

    async def draw(self, label: str) -> str | None:
        """Send a drawing of the label, and return the headline answer."""
        objects = [
            {
                "type": "Path",
                "strokeWidth": 12,
                "path": [["L", x, y] for x, y in stroke.points.tolist()],
            }
            for stroke in path_strokes(PATHS[label], size=300, pen=12)
        ]
        await self.run(
            "canvas",
            json_value=json.dumps({"drawing": {"raw": {"objects": objects}, "data": None}}),
        )
        answer = re.search('class="glyph">(.*?)<.*Your drawing', self.markup)
        return answer[1] if answer else None

    def _note(self, reply: ForwardMsg) -> None:
        element = reply.delta.new_element
        kind = element.WhichOneof("type")
        if kind == "exception":
            raise RuntimeError(element.exception.message)
        if kind == "markdown":
            self.markup += element.markdown.body
        elif kind and (widget := getattr(getattr(element, kind), "id", "")):
            self._widgets[widget] = widget, reply.delta.fragment_id


@asynccontextmanager
async def visit(url: str, page: str = "") -> AsyncIterator[Visitor]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    async with connect(address, max_size=None, proxy=None, open_timeout=60) as socket:
        visitor = Visitor(socket, page)
        await visitor.run()
        yield visitor
