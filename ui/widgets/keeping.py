"""Sends a visitor's work to their browser's store, takes it back, and offers to forget it.

Parcels go one way and need no answer, so keeping costs no rerun. The browser speaks only when it
holds something that the server lacks, has missed a parcel, or cannot store.
"""

import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ui.figures.words import counted
from ui.visit.session import COOKIE, REGISTRY, current_visitor, enter
from ui.visit.stored import FORMAT, restore_tab, restore_work, tab_record, unsent_records
from ui.visit.visitor import Visitor
from ui.visit.work import is_token, new_token
from ui.widgets.component import component

_KEEPER, _RELAY = Path(__file__).with_name("keeper.js"), Path(__file__).with_name("relay.js")
_PROBLEMS = {
    "refused": "This browser refuses storage, so your work will not outlive a restart of the "
    "server, and perhaps not a reload. Download what you want to keep.",
    "full": "This browser’s storage is full, so new work is not kept in it. Download what you "
    "want to keep.",
    "newer": "This browser holds work from a newer Numeral Lab. That is left as it is, and new "
    "work is not kept in the browser.",
}
_MOST_MERGED = 8


@dataclass(eq=False)
class _Courier:
    """One session's side of the exchange."""

    tab: Visitor
    first_versions: dict[str, int]  # of the drawings, to tell which were drawn on since
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    parcels: int = 0
    heard: int = 0  # messages from the browser
    has_tab: bool = False  # the browser has handed back this tab's record
    asked_to_forget: bool = False
    last_record: tuple[object, str] = (None, "")


def keep_work(place: str) -> None:
    """Call it at the end of a fragment that changes the visitor's work; `place` is its name."""
    if _is_fragment_run():  # a full run ends in the footer, which does it
        before, visitor = st.session_state.get("visitor"), current_visitor()
        if visitor is not before:  # the fragment worked on one that was freed or taken over
            st.rerun()
        component(_RELAY)(key=f"keep-{place}", data=_parcel(visitor))


@st.fragment
def show_keeping() -> None:
    """The footer of every page."""
    visitor = current_visitor()
    with st.container(key="keeping", horizontal=True, vertical_alignment="center", gap="xsmall"):
        problem = _PROBLEMS.get(visitor.work.storage_problem)
        st.caption(problem or "Your work is kept in this browser.", width="content")
        with st.popover("Start over", type="tertiary"):
            st.write("This forgets your drawing, samples, models, sheets and corrections for good.")
            if visitor.recall("class-key"):
                st.write("**You will no longer be able to manage the classes that you started.**")
            st.button("Forget everything", type="primary", on_click=_start_over)
        message = component(_KEEPER)(
            key="keep-frame", data=_parcel(visitor), on_message_change=lambda: None
        ).get("message")
    while visitor.work.news:
        st.toast(visitor.work.news.pop(0), duration="infinite")
    if isinstance(message, dict) and not visitor.work.is_freed:
        _courier(visitor).heard += 1
        has_changed = _hear(visitor, message)
        st.rerun("fragment" if _is_fragment_run() and not has_changed else "app")


def _is_fragment_run() -> bool:
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)


def _courier(visitor: Visitor) -> _Courier:
    courier: _Courier | None = st.session_state.get("courier")
    if courier is None or courier.tab is not visitor:
        versions = {name: drawing.version for name, drawing in visitor.drawings.items()}
        courier = st.session_state["courier"] = _Courier(visitor, versions)
    return courier


def _parcel(visitor: Visitor) -> dict[str, Any]:
    work, courier = visitor.work, _courier(visitor)
    courier.parcels += 1
    with work.lock:
        journal = work.journal
        since, records = journal.sent, unsent_records(work)
        return {
            "format": FORMAT,
            "cookie": COOKIE,
            "token": work.token,
            "epoch": journal.epoch,
            "merged": journal.merged,
            "since": since,
            "serial": journal.serial,
            "records": records,
            "isRestoring": work.is_restoring,
            "nextToken": work.next_token,
            "askedToForget": courier.asked_to_forget,
            "session": courier.id,
            "count": courier.parcels,
            "heard": courier.heard,
            "tabId": visitor.id,
            "hasTab": courier.has_tab,
            "tab": _tab_record(visitor, courier),
        }


def _tab_record(visitor: Visitor, courier: _Courier) -> str:
    versions = [drawing.version for drawing in list(visitor.drawings.values())]
    stamp = visitor.alphabet.id, visitor.method_id, visitor.example, versions
    if courier.last_record[0] != stamp:
        courier.last_record = stamp, tab_record(visitor)
    return courier.last_record[1]


def _hear(visitor: Visitor, message: dict[str, Any]) -> bool:
    """Returns whether the page has changed."""
    work, courier, left_out = visitor.work, _courier(visitor), 0
    if is_token(token := message.get("token")) and token != work.token:
        link = visitor.link  # the cookie did not get through, or another tab's was stored first
        enter(token).link = link
        return True
    with work.lock:
        if isinstance(since := message.get("since"), int):
            work.journal.sent = min(since, work.journal.sent)
            return False
        if (problem := str(message.get("problem"))) in _PROBLEMS:
            work.news += [_PROBLEMS[problem]] * (problem != work.storage_problem)
            work.storage_problem, work.is_restoring = problem, False
        if isinstance(records := message.get("records"), dict):
            if (state := str(message.get("state"))[:64]) not in work.journal.merged:
                left_out += restore_work(work, records) + (message.get("isCut") is True)
                work.journal.merged = [*work.journal.merged, state][-_MOST_MERGED:]
            work.journal.sent, work.is_restoring = min(0, work.journal.sent), False
    if message.get("tab") is not None and not courier.has_tab:
        courier.has_tab = True
        drawn_on = [
            name
            for name, drawing in visitor.drawings.items()
            if drawing.strokes and drawing.version != courier.first_versions.get(name)
        ]
        left_out += restore_tab(visitor, message["tab"], drawn_on)
    if left_out:
        work.news.append(
            f"Left out {counted(left_out, 'item')} that this browser had kept: damaged, or past "
            "a limit. The rest of your work is back."
        )
    return True


def _start_over() -> None:
    visitor = current_visitor()
    _courier(visitor).asked_to_forget = True
    visitor.work.next_token = new_token()
    REGISTRY.forget(visitor.work)
