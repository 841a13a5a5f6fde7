"""Spoil the current glyph, and watch which methods give way."""

from dataclasses import replace

import numpy as np
import streamlit as st

from devcore.errors import ImageError
from devcore.imaging.distort import Distortion, distort
from devcore.methods.base import Verdict
from ui.figures.cards import card_grid, picture_card, sure_label, verdict_card, verdict_row
from ui.figures.svg import figure, raster
from ui.figures.words import glossed, text
from ui.visit.reading import lesson_reading
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice
from ui.widgets.inputs import show_chart, show_live_panel
from ui.widgets.keeping import keep_work


@st.fragment
def show_stress_bench(visitor: Visitor) -> None:
    with st.container(key="bench"):
        show_live_panel(visitor)
        with st.container(key="damage"):
            distortion = Distortion(
                rotation=st.slider("Rotation", -90, 90, 0, 5, format="%d°"),
                noise=st.slider("Noise", 0, 100, 0, 5),
                blur=st.slider("Blur", 0.0, 8.0, 0.0, 0.5, format="%.1f"),
                pen=st.slider("Pen width", -2, 10, 0, format="%+d"),
                faintness=st.slider("Faint ink", 0, 95, 0, 5, format="%d%%") / 100,
            )
        with st.container(key="verdicts"):
            _show_verdicts(visitor, distortion)
        show_chart(visitor, "Or use a synthetic example", "strip")
    keep_work("stress-bench")


def _show_verdicts(visitor: Visitor, distortion: Distortion) -> None:
    reading, clean = lesson_reading(visitor)
    as_dark_as_drawn = replace(
        distortion, faintness=1 - clean.glyph.tone * (1 - distortion.faintness)
    )
    picture = distort(clean.ink.strength, as_dark_as_drawn, np.random.default_rng(0))
    spoilt = figure(*picture.shape, "The glyph after the damage", raster(picture))
    cards = [picture_card("Spoilt picture", spoilt, text(reading.origin))]
    verdicts: dict[str, Verdict] = {}
    try:
        verdicts = visitor.recognizer.recognize(picture).verdicts
    except ImageError as error:
        notice(f"No method gets to see it. {error}")
    for method_id, verdict in verdicts.items():
        before = glossed(clean.verdicts[method_id].label or "nothing")
        footer = f"read <bdi>{text(before)}</bdi> before the damage"
        cards.append(verdict_card(verdict, sure_label(clean), footer))
    html(verdict_row(verdicts, sure_label(clean), opens_lessons=False) + card_grid(cards))
