"""The ways to give every page its glyph: the visitor's canvas, and the chart of examples."""

import base64
from functools import partial

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.data.synthetic.examples import example_labels
from devcore.model import Model
from ui.figures.answer import brief_answer
from ui.figures.ink import example_backdrop
from ui.figures.words import gloss, is_word, text
from ui.visit.links import update_url
from ui.visit.reading import current_reading
from ui.visit.visitor import DRAW, Visitor
from ui.widgets.basics import html, pressable, radios
from ui.widgets.canvas import show_canvas


def show_own_canvas(visitor: Visitor) -> None:
    """The canvas whose drawing every page reads. Drawing on it puts an example or a photo away."""

    def take_over() -> None:
        visitor.source, visitor.example = DRAW, None
        update_url(visitor)

    example = visitor.shown_example
    show_canvas(
        visitor.drawing,
        on_change=take_over,
        on_example=partial(_choose_example, visitor),
        backdrop=example_backdrop(example) if example else "",
    )


def show_live_panel(visitor: Visitor, answer: str | None = None) -> None:
    """A small canvas with `answer` (markup) beside it; by default, the CNN's answer."""
    with st.container(key="live"):
        show_own_canvas(visitor)
        html(brief_answer(current_reading(visitor), visitor.alphabet) if answer is None else answer)


def show_chart(visitor: Visitor, title: str, key: str) -> None:
    """Each glyph with its value or name; choosing one shows its synthetic example."""
    alphabet = visitor.alphabet
    options = {label: f"<b>{label}</b> {gloss(label)}" for label in example_labels(alphabet)}
    if not options:
        return
    buttons = radios(options, visitor.shown_example, title, key)
    markup = f'<p class="label">{title}</p><div data-examples>{buttons}</div>'
    pressable(markup, key, partial(_choose_example, visitor))


def _choose_example(visitor: Visitor, label: str) -> None:
    if label in example_labels(visitor.alphabet):
        visitor.show_example(None if label == visitor.shown_example else label)
        update_url(visitor)


def show_samples_chart(model: Model) -> None:
    """A user's alphabet has no examples to pick, but its model shows how each label is drawn."""
    cells = "".join(
        f'<li title="{text(label)}">'
        f'<img src="data:image/png;base64,{base64.b64encode(png).decode()}" alt="">'
        f'<b class="{"word" * is_word(label)}"><bdi>{text(label)}</bdi></b> {gloss(label)}</li>'
        for label, png in model.pictures.items()
    )
    with st.container(key="samples-chart"):
        html(
            '<p class="label">What it has learnt, with a sample of each</p>'
            f'<ul class="letters samples" tabindex="0">{cells}</ul>'
        )


def show_full_chart(alphabet: Alphabet) -> None:
    with st.expander(f"All {len(alphabet.labels)} characters"):
        cells = (
            f"<li><b>{text(each.label)}</b>{text(each.gloss)}</li>" for each in alphabet.symbols
        )
        html(f'<ul class="letters">{"".join(cells)}</ul>')
