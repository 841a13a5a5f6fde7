"""All that the app asks of Streamlit beyond its public calls.

Any release of Streamlit may move these, so each one falls back to something merely less thrifty.
"""

import secrets
from contextlib import suppress
from importlib import import_module
from typing import Any

import streamlit as st

_MOVED = (ImportError, AttributeError, TypeError)


def is_fragment_run() -> bool:
    """Whether only a fragment is being run. If that cannot be told, callers rerun the page."""
    with suppress(*_MOVED):
        return bool(_run_context().fragment_ids_this_run)
    return False


def release_upload(file_id: str) -> None:
    """Free an upload's memory, which Streamlit would otherwise hold until the session ends."""
    with suppress(*_MOVED):
        context = _run_context()
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def session_id() -> str:
    with suppress(*_MOVED):
        return str(_run_context().session_id)
    return st.session_state.setdefault("session-id", secrets.token_hex(8))


def is_connected(session: str) -> bool:
    """If that cannot be told, a tab counts as absent from when it last did something."""
    with suppress(*_MOVED, RuntimeError):
        return bool(import_module("streamlit.runtime").get_instance().is_active_session(session))
    return False


def _run_context() -> Any:
    return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()
