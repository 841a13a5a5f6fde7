"""The drawing canvas and its tools.

Whatever the server changes on streamlit-drawable-canvas (its key, its drawing) costs the stroke
that is under way. So it is never changed, and holds only wet ink: strokes that the server has not
yet taken. The pad under it (pad.js) shows the dry ink, and reports strokes and button presses as
one numbered log, so that each is applied once and in order however slow the server is.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st
from streamlit_drawable_canvas import st_canvas

from ui.figures.ink import grey, stroke_paths
from ui.visit.drawing import INKS, SIDE, THICKEST_PEN, THINNEST_PEN, Drawing
from ui.widgets.component import component

_PAD = Path(__file__).with_name("pad.js")
_SPACING = 2  # pixels between the points that are kept; closer ones only cost time


def show_canvas(
    drawing: Drawing,
    *,
    on_change: Callable[[], object] = lambda: None,
    action: str = "",
    on_action: Callable[[], object] = lambda: None,
    backdrop: str = "",
    choice_of_pen: bool = True,
    is_live: bool = True,
) -> None:
    """A canvas with Undo, Clear and Pen. Its size on screen is the CSS variable `--pad-side`.

    `on_change` is called after a stroke, Undo or Clear. `action` names a further button, such as
    "Save": `on_action` sees exactly the strokes drawn before it was pressed, and never none.
    `backdrop` is SVG in the drawing's pixels, shown under the ink. Where nothing answers a stroke,
    `is_live=False` saves trips to the server: strokes wait a few seconds to go with a button.
    """
    canvas_key, log_key = f"ink-{drawing.name}", f"log-{drawing.name}"

    def apply(event: dict[str, Any], wet: list[dict[str, Any]]) -> None:
        match event["kind"]:
            case "stroke":
                drawing.add(_points(wet[-event["from_end"]]["path"]))
                on_change()
            case "undo":
                drawing.undo()
                on_change()
            case "clear":
                drawing.set_aside()
                on_change()
            case "pen":
                drawing.choose_pen(event["pen"], event["ink"])
            case "action" if drawing.strokes:
                on_action()

    def take_log() -> None:
        log = st.session_state[log_key]["log"]
        wet = st.session_state[canvas_key]["drawing"]["raw"]["objects"]
        for event in log["events"]:
            pad, done = drawing.last_event
            if pad != log["pad"] or event["number"] > done:
                drawing.last_event = log["pad"], event["number"]
                with suppress(IndexError):  # a press on the canvas that left no ink
                    apply(event, wet)

    with st.container(key=f"pad-{drawing.name}", gap=None):
        component(_PAD)(
            key=log_key,
            data={
                "picture": backdrop + stroke_paths(drawing.strokes),
                "side": SIDE,
                "lastEvent": drawing.last_event,
                "hasInk": bool(drawing.strokes),
                "canUndo": drawing.can_undo,
                "isFull": drawing.refused_stroke,
                "isLive": is_live,
                "action": action,
                "pen": drawing.pen,
                "ink": drawing.ink,
                "pens": [THINNEST_PEN, THICKEST_PEN],
                "inks": INKS if choice_of_pen else None,
            },
            on_log_change=take_log,
        )
        st_canvas(
            stroke_width=drawing.pen,
            stroke_color=grey(INKS[drawing.ink]),
            width=SIDE,
            height=SIDE,
            update_streamlit=False,  # the pad sends at pen-up, where the canvas would wait 200 ms
            key=canvas_key,
        )


def _points(path: list[list[Any]]) -> np.ndarray:
    """Points along a Fabric.js path: a move, quadratic curves and a line, each ending in x, y."""
    ends = np.array([command[-2:] for command in path], dtype=float)
    controls = np.array([command[1:3] for command in path], dtype=float)
    middles = (np.concatenate([ends[:1], ends[:-1]]) + 2 * controls + ends) / 4
    points = np.stack([middles, ends], axis=1).reshape(-1, 2)
    travelled = np.hypot(*np.diff(points, axis=0, prepend=points[:1]).T).cumsum()
    kept = np.unique(travelled // _SPACING, return_index=True)[1]
    return points[[*kept, -1]]
