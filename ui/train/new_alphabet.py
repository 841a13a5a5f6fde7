"""The form that begins a visitor's own alphabet."""

from pathlib import PurePath

import streamlit as st

from devcore.alphabets import (
    FEWEST_LABELS,
    LONGEST_NAME,
    MOST_LABELS,
    SCRIPT_DIGITS,
    new_alphabet,
    split_labels,
)
from ui.train.loading import load_alphabet
from ui.train.state import reporting, show_message
from ui.visit.visitor import Visitor
from ui.widgets.uploads import uploader

_SCRIPT, _NAME, _LABELS = "new-script", "new-name", "new-labels"


def show_new_alphabet(visitor: Visitor) -> None:
    def create() -> None:
        with reporting(visitor, "alphabet"):
            labels = split_labels(st.session_state[_LABELS])
            visitor.add_alphabet(new_alphabet(st.session_state[_NAME], labels))

    def load(name: str, content: bytes) -> None:
        title = st.session_state[_NAME] or PurePath(name).stem.removeprefix("samples-")
        load_alphabet(visitor, title[:LONGEST_NAME], name, content)

    with st.container(key="new-alphabet"):
        st.selectbox(
            "Pick a script’s ten digits",
            list(SCRIPT_DIGITS),
            index=None,
            format_func=lambda script: f"{script}  {' '.join(SCRIPT_DIGITS[script][1:4])}",
            placeholder="Bengali, Gujarati, Tamil, Thai…",
            key=_SCRIPT,
            on_change=_fill_in,
        )
        st.text_input(
            f"Or type {FEWEST_LABELS} to {MOST_LABELS} labels, with spaces or commas between them",
            placeholder="star, moon, sun",
            key=_LABELS,
        )
        st.text_input("Name", max_chars=LONGEST_NAME, placeholder="Sky signs", key=_NAME)
        with st.container(horizontal=True, gap="xsmall"):
            st.button("Create", type="primary", on_click=create)
            st.button("Cancel", on_click=setattr, args=[visitor, "is_naming_alphabet", False])
        show_message(visitor, "alphabet")
        uploader(
            "Or load a zip: an alphabet that you downloaded, or samples in a folder for each label",
            "alphabet-zip",
            load,
        )


def _fill_in() -> None:
    """A name that the visitor typed stays."""
    if script := st.session_state[_SCRIPT]:
        st.session_state[_LABELS] = " ".join(SCRIPT_DIGITS[script])
        if st.session_state[_NAME] in ("", *SCRIPT_DIGITS):
            st.session_state[_NAME] = script
