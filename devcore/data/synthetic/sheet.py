"""An example sheet: synthetic numbers on ruled, tilted and shaded paper."""

import numpy as np
from PIL import Image, ImageDraw

from devcore.alphabets import Alphabet
from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.data.synthetic.outsiders import SIGNS
from devcore.imaging.strokes import Stroke, render_strokes

EXAMPLE_ROWS = ("1947 2026 358", "60 + 725 489", "31415 9260")
_WIDTH, _HEIGHT, _GLYPH = 1200, 620, 92


def example_sheet(alphabet: Alphabet) -> np.ndarray:
    """EXAMPLE_ROWS in the alphabet's numerals, as uint8 (height, width)."""
    rng, strokes = np.random.default_rng(0), []
    for row, line in enumerate(EXAMPLE_ROWS):
        for column, character in enumerate(line):
            if character != " ":
                path = (
                    PATHS[alphabet.labels[int(character)]] if character.isdigit() else SIGNS["plus"]
                )
                slant = np.eye(2) + rng.normal(0, 0.035, (2, 2))
                place = np.array([80 + 78 * column, 100 + 160 * row]) + rng.normal(0, 2, 2)
                own = path_strokes(path, size=_GLYPH, pen=5.5)
                strokes += [Stroke(s.points @ slant + place, s.width, shade=35) for s in own]
    paper = Image.new("L", (_WIDTH, _HEIGHT), 255)
    for top in range(182, _HEIGHT, 160):
        ImageDraw.Draw(paper).line([(0, top), (_WIDTH, top)], fill=160, width=2)
    page = Image.fromarray(np.minimum(np.asarray(paper), render_strokes(strokes, _WIDTH, _HEIGHT)))
    tilted = np.asarray(page.rotate(2.5, Image.Resampling.BICUBIC, fillcolor=255))
    return (tilted * np.linspace(0.97, 0.72, _WIDTH)).astype(np.uint8)
