"""Sends a visitor's work to their browser's store, takes it back, and offers to forget it.

Updates go one way and need no answer, so keeping costs no rerun. The browser speaks only when it
holds something that the server lacks, has missed an update, or cannot store.
"""

import secrets
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from ui.figures.words import counted
from ui.visit.journal import EVERYTHING
from ui.visit.session import COOKIE, REGISTRY, current_visitor, enter
from ui.visit.stored import FORMAT, add_work, restore_tab, restore_work, tab_record, unsent_records
from ui.visit.streamlit_internals import is_fragment_run
from ui.visit.visitor import Visitor
from ui.visit.work import Work, is_token, new_token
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
class _Exchange:
    """One session's side of the exchange."""

    tab: Visitor
    first_versions: dict[str, int]  # of the drawings, to tell which were drawn on since
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    updates: int = 0
    heard: int = 0  # messages from the browser
    has_tab: bool = False  # the browser has handed back this tab's record
    asked_to_forget: bool = False
    news: str = ""  # a problem with the store, to be shown once beside the footer
    last_record: tuple[object, str] = (None, "")


def keep_work(place: str) -> None:
    """Call it at the end of a fragment that changes the visitor's work; `place` is its name."""
    if is_fragment_run():  # a full run ends in the footer, which does it
        before, visitor = st.session_state.get("visitor"), current_visitor()
        if visitor is not before:  # the fragment worked on one that was freed or taken over
            st.rerun()
        component(_RELAY)(key=f"keep-{place}", data=_update(visitor))


@st.fragment
def show_keeping() -> None:
    """The footer of every page."""
    visitor = current_visitor()
    with st.container(key="keeping", horizontal=True, vertical_alignment="center", gap="xsmall"):
        problem = _PROBLEMS.get(visitor.storage_problem)
        st.caption(problem or "Your work is kept in this browser.", width="content")
        with st.popover("Start over", type="tertiary"):
            st.write("This forgets your drawing, samples, models, sheets and corrections for good.")
            if visitor.secrets("class-key"):
                st.write("**You will no longer be able to manage the classes that you started.**")
            st.button("Forget everything", type="primary", on_click=_start_over)
        message = component(_KEEPER)(
            key="keep-frame", data=_update(visitor), on_message_change=lambda: None
        ).get("message")
    while visitor.work.news:
        st.toast(visitor.work.news.pop(0), duration="infinite")
    if (exchange := _exchange(visitor)).news:
        st.toast(exchange.news, duration="long")
        exchange.news = ""
    if isinstance(message, dict) and not visitor.work.is_freed:
        exchange.heard += 1
        has_changed = _hear(visitor, message)
        st.rerun("fragment" if is_fragment_run() and not has_changed else "app")


def _exchange(visitor: Visitor) -> _Exchange:
    exchange: _Exchange | None = st.session_state.get("exchange")
    if exchange is None or exchange.tab is not visitor:
        versions = {name: drawing.version for name, drawing in visitor.drawings.items()}
        exchange = st.session_state["exchange"] = _Exchange(visitor, versions)
    return exchange


def _update(visitor: Visitor) -> dict[str, Any]:
    work, exchange = visitor.work, _exchange(visitor)
    exchange.updates += 1
    with work.lock:
        journal = work.journal
        since, records = journal.sent, unsent_records(work)
        return {
            "format": FORMAT,
            "cookie": COOKIE,
            "token": work.token,
            "epoch": journal.epoch,
            "lastChange": journal.last_change,
            "problem": visitor.storage_problem,
            "merged": journal.merged,
            "since": since,
            "serial": journal.serial,
            "records": records,
            "isRestoring": work.is_restoring,
            "nextToken": work.next_token,
            "askedToForget": exchange.asked_to_forget,
            "session": exchange.id,
            "count": exchange.updates,
            "heard": exchange.heard,
            "tabId": visitor.id,
            "hasTab": exchange.has_tab,
            "tab": _tab_record(visitor, exchange),
        }


def _tab_record(visitor: Visitor, exchange: _Exchange) -> str:
    versions = [drawing.version for drawing in list(visitor.drawings.values())]
    stamp = visitor.alphabet.id, visitor.method_id, visitor.example, versions
    if exchange.last_record[0] != stamp:
        exchange.last_record = stamp, tab_record(visitor)
    return exchange.last_record[1]


def _hear(visitor: Visitor, message: dict[str, Any]) -> bool:
    """Returns whether the page has changed."""
    work, exchange, left_out = visitor.work, _exchange(visitor), 0
    if is_token(token := message.get("token")) and token != work.token:
        _change_token(visitor, token)
        return True
    with work.lock:
        if isinstance(since := message.get("since"), int):
            work.journal.sent = min(since, work.journal.sent)
            return False
        if (problem := str(message.get("problem"))) in ("", *_PROBLEMS):
            exchange.news = _PROBLEMS.get(problem, "") if problem != visitor.storage_problem else ""
            visitor.storage_problem = problem
            if problem:
                work.was_unstored, work.is_restoring = True, False
        if isinstance(message.get("records"), dict):
            left_out += _take_store(work, message)
    if message.get("tab") is not None and not exchange.has_tab:
        exchange.has_tab = True
        drawn_on = [
            name
            for name, drawing in visitor.drawings.items()
            if drawing.strokes and drawing.version != exchange.first_versions.get(name)
        ]
        left_out += restore_tab(visitor, message["tab"], drawn_on)
    if left_out:
        work.news.append(
            f"Left out {counted(left_out, 'item')} that this browser had kept: damaged, or past "
            "a limit. Only damaged ones are deleted. The rest of your work is back."
        )
    return True


def _change_token(visitor: Visitor, token: Any) -> None:
    """The store's token counts: the cookie did not get through, or another tab's came first."""
    old = visitor.work
    successor = enter(token, like=visitor if visitor.storage_problem else None)
    successor.link = visitor.link
    if old.was_unstored:
        with successor.work.lock:
            add_work(successor.work, old)


def _take_store(work: Work, message: dict[str, Any]) -> int:
    """Returns how many records were left out."""
    journal, left_out = work.journal, 0
    reached, last_change, withheld = map(message.get, ("reached", "lastChange", "withheld"))
    reached = reached if isinstance(reached, int) else EVERYTHING
    if (state := str(message.get("state"))[:64]) not in journal.merged:
        left_out = restore_work(
            work,
            message["records"],
            reached,
            last_change if isinstance(last_change, int | float) else 0,
            set(map(str, withheld)) if isinstance(withheld, list) else (),
        )
        journal.merged = [*journal.merged, state][-_MOST_MERGED:]
    journal.sent, work.is_restoring = min(max(0, reached), journal.sent), False
    return left_out


def _start_over() -> None:
    visitor = current_visitor()
    _exchange(visitor).asked_to_forget = True
    visitor.work.next_token = new_token()
    REGISTRY.forget(visitor.work)
