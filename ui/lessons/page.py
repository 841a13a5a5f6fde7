"""One walkthrough per method, on the visitor's glyph."""

import inspect

import streamlit as st

from devcore.methods import METHODS
from ui.figures.cards import verdict_card
from ui.figures.catalog import CATALOG
from ui.figures.words import percent, text
from ui.lessons import cnn, dct, grid, segments, shadow_chain, terminals
from ui.lessons.subject import Subject
from ui.visit.reading import lesson_reading
from ui.visit.shipped import shipped_model, shipped_reports
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to, html
from ui.widgets.inputs import show_chart

LESSONS = {
    "segments-binary": segments,
    "segments-halftone": segments,
    "grid": grid,
    "shadow-chain": shadow_chain,
    "terminals": terminals,
    "dct": dct,
    "cnn": cnn,
}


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
    lesson = LESSONS[visitor.method_id]
    lesson.walk(subject)
    with st.expander("The source that is running", icon=":material/code:"):
        st.code("\n\n".join(map(inspect.getsource, lesson.SOURCE)), "python")
