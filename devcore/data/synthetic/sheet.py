"""Example pages of synthetic numbers: a ruled sheet, a notebook page and a form."""

from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageDraw

from devcore.alphabets import Alphabet
from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.imaging.strokes import Stroke, render_strokes

EXAMPLE_ROWS = ("1947 2026 358", "60 + 725 489", "31415 9260")
NOTEBOOK_ROWS = ("19/12/2026 11:45", "12.5 + 3.75 = 16.25", "1,250 × 4 = 5,000", "2078-04-19 -27")
FORM_CELLS = (
    ("007", "48", "12.5", "1947"),
    ("012", "", "9.75", "2026"),
    ("035", "63", "", "358"),
    ("104", "90", "31.4", "725"),
)
# In the 100 x 100 square of `examples.PATHS`, with the share of a digit's room that each takes.
SIGN_PATHS = {
    ".": ("49,84 51,85", 0.5),
    ",": ("53,80 52,92 44,104", 0.5),
    "/": ("70,4 30,98", 0.85),
    "-": ("28,52 72,51", 0.85),
    ":": ("49,34 51,35|49,72 51,73", 0.5),
    "+": ("50,26 50,78|24,52 76,52", 1.0),
    "=": ("26,41 74,41|26,63 74,63", 1.0),
    "×": ("28,28 72,76|72,28 28,76", 1.0),
}
_PITCH = 0.78  # a digit's room, in glyph sizes


def example_sheet(alphabet: Alphabet) -> np.ndarray:
    """EXAMPLE_ROWS on ruled, tilted and shaded paper, as uint8 (height, width)."""
    paper = Image.new("L", (1200, 620), 255)
    for top in range(182, paper.height, 160):
        ImageDraw.Draw(paper).line([(0, top), (paper.width, top)], fill=160, width=2)
    texts = [(text, 80, 100 + 160 * row) for row, text in enumerate(EXAMPLE_ROWS)]
    page = Image.fromarray(np.minimum(np.asarray(paper), _writing(texts, alphabet, 92, paper.size)))
    tilted = np.asarray(page.rotate(2.5, Image.Resampling.BICUBIC, fillcolor=255))
    return (tilted * np.linspace(0.97, 0.72, paper.width)).astype(np.uint8)


def example_notebook(alphabet: Alphabet) -> np.ndarray:
    """NOTEBOOK_ROWS in blue on a notebook page, one row highlighted, as uint8 RGB."""
    paper = Image.new("RGB", (1300, 760), (250, 247, 238))
    draw = ImageDraw.Draw(paper)
    draw.rectangle((150, 236, 1150, 312), fill=(252, 240, 110))
    for top in range(90, paper.height, 75):
        draw.line([(0, top), (paper.width, top)], fill=(165, 190, 220), width=2)
    draw.line([(110, 0), (110, paper.height)], fill=(225, 140, 150), width=2)
    texts = [(text, 160, 94 + 150 * row) for row, text in enumerate(NOTEBOOK_ROWS)]
    ink = 1 - _writing(texts, alphabet, 70, paper.size)[..., None] / 255
    return (np.asarray(paper) * (1 - ink * (1, 0.9, 0.55))).astype(np.uint8)


def example_form(alphabet: Alphabet) -> np.ndarray:
    """FORM_CELLS in a table under a printed heading, a little askew, as uint8."""
    paper = Image.new("L", (1300, 760), 250)
    draw = ImageDraw.Draw(paper)
    draw.text((90, 60), "Synthetic record form", fill=40, font_size=44)
    texts = []
    for row, cells in enumerate(FORM_CELLS):
        for column, text in enumerate(cells):
            left, top = 90 + 280 * column, 160 + 130 * row
            draw.rectangle((left, top, left + 281, top + 131), outline=70, width=2)
            texts.append((text, left + 24, top + 30))
    page = Image.fromarray(np.minimum(np.asarray(paper), _writing(texts, alphabet, 70, paper.size)))
    return np.asarray(page.rotate(-1.5, Image.Resampling.BICUBIC, fillcolor=250))


def _writing(
    texts: list[tuple[str, int, int]], alphabet: Alphabet, size: int, page: tuple[int, int]
) -> np.ndarray:
    """Each (text, left, top), dark on white."""
    rng = np.random.default_rng(0)
    strokes = (stroke for text in texts for stroke in _strokes(*text, alphabet, size, rng))
    return render_strokes(strokes, *page)


def _strokes(
    text: str, left: float, top: float, alphabet: Alphabet, size: int, rng: np.random.Generator
) -> Iterator[Stroke]:
    for character in text:
        path, room = SIGN_PATHS.get(character, ("", 1.0))
        if character.isdigit():
            path = PATHS[alphabet.labels[int(character)]]
        if path:
            slant = np.eye(2) + rng.normal(0, 0.035, (2, 2))
            place = np.array([left - (1 - room) * _PITCH * size / 2, top]) + rng.normal(0, 1.5, 2)
            for stroke in path_strokes(path, size=size, pen=0.06 * size):
                yield Stroke(stroke.points @ slant + place, stroke.width, shade=35)
        left += room * _PITCH * size
