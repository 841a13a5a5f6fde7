"""Sheets composed from single glyphs, for the benchmarks and the tests."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from devcore.alphabets import DEVANAGARI
from devcore.files.picture import Picture
from devcore.imaging.glyph import glyph_ink
from devcore.imaging.lighting import resized

STYLES = ("plain", "ruled", "gridded", "tilted")
_TILT = 7


def composed_sheet(
    pictures: Sequence[Picture],
    style: str,
    *,
    cell: int = 110,
    columns: int = 10,
    dots: Sequence[bool] = (),
) -> tuple[np.ndarray, np.ndarray]:
    """The page as uint8, and the (x, y) of each glyph's centre. `dots` marks the small ones."""
    rng, rows = np.random.default_rng(0), -(-len(pictures) // columns)
    size = np.array([columns + 2, rows + 2]) * cell
    page, centres = np.full(size[::-1], 255, dtype=np.uint8), []
    for index, picture in enumerate(pictures):
        mark = glyph_ink(picture, DEVANAGARI)
        scale = (
            cell * (0.14 if dots and dots[index] else 0.56) * rng.uniform(0.9, 1.1) / mark.box.side
        )
        ink = resized(
            mark.strength, tuple(max(2, round(side * scale)) for side in mark.strength.shape)
        )
        centre = (np.array(divmod(index, columns))[::-1] + 1.5 + rng.uniform(-0.06, 0.06, 2)) * cell
        left, top = (centre - np.array(ink.shape[::-1]) / 2).astype(int)
        page[top : top + ink.shape[0], left : left + ink.shape[1]] = 255 - ink * (220 / ink.max())
        centres.append(centre)

    ruling = Image.new("L", tuple(size.tolist()), 255)
    pen, (right, bottom) = ImageDraw.Draw(ruling), size - cell
    if style == "ruled":  # the lines run through the feet of the glyphs
        for y in (np.arange(rows) + 1.72) * cell:
            pen.line([(0, y), (size[0], y)], fill=130, width=2)
    if style == "gridded":
        for y in range(cell, bottom + 1, cell):
            pen.line([(cell, y), (right, y)], fill=50, width=2)
        for x in range(cell, right + 1, cell):
            pen.line([(x, cell), (x, bottom)], fill=50, width=2)
    page = np.minimum(page, np.asarray(ruling))
    if style != "tilted":
        return page, np.array(centres)
    page = np.asarray(Image.fromarray(page).rotate(_TILT, Image.Resampling.BICUBIC, fillcolor=255))
    shadow = 0.72 + 0.23 * np.tanh(np.linspace(-8, 12, size[0]))
    cos, sin = np.cos(np.radians(_TILT)), np.sin(np.radians(_TILT))
    turned = (np.array(centres) - size / 2) @ np.array([[cos, -sin], [sin, cos]]) + size / 2
    return (page * shadow + rng.normal(0, 2, page.shape)).clip(0, 255).astype(np.uint8), turned
