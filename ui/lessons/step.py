"""What the walkthroughs share: their subject, and the layout of a step."""

from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from devcore.files.picture import Picture
from devcore.methods.base import Verdict
from devcore.recognizer import Recognition
from ui.widgets import html


@dataclass(frozen=True, eq=False)
class Subject:
    picture: Picture | None
    result: Recognition
    method: Any  # each walkthrough knows its own method's class

    @property
    def verdict(self) -> Verdict:
        return self.result.verdicts[self.method.id]

    @property
    def labels(self) -> tuple[str, ...]:
        return self.method.alphabet.labels


def step(title: str, words: str) -> tuple[DeltaGenerator, DeltaGenerator]:
    """A step's two columns: the words, with room for controls, and the figures."""
    left, right = st.container(border=True).columns([2, 3], gap="medium")
    left.subheader(title, anchor=False)
    left.markdown(words)
    return left, right


def show_figures(place: DeltaGenerator, *figures: tuple[str, str], wide: bool = False) -> None:
    """Each (figure, caption), side by side."""
    cells = "".join(
        f"<figure>{svg}<figcaption>{caption}</figcaption></figure>" for svg, caption in figures
    )
    with place:
        html(f'<div class="figures {"wide" * wide}">{cells}</div>')
