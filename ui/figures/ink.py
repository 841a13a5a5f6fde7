"""Pictures of the input itself."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np
from PIL import Image

from devcore.files.picture import Picture
from devcore.imaging.glyph import Glyph
from devcore.imaging.marks import Box
from devcore.imaging.strokes import Stroke
from ui.figures.svg import box, figure, panel, raster, shades
from ui.visit.drawing import example_strokes

_PREVIEW = 300


def glyph_figure(glyph: Glyph) -> str:
    return panel("The ink, cut out and scaled to 60 by 60 pixels", shades(glyph.grey / 255))


def photo_figure(picture: Picture, ink: Box | None) -> str:
    """The picture, with a frame round what was taken for the glyph."""
    image = Image.fromarray(picture.pixels)
    scale = _PREVIEW / max(image.size)
    width, height = (max(1, round(side * scale)) for side in image.size)
    parts = [raster(np.asarray(image.resize((width, height), reducing_gap=2)))]
    if ink:
        left, top, right, bottom = (edge * scale for edge in ink)
        parts.append(box(left - 3, top - 3, right - left + 6, bottom - top + 6, "outline orange"))
    alt = "Your picture" + (", with a frame round the glyph" if ink else "")
    return f'<div class="photo">{figure(width, height, alt, *parts)}</div>'


def stroke_paths(strokes: Iterable[Stroke]) -> str:
    """SVG paths in the strokes' own pixels. The closing "h0" makes a dot of a single point."""
    return "".join(
        f'<path d="M{" ".join(map(str, stroke.points.round(1).ravel().tolist()))}h0" '
        f'stroke="{grey(stroke.shade)}" stroke-width="{stroke.width:g}"/>'
        for stroke in strokes
    )


def grey(shade: int) -> str:
    return "#" + f"{shade:02x}" * 3


@lru_cache(maxsize=64)
def example_backdrop(label: str) -> str:
    """An example for the empty canvas, drawn faintly so that it can be traced."""
    above_caption = [replace(s, points=s.points * 0.9 + (15, 4)) for s in example_strokes(label)]
    return (
        f'<g class="example">{stroke_paths(above_caption)}</g>'
        '<text x="150" y="290">Trace this, or draw your own</text>'
    )
