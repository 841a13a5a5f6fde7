"""One lesson per method, on the glyph that the visitor draws beside it."""

import inspect
from collections.abc import Mapping
from functools import cache
from types import ModuleType
from typing import Any

import streamlit as st

from devcore.methods import METHODS
from ui.figures.words import text
from ui.lessons import grid, remarks, segments, terminals
from ui.lessons.blind_spot import blind_spot
from ui.lessons.colour import show_planes
from ui.lessons.packing import packed
from ui.lessons.registry import LESSONS, SCRIPTS, Lesson, lesson_after, lesson_of
from ui.lessons.subject import Subject
from ui.lessons.training import training
from ui.visit.links import update_url
from ui.visit.reading import Reading, current_reading, lesson_reading
from ui.visit.visitor import DRAW, Visitor
from ui.widgets.basics import html, notice, pressable, radios
from ui.widgets.component import component
from ui.widgets.inputs import show_chart, show_live_panel
from ui.widgets.keeping import keep_work


@st.fragment
def show_lessons(visitor: Visitor) -> None:
    lesson = lesson_of(visitor.method_id)
    with st.container(key="lessons"):
        _show_methods(visitor, lesson)
        if missing := [each for each in lesson.method_ids if each not in visitor.model.methods]:
            notice(f"This alphabet’s model was trained without “{METHODS[missing[0]].title}”.")
        else:
            _show_lesson(visitor, lesson)
    update_url(visitor, visitor.method_id)
    keep_work("lessons")


def _show_methods(visitor: Visitor, current: Lesson) -> None:
    def choose(method_id: str) -> None:
        if method_id in METHODS:
            visitor.method_id = method_id

    titles = {
        lesson.method_ids[-1]: f'<span class="wide-only">{lesson.title}</span>'
        f'<span class="narrow-only" aria-hidden="true">{lesson.short_title}</span>'
        for lesson in LESSONS
    }
    buttons = radios(titles, current.method_ids[-1], "Method", "methods")
    pressable(f"<h1>How each method works</h1>{buttons}", "methods", choose)


def _show_lesson(visitor: Visitor, lesson: Lesson) -> None:
    if lesson.module is terminals:
        terminals.prefer_a_clean_example(visitor)
    key, (reading, result) = f"replay-{visitor.method_id}", lesson_reading(visitor)
    sent = st.session_state.get(key, {})
    verdict = result.verdicts[visitor.method_id]
    subject = Subject(result, visitor.model, verdict, _asked(visitor), visitor.reports)
    if lesson.module is grid:
        subject = grid.with_flips(subject, sent.get("flips"))

    with st.container(key="dock"):
        if subject.asked:
            st.page_link("pages/class.py", label="Back to the class", icon=":material/arrow_back:")
        show_live_panel(visitor, _answer(visitor, reading, subject, lesson))
        show_chart(visitor, "Or take a synthetic example", "strip")
    with st.container(key="board"):
        html(f'{remarks.asked_note(subject, lesson)}<p class="idea">{lesson.idea}</p>')
        is_drawn = reading is current_reading(visitor) and not visitor.shown_example
        _play(visitor, lesson, key, _data(subject, lesson, sent, is_drawn=is_drawn))
    with st.container(key="notes"):
        html(f'<p class="citation">{remarks.credit(subject, lesson)}</p>')
        if lesson.module is segments:
            show_planes(reading.picture, result.ink.box)
        source = st.expander(
            "The source that is running", icon=":material/code:", key="code", on_change="rerun"
        )
        if source.open:
            source.code(_source(lesson.module), "python")


def _data(
    subject: Subject, lesson: Lesson, sent: Mapping[str, Any], *, is_drawn: bool
) -> dict[str, Any]:
    """The steps that need many glyphs are worked out only while the browser shows them."""
    after = lesson_after(lesson)
    data = {"classes": subject.classes(), "next": after.title if after else "Compare them"}
    data |= lesson.module.replay(subject)
    if subject.asked and subject.missed:
        data["reasonStep"] = lesson.module.REASON_STEP
    match sent.get("wanted"):
        case "training":
            return data | {"training": training(subject, lesson.method_ids)}
        case "blindSpot":
            return data | {"blindSpot": blind_spot(subject, lesson.module, is_drawn=is_drawn)}
    return data


def _play(visitor: Visitor, lesson: Lesson, key: str, data: dict[str, Any]) -> None:
    after = lesson_after(lesson)

    def go_on() -> None:
        if after:
            visitor.method_id = after.method_ids[-1]

    played = component(SCRIPTS / lesson.module.SCRIPT)(
        key=key,
        data=packed(data),
        on_flips_change=lambda: None,
        on_wanted_change=lambda: None,
        on_next_change=go_on,
    )
    if played.get("next") and not after:
        st.switch_page("pages/compare.py")


def _asked(visitor: Visitor) -> str | None:
    is_shown = visitor.source == DRAW and not visitor.shown_example
    is_read = is_shown and current_reading(visitor).result is not None
    asked = visitor.drawing.asked
    return asked if is_read and asked in visitor.alphabet.labels else None


def _answer(visitor: Visitor, reading: Reading, subject: Subject, lesson: Lesson) -> str:
    """A stand-in example's answer must not pass for the visitor's own."""
    if (own := current_reading(visitor)).result is None:
        stand_in = (
            "a synthetic example" if reading.is_synthetic else "one of the alphabet’s samples"
        )
        return (
            f'<p class="brief" role="status">{text(own.message)}</p>'
            f'<p class="remark">Meanwhile the lesson uses {stand_in}.</p>'
        )
    return remarks.answer(reading, subject, lesson)


@cache
def _source(module: ModuleType) -> str:
    return "\n\n".join(map(inspect.getsource, module.SOURCE))
