"""The ways to give the app a glyph: canvas, upload, camera, or the chart of examples."""

from dataclasses import replace
from functools import lru_cache, partial
from urllib.parse import quote

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.data.synthetic.examples import example_labels
from devcore.errors import ImageError
from devcore.files.decode import FORMAT_NAMES, load_picture
from ui.figures.ink import example_figure, photo_figure
from ui.visit.reading import Reading
from ui.visit.shipped import DECODING
from ui.visit.visitor import CAMERA, SOURCES, UPLOAD, Photo, Visitor
from ui.widgets.basics import bound, bound_to, html
from ui.widgets.canvas import show_canvas, show_tools
from ui.widgets.uploads import uploader


def show_input(visitor: Visitor, reading: Reading) -> None:
    def leave_example() -> None:
        visitor.example = None

    draw, upload, camera = st.tabs(SOURCES, **bound_to(visitor, "source", "source"))
    with draw:
        show_canvas(visitor.drawing, on_stroke=leave_example)
        show_tools(visitor.drawing, on_edit=leave_example)
        html(
            "<style>div.st-key-paper-canvas "
            f"{{ background-image: {_backdrop(visitor.example)} }}</style>"
        )
    with upload:
        label = f"{FORMAT_NAMES}; of several pages, the first"
        uploader(label, "photo", partial(_take_photo, visitor, UPLOAD))
        _show_photo(visitor, reading, UPLOAD)
    with camera:
        if visitor.source == CAMERA:  # the browser asks for the camera as soon as this is drawn
            st.caption(
                "Browsers allow the camera on localhost or HTTPS only. Elsewhere, use Upload."
            )
            st.camera_input(
                "Camera",
                key=CAMERA,
                on_change=_take_snapshot,
                args=[visitor],
                label_visibility="collapsed",
            )
            _show_photo(visitor, reading, CAMERA)


def show_chart(visitor: Visitor, title: str, key: str) -> None:
    """Each glyph with its value or name; choosing one shows its synthetic example."""
    alphabet = visitor.alphabet
    with st.container(key=key):
        st.pills(
            title,
            example_labels(alphabet),
            format_func=lambda label: f"**{label}** {alphabet.symbol(label).gloss}",
            width="content" if key == "strip" else "stretch",
            wrap=True,
            **bound(f"example-{alphabet.id}", visitor.shown_example, visitor.show_example),
        )


def show_full_chart(alphabet: Alphabet) -> None:
    with st.expander(f"All {len(alphabet.labels)} characters"):
        cells = (
            f"<li><b>{label}</b>{alphabet.symbol(label).gloss}</li>" for label in alphabet.labels
        )
        html(f'<ul class="letters">{"".join(cells)}</ul>')


@lru_cache(maxsize=64)
def _backdrop(example: str | None) -> str:
    """An example lies behind the canvas, so the first stroke replaces it and can trace it."""
    return f'url("data:image/svg+xml,{quote(example_figure(example))}")' if example else "none"


def _take_snapshot(visitor: Visitor) -> None:
    if file := st.session_state[CAMERA]:
        _take_photo(visitor, CAMERA, "Your photo", file.getvalue())
    else:
        visitor.photos.pop(CAMERA, None)


def _take_photo(visitor: Visitor, source: str, name: str, content: bytes) -> None:
    try:
        with DECODING:
            visitor.show_photo(Photo(name, load_picture(content)), source)
    except ImageError as error:
        visitor.show_photo(Photo(name, None, str(error)), source)


def _show_photo(visitor: Visitor, reading: Reading, source: str) -> None:
    if visitor.source != source or reading.picture is None:
        return
    photo = visitor.photos[source]
    html(photo_figure(reading.picture, reading.result.ink if reading.result else None))
    with st.container(horizontal=True, gap="xsmall"):
        for side, degrees in (("left", -90), ("right", 90)):
            turned = replace(photo, turn=(photo.turn + degrees) % 360)
            st.button(
                f"Turn {side}",
                icon=f":material/rotate_{side}:",
                on_click=visitor.show_photo,
                args=[turned, source],
                width="stretch",
            )
