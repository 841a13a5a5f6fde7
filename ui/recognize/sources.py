"""Where the glyph comes from: the canvas, a file, or the camera."""

from dataclasses import replace
from functools import partial

import streamlit as st

from devcore.errors import ImageError
from devcore.files.decode import FORMAT_NAMES, load_picture
from ui.figures.ink import photo_figure
from ui.visit.reading import Reading
from ui.visit.visitor import CAMERA, DRAW, SOURCES, UPLOAD, Photo, Visitor
from ui.widgets.basics import html, pressable, radios
from ui.widgets.inputs import show_own_canvas
from ui.widgets.uploads import uploader


def show_input(visitor: Visitor, reading: Reading) -> None:
    def choose(source: str) -> None:
        if source in SOURCES:
            visitor.source = source

    tabs = radios({name: name for name in SOURCES}, visitor.source, "Input", "tabs", role="tab")
    pressable(f"<div data-takes-drops>{tabs}</div>", "source", choose)
    if visitor.source == DRAW:
        show_own_canvas(visitor)
        return
    if visitor.source == UPLOAD:
        label = f"{FORMAT_NAMES}; of several pages, the first. You can also paste or drop one."
        uploader(label, "photo", partial(_take_photo, visitor, UPLOAD), anywhere=True)
    else:
        st.caption("Browsers allow the camera on localhost or HTTPS only. Elsewhere, use Upload.")
        st.camera_input(
            "Camera",
            key=CAMERA,
            on_change=_take_snapshot,
            args=[visitor],
            label_visibility="collapsed",
        )
    _show_photo(visitor, reading)


def _take_snapshot(visitor: Visitor) -> None:
    if file := st.session_state[CAMERA]:
        _take_photo(visitor, CAMERA, "Your photo", file.getvalue())
    else:
        visitor.photos.pop(CAMERA, None)


def _take_photo(visitor: Visitor, source: str, name: str, content: bytes) -> None:
    try:
        photo = Photo(name, load_picture(content), content=content)
    except ImageError as error:
        photo = Photo(name, None, str(error))
    visitor.show_photo(photo, source)


def _show_photo(visitor: Visitor, reading: Reading) -> None:
    if reading.picture is None:
        return
    photo = visitor.photos[visitor.source]
    html(photo_figure(reading.picture, reading.ink_box))
    with st.container(horizontal=True, gap="xsmall"):
        for side, degrees in (("left", -90), ("right", 90)):
            turned = replace(photo, turn=(photo.turn + degrees) % 360)
            st.button(
                f"Turn {side}",
                icon=f":material/rotate_{side}:",
                on_click=visitor.show_photo,
                args=[turned, visitor.source],
                width="stretch",
            )
