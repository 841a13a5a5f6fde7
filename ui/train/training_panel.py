"""Training a method on the visitor's samples, and keeping the result."""

import time
from functools import partial
from typing import Any

import streamlit as st

from devcore.data.samples import TrainingData
from devcore.errors import DevcoreError
from devcore.methods import METHODS
from devcore.methods.base import Settings
from devcore.methods.network import NetworkMethod
from devcore.model import load_model, model_zip
from ui.figures.charts import loss_curves
from ui.figures.words import percent
from ui.visit.training_run import TrainingRun
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound, html, notice
from ui.widgets.uploads import uploader

TRAINABLE = [m for m, kind in METHODS.items() if issubclass(kind, NetworkMethod) or m == "dct"]


def show_training(visitor: Visitor) -> None:
    """Call it last: it holds the script for as long as a run goes on."""
    left, right = st.columns([2, 3], gap="medium")
    with left:
        method_id, settings = _choose_settings(visitor)
        buttons = st.container(horizontal=True)
    run = visitor.runs.get(visitor.alphabet)
    is_running = run is not None and run.is_running
    if buttons.button("Train", type="primary", disabled=is_running, key="start") and not is_running:
        try:
            data = TrainingData.cut_from(
                visitor.book.for_training(), visitor.alphabet, seed=settings.seed
            )
        except DevcoreError as error:
            with left:
                notice(str(error), "error")
        else:
            visitor.runs[visitor.alphabet] = TrainingRun(data, method_id, settings, visitor.adopt)
            st.rerun()
    buttons.button("Stop", disabled=not is_running, on_click=run.stop if run else None)
    curve, outcome = right.empty(), right.empty()
    show_own_model(visitor)
    while run and run.is_running:
        with curve:
            html(_curve(run))
        time.sleep(0.2)
    if is_running:
        st.rerun()
    with curve:
        html(_curve(run))
    if run and run.accuracies:
        with outcome.container():
            html(_outcome(run, *run.accuracies))
            if run.stopped and run.model:
                st.button("Use the half-trained model", on_click=visitor.adopt, args=[run.model])


def show_own_model(visitor: Visitor) -> None:
    st.subheader("3. Use it", anchor=False)
    left, right = st.columns(2, gap="medium")
    with left:
        if model := visitor.models.get(visitor.alphabet):
            titles = "; ".join(METHODS[method_id].title for method_id in model.methods)
            st.markdown(
                f"Your model ({titles}) now reads beside the shipped ones. Download it to keep "
                "it, or for `devcore recognize --models`."
            )
            with st.container(horizontal=True, vertical_alignment="center"):
                st.page_link(
                    "pages/recognize.py",
                    label="Try it on the Recognize page",
                    icon=":material/draw:",
                )
                st.download_button(
                    "Download model",
                    lambda: model_zip(model),
                    f"model-{model.alphabet.id}.zip",
                    icon=":material/download:",
                    on_click="ignore",
                )
                st.button("Forget it", on_click=visitor.forget_model)
        else:
            st.markdown("Train a model, or load one that you downloaded.")
    with right:
        uploader("Load a model zip", "model-zip", partial(_load_model, visitor))
        if problem := st.session_state.pop("model-problem", None):
            notice(problem, "error")


def _choose_settings(visitor: Visitor) -> tuple[str, Settings]:
    method_id = visitor.method_id if visitor.method_id in TRAINABLE else "grid"
    st.selectbox(
        "Method",
        TRAINABLE,
        format_func=lambda each: METHODS[each].title,
        **bound("trained-method", method_id, lambda chosen: setattr(visitor, "method_id", chosen)),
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


def _load_model(visitor: Visitor, name: str, content: bytes) -> None:
    try:
        visitor.adopt(load_model(content, visitor.alphabet))
    except DevcoreError as error:
        st.session_state["model-problem"] = f"{name}: {error}"


def _curve(run: TrainingRun | None) -> str:
    if run is None:
        return (
            '<p class="notice info">Press Train. A quarter of the samples is held out, to test '
            "the result.</p>"
        )
    return f'<div class="curve">{loss_curves(run.curves)}</div>' if run.curves else ""


def _outcome(run: TrainingRun, on_training: float, held_out: float) -> str:
    figures = "".join(
        f"<div><b>{percent(share)}</b>{words}</div>"
        for share, words in (
            (on_training, f"of the {len(run.data.train)} samples it trained on"),
            (held_out, f"of the {len(run.data.validation)} held-out samples"),
        )
    )
    remarks = [
        "Only the held-out figure says how it reads new writing; a “100%” on its own samples is "
        "memory."
    ]
    if run.stopped:
        remarks.insert(0, "Stopped early.")
    if run.has_synthetic_samples:
        remarks.append(
            "Some samples are synthetic, so neither figure is an accuracy on handwriting."
        )
    return f'<div class="outcome" role="status">{figures}<p>{" ".join(remarks)}</p></div>'
