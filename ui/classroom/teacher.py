"""The teacher's page, made to be projected: how to join, the wall, a training, and the controls."""

import streamlit as st

from devcore.classroom.records import ClassInfo, State
from devcore.classroom.rehearsal import rehearse
from devcore.classroom.teacher import Teacher
from ui.classroom.access import (
    KEY,
    class_model,
    missing_alphabet,
    refusal_kept,
    refusal_shown,
    secret,
    show_refusal,
    store,
)
from ui.classroom.board import current_tally, show_board, show_drawing, take_opened
from ui.classroom.manage import show_management
from ui.classroom.markup import rehearsal_badge
from ui.classroom.training import show_training
from ui.classroom.wall import join_screen, wall
from ui.visit.shipped import shipped_reports
from ui.visit.visitor import Visitor
from ui.widgets.address import choose_address, has_choice_of_address, phone_url
from ui.widgets.basics import bound, html, notice

JOIN, WALL, TRAIN, MANAGE = VIEWS = ("Join", "Wall", "Train on the room", "Manage")
_TICK = 0.8  # seconds; with the drawing of the page, a new drawing is up within two
_SIMULATED_PER_TICK = 12


class _Views(dict[str, str]):
    """The view that this tab last had of each class, by its code."""


def show_teacher(visitor: Visitor, teacher: Teacher) -> None:
    info, views = teacher.info(), visitor.state(_Views)
    if info.code not in views:
        views[info.code] = WALL if info.is_rehearsal or current_tally(teacher).entries else JOIN
    with st.container(key="class-bar", horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "View",
            VIEWS,
            required=True,
            label_visibility="collapsed",
            **bound("class-view", views[info.code], lambda view: views.update({info.code: view})),
        )
        state = f'<span class="class-badge">{info.state.title()}</span>'
        html(rehearsal_badge(info) + state * (info.state != State.OPEN))
        if view == JOIN and has_choice_of_address():
            with st.popover("Phones cannot connect?", type="tertiary"):
                choose_address(visitor)
        _show_pause(teacher, info)
    show_refusal()
    if problem := missing_alphabet(info):
        notice(problem, "error")
    opened = take_opened(teacher)
    if view == TRAIN:
        show_training(visitor, teacher)
    elif view == MANAGE:
        show_management(visitor, teacher)
    else:
        # A tick that reached the server after the dialog had opened a lesson would empty that page.
        live = st.fragment(_show_live, run_every=None if opened else _TICK)
        live(visitor, teacher, view == JOIN)
    if opened:
        show_drawing(visitor, teacher, opened)


def _show_pause(teacher: Teacher, info: ClassInfo) -> None:
    def set_state(state: State) -> None:
        with refusal_kept():
            teacher.set_state(state)

    if info.state == State.OPEN:
        st.button("Pause", icon=":material/pause:", on_click=set_state, args=[State.PAUSED])
    else:
        label = "Resume" if info.state == State.PAUSED else "Reopen"
        st.button(label, icon=":material/play_arrow:", on_click=set_state, args=[State.OPEN])


def _show_live(visitor: Visitor, teacher: Teacher, is_joining: bool) -> None:
    with refusal_shown():
        tally = current_tally(teacher)
        info = tally.info
        if is_joining:
            markup = join_screen(tally, len(teacher.participants()), phone_url(visitor))
        else:
            reports = {} if missing_alphabet(info) else shipped_reports(info.alphabet)
            markup = wall(tally, reports, phone_url(visitor))
        show_board(markup, teacher, "live")
        if info.is_rehearsal:
            model = class_model(info)
            rehearse(store(), teacher, secret(visitor, KEY), model, _SIMULATED_PER_TICK)
