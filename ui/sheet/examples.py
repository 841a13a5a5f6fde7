"""Synthetic pages to try with one click."""

from functools import cache

import numpy as np
import streamlit as st
from PIL import Image

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.data.synthetic.sheet import example_form, example_notebook, example_sheet
from devcore.files.picture import png_bytes
from ui.figures.svg import png_uri
from ui.visit.visitor import Visitor
from ui.widgets.basics import html

_EXAMPLES = {
    "notebook page": (example_notebook, "Dates, decimals and sums keep their signs."),
    "form": (example_form, "A table comes out as a table, ready for Excel."),
    "sheet": (example_sheet, "Tilt, shade and ruled lines are taken away."),
}
_THUMBNAIL = 520


def show_examples(visitor: Visitor, *, with_pictures: bool) -> None:
    for kind, (_, words) in _EXAMPLES.items():
        with st.container(gap="xsmall"):
            if with_pictures:
                picture = _thumbnail(kind, visitor.alphabet.id)
                html(f'<div class="example"><img src="{picture}" alt=""><p>{words}</p></div>')
            st.button(
                f"Try a synthetic {kind}", on_click=_add, args=[visitor, kind], width="stretch"
            )


def _add(visitor: Visitor, kind: str) -> None:
    name = f"Synthetic {kind} ({visitor.alphabet.title})"
    visitor.sheets.add(name, png_bytes(_pixels(kind, visitor.alphabet)))


def _pixels(kind: str, alphabet: Alphabet) -> np.ndarray:
    return _EXAMPLES[kind][0](alphabet)


@cache
def _thumbnail(kind: str, alphabet_id: str) -> str:
    image = Image.fromarray(_pixels(kind, ALPHABETS[alphabet_id]))
    image.thumbnail((_THUMBNAIL, _THUMBNAIL))
    return png_uri(np.asarray(image))
