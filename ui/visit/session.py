"""Finds the visitor whom a Streamlit session belongs to."""

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ui.visit.lifetime import WorkRegistry
from ui.visit.visitor import Visitor

COOKIE = "numeral_lab"


def _is_connected(session_id: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session_id)


REGISTRY = WorkRegistry(_is_connected)


def current_visitor() -> Visitor:
    visitor: Visitor | None = st.session_state.get("visitor")
    if visitor is None:
        return enter(st.context.cookies.get(COOKIE))
    if visitor.work.is_freed:  # after "Start over", the page is about to reload itself
        return visitor if visitor.work.next_token else enter(visitor.work.token)
    if visitor.session_id != _session_id():  # a new tab took its place while it slept
        return enter(visitor.work.token, like=visitor)
    if visitor.alphabet not in visitor.alphabets.values():  # removed, perhaps in another tab
        visitor.choose_alphabet(Visitor.alphabet)
    REGISTRY.touch(visitor.work)
    return visitor


def enter(token: str | None, like: Visitor | None = None) -> Visitor:
    """Make this session a tab of the browser that holds the token."""
    REGISTRY.keep_sweeping()
    visitor = st.session_state["visitor"] = REGISTRY.open_tab(token, _session_id(), like)
    visitor.link = frozenset(st.query_params)
    return visitor


def _session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""
