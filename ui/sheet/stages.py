"""Each stage of a sheet's segmentation, as a picture."""

import numpy as np
import streamlit as st

from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.sheets.output.stages import page_stages
from ui.widgets.basics import notice

STAGES = {
    "Even light": (
        "Shadows and highlighter are divided out, which leaves how far each pixel stands out "
        "from its paper."
    ),
    "Level": "The page is turned until its rows are level.",
    "Writing": "Ruled lines, page edges and dust are taken away, which leaves black on white.",
    "Sobel edges": "The Sobel operator marks where ink meets paper.",
    "Dilation": "The edges are thickened, which closes small breaks in a stroke.",
    "Hole filling": "Holes are filled, which leaves a solid blob per glyph or word.",
    "Lines": (
        "Blobs make rows, and ruling makes a table's cells. Each band is read as one line, so "
        "that a glyph is judged beside its neighbours."
    ),
}
_BAND = np.array([190, 222, 255]) / 255


def show_stage(picture: Picture, stage: str) -> None:
    try:
        stages = page_stages(picture)
    except ImageError as error:
        notice(str(error), "error")
        return
    blobs = stages.blobs
    inks = (
        stages.flattened,
        stages.levelled,
        blobs.writing,
        blobs.edges,
        blobs.dilated,
        blobs.filled,
        blobs.writing,
    )
    ink = inks[list(STAGES).index(stage)]
    pixels, caption = 255 - (ink * (255 / max(1, ink.max()))).astype(np.uint8), STAGES[stage]
    if stage == "Even light" and stages.is_on_desk:
        caption += " Here the paper was first cut from its surroundings and squared up."
    elif stage == "Level":
        caption += f" Here: by {abs(stages.skew)}°."
    elif stage == "Lines":
        pixels = np.dstack([pixels] * 3)
        pixels[stages.bands] = pixels[stages.bands] * _BAND
    st.image(pixels, caption, alt=f"The page after the stage: {stage}")
