"""Each stage of a sheet's segmentation, as a picture."""

import numpy as np
import streamlit as st

from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.sheets.blobs import blob_stages
from devcore.sheets.page import clean_page
from ui.widgets.basics import notice

STAGES = {
    "Even light": (
        "Shadows are divided out, which leaves how far each pixel stands out from its paper."
    ),
    "Level": "The page is turned until its rows are level, and cut to black and white.",
    "Writing": "Ruled lines, page edges and dust are taken away.",
    "Sobel edges": "The Sobel operator marks where ink meets paper.",
    "Dilation": "The edges are thickened, which closes small breaks in a stroke.",
    "Hole filling": (
        "Holes are filled, which leaves a solid blob per glyph. Blobs make rows and boxes."
    ),
}


def show_stage(picture: Picture, stage: str) -> None:
    try:
        page = clean_page(picture)
    except ImageError as error:
        notice(str(error), "error")
        return
    blobs = blob_stages(page)
    pictures = (
        page.flattened,
        page.ink.strength > page.ink.weak,
        blobs.writing,
        blobs.edges,
        blobs.dilated,
        blobs.filled,
    )
    ink = pictures[list(STAGES).index(stage)]
    turned = f" Here: by {abs(page.skew)}°." if stage == "Level" else ""
    st.image(
        255 - (ink * (255 / max(1, ink.max()))).astype(np.uint8),
        STAGES[stage] + turned,
        alt=f"The page after the stage: {stage}",
    )
