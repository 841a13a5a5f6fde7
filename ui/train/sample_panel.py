"""Showing, loading and deleting a visitor's samples."""

from collections import Counter
from functools import partial

import streamlit as st

from devcore.data.sample_book import DRAWN, SYNTHETIC, SampleBook
from devcore.errors import DevcoreError
from ui.figures.ink import thumbnail
from ui.figures.words import counted, gloss, glossed
from ui.train.practice import Practice
from ui.train.undo import offer_undo
from ui.visit.shipped import shipped_model
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice, paged, pressable, radios
from ui.widgets.uploads import uploader

_PER_SCREEN = 24


def show_samples(visitor: Visitor) -> None:
    book, practice = visitor.book, visitor.state(Practice)
    label, synthetic = practice.symbol(book.alphabet).label, book.of_origin(SYNTHETIC)
    _choose_class(book, practice)
    with st.container(key="tally"):
        st.markdown(
            f"**{counted(len(book.samples), 'sample')}**, {len(synthetic)} of them synthetic. "
            f"Of {glossed(label)}, there are {len(book.of_class(label))}."
        )
    _show_gallery(visitor, label)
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
            st.button(
                "Remove the synthetic ones", on_click=visitor.remove_samples, args=[synthetic]
            )
        else:
            st.button("Add synthetic starters", on_click=add_starters, args=[book])
        offer_undo(visitor.work.removed_samples)
    invitation = "Load a zip of label/image: saved samples, a sheet’s crops, or your own"
    uploader(invitation, "sample-zip", partial(_load_zip, book))
    if message := st.session_state.pop("zip-message", None):
        notice(*message)


def add_starters(book: SampleBook) -> None:
    try:
        book.add_starters()
    except DevcoreError as error:
        st.toast(str(error))


def _choose_class(book: SampleBook, practice: Practice) -> None:
    alphabet, counts = book.alphabet, Counter(sample.label for sample in book.samples.values())
    options = {
        label: f"<span><b>{label}</b> {gloss(label)}</span> <small>×{counts[label]}</small>"
        for label in alphabet.labels
    }

    def choose(label: str) -> None:
        if label in options:
            practice.labels[alphabet] = label

    chosen = practice.symbol(alphabet).label
    pressable(radios(options, chosen, "Class to draw and to look at", "classes"), "classes", choose)


def _show_gallery(visitor: Visitor, label: str) -> None:
    def delete(name: str) -> None:
        if sample := visitor.book.samples.get(name):
            visitor.remove_samples([sample])

    with st.container():
        place = st.container()
        samples = paged(visitor.book.of_class(label)[::-1], _PER_SCREEN, f"samples-{label}")
    cells = "".join(
        f'<div class="sample">{thumbnail(sample.crop, f"A sample of {label}")}'
        f"<small>{'yours' if sample.origin == DRAWN else sample.origin}</small>"
        f'<button data-press="{sample.name}" aria-label="Delete">×</button></div>'
        for sample in samples
    )
    with place:
        pressable(f'<div class="gallery">{cells}</div>', "gallery", delete)


def _load_zip(book: SampleBook, name: str, content: bytes) -> None:
    before = book.samples
    try:
        count, problems = book.add_zip(content, shipped_model(book.alphabet).methods["cnn"])
    except DevcoreError as error:
        st.session_state["zip-message"] = f"{name}: {error}", "error"
        return
    new = sum(before.get(key) is not sample for key, sample in book.samples.items())
    known = f" You already had {count - new:,}." if new < count else ""
    left_out = f" Left out {len(problems)}, such as {problems[0]}" if problems else ""
    st.session_state["zip-message"] = f"Loaded {counted(new, 'sample')}.{known}{left_out}", "info"
