"""The drawing canvas and its tools."""

from collections.abc import Callable

import streamlit as st
from streamlit_drawable_canvas import st_canvas

from ui.visit.drawing import INKS, MOST_STROKES, SIDE, Drawing
from ui.widgets.basics import bound_to


def show_canvas(drawing: Drawing, on_stroke: Callable[[], None] = lambda: None) -> None:
    def take_strokes(key: str = drawing.key) -> None:
        objects = st.session_state[key]["drawing"]["raw"].get("objects", [])
        paths = [each for each in objects if each.get("path")][:MOST_STROKES]
        if key == drawing.key and paths != drawing.paths:
            drawing.paths, drawing.version = paths, drawing.version + 1
            on_stroke()

    if drawing.key not in st.session_state:
        drawing.mounted = drawing.paths
    with st.container(key=f"paper-{drawing.name}", width=SIDE):
        st_canvas(
            stroke_width=drawing.pen,
            stroke_color=INKS[drawing.ink],
            width=SIDE,
            height=SIDE,
            initial_drawing={"objects": drawing.mounted},
            key=drawing.key,
            on_change=take_strokes,
        )


def show_tools(drawing: Drawing, on_edit: Callable[[], None] = lambda: None) -> None:
    def edit(action: Callable[[], None]) -> None:
        action()
        on_edit()

    with st.container(horizontal=True, key=f"tools-{drawing.name}", width=SIDE, gap="xsmall"):
        st.button(
            "Undo",
            icon=":material/undo:",
            on_click=edit,
            args=[drawing.undo],
            disabled=not drawing.can_undo,
            width="stretch",
        )
        st.button(
            "Clear",
            icon=":material/ink_eraser:",
            on_click=edit,
            args=[drawing.set_aside],
            width="stretch",
        )
        with st.popover("Pen", width="stretch"):
            st.slider("Pen width", 2, 28, **bound_to(drawing, "pen", f"pen-{drawing.name}"))
            st.segmented_control(
                "Ink", list(INKS), required=True, **bound_to(drawing, "ink", f"ink-{drawing.name}")
            )
            st.caption("Paler ink shows what halftoning does.")
