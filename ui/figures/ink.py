"""Pictures of the input itself."""

import numpy as np
from PIL import Image

from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.files.picture import Picture
from devcore.imaging.glyph import Glyph
from devcore.imaging.marks import Mark
from ui.figures.svg import box, figure, panel, png_uri, raster, shades

_PREVIEW = 300


def glyph_figure(glyph: Glyph) -> str:
    return panel("The ink, cut out and scaled to 60 by 60 pixels", shades(glyph.grey / 255))


def photo_figure(picture: Picture, ink: Mark | None) -> str:
    """The picture, with a frame round what was taken for the glyph."""
    image = Image.fromarray(picture.pixels)
    scale = _PREVIEW / max(image.size)
    width, height = (max(1, round(side * scale)) for side in image.size)
    parts = [raster(np.asarray(image.resize((width, height), reducing_gap=2)))]
    if ink:
        left, top, right, bottom = (edge * scale for edge in ink.box)
        parts.append(box(left - 3, top - 3, right - left + 6, bottom - top + 6, "outline orange"))
    alt = "Your picture" + (", with a frame round the glyph" if ink else "")
    return f'<div class="photo">{figure(width, height, alt, *parts)}</div>'


def thumbnail(crop: np.ndarray, alt: str) -> str:
    return f'<img class="crop" src="{png_uri(crop)}" alt="{alt}">'


def example_figure(label: str) -> str:
    """A stand-alone SVG document, for use as a background."""
    strokes = path_strokes(PATHS[label], size=300, pen=12)
    moves = "".join("M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in s.points) for s in strokes)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 300">'
        f'<path d="{moves}" transform="translate(18 6) scale(.88)" fill="none" '
        'stroke="#7f9cc7" stroke-width="13" '
        'stroke-linecap="round" stroke-linejoin="round"/>'
        '<text x="150" y="293" font-size="12.5" font-family="sans-serif" fill="#555" '
        'text-anchor="middle">Synthetic example. Draw here to replace it.</text></svg>'
    )
