"""A file picker that hands its files over and keeps none."""

from collections.abc import Callable
from contextlib import nullcontext

import streamlit as st
from streamlit.typing import UploadedFile

from ui.visit.streamlit_internals import release_upload


def uploader(
    label: str,
    key: str,
    take: Callable[[str, bytes], None],
    *,
    several: bool = False,
    anywhere: bool = False,
) -> None:
    """Calls `take` with each file's name and content. Any type is allowed: content decides.

    With `anywhere`, it also takes what is pasted, or dropped anywhere on the page (drop.js).
    """
    round_key = f"{key}-round"
    widget_key = f"{key}_{st.session_state.setdefault(round_key, 0)}"

    def hand_over() -> None:
        chosen = st.session_state[widget_key]
        # Until a run ends, the browser goes on naming files that were already handed over.
        for file in [
            each for each in (chosen if several else [chosen]) if isinstance(each, UploadedFile)
        ]:
            st.session_state[round_key] += 1  # a new key empties the widget
            release_upload(file.file_id)
            take(file.name, file.getvalue())

    with st.container(key=key), st.container(key="takes-drops") if anywhere else nullcontext():
        st.file_uploader(label, accept_multiple_files=several, key=widget_key, on_change=hand_over)
