"""The Train button, the curve while it learns, and what it then scores."""

from collections import Counter

import streamlit as st

from devcore.data.sample_book import SampleBook
from devcore.data.samples import FEWEST_PER_CLASS, TrainingData
from devcore.methods import METHODS
from devcore.methods.base import Settings
from ui.figures.charts import loss_curves
from ui.figures.words import counted
from ui.train.markup import label_markup
from ui.train.scores import scores_markup
from ui.train.settings import choose_method, choose_settings
from ui.train.state import reporting, show_message, shown_method_id
from ui.visit.training_run import TrainingRun
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice

_CURVE_EVERY = 0.25  # seconds
_MOST_NAMED = 5  # labels that lack samples


def show_training(visitor: Visitor) -> None:
    run, lack = visitor.runs.get(visitor.alphabet), _lack(visitor.book)
    is_running = run is not None and run.is_running
    with st.container(key="train-controls", horizontal=True, vertical_alignment="bottom"):
        choose_method(visitor)
        if run and is_running:
            starts = False
            st.button("Stop", on_click=run.stop)
        else:
            starts = st.button("Train", type="primary", disabled=bool(lack))
    results = st.container(gap="xsmall")
    settings = choose_settings(visitor)
    if starts:
        with reporting(visitor, "training"):
            _start(visitor, settings)
        st.rerun()
    with results:
        show_message(visitor, "training")
        if run and is_running:
            _follow(run)
        else:
            _show_results(visitor, run, lack)


def _lack(book: SampleBook) -> str:
    """Markup that says which samples are still needed. A user's alphabet needs every label."""
    alphabet, counts = book.alphabet, Counter(sample.label for sample in book.samples.values())
    labels = [label for label in alphabet.labels if counts[label] or alphabet.is_own]
    if len(labels) < 2:
        return f"Draw at least two different glyphs, {FEWEST_PER_CLASS} times each."
    short = {label: FEWEST_PER_CLASS - counts[label] for label in labels}
    short = {label: count for label, count in short.items() if count > 0}
    if not short:
        return ""
    named = ", ".join(label_markup(alphabet, label) for label in short)
    which = f", of {named}" if len(short) <= _MOST_NAMED else ""
    return (
        f"Training needs {FEWEST_PER_CLASS} samples of each glyph: "
        f"<b>{sum(short.values())} more</b>{which}."
    )


def _start(visitor: Visitor, settings: Settings) -> None:
    alphabet = visitor.alphabet
    data = TrainingData.cut_from(visitor.book.for_training(), alphabet, seed=settings.seed)
    method_ids = list(METHODS) if alphabet.is_own else [visitor.trained_method_id]
    visitor.runs[alphabet] = TrainingRun(data, method_ids, settings, visitor.adopt)


@st.fragment(run_every=_CURVE_EVERY)
def _follow(run: TrainingRun) -> None:
    if not run.is_running:
        st.rerun()
    method_id, count = run.method_id, len(run.method_ids)
    place = f" ({run.method_ids.index(method_id) + 1} of {count})" * (count > 1)
    status = f'<p class="hint" role="status">Learning: {METHODS[method_id].title}{place}</p>'
    html(status + _curve(run, method_id))


def _show_results(visitor: Visitor, run: TrainingRun | None, lack: str) -> None:
    method_id = shown_method_id(visitor)
    if lack:
        html(f'<p class="hint" role="status">{lack}</p>')
    elif run and len(visitor.book.samples) != run.sample_count:
        html('<p class="hint">The samples have changed. Train again to use them.</p>')
    if run and run.problem:
        notice(run.problem, "error")
    elif run and run.stopped:
        notice("Stopped early, so nothing was kept.")
        if run.model:
            st.button("Use the half-trained model", on_click=_keep, args=[visitor, run])
    if scores := scores_markup(visitor, method_id):
        html(scores + (_curve(run, method_id) if run and not run.stopped else ""))
    elif not lack:
        samples = counted(len(visitor.book.samples), "sample")
        html(f'<p class="hint">Press Train. Some of the {samples} are held back as a test.</p>')


def _keep(visitor: Visitor, run: TrainingRun) -> None:
    if run.model:
        visitor.adopt(run.model)
        run.stopped = False


def _curve(run: TrainingRun, method_id: str) -> str:
    curves = run.curves.get(method_id)
    return f'<div class="loss-curve">{loss_curves(curves)}</div>' if curves else ""
