"""One lesson per method, on the glyph that the visitor draws beside it."""

import inspect
from functools import cache
from types import ModuleType

import streamlit as st

from devcore.methods import METHODS
from ui.figures.answer import brief_answer
from ui.figures.catalog import CATALOG
from ui.figures.words import confidence, counted, percent, text
from ui.lessons import grid
from ui.lessons.colour import show_planes
from ui.lessons.packing import packed
from ui.lessons.registry import LESSONS, SCRIPTS
from ui.lessons.subject import Subject
from ui.visit.links import update_url
from ui.visit.reading import Reading, current_reading, lesson_reading
from ui.visit.shipped import shipped_model, shipped_reports
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, pressable, radios
from ui.widgets.component import component
from ui.widgets.inputs import show_chart, show_live_panel
from ui.widgets.keeping import keep_work


@st.fragment
def show_lessons(visitor: Visitor) -> None:
    method_id, key = visitor.method_id, f"replay-{visitor.method_id}"
    lesson, (reading, result) = LESSONS[method_id], lesson_reading(visitor)
    method = shipped_model(visitor.alphabet).methods[method_id]
    subject = Subject(result, method, result.verdicts[method_id])
    if lesson is grid:
        subject = grid.with_flips(subject, st.session_state.get(key, {}).get("flips"))

    with st.container(key="school"):
        _show_methods(visitor)
        with st.container(key="dock"):
            show_live_panel(visitor, _answer(visitor, reading, subject))
            show_chart(visitor, "Or take a synthetic example", "strip")
        with st.container(key="board"):
            html(f'<p class="idea">{CATALOG[method_id].idea}</p>')
            data = packed({"classes": subject.classes(), **lesson.replay(subject)})
            component(SCRIPTS / lesson.SCRIPT)(key=key, data=data, on_flips_change=lambda: None)
        with st.container(key="notes"):
            html(f'<p class="citation">{CATALOG[method_id].citation}. {_record(visitor)}</p>')
            if method_id == "segments-halftone":
                show_planes(reading.picture, result.ink.box)
            source = st.expander(
                "The source that is running", icon=":material/code:", key="code", on_change="rerun"
            )
            if source.open:
                source.code(_source(lesson), "python")
    update_url(visitor, method_id)
    keep_work("lessons")


def _show_methods(visitor: Visitor) -> None:
    def choose(method_id: str) -> None:
        if method_id in METHODS:
            visitor.method_id = method_id

    titles = {method_id: kind.title for method_id, kind in METHODS.items()}
    buttons = radios(titles, visitor.method_id, "Method", "methods")
    pressable(f"<h1>How each method works</h1>{buttons}", "methods", choose)


def _answer(visitor: Visitor, reading: Reading, subject: Subject) -> str:
    """The method's answer; but a stand-in example's must not pass for the visitor's own."""
    if (own := current_reading(visitor)).result is None:
        return (
            f'<p class="brief" role="status">{text(own.message)}</p>'
            '<p class="remark">Meanwhile the lesson uses a synthetic example.</p>'
        )
    answer = brief_answer(reading, visitor.alphabet, subject.verdict)
    if _is_a_guess(subject):
        answer = f'<div class="guess">{answer}</div>'
    digit = f"Glyph {reading.digit + 1} of {len(reading.number.glyphs)}. " if reading.number else ""
    return f'{answer}<p class="remark">{digit}{_remark(subject)}</p>'


def _is_a_guess(subject: Subject) -> bool:
    """The papers' methods answer anything, so they look sure only where the CNN backs them."""
    verdict, reference = subject.verdict, subject.result.verdicts["cnn"]
    is_backed = verdict.sure and reference.sure and verdict.label == reference.label
    return verdict is not reference and verdict.label is not None and not is_backed


def _remark(subject: Subject) -> str:
    verdict, reference = subject.verdict, subject.result.verdicts["cnn"]
    if verdict.method == "grid" and (flips := grid.flipped_cells(subject)):
        return f"With {counted(len(flips), 'cell')} flipped."
    if verdict is reference:
        return verdict.doubt or f"It is {confidence(verdict.confidence)} sure."
    if not reference.sure:
        return "Only a guess: the CNN is not sure." if verdict.label else "The CNN is not sure."
    if verdict.label == reference.label:
        return "The CNN agrees." if verdict.sure else "A weak answer, but the CNN agrees."
    return f"The CNN differs: it reads {subject.named(reference.ranking[0][0])}."


def _record(visitor: Visitor) -> str:
    report = shipped_reports(visitor.alphabet).get(visitor.method_id)
    if report is None:
        return "Its accuracy here is not measured yet."
    return f"Here it reads {percent(report.accuracy, 1)} of the test glyphs right."


@cache
def _source(lesson: ModuleType) -> str:
    return "\n\n".join(map(inspect.getsource, lesson.SOURCE))
