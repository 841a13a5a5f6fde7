"""Provisional answers while a stroke is drawn. Nothing of them is kept."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from devcore.imaging.strokes import Stroke
from devcore.turns import is_busy, spare_turn
from ui.visit.drawing import Drawing
from ui.widgets.component import shared_component

_KEY = "preview"


@st.fragment
def show_preview(drawing: Drawing, slots: Callable[[Sequence[Stroke]], Mapping[str, str]]) -> None:
    """`slots` gives markup for the strokes so far, by the `data-slot` of the element to cover.

    Call it after those elements: its arrival tells the browser that they are up to date.
    """
    data: dict[str, Any] = {"lastEvent": drawing.last_event}
    if isinstance(request := st.session_state.get(_KEY, {}).get("stroke"), dict):
        data |= {"id": request.get("id"), "slots": None}
        with spare_turn() as has_turn:
            if has_turn and (strokes := drawing.with_stroke(request.get("points"))):
                data["slots"] = slots(strokes)
    else:  # a browser that was refused need not ask to learn that it would be again
        data["isBusy"] = is_busy()
    shared_component("preview")(key=_KEY, data=data, on_stroke_change=lambda: None)
