"""The teacher's controls: what is on the wall, who counts, and the end of the class."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from devcore.classroom.export import class_zip
from devcore.classroom.lectern import Lectern
from devcore.classroom.records import Entry, Standing, State
from devcore.classroom.tally import Tally
from ui.classroom.access import go_to, refusal_kept
from ui.classroom.board import current_tally, show_board
from ui.classroom.marks import day, sketch_figure, tile, with_value
from ui.visit.visitor import Visitor
from ui.widgets.basics import paged

_PER_SCREEN = 24
_SHELVES = {
    Standing.HELD: (
        "Held back",
        "The CNN took these for no numeral. They count, as its misses, unless you drop them.",
    ),
    Standing.SHOWN: ("On the wall", "Press a drawing to open it in a lesson."),
    Standing.DROPPED: (
        "Hidden",
        "These are left out of the wall, the scores, the training and the download.",
    ),
}
_MOVES = {
    Standing.HELD: {"Show": Standing.SHOWN, "Drop": Standing.DROPPED},
    Standing.SHOWN: {"Hide": Standing.DROPPED},
    Standing.DROPPED: {"Show": Standing.SHOWN},
}


def show_management(visitor: Visitor, lectern: Lectern) -> None:
    tally = current_tally(lectern)
    drawings, rest = st.columns([3, 1], gap="medium")
    with drawings:
        _show_drawings(lectern, tally)
    with rest:
        _show_participants(lectern)
        _show_ending(visitor, lectern, tally)


def _show_drawings(lectern: Lectern, tally: Tally) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        standing = st.segmented_control(
            "Drawings",
            list(_SHELVES),
            default=Standing.HELD,
            format_func=lambda each: _SHELVES[each][0],
            required=True,
            label_visibility="collapsed",
            key="class-shelf",
        )
        assert standing is not None
        is_covered = standing != Standing.SHOWN and not st.toggle(
            "Uncover them (is this screen projected?)", key=f"class-uncover-{standing}"
        )
    entries = tally.standings[standing][::-1]
    st.caption(f"{len(entries):,} here. {_SHELVES[standing][1]}")
    hidden = {each.number for each in lectern.participants() if each.is_hidden}
    cards = "".join(
        _card(entry, is_covered, entry.writer in hidden)
        for entry in paged(entries, _PER_SCREEN, f"class-page-{standing}")
    )
    show_board(f'<div class="shelf">{cards}</div>', lectern, "shelf")


def _card(entry: Entry, is_covered: bool, has_hidden_writer: bool) -> str:
    if entry.standing == Standing.SHOWN:
        picture = tile(entry)
    else:
        picture = '<span class="tile empty"></span>' if is_covered else sketch_figure(entry.sketch)
    moves = "".join(
        f'<button data-press="{standing} {entry.id}">{name}</button>'
        for name, standing in _MOVES[entry.standing].items()
    )
    return (
        f"<div>{picture}<p>{with_value(entry.label)} by no. "
        f'{entry.writer}</p><p class="moves">{"who is hidden" if has_hidden_writer else moves}</p>'
        "</div>"
    )


def _show_participants(lectern: Lectern) -> None:
    people = lectern.participants()
    hidden = [each.number for each in people if each.is_hidden]
    key = f"class-hidden-{hidden}"  # a change made elsewhere makes a new widget

    def apply() -> None:
        for number in set(hidden) ^ set(st.session_state[key]):
            _safely(partial(lectern.set_hidden, number, number not in hidden))

    st.multiselect(
        f"Hidden participants, of {len(people)}",
        [each.number for each in people],
        default=hidden,
        format_func=lambda number: f"No. {number}",
        placeholder="Nobody",
        key=key,
        on_change=apply,
    )


def _show_ending(visitor: Visitor, lectern: Lectern, tally: Tally) -> None:
    def delete() -> None:
        lectern.delete()
        go_to(visitor)

    room = tally.room
    st.download_button(
        "Download the samples",
        partial(class_zip, lectern),
        f"{'synthetic-' * room.is_rehearsal}class-{room.alphabet.id}.zip",
        "application/zip",
        icon=":material/download:",
        disabled=not tally.counted,
        width="stretch",
    )
    st.button(
        "Close the class",
        icon=":material/lock:",
        on_click=_safely,
        args=[partial(lectern.set_state, State.CLOSED)],
        disabled=room.state == State.CLOSED,
        width="stretch",
    )
    with st.popover("Delete the class", icon=":material/delete:", width="stretch"):
        st.write("Every drawing is erased from the server. This cannot be undone.")
        st.button("Delete it for good", type="primary", on_click=_safely, args=[delete])
    st.caption(f"Class {room.code} will be deleted on {day(room.expires)}.")
    st.button("All your classes", type="tertiary", on_click=go_to, args=[visitor])


def _safely(action: Callable[[], None]) -> None:
    with refusal_kept():
        action()
