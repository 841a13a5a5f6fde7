"""A participant's page: the form to copy, a canvas, Send, and who read the last one right."""

from functools import partial
from pathlib import Path

import streamlit as st

from devcore.classroom.records import Entry, State, Visibility
from devcore.classroom.student import Student, Task
from devcore.methods import METHODS
from ui.classroom.access import (
    class_model,
    go_to,
    missing_alphabet,
    note_erasure,
    refusal_kept,
    refusal_shown,
    show_refusal,
)
from ui.classroom.lesson_link import open_in_lesson
from ui.classroom.markup import answer_words, known_answers, sketch_figure, to_copy, with_value
from ui.figures.words import text
from ui.visit.drawing import Drawing
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice, pressable
from ui.widgets.canvas import show_canvas
from ui.widgets.component import component
from ui.widgets.keeping import keep_work

_POLL = Path(__file__).with_name("poll.js")
_TASK = "class-task"  # read again only on Send, so that a stroke costs no query
_WAITING = {
    State.PAUSED: "The class is paused. Look up!",
    State.CLOSED: "The class is closed. Thank you for drawing.",
}


def show_student(visitor: Visitor, student: Student) -> None:
    st.session_state[_TASK] = task = student.task()
    with st.container(key="class-phone"):
        if problem := missing_alphabet(task.info):
            notice(problem, "error")
        else:
            _show_task(visitor, student)
        with st.popover("Leave", type="tertiary"):
            st.caption(f"You are number {student.number} in class {task.info.code}.")
            st.button("Leave the class", width="stretch", on_click=go_to, args=[visitor])
            st.button(
                "Delete my drawings and leave",
                width="stretch",
                on_click=_withdraw,
                args=[visitor, student],
            )


def hold_canvas(visitor: Visitor) -> None:
    """Until the browser hands back its token, keep the canvas in place. A Send waits on it."""
    with st.container(key="class-phone"):
        _show_task(visitor, None)


@st.fragment
def _show_task(visitor: Visitor, student: Student | None) -> None:
    drawing = visitor.drawing_named("class")
    task: Task | None = st.session_state[_TASK] if student else None
    html(_prompt(task) if task else '<div class="asked open"><b></b><h1>One moment…</h1></div>')
    show_canvas(
        drawing,
        action="Send",
        on_action=partial(_send, student, task, drawing) if student and task else lambda: None,
        choice_of_pen=False,
        is_live=False,
        is_waiting=student is None,
    )
    keep_work("class")
    show_refusal()
    if student and task:
        if task.last and (chosen := pressable(_result(task.last), "class-result")) in METHODS:
            open_in_lesson(visitor, task.last, task.info, chosen)
        if task.info.state != State.OPEN:
            _wait(student, task.info.state)


def _send(student: Student, task: Task, drawing: Drawing) -> None:
    """`task` is the one that was on the screen. A refused drawing stays on the canvas."""
    with refusal_kept():
        try:
            student.send(task.asked.label, drawing.strokes, class_model(task.info))
            drawing.discard()
        finally:
            st.session_state[_TASK] = student.task()


@st.fragment
def _wait(student: Student, state: State) -> None:
    """Only a phone that is kept waiting asks the server for news."""
    component(_POLL)(key="class-poll", on_tick_change=lambda: None)
    with refusal_shown():
        if student.task().info.state != state:
            st.rerun()


def _prompt(task: Task) -> str:
    asked = task.asked
    meaning = f"“{text(asked.name)}”"
    if asked.value is not None:
        meaning = str(asked.value) if task.info.alphabet.is_own else f"{asked.value}, {meaning}"
    form = to_copy(asked.label, class_model(task.info))
    below = _WAITING.get(task.info.state, f"Sent so far: {task.sent}")
    heading = "This one again" if task.is_repeat else "Copy this, and send it"
    if task.sent >= 2 * len(task.info.alphabet.labels):
        heading = "All done! More if you like"
    return (
        f'<div class="asked {task.info.state}" role="status"><b>{form}</b>'
        f"<div><h1>{heading}</h1>"
        f"<p>It is {meaning}</p>"
        f'<p class="news">{below}</p></div></div>'
    )


def _result(entry: Entry) -> str:
    methods = known_answers(entry)
    items = "".join(
        f'<button class="wrong" data-press="{each}">✗ {METHODS[each].title}: '
        f"{answer_words(entry, each)}</button>"
        if each in entry.fooled
        else f'<button data-press="{each}">✓ {METHODS[each].title}</button>'
        for each in methods
    )
    held = "The CNN saw nothing that it knows, so the teacher decides whether it is shown. "
    return (
        f'<div class="result" role="status">{sketch_figure(entry.sketch)}'
        f"<h2>{len(methods) - len(entry.fooled)} of {len(methods)} methods read your "
        f"{with_value(entry.label)} right</h2><div>{items}</div>"
        f"<p>{held * (entry.visibility == Visibility.HELD)}Tap a method to see why.</p></div>"
    )


def _withdraw(visitor: Visitor, student: Student) -> None:
    with refusal_kept():
        student.withdraw()
        note_erasure()
        go_to(visitor)
