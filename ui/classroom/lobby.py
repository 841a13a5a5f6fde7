"""The ways in: a code to join with, or a class to start or go back to."""

from dataclasses import dataclass

import streamlit as st

from devcore.alphabets import DEVANAGARI, Alphabet
from devcore.classroom.codes import CODE_LENGTH, tidy_code
from devcore.classroom.limits import DAYS_KEPT
from devcore.classroom.records import ClassInfo, State
from ui.classroom.access import (
    DRAW,
    KEY,
    TOKEN,
    WALL,
    class_model,
    go_to,
    refusal_kept,
    secret,
    show_refusal,
    store,
)
from ui.classroom.markup import day, rehearsal_badge, to_copy
from ui.figures.words import text
from ui.visit.shipped import served_alphabets
from ui.visit.visitor import Visitor
from ui.widgets.basics import heading, html, notice, pressable, radios

_STEPS = {
    "1. Everyone draws": "Students scan a code and copy numerals, with no name or account.",
    "2. The wall keeps score": "Each method’s score on your room stands beside its paper’s claim.",
    "3. Train on the room": "See how a method can score 100%, and still misread a stranger.",
}


@dataclass
class _Choice:
    alphabet_id: str = ""


def show_lobby(visitor: Visitor) -> None:
    heading("Class", "Make the room the test set: everyone draws, and the wall scores each method.")
    show_refusal()
    joining, teaching = st.columns([2, 3], gap="medium")
    with joining:
        _show_code_form(visitor)
    with teaching, st.container(border=True):
        _show_start(visitor)
        _show_own_classes(visitor)
    steps = "".join(f"<li><b>{title}</b>{words}</li>" for title, words in _STEPS.items())
    html(f'<ol class="class-steps">{steps}</ol>')


def show_invitation(visitor: Visitor, info: ClassInfo) -> None:
    """What will be shown and kept, and the one tap that agrees to it."""

    def join() -> None:
        with refusal_kept():
            store().join(info.code, secret(visitor, TOKEN))
            visitor.choose_alphabet(info.alphabet)
            go_to(visitor, DRAW, info.code)

    model = class_model(info)
    forms = "".join(f"<span>{to_copy(label, model)}</span>" for label in info.alphabet.labels[:5])
    with st.container(key="class-phone"):
        html(
            f'<div class="invitation"><h1>Class {info.code}</h1>{rehearsal_badge(info)}'
            f'<p class="forms" aria-hidden="true">{forms}</p><p>Copy a few of these '
            f"({text(info.alphabet.title)}) by finger, and see which methods can read you.</p>"
            "<ul><li><b>Shown:</b> the drawings that you send, on the projector. There is no name "
            "and no account.</li>"
            "<li><b>Kept:</b> their strokes and how they were read, under a number, for "
            f"{DAYS_KEPT} days at most. You can delete them; the teacher can download them.</li>"
            "</ul></div>"
        )
        show_refusal()
        if info.state == State.CLOSED:
            notice("This class is closed, so nobody more can join.")
        else:
            st.button("Join the class", type="primary", width="stretch", on_click=join)
        st.button("Not now", type="tertiary", width="stretch", on_click=go_to, args=[visitor])


def _show_code_form(visitor: Visitor) -> None:
    def go() -> None:
        if code := tidy_code(st.session_state["class-code"]):
            go_to(visitor, DRAW, code)

    with st.form("class-code-form"):
        st.subheader("Join a class", anchor=False)
        st.text_input(
            f"The {CODE_LENGTH}-character code on the projector",
            key="class-code",
            max_chars=2 * CODE_LENGTH,
            autocomplete="off",
        )
        st.form_submit_button("Find the class", type="primary", width="stretch", on_click=go)


def _show_start(visitor: Visitor) -> None:
    def choose(alphabet_id: str) -> None:
        choice.alphabet_id = alphabet_id

    def chosen() -> Alphabet:
        return offered.get(choice.alphabet_id or visitor.alphabet.id, DEVANAGARI)

    def start(is_rehearsal: bool) -> None:
        with refusal_kept():
            info = store().start(secret(visitor, KEY), chosen(), is_rehearsal=is_rehearsal)
            visitor.choose_alphabet(info.alphabet)
            choice.alphabet_id = ""
            go_to(visitor, WALL, info.code)

    choice, offered = visitor.state(_Choice), served_alphabets()
    titles = {alphabet.id: text(alphabet.title) for alphabet in offered.values()}
    label = "What the class will draw"
    st.subheader("Teach a class", anchor=False)
    pressable(f"<p>{label}</p>{radios(titles, chosen().id, label, '')}", "class-alphabet", choose)
    with st.container(horizontal=True):
        st.button("Start a class", type="primary", on_click=start, args=[False])
        if not chosen().is_own:  # there are no synthetic hands for it
            st.button("Rehearse with a simulated class", on_click=start, args=[True])
    if visitor.alphabets.keys() - offered.keys():
        st.caption(
            "For a class to draw your own alphabet, download it on the Train page, and start the "
            "app with `devcore app --models FILE`."
        )
    st.caption(f"Only this browser can manage your class. It is deleted after {DAYS_KEPT} days.")
    if visitor.storage_refused:
        notice("This browser keeps nothing, so closing it may lock you out of your class.", "error")


def _show_own_classes(visitor: Visitor) -> None:
    own = [info for key in set(visitor.secrets(KEY)) for info in store().taught_by(key)]
    buttons = "".join(
        f'<button data-press="{info.code}"><strong>{info.code}</strong> '
        f"<span>{text(info.alphabet.title)} · {day(info.started)}</span> "
        f"{'synthetic rehearsal' if info.is_rehearsal else info.state}</button>"
        for info in sorted(own, key=lambda info: -info.id)
    )
    if own:
        markup = f'<div class="class-list"><p>Your classes</p>{buttons}</div>'
        pressable(markup, "class-own", lambda code: go_to(visitor, WALL, tidy_code(code)))
