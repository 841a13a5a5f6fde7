"""A colour picture, halftoned plane by plane."""

import numpy as np
import streamlit as st
from PIL import Image

from devcore.files.picture import Picture
from devcore.imaging.glyph import SIZE
from devcore.imaging.halftone import KERNELS, MODEL_KERNEL, halftone_planes
from devcore.imaging.marks import Box
from ui.figures.svg import panel, raster
from ui.widgets.basics import html

_PLANES = ("Red", "Green", "Blue")


def show_planes(picture: Picture | None, box: Box) -> None:
    if picture is None or picture.pixels.ndim < 3:
        st.caption("Upload a colour picture on the Recognize page to see it halftoned by colour.")
        return
    with st.expander("Colour, plane by plane"):
        kernel = st.segmented_control(
            "Halftone the planes by", list(KERNELS), default=MODEL_KERNEL, required=True
        )
        crop = Image.fromarray(picture.pixels[box.slices]).resize((SIZE, SIZE))
        dots = halftone_planes(np.asarray(crop), kernel)
        pictures = {f"{name} plane": dots * (np.arange(3) == i) for i, name in enumerate(_PLANES)}
        cells = (
            f"<figure>{panel(name, raster(pixels))}<figcaption>{name}</figcaption></figure>"
            for name, pixels in (pictures | {"All three together": dots}).items()
        )
        html(f'<div class="planes">{"".join(cells)}</div>')
