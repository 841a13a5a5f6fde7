"""Teach a method your own hand."""

import streamlit as st

from ui.frame import require_frame
from ui.sample_panel import add_starters, show_prompted_drawing, show_samples
from ui.training_panel import show_training
from ui.visitor import Visitor, current_visitor
from ui.widgets import heading


def show_workshop(visitor: Visitor) -> None:
    if not visitor.book.has_had_starters:
        add_starters(visitor.book)
    st.subheader("1. Collect samples", anchor=False)
    with st.container(horizontal=True, gap="large"):
        with st.container(width=300, gap="xsmall"):
            show_prompted_drawing(visitor)
        with st.container(key="samples", gap="xsmall"):
            show_samples(visitor.book)
    st.subheader("2. Train", anchor=False)
    show_training(visitor)


require_frame()
heading(
    "Teach it your hand",
    "Your samples and models are yours alone, and last until you close or reload this tab. "
    "Download them to keep them.",
)
show_workshop(current_visitor())
