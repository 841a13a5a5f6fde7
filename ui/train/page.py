"""Teach a method your own hand."""

import streamlit as st

from ui.train.sample_panel import add_starters, show_prompted_drawing, show_samples
from ui.train.training_panel import show_training
from ui.visit.visitor import Visitor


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
