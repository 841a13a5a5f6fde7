"""A visitor without a browser: it speaks Streamlit's own protocol over a websocket."""

import asyncio
import json
import re
import time
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.imaging.strokes import Stroke

_POINTS_PER_STEP = 3  # between the examples' points, which gives as many as a finger does
_ASK_EVERY, _BUSY_PAUSES = 0.11, (0.5, 2, 8)  # seconds, as in ui/widgets/preview.js


class CountingConnection(ClientConnection):
    received = 0  # bytes on the wire, so after compression

    def data_received(self, data: bytes) -> None:
        self.received += len(data)
        super().data_received(data)


class Visitor:
    def __init__(self, socket: CountingConnection, page: str, query: str) -> None:
        self._socket, self._page, self._query = socket, page, query
        self._widgets: dict[str, tuple[str, str]] = {}  # by key and by label: id, and fragment's id
        self._states: dict[str, WidgetState] = {}  # a browser sends them all, every time
        self._events, self._page_hash = 0, ""
        self.ticking: tuple[float, str] = (0, "")  # a fragment's interval, and its id
        self.markup = ""
        self.answer_bytes = 0  # of the last run
        self.updates: Counter[str] = Counter()  # provisional ones, "shown" and "dropped"
        self._ask_again_at, self._refusals, self._has_update = 0.0, 0, False

    async def run(self, fragment_id: str = "", *pressed: WidgetState) -> None:
        message = BackMsg()
        rerun = message.rerun_script
        rerun.page_name, rerun.query_string, rerun.fragment_id = (
            self._page,
            self._query,
            fragment_id,
        )
        rerun.page_script_hash = self._page_hash
        rerun.widget_states.widgets.extend([*self._states.values(), *pressed])
        await self._socket.send(message.SerializeToString())
        self.markup, before = "", self._socket.received
        while True:
            reply = ForwardMsg.FromString(await self._socket.recv(decode=False))
            self._note(reply)
            if (
                reply.HasField("script_finished")
                and reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                self.answer_bytes = self._socket.received - before
                return

    async def press(self, label: str) -> None:
        widget, fragment_id = self._widgets[label]
        await self.run(fragment_id, WidgetState(id=widget, trigger_value=True))

    async def choose(self, key: str, option: str) -> None:
        widget, fragment_id = self._widgets[key]
        self._states[widget] = WidgetState(id=widget)
        self._states[widget].string_array_value.data.append(option)
        await self.run(fragment_id)

    async def move_pen(self, label: str, seconds: float) -> None:
        """Ask for provisional updates along a stroke that takes so long, as preview.js does."""
        points = _as_a_finger(path_strokes(PATHS[label], size=260, pen=12)[0].points)
        start = time.perf_counter()
        while (due := max(self._ask_again_at, time.perf_counter())) < start + seconds:
            await asyncio.sleep(due - time.perf_counter())
            self._ask_again_at = due + _ASK_EVERY
            if not await self.ask_update(points[: 1 + int(len(points) * (due - start) / seconds)]):
                self._refusals = min(self._refusals + 1, len(_BUSY_PAUSES))
                self._ask_again_at = time.perf_counter() + _BUSY_PAUSES[self._refusals - 1]
            else:
                self._refusals = 0

    async def ask_update(self, points: list[list[float]]) -> bool:
        """Whether the server gave one."""
        widget, fragment_id = self._widgets["preview"]
        request = {"event": "stroke", "value": {"id": str(self.updates.total()), "points": points}}
        trigger = f"$$STREAMLIT_INTERNAL_KEY_{widget}__events"
        self._has_update = False
        await self.run(
            fragment_id, WidgetState(id=trigger, json_trigger_value=json.dumps([request]))
        )
        self.updates["shown" if self._has_update else "dropped"] += 1
        return self._has_update

    async def draw(self, canvas: str, label: str, size: float) -> None:
        """Clear a live canvas and draw the label's example, with a trip for each stroke."""
        for index, stroke in enumerate(path_strokes(PATHS[label], size=size, pen=12)):
            await self._report(canvas, [stroke], [] if index else ["clear"], [])

    async def draw_and_send(self, canvas: str, label: str, size: float) -> None:
        """On a canvas that is not live, the strokes go with the press of its button."""
        await self._report(canvas, path_strokes(PATHS[label], size=size, pen=12), [], ["action"])

    def found(self, pattern: str) -> str:
        """The pattern's group in what the last run showed, or nothing."""
        match = re.search(pattern, self.markup)
        return match[1] if match else ""

    async def _report(
        self, canvas: str, strokes: list[Stroke], before: list[str], after: list[str]
    ) -> None:
        """What ui/widgets/pad.js sends: a log of strokes among the buttons pressed."""
        events: list[dict[str, Any]] = [{"kind": kind} for kind in before]
        events += [{"kind": "stroke", "points": _as_a_finger(s.points)} for s in strokes]
        events += [{"kind": kind} for kind in after]
        for event in events:
            event["number"] = self._events = self._events + 1
        log = {"pad": "benchmark", "attempt": self._events, "events": events}
        await self.run(self._set(f"log-{canvas}", {"log": log}))

    def _set(self, key: str, value: object) -> str:
        widget, fragment_id = self._widgets[key]
        self._states[widget] = WidgetState(id=widget, json_value=json.dumps(value))
        return fragment_id

    def _note(self, reply: ForwardMsg) -> None:
        if reply.HasField("navigation"):
            self._page_hash = reply.navigation.page_script_hash
        if reply.HasField("auto_rerun"):
            self.ticking = reply.auto_rerun.interval, reply.auto_rerun.fragment_id
        if reply.HasField("page_info_changed"):
            self._query = reply.page_info_changed.query_string
        if not (kind := reply.delta.new_element.WhichOneof("type")):
            return
        element = getattr(reply.delta.new_element, kind)
        if kind == "exception":
            raise RuntimeError(element.message)
        if kind == "markdown":
            self.markup += element.body
        elif kind == "bidi_component" and element.json.startswith('{"markup"'):
            self.markup += json.loads(element.json)["markup"]
        elif kind == "bidi_component" and '"slots": {' in element.json:
            self._has_update = True
        elif kind == "bidi_component" and self._refusals and '"isBusy": ' in element.json:
            is_busy = json.loads(element.json)["isBusy"]
            self._ask_again_at = time.perf_counter() + max(_BUSY_PAUSES) if is_busy else 0
        if widget := getattr(element, "id", ""):
            for name in (widget.split("-", 2)[-1], getattr(element, "label", "")):
                self._widgets[name] = widget, reply.delta.fragment_id


@asynccontextmanager
async def visit(url: str, page: str = "", query: str = "") -> AsyncIterator[Visitor]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    async with connect(
        address, max_size=None, proxy=None, open_timeout=60, create_connection=CountingConnection
    ) as socket:
        assert isinstance(socket, CountingConnection)
        visitor = Visitor(socket, page, query)
        await visitor.run()
        yield visitor


def _as_a_finger(points: np.ndarray) -> list[list[float]]:
    dense = np.linspace(points[:-1], points[1:], _POINTS_PER_STEP, endpoint=False, axis=1)
    return np.vstack([*dense, points[-1:]]).round(1).tolist()
