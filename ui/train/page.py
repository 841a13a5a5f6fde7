"""Teach a method your own hand."""

import streamlit as st

from ui.train.own_model import show_own_model
from ui.train.practice import show_practice
from ui.train.sample_panel import add_starters, show_samples
from ui.train.training_panel import show_training
from ui.visit.visitor import Visitor


def show_workshop(visitor: Visitor) -> None:
    if visitor.is_restoring:
        return
    if not visitor.book.has_had_starters:
        add_starters(visitor.book)
    st.subheader("1. Collect samples", anchor=False)
    with st.container(horizontal=True, gap="medium"):
        with st.container(width=300, gap="xsmall"):
            show_practice(visitor)
        with st.container(key="samples", gap="xsmall"):
            show_samples(visitor)
    st.subheader("2. Train", anchor=False)
    show_training(visitor)
    st.subheader("3. Use it", anchor=False)
    show_own_model(visitor)
