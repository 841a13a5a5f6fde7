"""The ways to give the app a glyph: canvas, upload, camera, or the chart of examples."""

from dataclasses import replace
from functools import partial

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.data.synthetic.examples import example_labels
from devcore.errors import ImageError
from devcore.files.decode import FORMAT_NAMES, load_picture
from ui.figures.cards import brief_answer
from ui.figures.ink import example_backdrop, photo_figure
from ui.visit.reading import Reading, current_reading
from ui.visit.shipped import DECODING
from ui.visit.visitor import CAMERA, DRAW, SOURCES, UPLOAD, Photo, Visitor
from ui.widgets.basics import bound_to, html, pressable, radios
from ui.widgets.canvas import show_canvas
from ui.widgets.uploads import uploader


def show_input(visitor: Visitor, reading: Reading) -> None:
    draw, upload, camera = st.tabs(SOURCES, **bound_to(visitor, "source", "source"))
    with draw:
        show_own_canvas(visitor)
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


def show_own_canvas(visitor: Visitor) -> None:
    """The canvas whose drawing every page reads. Drawing on it puts an example or a photo away."""

    def take_over() -> None:
        visitor.source, visitor.example = DRAW, None

    example = visitor.shown_example
    show_canvas(
        visitor.drawing, on_change=take_over, backdrop=example_backdrop(example) if example else ""
    )


def show_live_panel(visitor: Visitor, answer: str | None = None) -> None:
    """A small canvas with `answer` (markup) beside it; by default, the CNN's answer."""
    with st.container(key="live"):
        show_own_canvas(visitor)
        html(brief_answer(current_reading(visitor), visitor.alphabet) if answer is None else answer)


def show_chart(visitor: Visitor, title: str, key: str) -> None:
    """Each glyph with its value or name; choosing one shows its synthetic example."""
    alphabet = visitor.alphabet
    options = {
        label: f"<b>{label}</b> {alphabet.symbol(label).gloss}"
        for label in example_labels(alphabet)
    }

    def choose(label: str) -> None:
        if label in example_labels(visitor.alphabet):
            visitor.show_example(None if label == visitor.shown_example else label)

    buttons = radios(options, visitor.shown_example, title, key)
    pressable(f'<p class="label">{title}</p>{buttons}', key, choose)


def show_full_chart(alphabet: Alphabet) -> None:
    with st.expander(f"All {len(alphabet.labels)} characters"):
        cells = (
            f"<li><b>{label}</b>{alphabet.symbol(label).gloss}</li>" for label in alphabet.labels
        )
        html(f'<ul class="letters">{"".join(cells)}</ul>')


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
