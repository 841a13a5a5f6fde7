"""Draw or upload a glyph or a number, and see every method read it."""

from contextlib import nullcontext
from functools import partial

import streamlit as st

from devcore.errors import DataError
from devcore.methods import METHODS
from devcore.recognizer import Recognition
from devcore.turns import SMALL_WORK
from ui.figures.answer import answer_panel
from ui.figures.cards import sure_label, verdict_cards, verdict_row
from ui.figures.words import glossed, literal, script_name, text
from ui.recognize.provisional import provisional_slots
from ui.recognize.sources import show_input
from ui.visit.links import update_url
from ui.visit.reading import choose_digit, current_reading, pick_alphabet
from ui.visit.visitor import DRAW, Visitor
from ui.widgets.basics import html, notice, pressable
from ui.widgets.inputs import show_chart, show_full_chart, show_samples_chart
from ui.widgets.keeping import keep_work
from ui.widgets.preview import show_preview


def show_recognize(visitor: Visitor) -> None:
    alphabet = visitor.alphabet
    kind = "character" if any(each.value is None for each in alphabet.symbols) else "numeral"
    html(
        f'<h1 class="invitation-to-draw">Draw a {kind} in {text(script_name(alphabet))}, and watch '
        "five published methods and a neural network read it.</h1>"
    )
    _lab(visitor)


@st.fragment
def _lab(visitor: Visitor) -> None:
    """A stroke reruns only this, and every element here costs the server time at each one."""
    with SMALL_WORK if visitor.source == DRAW else nullcontext():  # a photo may take a second
        _show_lab(visitor)


def _show_lab(visitor: Visitor) -> None:
    alphabet, model, reading = visitor.alphabet, visitor.model, current_reading(visitor)
    result, is_photo = reading.result, visitor.source != DRAW
    row = verdict_row(result.verdicts, sure_label(result)) if result else verdict_row({}, None)
    cards = verdict_cards(result, model, visitor.reports, visitor.extra_model, shows_ink=is_photo)
    with st.container(key="lab"):
        with st.container(key="input"):
            show_input(visitor, reading)
        pressed = [
            pressable(answer_panel(reading, alphabet), "answer", partial(_choose_digit, visitor)),
            pressable(row, "verdict-row"),
        ]
        show_chart(
            visitor,
            "Pick one to see it read, or to trace it",
            "chart-letters" if alphabet.has_letters else "chart",
        )
        pressed.append(pressable(cards, "verdicts"))
        show_preview(visitor.drawing, partial(provisional_slots, model))
        if alphabet.is_own:
            show_samples_chart(model)
        elif alphabet.has_letters:
            show_full_chart(alphabet)
        if result and not reading.is_synthetic:
            _offer_correction(visitor, result)
    for press in filter(None, pressed):
        _follow(visitor, press)
    update_url(visitor)
    keep_work("recognize")


def _choose_digit(visitor: Visitor, press: str) -> None:
    kind, _, digit = press.partition(":")
    if kind == "digit" and digit.isdecimal():
        choose_digit(visitor, int(digit))


def _follow(visitor: Visitor, press: str) -> None:
    """The presses that change more than this fragment."""
    kind, _, name = press.partition(":")
    if kind == "lesson" and name in METHODS:
        visitor.method_id = name
        st.switch_page("pages/methods.py")
    elif kind == "sheet":
        visitor.read_as_sheet()
        st.switch_page("pages/sheet.py")
    elif kind == "alphabet" and name in visitor.alphabets:
        pick_alphabet(visitor, visitor.alphabets[name])
        st.rerun()


def _offer_correction(visitor: Visitor, result: Recognition) -> None:
    popover = st.popover("That was really a …", key="correction", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(key="choices"):
        if label := st.pills(
            "It goes to your samples on the Train page",
            visitor.alphabet.labels,
            format_func=lambda label: literal(glossed(label)),
            key=f"really-{id(result)}",
        ):
            try:
                visitor.book.add_ink(label, result.ink)
                notice(f"Saved as {label}.")
            except DataError as error:
                notice(str(error), "error")
