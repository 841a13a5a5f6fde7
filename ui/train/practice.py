"""The canvas on which a visitor draws samples, prompted with one glyph after another."""

from devcore.data.sample_book import Sample, SampleBook
from devcore.files.picture import Picture
from devcore.imaging.glyph import glyph_ink
from ui.train.markup import label_markup, sample_picture
from ui.train.state import TrainState, ask_for, asked_label, reporting, show_message
from ui.visit.drawing import Drawing
from ui.visit.visitor import Visitor
from ui.widgets.basics import pressable
from ui.widgets.canvas import show_canvas


def show_practice(visitor: Visitor) -> None:
    saved = visitor.state(TrainState).saved
    saved = saved if saved and visitor.book.samples.get(saved.name) is saved else None
    prompt = f'<p role="status">Draw {label_markup(visitor.alphabet, asked_label(visitor))}</p>'
    redo = (
        f'<button data-press="redo" aria-label="Redo the last sample">{sample_picture(saved)}Redo'
        "</button>"
        if saved
        else ""
    )
    pressable(f'<div class="cue">{prompt}{redo}</div>', "cue", lambda _: _redo(visitor))
    show_canvas(visitor.practice, action="Save", on_action=lambda: _save(visitor), is_live=False)
    show_message(visitor, "practice")


def add_drawing(book: SampleBook, label: str, drawing: Drawing) -> Sample:
    """Move it from its canvas into the book. Raises DevcoreError, and then leaves it there."""
    sample = book.add_ink(label, glyph_ink(Picture(drawing.picture()), book.alphabet))
    drawing.set_aside()
    return sample


def _save(visitor: Visitor) -> None:
    state, label, labels = visitor.state(TrainState), asked_label(visitor), visitor.alphabet.labels
    with reporting(visitor, "practice"):
        state.saved = add_drawing(visitor.book, label, visitor.practice)
        if not state.stays:
            ask_for(visitor, labels[(labels.index(label) + 1) % len(labels)])


def _redo(visitor: Visitor) -> None:
    state = visitor.state(TrainState)
    if (sample := state.saved) and sample.alphabet == visitor.alphabet:
        visitor.remove_samples([sample])
        ask_for(visitor, sample.label)
        state.saved = None
