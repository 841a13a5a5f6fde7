"""The canvas on which a visitor draws samples, prompted with one glyph after another."""

from dataclasses import dataclass, field

import streamlit as st

from devcore.alphabets import Alphabet, Symbol
from devcore.data.sample_book import Sample
from devcore.errors import DevcoreError
from devcore.files.picture import Picture
from devcore.imaging.glyph import glyph_ink
from ui.figures.ink import thumbnail
from ui.figures.words import glossed
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to, html, notice
from ui.widgets.canvas import show_canvas
from ui.widgets.keeping import keep_work


@dataclass
class Practice:
    labels: dict[Alphabet, str] = field(default_factory=dict)  # the glyph to draw, by alphabet
    stays: bool = False
    saved: Sample | None = None
    is_news: bool = False  # the rest of the page has yet to show the saved sample
    problem: str = ""

    def symbol(self, alphabet: Alphabet) -> Symbol:
        return alphabet.symbol(self.labels.get(alphabet, alphabet.labels[0]))


@st.fragment
def show_practice(visitor: Visitor) -> None:
    practice, alphabet = visitor.state(Practice), visitor.alphabet
    if practice.is_news:
        practice.is_news = False
        st.rerun()
    saved = practice.saved if practice.saved in visitor.book.samples.values() else None
    html(f'<div class="cue" role="status">{_prompt(practice.symbol(alphabet))}{_echo(saved)}</div>')
    show_canvas(visitor.practice, action="Save", on_action=lambda: _save(visitor))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        kind = "character" if alphabet.has_letters else "numeral"
        st.toggle(f"Stay on this {kind}", width="stretch", **bound_to(practice, "stays", "stays"))
        st.button("Redo last", on_click=_redo, args=[visitor, saved], disabled=not saved)
    if practice.problem:
        notice(practice.problem, "error")
    keep_work("practice")


def _prompt(symbol: Symbol) -> str:
    meaning = (
        symbol.name
        if symbol.gloss in (symbol.name, symbol.label)
        else f"{symbol.value}, {symbol.name}"
    )
    return f'<p class="prompt">Draw <b><bdi>{symbol.label}</bdi></b> ({meaning})</p>'


def _echo(saved: Sample | None) -> str:
    if saved is None:
        return ""
    picture = thumbnail(saved.crop, "The drawing that you just saved")
    return f'<div class="saved"><span>Saved as<br>{glossed(saved.label)}</span>{picture}</div>'


def _save(visitor: Visitor) -> None:
    practice, alphabet = visitor.state(Practice), visitor.alphabet
    label, labels = practice.symbol(alphabet).label, alphabet.labels
    try:
        ink = glyph_ink(Picture(visitor.practice.picture()), alphabet)
        practice.saved = visitor.book.add_ink(label, ink)
    except DevcoreError as error:
        practice.problem = str(error)
        return
    practice.problem, practice.is_news = "", True
    visitor.practice.set_aside()
    if not practice.stays:
        practice.labels[alphabet] = labels[(labels.index(label) + 1) % len(labels)]


def _redo(visitor: Visitor, sample: Sample) -> None:
    practice = visitor.state(Practice)
    visitor.remove_samples([sample])
    practice.labels[visitor.alphabet], practice.is_news = sample.label, True
