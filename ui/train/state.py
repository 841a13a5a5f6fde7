"""What one tab remembers of the Train page."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.data.sample_book import Sample
from devcore.errors import DevcoreError
from devcore.sheets.collection import FormSamples
from ui.visit.history import Step
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice


class LoadedForm(NamedTuple):
    alphabet: Alphabet
    pages: list[FormSamples]
    step: Step  # the one of Undo that takes it back


@dataclass
class TrainState:
    labels: dict[Alphabet, str] = field(default_factory=dict)  # the glyph to draw next
    stays: bool = False  # on that glyph, after saving one
    saved: Sample | None = None
    form: LoadedForm | None = None
    files_taken: int = 0
    own_method_id: str = "cnn"  # a user's alphabet trains every method, and shows this one
    is_testing: bool = False  # on a neighbour
    messages: dict[str, tuple[str, Literal["info", "error"]]] = field(default_factory=dict)


def asked_label(visitor: Visitor) -> str:
    return visitor.state(TrainState).labels.get(visitor.alphabet, visitor.alphabet.labels[0])


def ask_for(visitor: Visitor, label: str) -> None:
    visitor.state(TrainState).labels[visitor.alphabet] = label


def shown_method_id(visitor: Visitor) -> str:
    own = visitor.state(TrainState).own_method_id
    return own if visitor.alphabet.is_own else visitor.trained_method_id


def tell(visitor: Visitor, place: str, message: str) -> None:
    visitor.state(TrainState).messages[place] = message, "info"


@contextmanager
def reporting(visitor: Visitor, place: str, file_name: str = "") -> Iterator[None]:
    """Keep a refusal, to be shown at that place of the page."""
    visitor.state(TrainState).files_taken += bool(file_name)
    try:
        yield
    except DevcoreError as error:
        message = f"{file_name}: {error}" if file_name else str(error)
        visitor.state(TrainState).messages[place] = message, "error"


def loading_popover(visitor: Visitor, title: str) -> AbstractContextManager[object]:
    """Each file gives it a new key, which closes it: it would cover what was loaded."""
    key = f"{title}-{visitor.state(TrainState).files_taken}"
    return st.popover(title, icon=":material/upload:", key=key)


def show_message(visitor: Visitor, place: str) -> None:
    if message := visitor.state(TrainState).messages.pop(place, None):
        notice(*message)
