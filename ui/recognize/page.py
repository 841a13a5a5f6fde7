"""Draw or upload a glyph, and see every method read it."""

import streamlit as st

from devcore.errors import DataError
from devcore.files.picture import png_bytes
from devcore.recognizer import Recognition
from ui.figures.cards import answer_panel, verdict_cards
from ui.visit.links import update_url
from ui.visit.reading import Reading, current_reading
from ui.visit.shipped import shipped_reports
from ui.visit.visitor import Visitor
from ui.widgets.basics import html
from ui.widgets.inputs import show_chart, show_full_chart, show_input


@st.fragment
def lab(visitor: Visitor) -> None:
    alphabet, reading = visitor.alphabet, current_reading(visitor)
    result, own_model = reading.result, visitor.models.get(alphabet)
    own = (
        {m: each.classify([result.glyph])[0] for m, each in own_model.methods.items()}
        if own_model and result
        else {}
    )
    with st.container(key="lab"):
        with st.container(key="input"):
            show_input(visitor, reading)
        with st.container(key="headline", horizontal=True, vertical_alignment="center"):
            with st.container(key="answer"):
                html(answer_panel(reading, alphabet))
            if reading.is_several:
                offer_sheet(visitor, reading)
            elif result and not reading.is_synthetic:
                offer_correction(visitor, result)
        with st.container(key="examples"):
            show_chart(
                visitor,
                "Chart: pick one for a synthetic example",
                "chart-letters" if alphabet.has_letters else "chart",
            )
            if alphabet.has_letters:
                show_full_chart(alphabet)
        with st.container(key="verdicts"):
            html(verdict_cards(result, shipped_reports(alphabet), alphabet, own))
    update_url(visitor)


def offer_sheet(visitor: Visitor, reading: Reading) -> None:
    if st.button("Read it as a sheet", type="primary") and reading.picture:
        visitor.sheets.add(reading.origin, png_bytes(reading.picture.pixels))
        st.switch_page("pages/sheet.py")


def offer_correction(visitor: Visitor, result: Recognition) -> None:
    popover = st.popover("That was really a …", key="correction", on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(key="choices"):
        if label := st.pills(
            "It goes to your samples on the Train page",
            visitor.alphabet.labels,
            key=f"really-{id(result)}",
        ):
            try:
                visitor.book.add_ink(label, result.ink)
                st.success(f"Saved as {label}.")
            except DataError as error:
                st.error(str(error))
