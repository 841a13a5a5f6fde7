"""The test on a real stranger: they draw on the same screen, or their samples are loaded."""

from functools import partial

import streamlit as st

from devcore.data.sample_book import DRAWN, Sample
from devcore.methods.base import Method
from ui.figures.words import counted
from ui.train.loading import add_samples
from ui.train.markup import label_markup, sample_picture
from ui.train.neighbour_score import (
    fair_samples,
    neighbour_answers,
    neighbour_book,
    neighbour_score,
    taught_labels,
)
from ui.train.practice import add_drawing
from ui.train.state import loading_popover, reporting, show_message, tell
from ui.visit.visitor import Visitor
from ui.widgets.basics import html
from ui.widgets.canvas import show_canvas
from ui.widgets.uploads import uploader

_MOST_SHOWN = 5


def show_neighbour_test(visitor: Visitor, method: Method) -> None:
    alphabet, drawing = visitor.alphabet, visitor.drawing_named("neighbour")

    def check() -> None:
        with reporting(visitor, "neighbour"):
            add_drawing(neighbour_book(visitor), _asked_label(visitor), drawing)
            drawing.discard()

    asked = label_markup(alphabet, _asked_label(visitor))
    html(f'<div class="cue"><p role="status">Neighbour, draw {asked}</p></div>')
    show_canvas(drawing, action="Check", on_action=check, is_live=False, choice_of_pen=False)
    answers = neighbour_answers(visitor, method)
    if answers:
        marks = "".join(_mark(*each) for each in answers[::-1][:_MOST_SHOWN])
        score = neighbour_score(visitor, method)
        html(
            f'<div class="checked" role="status"><p><b>{score.right:,} of {score.total:,}</b> read '
            f"right</p>{marks}</div>"
        )
    with st.container(horizontal=True, gap="xsmall"):
        with loading_popover(visitor, "Load theirs"):
            invitation = "Someone else’s samples: a zip, or a collection form"
            uploader(invitation, "neighbour-file", partial(_load, visitor))
        if answers:
            st.button("Learn from these", on_click=_learn, args=[visitor])
            st.button("New neighbour", on_click=_forget, args=[visitor])
    show_message(visitor, "neighbour")


def _asked_label(visitor: Visitor) -> str:
    labels = taught_labels(visitor)
    return labels[len(neighbour_book(visitor).of_origin(DRAWN)) % len(labels)]


def _mark(sample: Sample, answer: str | None) -> str:
    if answer == sample.label:
        return f'<span class="right">{sample_picture(sample)}✓</span>'
    read = label_markup(sample.alphabet, answer) if answer else "?"
    return f'<span class="wrong">{sample_picture(sample)}<span>✗{read}</span></span>'


def _load(visitor: Visitor, name: str, content: bytes) -> None:
    with reporting(visitor, "neighbour", name):
        message = add_samples(neighbour_book(visitor), content)
        if unfit := len(neighbour_book(visitor).samples) - len(fair_samples(visitor)):
            message += f" The test leaves out {unfit:,}: synthetic, your own, or not taught."
        tell(visitor, "neighbour", message)


def _forget(visitor: Visitor) -> None:
    visitor.work.neighbours.pop(visitor.alphabet, None)


def _learn(visitor: Visitor) -> None:
    with reporting(visitor, "neighbour"):
        before = visitor.book.samples
        added = visitor.book.add(fair_samples(visitor))
        visitor.note_loading(before)
        _forget(visitor)
        message = f"Added {counted(added, 'sample')} to yours. Train again, and test someone new."
        tell(visitor, "neighbour", message)
