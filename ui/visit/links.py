"""Alphabet, method and example live in the URL, so that a slide can link to them."""

import streamlit as st

from devcore.data.synthetic.examples import example_labels
from devcore.methods import METHODS
from ui.visit.reading import pick_alphabet
from ui.visit.visitor import Visitor


def follow_url(visitor: Visitor, *, is_training: bool) -> None:
    """Take up the link that opened this session. Unknown values are ignored.

    Later URLs are ones that we wrote, and going Back to one must not undo what was done since.
    """
    if "link" in st.session_state:
        return
    link = st.session_state["link"] = st.query_params.to_dict()
    if link == visitor.url:  # a reload
        return
    if alphabet := visitor.alphabets.get(link.get("alphabet", "")):
        pick_alphabet(visitor, alphabet)
    else:  # perhaps one of the visitor's own, which the browser has yet to hand back
        visitor.link -= {"alphabet"}
    if link.get("method") in METHODS:
        visitor.method_id = link["method"]
        if is_training:
            visitor.trained_method_id = link["method"]
    label = visitor.alphabet.label_of_folder(link.get("example", ""))
    if label in example_labels(visitor.alphabet):
        visitor.show_example(label)
    elif visitor.shown_example and visitor.drawing.can_undo:
        visitor.show_example(None)


def update_url(visitor: Visitor, method_id: str | None = None) -> None:
    """A page's own parameters stay as they are, and so does the method if none is given."""
    asked = st.query_params.to_dict()
    url = {name: value for name, value in asked.items() if name != "example"}
    url["alphabet"] = visitor.alphabet.id
    if method_id:
        url["method"] = method_id
    if label := visitor.shown_example:
        value = visitor.alphabet.symbol(label).value
        url["example"] = label if value is None else str(value)
    # Until frame.js runs, a change of the URL would be one more step for the Back button.
    if url != asked and st.session_state.get("frame-is-shown"):
        st.query_params.from_dict(asked := url)
    visitor.url = asked
