"""The Compare page's tabs. The open one is named in the URL, so each has a link."""

import streamlit as st

from ui.compare.findings import show_findings
from ui.compare.reruns import show_reruns
from ui.compare.scoreboard import show_claims, show_mistakes
from ui.compare.stress_bench import show_stress_bench
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice, pressable, radios

VIEWS = {
    "claims": ("Claims", show_claims),
    "reruns": ("Reruns", show_reruns),
    "mistakes": ("Mistakes", show_mistakes),
    "experiments": ("Experiments", show_findings),
    "stress": ("Stress bench", show_stress_bench),
}


def show_comparison(visitor: Visitor) -> None:
    view = st.query_params.get("view", "")
    view = view if view in VIEWS else "claims"
    titles = {name: title for name, (title, _) in VIEWS.items()}
    tabs = radios(titles, view, "Views", "tabs", role="tab")
    pressable(tabs, "view", lambda name: st.query_params.update(view=name))
    with st.container(key=f"view-{view}"):
        if missing := _what_is_missing(visitor, view):
            notice(missing)
        else:
            VIEWS[view][1](visitor)


def _what_is_missing(visitor: Visitor, view: str) -> str:
    """A user's alphabet has figures only if whoever started the app has measured it."""
    name = visitor.alphabet.title
    if not visitor.alphabet.is_own or view == "stress":
        return ""
    if view in ("reruns", "experiments"):
        return (
            f"There is nothing here for {name}: the experiments were run on the shipped alphabets."
        )
    if visitor.reports:
        return ""
    return (
        f"There are no test figures for {name}. To see how it reads a stranger, test a neighbour "
        "on the Train page. The stress bench works for it."
    )
