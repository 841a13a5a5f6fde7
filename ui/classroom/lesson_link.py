"""From a class's drawing to a method's lesson on it."""

import streamlit as st

from devcore.classroom.records import ClassInfo, Entry
from ui.classroom.access import class_model
from ui.visit.visitor import Visitor


def open_in_lesson(visitor: Visitor, entry: Entry, info: ClassInfo, method_id: str) -> None:
    """The visitor's own drawing is set aside, and Undo brings it back."""
    visitor.choose_alphabet(class_model(info).alphabet)
    visitor.show_example(None)
    origin = "A synthetic drawing from a rehearsal" if entry.is_synthetic else "A class’s drawing"
    visitor.drawing.load(entry.sketch.strokes, origin, asked=entry.label)
    visitor.method_id = method_id
    st.switch_page("pages/methods.py")
