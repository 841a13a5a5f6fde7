"""Spoil the current glyph, and watch which methods give way."""

import numpy as np
import streamlit as st

from devcore.errors import ImageError
from devcore.imaging.distort import Distortion, distort
from ui.figures.cards import card_grid, picture_card, verdict_card
from ui.figures.svg import figure, raster
from ui.figures.words import text
from ui.visit.reading import lesson_reading
from ui.visit.shipped import shipped_recognizer
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice
from ui.widgets.inputs import show_chart


def show_stress_bench(visitor: Visitor) -> None:
    reading, clean = lesson_reading(visitor)
    left, right = st.columns([1, 3], gap="medium")
    with left, st.container(key="damage"):
        distortion = Distortion(
            rotation=st.slider("Rotation", -90, 90, 0, 5, format="%d°"),
            noise=st.slider("Noise", 0, 100, 0, 5),
            blur=st.slider("Blur", 0.0, 8.0, 0.0, 0.5, format="%.1f"),
            pen=st.slider("Pen width", -2, 10, 0, format="%+d"),
            faintness=st.slider("Faint ink", 0, 95, 0, 5, format="%d%%") / 100,
        )
    picture = distort(clean.ink.strength, distortion, np.random.default_rng(0))
    spoilt = figure(*picture.shape, "The glyph after the damage", raster(picture))
    cards = [picture_card("Spoilt picture", spoilt, text(reading.origin))]
    with right:
        try:
            for method_id, verdict in (
                shipped_recognizer(visitor.alphabet).recognize(picture).verdicts.items()
            ):
                before = f"read {clean.verdicts[method_id].label or 'nothing'} before the damage"
                cards.append(verdict_card(verdict, clean.label, visitor.alphabet, before))
        except ImageError as error:
            notice(f"No method gets to see it. {error}")
        with st.container(key="verdicts"):
            html(card_grid(cards))
    show_chart(visitor, "Use a synthetic example, or draw your own on the Recognize page", "strip")
