"""Everything that belongs to one visitor. It lives in their session, and nowhere else."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from devcore.alphabets import DEVANAGARI, Alphabet
from devcore.data.sample_book import SampleBook
from devcore.files.picture import Picture
from devcore.model import Model
from ui.visit.drawing import Drawing
from ui.visit.sheet_desk import SheetDesk
from ui.visit.training_run import TrainingRun

DRAW, UPLOAD, CAMERA = SOURCES = ("Draw", "Upload", "Camera")


@dataclass(frozen=True, eq=False)
class Photo:
    name: str
    picture: Picture | None
    problem: str = ""  # why there is no picture
    turn: int = 0  # degrees clockwise


@dataclass(eq=False)
class Visitor:
    alphabet: Alphabet = DEVANAGARI
    method_id: str = "segments-halftone"
    url: dict[str, str] = field(default_factory=dict)

    source: str = DRAW
    example: str | None = "३"  # shown in place of the drawing, until the next stroke
    drawing: Drawing = field(default_factory=lambda: Drawing("canvas"))
    photos: dict[str, Photo] = field(default_factory=dict)  # by source
    last_reading: tuple[Any, Any] = (None, None)  # what was read, and the result

    sheets: SheetDesk = field(default_factory=SheetDesk)
    practice: Drawing = field(default_factory=lambda: Drawing("practice"))
    books: dict[Alphabet, SampleBook] = field(default_factory=dict)
    models: dict[Alphabet, Model] = field(default_factory=dict)
    runs: dict[Alphabet, TrainingRun] = field(default_factory=dict)

    @property
    def shown_example(self) -> str | None:
        return self.example if self.source == DRAW else None

    @property
    def book(self) -> SampleBook:
        return self.books.setdefault(self.alphabet, SampleBook(self.alphabet))

    def choose_alphabet(self, alphabet: Alphabet) -> None:
        if self.example and self.example not in alphabet.labels:
            value = self.alphabet.symbol(self.example).value
            self.example = alphabet.labels[3 if value is None else value]
        self.alphabet = alphabet

    def show_example(self, label: str | None) -> None:
        """None goes back to the visitor's own drawing, which an example hides but never erases."""
        self.source, self.example = DRAW, label
        if label:
            self.drawing.set_aside()
        else:
            self.drawing.bring_back()

    def show_photo(self, photo: Photo, source: str = UPLOAD) -> None:
        self.source, self.photos[source] = source, photo

    def forget_model(self) -> None:
        self.models.pop(self.alphabet, None)

    def adopt(self, model: Model) -> None:
        """Add trained methods to the visitor's own model, replacing any of the same kind."""
        own = self.models.get(model.alphabet, model)
        self.models[model.alphabet] = Model(
            model.alphabet, own.methods | model.methods, own.records | model.records
        )


def current_visitor() -> Visitor:
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = Visitor()
    return st.session_state["visitor"]
