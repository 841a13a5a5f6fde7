"""The drawing canvas. Strokes are kept on the server, so a drawing outlives its widget."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st
from streamlit_drawable_canvas import st_canvas

from devcore.imaging.strokes import Stroke, render_strokes
from ui.widgets import bound_to

SIDE = 300  # the canvas is not responsive, and this fits a phone
INKS = {"Black": "#111111", "Grey": "#707070", "Pencil": "#a8a8a8"}
_MOST_STROKES = 200
FabricPath = dict[str, Any]


@dataclass(eq=False)
class Drawing:
    name: str
    paths: list[FabricPath] = field(default_factory=list)
    pen: int = 12
    ink: str = "Black"
    version: int = 0  # changes with the strokes
    _aside: list[FabricPath] = field(default_factory=list)  # cleared, but Undo brings it back
    _mounted: list[FabricPath] = field(default_factory=list)  # what the widget started from
    _mounts: int = 0

    @property
    def key(self) -> str:
        return f"{self.name}-{self._mounts}"

    @property
    def can_undo(self) -> bool:
        return bool(self.paths or self._aside)

    def picture(self) -> np.ndarray:
        return render_strokes(map(_stroke, self.paths), SIDE, SIDE)

    def undo(self) -> None:
        if self.paths:
            self._replace(self.paths[:-1])
        else:
            self.bring_back()

    def set_aside(self) -> None:
        self._aside = self.paths or self._aside
        self._replace([])

    def bring_back(self) -> None:
        self._replace(self.paths or self._aside)
        self._aside = []

    def show(self, on_stroke: Callable[[], None] = lambda: None) -> None:
        def take_strokes(key: str = self.key) -> None:
            objects = st.session_state[key]["drawing"]["raw"].get("objects", [])
            paths = [each for each in objects if each.get("path")][:_MOST_STROKES]
            if key == self.key and paths != self.paths:
                self.paths, self.version = paths, self.version + 1
                on_stroke()

        if self.key not in st.session_state:
            self._mounted = self.paths
        with st.container(key=f"paper-{self.name}", width=SIDE):
            st_canvas(
                stroke_width=self.pen,
                stroke_color=INKS[self.ink],
                width=SIDE,
                height=SIDE,
                initial_drawing={"objects": self._mounted},
                key=self.key,
                on_change=take_strokes,
            )

    def show_tools(self, on_edit: Callable[[], None] = lambda: None) -> None:
        def edit(action: Callable[[], None]) -> None:
            action()
            on_edit()

        with st.container(horizontal=True, key=f"tools-{self.name}", width=SIDE, gap="xsmall"):
            st.button(
                "Undo",
                icon=":material/undo:",
                on_click=edit,
                args=[self.undo],
                disabled=not self.can_undo,
                width="stretch",
            )
            st.button(
                "Clear",
                icon=":material/ink_eraser:",
                on_click=edit,
                args=[self.set_aside],
                width="stretch",
            )
            with st.popover("Pen", width="stretch"):
                st.slider("Pen width", 2, 28, **bound_to(self, "pen", f"pen-{self.name}"))
                st.segmented_control(
                    "Ink", list(INKS), required=True, **bound_to(self, "ink", f"ink-{self.name}")
                )
                st.caption("Paler ink shows what halftoning does.")

    def _replace(self, paths: list[FabricPath]) -> None:
        """A new key is the one sure way to change what the widget shows."""
        self.paths, self.version, self._mounts = paths, self.version + 1, self._mounts + 1


def _stroke(path: FabricPath) -> Stroke:
    """A Fabric.js path: a move, quadratic curves and a line, each ending in x, y."""
    points = [path["path"][0][-2:]]
    for command in path["path"][1:]:
        start, control, end = points[-1], command[1:3], command[-2:]
        points += [[(a + 2 * b + c) / 4 for a, b, c in zip(start, control, end, strict=True)], end]
    colour = path.get("stroke", "")
    shade = int(colour[1:3], 16) if colour in INKS.values() else 0
    return Stroke(
        np.array(points, dtype=float).clip(-SIDE, 2 * SIDE),
        min(float(path["strokeWidth"]), 40),
        shade,
    )
