"""A row of samples for each label, and the tools to load, delete and download them."""

from functools import partial

import streamlit as st

from devcore.data.sample_book import SYNTHETIC, Sample, SampleBook
from devcore.errors import DevcoreError
from ui.figures.words import counted
from ui.train.loading import can_turn_form, load_file, turn_form
from ui.train.markup import label_markup, sample_picture
from ui.train.state import TrainState, ask_for, asked_label, loading_popover
from ui.train.undo import offer_undo
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to, html, paged, pressable, radios
from ui.widgets.uploads import uploader

_IN_A_ROW, _IN_ALL_ROWS = 5, 100  # the newest samples' pictures
_PER_SCREEN = 20


def show_labels(visitor: Visitor) -> None:
    alphabet = visitor.alphabet
    rows: dict[str, list[Sample]] = {label: [] for label in alphabet.labels}
    for sample in reversed(visitor.book.samples.values()):
        rows[sample.label].append(sample)
    shown = min(_IN_A_ROW, _IN_ALL_ROWS // len(rows))
    labels = {str(index): label for index, label in enumerate(rows)}
    options = {
        key: f'{label_markup(alphabet, label)} <span class="count">×{len(rows[label])}</span>'
        f'<span class="thumbs">{"".join(map(sample_picture, rows[label][:shown]))}</span>'
        for key, label in labels.items()
    }

    def choose(key: str) -> None:
        if key in labels:
            ask_for(visitor, labels[key])

    chosen = str(alphabet.labels.index(asked_label(visitor)))
    pressable(radios(options, chosen, "The glyph to draw", "classes"), "classes", choose)


def show_sample_tools(visitor: Visitor) -> None:
    book, synthetic = visitor.book, visitor.book.of_origin(SYNTHETIC)
    with st.container(key="tally", horizontal=True, vertical_alignment="center", gap="xsmall"):
        share = f", {len(synthetic)} synthetic" if synthetic else ""
        html(f"<b>{counted(len(book.samples), 'sample')}</b>{share}")
        with loading_popover(visitor, "Load"):
            st.markdown(
                "- **Samples:** a zip with a folder for each label.\n"
                "- **A collection form:** a photo with a row, or a column, for each label.\n"
                "- **A model or an alphabet** that you downloaded."
            )
            uploader("Choose a file", "train-file", partial(load_file, visitor))
        with st.popover("Edit", icon=":material/edit:"):
            _show_editing(visitor, synthetic)
    with st.container(horizontal=True, gap="xsmall"):
        if can_turn_form(visitor):
            st.button(
                "Turn the form", icon=":material/rotate_right:", on_click=turn_form, args=[visitor]
            )
        offer_undo(visitor.work.sample_history)


def add_starters(book: SampleBook) -> None:
    try:
        book.add_starters()
    except DevcoreError as error:
        st.toast(str(error))


def _show_editing(visitor: Visitor, synthetic: list[Sample]) -> None:
    book = visitor.book
    _show_gallery(visitor, asked_label(visitor))
    st.toggle(
        "Stay on one glyph after Save", **bound_to(visitor.state(TrainState), "stays", "stays")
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
            st.button(
                "Remove the synthetic ones", on_click=visitor.remove_samples, args=[synthetic]
            )
        elif not book.alphabet.is_own:
            st.button("Add synthetic starters", on_click=add_starters, args=[book])
        if visitor.owns_alphabet:
            st.button("Remove this alphabet", on_click=visitor.remove_alphabet)


def _show_gallery(visitor: Visitor, label: str) -> None:
    def delete(name: str) -> None:
        if sample := visitor.book.samples.get(name):
            visitor.remove_samples([sample])

    samples, place = visitor.book.of_class(label)[::-1], st.container()
    cells = "".join(
        f'<div class="sample">{sample_picture(sample)}<small>{sample.origin}</small>'
        f'<button data-press="{sample.name}" aria-label="Delete">×</button></div>'
        for sample in paged(samples, _PER_SCREEN, f"samples-{visitor.alphabet.labels.index(label)}")
    )
    title = f"{counted(len(samples), 'sample')} of {label_markup(visitor.alphabet, label)}"
    with place:
        pressable(f'{title}<div class="gallery">{cells}</div>', "gallery", delete)
