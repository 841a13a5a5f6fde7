"""The layout of a step: words beside figures."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ui.widgets.basics import html


def step(title: str, words: str) -> tuple[DeltaGenerator, DeltaGenerator]:
    """A step's two columns: the words, with room for controls, and the figures."""
    left, right = st.container(border=True).columns([2, 3], gap="medium")
    left.subheader(title, anchor=False)
    left.markdown(words)
    return left, right


def show_figures(place: DeltaGenerator, *figures: tuple[str, str], wide: bool = False) -> None:
    """Each (figure, caption), side by side."""
    cells = "".join(
        f"<figure>{svg}<figcaption>{caption}</figcaption></figure>" for svg, caption in figures
    )
    with place:
        html(f'<div class="figures {"wide" * wide}">{cells}</div>')
