"""Draw or upload a glyph or a number, and see every method read it."""

from contextlib import nullcontext
from functools import partial

import streamlit as st

from devcore.alphabets import ALPHABETS
from devcore.errors import DataError
from devcore.methods import METHODS
from devcore.recognizer import Recognition
from devcore.turns import SMALL_WORK
from ui.figures.answer import answer_panel
from ui.figures.cards import sure_label, verdict_cards, verdict_row
from ui.figures.words import glossed
from ui.recognize.sources import show_input
from ui.visit.links import update_url
from ui.visit.reading import choose_digit, current_reading
from ui.visit.shipped import shipped_model, shipped_reports
from ui.visit.visitor import DRAW, Visitor
from ui.widgets.basics import pressable
from ui.widgets.inputs import show_chart, show_full_chart
from ui.widgets.keeping import keep_work


@st.fragment
def lab(visitor: Visitor) -> None:
    """A stroke reruns only this, and every element here costs the server time at each one."""
    with SMALL_WORK if visitor.source == DRAW else nullcontext():  # a photo may take a second
        _show_lab(visitor)


def _show_lab(visitor: Visitor) -> None:
    alphabet, reading = visitor.alphabet, current_reading(visitor)
    result, own = reading.result, visitor.models.get(alphabet)
    row = verdict_row(result.verdicts, sure_label(result)) if result else verdict_row({}, None)
    cards = verdict_cards(result, shipped_model(alphabet), shipped_reports(alphabet), own)
    with st.container(key="lab"):
        with st.container(key="input"):
            show_input(visitor, reading)
        pressed = [
            pressable(answer_panel(reading, alphabet), "answer", partial(_choose_digit, visitor)),
            pressable(row, "verdict-row"),
        ]
        show_chart(
            visitor,
            "Chart: pick one for a synthetic example",
            "chart-letters" if alphabet.has_letters else "chart",
        )
        pressed.append(pressable(cards, "verdicts"))
        if alphabet.has_letters:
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
    elif kind == "alphabet" and name in ALPHABETS:
        visitor.choose_alphabet(ALPHABETS[name])
        st.rerun()


def _offer_correction(visitor: Visitor, result: Recognition) -> None:
    popover = st.popover("That was really a …", key="correction", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(key="choices"):
        if label := st.pills(
            "It goes to your samples on the Train page",
            visitor.alphabet.labels,
            format_func=glossed,
            key=f"really-{id(result)}",
        ):
            try:
                visitor.book.add_ink(label, result.ink)
                st.success(f"Saved as {label}.")
            except DataError as error:
                st.error(str(error))
