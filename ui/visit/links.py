"""Alphabet, method and example live in the URL, so that a slide can link to them."""

import streamlit as st

from devcore.alphabets import ALPHABETS
from devcore.data.synthetic.examples import example_labels
from devcore.methods import METHODS
from ui.visit.visitor import Visitor


def follow_url(visitor: Visitor) -> None:
    """Take up the values that we did not write ourselves. Unknown ones are ignored."""
    asked = {
        name: value for name, value in st.query_params.items() if visitor.url.get(name) != value
    }
    if asked.get("alphabet") in ALPHABETS:
        visitor.choose_alphabet(ALPHABETS[asked["alphabet"]])
    if asked.get("method") in METHODS:
        visitor.method_id = asked["method"]
    label = visitor.alphabet.label_of_folder(asked.get("example", ""))
    if label in example_labels(visitor.alphabet):
        visitor.show_example(label)


def update_url(visitor: Visitor, *, with_method: bool = False) -> None:
    visitor.url = {"alphabet": visitor.alphabet.id}
    if with_method:
        visitor.url["method"] = visitor.method_id
    if label := visitor.shown_example:
        value = visitor.alphabet.symbol(label).value
        visitor.url["example"] = label if value is None else str(value)
    if st.query_params.to_dict() != visitor.url:
        st.query_params.from_dict(visitor.url)
