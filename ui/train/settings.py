"""The choice of method, and the settings of its training, folded away."""

from typing import Any

import streamlit as st

from devcore.methods import METHODS
from devcore.methods.base import Settings
from devcore.methods.network import NetworkMethod
from ui.train.state import TrainState
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to

# Terminal points are rules, which an alphabet that has them does not learn.
_TRAINABLE = [method_id for method_id in METHODS if method_id != "terminals"]


def choose_method(visitor: Visitor) -> None:
    if visitor.trained_method_id not in _TRAINABLE:  # a link may name any method
        visitor.trained_method_id = Visitor.trained_method_id
    if visitor.alphabet.is_own:
        if not (model := visitor.models.get(visitor.alphabet)):
            return  # they all train, so there is nothing to choose yet
        if visitor.state(TrainState).own_method_id not in model.methods:  # a loaded one may lack it
            visitor.state(TrainState).own_method_id = TrainState.own_method_id
        label, method_ids = "Method to look at", list(model.methods)
        binding = bound_to(visitor.state(TrainState), "own_method_id", "own-method")
    else:
        label, method_ids = "Method", _TRAINABLE
        binding = bound_to(visitor, "trained_method_id", "trained-method")
    st.selectbox(label, method_ids, format_func=lambda each: METHODS[each].title, **binding)


def choose_settings(visitor: Visitor) -> Settings:
    """A user's alphabet trains each method as its paper has it, so only the seed is open."""
    kind = METHODS[visitor.trained_method_id]

    def kept(name: str) -> dict[str, Any]:
        return {"key": f"{name}-{kind.id}", "persist_state": "session"}

    with st.expander("Settings"), st.container(key="settings", gap="xxsmall"):
        seed = st.number_input("Seed", 0, 9999, 0, **kept("seed"))
        st.caption("Decides the random start, and which samples are held back as a test.")
        if visitor.alphabet.is_own or not issubclass(kind, NetworkMethod):
            return Settings(seed)
        rate = st.slider("Learning rate", 0.01, 3.0, kind.plan.learning_rate, **kept("rate"))
        st.caption("How far each mistake moves the weights. Small is slow; large overshoots.")
        momentum = st.slider("Momentum", 0.0, 0.99, kind.plan.momentum, **kept("momentum"))
        st.caption("How much of each step carries on into the next, which smooths the way down.")
        hidden = st.slider("Hidden units", 1, 64, kind.plan.hidden[0], **kept("hidden"))
        st.caption("How many patterns the network can learn. With too few, glyphs get mixed up.")
    return Settings(seed, rate, momentum, hidden)
