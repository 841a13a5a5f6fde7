"""The teacher's controls: what is on the wall, who counts, and the end of the class."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from devcore.classroom.export import class_zip, zip_name
from devcore.classroom.records import Entry, State, Visibility
from devcore.classroom.tally import Tally
from devcore.classroom.teacher import Teacher
from ui.classroom.access import go_to, note_erasure, refusal_kept
from ui.classroom.board import current_tally, show_board
from ui.classroom.markup import day, sketch_figure, tile, with_value
from ui.visit.visitor import Visitor
from ui.widgets.basics import paged

_PER_SCREEN = 24
_GROUPS = {
    Visibility.HELD: (
        "Held back",
        "The CNN took these for no numeral. They count, as its misses, unless you drop them.",
        "Nothing is held back. A drawing that the CNN takes for no numeral would wait here.",
    ),
    Visibility.SHOWN: (
        "On the wall",
        "Press a drawing to open it in a lesson.",
        "There is no drawing on the wall yet.",
    ),
    Visibility.DROPPED: (
        "Hidden",
        "These are left out of the wall, the scores, the training and the download.",
        "Nothing is hidden.",
    ),
}
_MOVES = {
    Visibility.HELD: {"Show": Visibility.SHOWN, "Drop": Visibility.DROPPED},
    Visibility.SHOWN: {"Hide": Visibility.DROPPED},
    Visibility.DROPPED: {"Show": Visibility.SHOWN},
}


def show_management(visitor: Visitor, teacher: Teacher) -> None:
    tally = current_tally(teacher)
    drawings, rest = st.columns([3, 1], gap="medium")
    with drawings:
        _show_drawings(teacher, tally)
    with rest:
        _show_participants(teacher)
        _show_ending(visitor, teacher, tally)


def _show_drawings(teacher: Teacher, tally: Tally) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        visibility = st.segmented_control(
            "Drawings",
            list(_GROUPS),
            default=Visibility.HELD,
            format_func=lambda each: _GROUPS[each][0],
            required=True,
            label_visibility="collapsed",
            key="class-gallery",
        )
        assert visibility is not None
        entries = tally.by_visibility[visibility][::-1]
        is_covered = bool(entries and visibility != Visibility.SHOWN) and not st.toggle(
            "Uncover them (is this screen projected?)", key=f"class-uncover-{visibility}"
        )
    _, meaning, when_empty = _GROUPS[visibility]
    st.caption(f"{len(entries):,} here. {meaning}" if entries else when_empty)
    hidden = {each.number for each in teacher.participants() if each.is_hidden}
    cards = "".join(
        _card(entry, is_covered, entry.writer in hidden)
        for entry in paged(entries, _PER_SCREEN, f"class-page-{visibility}")
    )
    show_board(f'<div class="class-drawings">{cards}</div>', teacher, "gallery")


def _card(entry: Entry, is_covered: bool, has_hidden_writer: bool) -> str:
    if entry.visibility == Visibility.SHOWN:
        picture = tile(entry)
    else:
        picture = '<span class="tile empty"></span>' if is_covered else sketch_figure(entry.sketch)
    moves = "".join(
        f'<button data-press="{visibility} {entry.id}">{name}</button>'
        for name, visibility in _MOVES[entry.visibility].items()
    )
    return (
        f"<div>{picture}<p>{with_value(entry.label)} by no. "
        f'{entry.writer}</p><p class="moves">{"who is hidden" if has_hidden_writer else moves}</p>'
        "</div>"
    )


def _show_participants(teacher: Teacher) -> None:
    people = teacher.participants()
    hidden = [each.number for each in people if each.is_hidden]
    key = f"class-hidden-{hidden}"  # a change made elsewhere makes a new widget

    def apply() -> None:
        for number in set(hidden) ^ set(st.session_state[key]):
            _safely(partial(teacher.set_hidden, number, number not in hidden))

    st.multiselect(
        f"Hide a participant ({len(people)} joined)",
        [each.number for each in people],
        default=hidden,
        format_func=lambda number: f"No. {number}",
        placeholder="Nobody",
        key=key,
        on_change=apply,
    )


def _show_ending(visitor: Visitor, teacher: Teacher, tally: Tally) -> None:
    def delete() -> None:
        teacher.delete_class()
        note_erasure()
        go_to(visitor)

    info = tally.info
    st.download_button(
        "Download the samples",
        partial(class_zip, teacher),
        zip_name(info),
        "application/zip",
        icon=":material/download:",
        disabled=not tally.counted,
        width="stretch",
    )
    st.button(
        "Close the class",
        icon=":material/lock:",
        on_click=_safely,
        args=[partial(teacher.set_state, State.CLOSED)],
        disabled=info.state == State.CLOSED,
        width="stretch",
    )
    with st.popover("Delete the class", icon=":material/delete:", width="stretch"):
        st.write("Every drawing is erased from the server. This cannot be undone.")
        st.button("Delete it for good", type="primary", on_click=_safely, args=[delete])
    st.caption(f"Class {info.code} will be deleted on {day(info.expires)}.")
    st.button("All your classes", type="tertiary", on_click=go_to, args=[visitor])


def _safely(action: Callable[[], None]) -> None:
    with refusal_kept():
        action()
