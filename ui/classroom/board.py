"""The teacher's board: markup whose drawings can be pressed, and the drawing that was opened."""

import streamlit as st

from devcore.classroom.records import Entry, Visibility
from devcore.classroom.tally import Tally, up_to_date
from devcore.classroom.teacher import Teacher
from devcore.methods import METHODS
from ui.classroom.access import refusal_kept, refusal_shown
from ui.classroom.lesson_link import open_in_lesson
from ui.classroom.markup import answer_words, known_answers, sketch_figure, with_value
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, pressable

_TALLY, _OPENED = "class-tally", "class-opened"


def current_tally(teacher: Teacher) -> Tally:
    st.session_state[_TALLY] = up_to_date(teacher, st.session_state.get(_TALLY))
    return st.session_state[_TALLY]


def show_board(markup: str, teacher: Teacher, name: str) -> None:
    """A press of "open 7" opens drawing 7; a visibility in place of "open" sets that."""
    pressed = pressable(f'<div class="board">{markup}</div>', f"board-{name}")
    verb, _, number = str(pressed).partition(" ")
    if number.isdecimal() and int(number) in st.session_state[_TALLY].entries:
        if verb == "open":
            st.session_state[_OPENED] = int(number)
        elif verb in list(Visibility):
            teacher.set_visibility(int(number), Visibility(verb))
        st.rerun()  # the whole page, which stops the wall while a drawing is open


def take_opened(teacher: Teacher) -> Entry | None:
    """The drawing that was just pressed, for `show_drawing`."""
    opened = st.session_state.pop(_OPENED, None)
    return current_tally(teacher).entries.get(opened) if opened else None


@st.dialog("One drawing", width="medium", on_dismiss="rerun")  # which sets the wall going again
def show_drawing(visitor: Visitor, teacher: Teacher, entry: Entry) -> None:
    info = st.session_state[_TALLY].info
    picture, lessons = st.columns(2)
    with picture:
        html(
            f'<div class="opened">{sketch_figure(entry.sketch)}<p>Asked for '
            f"{with_value(entry.label)}{' (synthetic)' * entry.is_synthetic}</p></div>"
        )
    with lessons, refusal_shown():
        if (chosen := pressable(_lesson_buttons(entry), "class-lessons")) in METHODS:
            open_in_lesson(visitor, entry, info, chosen)
    with st.container(horizontal=True):
        hides_drawing = st.button("Hide this drawing", icon=":material/visibility_off:")
        hides_writer = st.button(f"Hide participant {entry.writer}", icon=":material/person_off:")
    if hides_drawing or hides_writer:
        with refusal_kept():
            if hides_drawing:
                teacher.set_visibility(entry.id, Visibility.DROPPED)
            else:
                teacher.set_hidden(entry.writer, True)
        st.rerun()


def _lesson_buttons(entry: Entry) -> str:
    buttons = "".join(
        f'<button data-press="{each}">'
        f"{'<b class=wrong>✗</b>' if each in entry.fooled else '<b>✓</b>'} "
        f"<span>{METHODS[each].title}</span> {answer_words(entry, each)}</button>"
        for each in known_answers(entry)
    )
    return f'<div class="class-list"><p>Press a method to see why:</p>{buttons}</div>'
