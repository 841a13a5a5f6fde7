"""Taking back the last removal of samples or of a model."""

import streamlit as st

from devcore.errors import DevcoreError
from ui.figures.words import literal
from ui.visit.history import History


def offer_undo(history: History) -> None:
    def undo() -> None:
        try:
            history.undo()
        except DevcoreError as error:
            st.toast(str(error))

    if history.last:
        st.button(f"Undo {literal(history.last)}", icon=":material/undo:", on_click=undo)
