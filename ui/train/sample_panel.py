"""Collecting, showing and deleting a visitor's samples."""

from functools import partial

import streamlit as st

from devcore.data.sample_book import SampleBook
from devcore.errors import DevcoreError
from devcore.files.picture import Picture
from devcore.imaging.glyph import glyph_ink
from ui.figures.ink import thumbnail
from ui.figures.words import counted
from ui.visit.shipped import DECODING
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice, paged
from ui.widgets.canvas import show_canvas, show_tools
from ui.widgets.uploads import uploader

_PER_SCREEN = 16


def show_prompted_drawing(visitor: Visitor) -> None:
    book, drawing, labels = visitor.book, visitor.practice, visitor.alphabet.labels
    symbol = visitor.alphabet.symbol(_chosen_label(book))

    def save() -> None:
        try:
            book.add_ink(symbol.label, glyph_ink(Picture(drawing.picture()), book.alphabet))
        except DevcoreError as error:
            st.toast(str(error))
            return
        drawing.set_aside()
        st.session_state[_class_key(book)] = labels[(labels.index(symbol.label) + 1) % len(labels)]

    meaning = symbol.name if symbol.value is None else f"{symbol.value}, {symbol.name}"
    html(f'<p class="prompt" role="status">Draw <b><bdi>{symbol.label}</bdi></b> ({meaning})</p>')
    show_canvas(drawing)
    show_tools(drawing)
    st.button(
        "Save and go to the next",
        type="primary",
        on_click=save,
        disabled=not drawing.paths,
        width=300,
    )


def show_samples(book: SampleBook) -> None:
    synthetic = [sample for sample in book.samples.values() if sample.is_synthetic]
    label = _chosen_label(book)
    with st.container(key="strip"):
        st.pills(
            "Class to draw and to look at",
            book.alphabet.labels,
            required=True,
            wrap=True,
            key=_class_key(book),
        )
    own = book.of_class(label)[::-1]
    with st.container(key="tally"):
        st.markdown(
            f"**{counted(len(book.samples), 'sample')}**, {len(synthetic)} of them synthetic. Of "
            f"{label}: {len(own)}."
        )
    gallery = st.container(key="gallery")
    for sample in paged(own, _PER_SCREEN, f"samples-{label}"):
        with gallery.container(gap=None, horizontal_alignment="center"):
            kind = "synthetic" if sample.is_synthetic else "yours"
            picture = thumbnail(sample.crop, f"A sample of {label}")
            html(f'<div class="sample">{picture}<small>{kind}</small></div>')
            st.button(
                "Delete", key=sample.name, type="tertiary", on_click=book.remove, args=[[sample]]
            )
    with st.container(horizontal=True, gap="xsmall"):
        st.download_button(
            "Download samples",
            book.to_zip,
            f"samples-{book.alphabet.id}.zip",
            icon=":material/download:",
            on_click="ignore",
            disabled=not book.samples,
        )
        if synthetic:
            st.button("Remove the synthetic ones", on_click=book.remove, args=[synthetic])
        else:
            st.button("Add synthetic starters", on_click=add_starters, args=[book])
    invitation = "Load a zip of label/image: saved samples, a sheet’s crops, or your own"
    uploader(invitation, "sample-zip", partial(_load_zip, book))
    if message := st.session_state.pop("zip-message", None):
        notice(*message)


def add_starters(book: SampleBook) -> None:
    try:
        book.add_starters()
    except DevcoreError as error:
        st.toast(str(error))


def _load_zip(book: SampleBook, name: str, content: bytes) -> None:
    try:
        count, problems = book.add_zip(content, DECODING)
        left_out = f" Left out {len(problems)}, such as {problems[0]}" if problems else ""
        st.session_state["zip-message"] = f"Loaded {counted(count, 'sample')}.{left_out}", "info"
    except DevcoreError as error:
        st.session_state["zip-message"] = f"{name}: {error}", "error"


def _class_key(book: SampleBook) -> str:
    return f"class-{book.alphabet.id}"


def _chosen_label(book: SampleBook) -> str:
    return st.session_state.setdefault(_class_key(book), book.alphabet.labels[0])
