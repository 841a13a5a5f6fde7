"""Finds the visitor whom a Streamlit session belongs to."""

import streamlit as st

from ui.visit.lifetime import WorkRegistry
from ui.visit.streamlit_internals import is_connected, session_id
from ui.visit.visitor import Visitor

COOKIE = "numeral_lab"
REGISTRY = WorkRegistry(is_connected)


def current_visitor() -> Visitor:
    visitor: Visitor | None = st.session_state.get("visitor")
    if visitor is None:
        return enter(st.context.cookies.get(COOKIE))
    if visitor.work.is_freed:  # after "Start over", the page is about to reload itself
        return visitor if visitor.work.next_token else enter(visitor.work.token)
    if visitor.session_id != session_id():  # a new tab took its place while it slept
        return enter(visitor.work.token, like=visitor)
    if visitor.alphabet not in visitor.alphabets.values():  # removed, perhaps in another tab
        visitor.choose_alphabet(Visitor.alphabet)
    REGISTRY.touch(visitor.work)
    return visitor


def enter(token: str | None, like: Visitor | None = None) -> Visitor:
    """Make this session a tab of the browser that holds the token."""
    REGISTRY.keep_sweeping()
    visitor = st.session_state["visitor"] = REGISTRY.open_tab(token, session_id(), like)
    visitor.link = frozenset(st.query_params)
    return visitor
