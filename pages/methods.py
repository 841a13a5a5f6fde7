"""One walkthrough per method, on the visitor's glyph."""

import inspect

import streamlit as st

from devcore.methods import METHODS
from ui.cards import verdict_card
from ui.catalog import CATALOG
from ui.frame import require_frame
from ui.inputs import show_chart
from ui.lessons.step import Subject
from ui.reading import lesson_reading
from ui.shipped import shipped_model, shipped_reports
from ui.visitor import Visitor, current_visitor
from ui.widgets import bound_to, heading, html, percent, text


def show_walkthrough(visitor: Visitor) -> None:
    st.pills(
        "Method",
        list(METHODS),
        format_func=lambda method_id: METHODS[method_id].title,
        required=True,
        label_visibility="collapsed",
        **bound_to(visitor, "method_id", "method"),
    )
    alphabet, entry = visitor.alphabet, CATALOG[visitor.method_id]
    reading, result = lesson_reading(visitor)
    subject = Subject(reading.picture, result, shipped_model(alphabet).methods[visitor.method_id])
    accuracy = percent(shipped_reports(alphabet)[visitor.method_id].accuracy, 1)

    words, card = st.columns([3, 1], gap="medium")
    with words:
        html(f'<p class="idea">{entry.idea}</p><p class="citation">{entry.citation}.</p>')
        show_chart(
            visitor, "Use a synthetic example, or draw your own on the Recognize page", "strip"
        )
        html(f'<p class="citation">Working on: {text(reading.origin)}</p>')
    with card:
        html(verdict_card(subject.verdict, result.label, alphabet, f"{accuracy} right in tests"))
    entry.walkthrough(subject)
    with st.expander("The source that is running", icon=":material/code:"):
        st.code("\n\n".join(map(inspect.getsource, entry.source)), "python")


require_frame()
heading("How each method works", "Follow one glyph from ink to decision.")
show_walkthrough(current_visitor())
