"""Give samples, train, and try the result, all on one screen."""

import streamlit as st

from ui.train.new_alphabet import show_new_alphabet
from ui.train.practice import show_practice
from ui.train.sample_panel import add_starters, show_labels, show_sample_tools
from ui.train.state import show_message
from ui.train.training_panel import show_training
from ui.train.trying import show_trying
from ui.visit.visitor import Visitor
from ui.widgets.basics import heading, html


def show_train_page(visitor: Visitor) -> None:
    if visitor.is_naming_alphabet:
        heading("Your own alphabet", "Name it, draw each glyph three times, and train.")
    else:
        _show_heading(visitor)
    if visitor.is_restoring:
        return
    if visitor.is_naming_alphabet:
        show_new_alphabet(visitor)
        return
    if not (visitor.book.has_had_starters or visitor.alphabet.is_own):
        add_starters(visitor.book)
    with st.container(key="train-steps"):
        with st.container(key="step-samples", gap="xsmall"):
            _step(1, "Collect samples")
            with st.container(key="collect"):
                with st.container(gap="xsmall"):
                    show_practice(visitor)
                show_labels(visitor)
            show_sample_tools(visitor)
            show_message(visitor, "samples")
        with st.container(key="step-train", gap="xsmall"):
            _step(2, "Train")
            show_training(visitor)
        with st.container(key="step-try", gap="xsmall"):
            _step(3, "Try it")
            show_trying(visitor)


def _show_heading(visitor: Visitor) -> None:
    with st.container(key="train-heading", horizontal=True, vertical_alignment="center"):
        if visitor.alphabet.is_own:
            heading("Teach it your alphabet", "Every method learns it from your samples.")
        else:
            heading("Teach it your hand", "Then see whether it can read your neighbour’s.")
        st.button(
            "New alphabet",
            icon=":material/add:",
            on_click=setattr,
            args=[visitor, "is_naming_alphabet", True],
        )


def _step(number: int, title: str) -> None:
    html(f'<h2 class="train-step"><b>{number}</b> {title}</h2>')
