"""Training a method on the visitor's samples, and scoring the result three ways."""

from typing import Any

import streamlit as st

from devcore.data.sample_book import (
    DRAWN,
    LOADED,
    ORIGINS,
    SYNTHETIC,
    SampleBook,
    synthetic_strangers,
)
from devcore.data.samples import TrainingData
from devcore.errors import DevcoreError
from devcore.methods import METHODS
from devcore.methods.base import Settings
from devcore.methods.network import NetworkMethod
from ui.figures.charts import loss_curves
from ui.figures.words import counted, percent
from ui.visit.training_run import Scores, TrainingRun
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound, html, notice

TRAINABLE = [m for m, kind in METHODS.items() if issubclass(kind, NetworkMethod) or m == "dct"]
_ORIGIN_NAMES = {DRAWN: "your drawings", LOADED: "loaded samples", SYNTHETIC: "synthetic starters"}
_CURVE_EVERY = 0.25  # seconds


def show_training(visitor: Visitor) -> None:
    run = visitor.runs.get(visitor.alphabet)
    is_running = run is not None and run.is_running
    left, right = st.columns([2, 3], gap="medium")
    with left:
        method_id, settings = _choose_settings(visitor)
        origins = _choose_origins(visitor.book)
        with st.container(horizontal=True):
            starts = st.button("Train", type="primary", disabled=is_running, key="start")
            st.button("Stop", disabled=not is_running, on_click=run.stop if run else None)
        if starts and not is_running:
            try:
                _start(visitor, method_id, settings, origins)
                st.rerun()
            except DevcoreError as error:
                notice(str(error), "error")
    with right:
        if run is None:
            notice(
                "Press Train. A quarter of the samples is held out to test the result, which is "
                "also tested on other hands."
            )
        elif is_running:
            _follow(run)
        else:
            html(_curve(run))
            if run.scores:
                html(_outcome(run, run.scores))
            if run.stopped and run.model:
                st.button("Use the half-trained model", on_click=visitor.adopt, args=[run.model])


def _start(visitor: Visitor, method_id: str, settings: Settings, origins: list[str]) -> None:
    book, alphabet = visitor.book, visitor.alphabet
    data = TrainingData.cut_from(book.for_training(origins), alphabet, seed=settings.seed)
    tests_on_loaded = LOADED not in origins and book.of_origin(LOADED)
    others = book.for_training([LOADED]) if tests_on_loaded else synthetic_strangers(alphabet)
    visitor.runs[alphabet] = TrainingRun(data, others, method_id, settings, visitor.adopt)


@st.fragment(run_every=_CURVE_EVERY)
def _follow(run: TrainingRun) -> None:
    if not run.is_running:
        st.rerun()
    html(_curve(run))


def _choose_settings(visitor: Visitor) -> tuple[str, Settings]:
    def choose(method_id: str) -> None:
        visitor.trained_method_id = method_id

    if visitor.trained_method_id not in TRAINABLE:  # a link may name any method
        choose(Visitor.trained_method_id)
    method_id = visitor.trained_method_id
    st.selectbox(
        "Method",
        TRAINABLE,
        format_func=lambda each: METHODS[each].title,
        **bound("trained-method", method_id, choose),
    )
    kind, (first, second) = METHODS[method_id], st.columns(2)

    def kept(name: str) -> dict[str, Any]:
        return {"key": f"{name}-{method_id}", "persist_state": "session"}

    if not issubclass(kind, NetworkMethod):
        st.caption("The codebook is one mean per class, so it has no learning rate and no curve.")
        return method_id, Settings(first.number_input("Seed", 0, 9999, 0, **kept("seed")))
    return method_id, Settings(
        learning_rate=first.slider(
            "Learning rate", 0.01, 3.0, kind.plan.learning_rate, **kept("rate")
        ),
        momentum=second.slider("Momentum", 0.0, 0.99, kind.plan.momentum, **kept("momentum")),
        hidden=first.slider("Hidden units", 1, 64, kind.plan.hidden[0], **kept("hidden")),
        seed=second.number_input("Seed", 0, 9999, 0, **kept("seed")),
    )


def _choose_origins(book: SampleBook) -> list[str]:
    counts = {origin: count for origin in ORIGINS if (count := len(book.of_origin(origin)))}
    if len(counts) < 2:
        return list(counts)
    with st.container(gap="xxsmall"):
        chosen = [
            origin
            for origin, count in counts.items()
            if st.checkbox(
                f"Train on {_ORIGIN_NAMES[origin]} ({count:,})",
                True,
                key=f"train-on-{origin}",
                persist_state="session",
            )
        ]
        if LOADED in counts:
            st.caption("Leave the loaded samples out, and they become the test on other hands.")
    return chosen


def _curve(run: TrainingRun) -> str:
    return f'<div class="curve">{loss_curves(run.curves)}</div>' if run.curves else ""


def _outcome(run: TrainingRun, scores: Scores) -> str:
    are_synthetic = SYNTHETIC in run.others.collections
    others = counted(len(run.others), "synthetic sample" if are_synthetic else "loaded sample")
    figures = "".join(
        f"<div><b>{percent(share)}</b>{words}</div>"
        for share, words in (
            (scores.trained_on, f"of the {len(run.data.train)} samples it trained on"),
            (scores.held_out, f"of the {len(run.data.validation)} held-out samples, same hands"),
            (scores.other_hands, f"of {others} in other hands"),
        )
        if share is not None
    )
    remarks = [
        "Stopped early." * run.stopped,
        "A “100%” on its own samples is memory, and held-out samples only show that it knows "
        "these hands. Other hands say how it would read a stranger.",
    ]
    if scores.other_hands is None:
        remarks.append("There are no other hands of these classes: load some, and leave them out.")
    elif are_synthetic:
        remarks.append("Synthetic hands are a stand-in: real strangers differ more.")
    if run.has_synthetic_samples:
        remarks.append(
            "It trained on synthetic samples, so no figure here is an accuracy on handwriting."
        )
    return f'<div class="outcome" role="status">{figures}<p>{" ".join(remarks)}</p></div>'
