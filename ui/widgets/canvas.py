"""The drawing canvas and its tools.

streamlit-drawable-canvas is the surface that shows the stroke under the pen, but cannot keep it: it
is rebuilt empty when its key changes or two of its renders overlap. So the pad under it (pad.js)
follows the pen itself and shows finished strokes. It reports them and button presses as one
numbered log, so that each is applied once and in order however slow the server is.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit_drawable_canvas import st_canvas

from ui.figures.ink import grey, stroke_paths
from ui.visit.drawing import INKS, SIDE, THICKEST_PEN, THINNEST_PEN, Drawing
from ui.widgets.component import shared_component


def show_canvas(
    drawing: Drawing,
    *,
    on_change: Callable[[], object] = lambda: None,
    action: str = "",
    on_action: Callable[[], object] = lambda: None,
    on_example: Callable[[str], object] | None = None,
    backdrop: str = "",
    choice_of_pen: bool = True,
    is_live: bool = True,
    is_waiting: bool = False,
) -> None:
    """A canvas with Undo, Clear and Pen. Its size on screen is the CSS variable `--pad-side`.

    `on_change` is called after a stroke, Undo or Clear. `action` names a further button, such as
    "Save": `on_action` sees exactly the strokes drawn before it was pressed, and never none.
    `on_example` takes over the presses inside `data-examples`, in order with the strokes.
    `backdrop` is SVG in the drawing's pixels, shown until the pen lands. Where nothing answers a
    stroke, `is_live=False` saves trips: strokes wait a few seconds to go with a button.
    While `is_waiting`, strokes and presses stay in the browser, which sends them again later.
    """
    log_key = f"log-{drawing.name}"

    def apply(event: dict[str, Any]) -> None:
        match event["kind"]:
            case "stroke":
                drawing.add(event["points"])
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
            case "example" if on_example:
                on_example(event["label"])

    def take_log() -> None:
        if is_waiting:
            return
        log = st.session_state[log_key]["log"]
        with drawing.lock:  # a run that was told to stop may still be here beside its successor
            for event in log["events"]:
                pad, done = drawing.last_event
                if pad != log["pad"] or event["number"] > done:
                    drawing.last_event = log["pad"], event["number"]
                    apply(event)

    with st.container(key=f"pad-{drawing.name}", gap=None):
        shared_component("pad")(
            key=log_key,
            data={
                "picture": stroke_paths(drawing.strokes),
                "backdrop": backdrop,
                "side": SIDE,
                "lastEvent": drawing.last_event,
                "hasInk": bool(drawing.strokes),
                "canUndo": drawing.can_undo,
                "isFull": drawing.refused_stroke,
                "isLive": is_live,
                "hasExamples": on_example is not None,
                "action": action,
                "pen": drawing.pen,
                "ink": drawing.ink,
                "pens": [THINNEST_PEN, THICKEST_PEN],
                "inks": {name: grey(shade) for name, shade in INKS.items()},
                "hasChoiceOfPen": choice_of_pen,
            },
            on_log_change=take_log,
        )
        st_canvas(
            stroke_width=drawing.pen,
            stroke_color=grey(INKS[drawing.ink]),
            width=SIDE,
            height=SIDE,
            update_streamlit=False,
            disabled=True,
            key=f"ink-{drawing.name}",
        )
