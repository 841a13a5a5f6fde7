"""From a class's drawing to a method's lesson on it."""

import streamlit as st

from devcore.alphabets import Alphabet
from devcore.classroom.records import Entry
from ui.visit.visitor import Visitor


def open_in_lesson(visitor: Visitor, entry: Entry, alphabet: Alphabet, method_id: str) -> None:
    """The visitor's own drawing is set aside, and Undo brings it back."""
    visitor.choose_alphabet(alphabet)
    visitor.show_example(None)
    origin = "A synthetic drawing from a rehearsal" if entry.is_synthetic else "A class’s drawing"
    visitor.drawing.load(entry.sketch.strokes, origin, asked=entry.label)
    visitor.method_id = method_id
    st.switch_page("pages/methods.py")
