"""The papers' claims beside our measurements."""

import streamlit as st

from ui.compare.findings import show_findings
from ui.compare.scoreboard import show_claims, show_mistakes
from ui.compare.stress_bench import show_stress_bench
from ui.visit.visitor import current_visitor
from ui.widgets.basics import heading
from ui.widgets.frame import require_frame

VIEWS = {
    "Claims": show_claims,
    "Mistakes": show_mistakes,
    "Experiments": show_findings,
    "Stress bench": show_stress_bench,
}

require_frame()
heading(
    "What is true",
    "Each paper’s claim, beside what we measured on glyphs that the models never saw.",
)
for tab, show in zip(
    st.tabs(list(VIEWS), key="view", on_change="rerun"), VIEWS.values(), strict=True
):
    if tab.open:
        with tab:
            show(current_visitor())
