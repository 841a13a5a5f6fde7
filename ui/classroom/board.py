"""The teacher's board: markup whose drawings can be pressed, and the drawing that was opened."""

import streamlit as st

from devcore.classroom.records import Entry, Visibility
from devcore.classroom.tally import Tally, up_to_date
from devcore.classroom.teacher import Teacher
from devcore.methods import METHODS
from ui.classroom.access import refusal_kept
from ui.classroom.lesson_link import open_in_lesson
from ui.classroom.markup import known_answers, sketch_figure, with_value
from ui.figures.words import gloss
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
        st.rerun()  # the whole page: the wall's next tick would close a dialog of its own


def show_opened(visitor: Visitor, teacher: Teacher) -> None:
    if opened := st.session_state.pop(_OPENED, None):
        tally = current_tally(teacher)
        if opened in tally.entries:
            _show_drawing(visitor, teacher, tally, tally.entries[opened])


@st.dialog("One drawing", width="medium")
def _show_drawing(visitor: Visitor, teacher: Teacher, tally: Tally, entry: Entry) -> None:
    alphabet = tally.info.alphabet
    picture, lessons = st.columns(2)
    with picture:
        html(
            f'<div class="opened">{sketch_figure(entry.sketch)}<p>Asked for '
            f"{with_value(entry.label)}{' (synthetic)' * entry.is_synthetic}</p></div>"
        )
    with lessons, st.container(key="class-lessons", gap="xsmall"):
        st.caption("Open it in a lesson:")
        for method_id in known_answers(entry):
            answer = entry.answers[method_id] or "no answer"
            # The mark keeps an Arabic digit from swapping places with its value.
            said = f"{answer}\u200e ({gloss(answer)})" if gloss(answer) else answer
            mark = ":orange[**✗**]" if method_id in entry.fooled else ":green[**✓**]"
            if st.button(f"{mark} {METHODS[method_id].title}: {said}", width="stretch"):
                open_in_lesson(visitor, entry, alphabet, method_id)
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
