"""Synthetic pages and readers for the tests of the Sheet page."""

from functools import cache

import numpy as np
from PIL import Image

from devcore.alphabets import DEVANAGARI
from devcore.data.synthetic.examples import PATHS, example_picture, path_strokes
from devcore.imaging.marks import Box
from devcore.imaging.strokes import Stroke, render_strokes
from devcore.model import load_model
from devcore.paths import SHIPPED_MODELS
from devcore.sheets.reading import SheetReader
from tests.scenes import saved

SIZE, PITCH, LINE, MARGIN = 70, 60, 130, 50


def page_of(*rows):
    """Rows of ASCII digits, written in Devanagari; a space leaves a digit's room."""
    strokes = [
        Stroke(stroke.points + np.array(square(row, column)[:2]), stroke.width, 30)
        for row, text in enumerate(rows)
        for column, digit in enumerate(text)
        if digit != " "
        for stroke in path_strokes(
            PATHS[DEVANAGARI.labels[int(digit)]], size=SIZE - row, pen=4 + column / 4
        )
    ]
    width = 2 * MARGIN + PITCH * max(6, *map(len, rows))
    return render_strokes(strokes, width, 2 * MARGIN + LINE * len(rows))


def square(row, column):
    """Where `page_of` writes a character."""
    left, top = MARGIN + PITCH * column, MARGIN + LINE * row
    return Box(left, top, left + SIZE, top + SIZE)


def tiff_of(*pages):
    first, *rest = map(Image.fromarray, pages)
    return saved(first, "TIFF", save_all=True, append_images=rest)


@cache
def reader(method_id="cnn"):
    methods = _shipped().methods
    return SheetReader(judge=methods["cnn"], reader=methods[method_id])


@cache
def _shipped():
    return load_model(SHIPPED_MODELS, DEVANAGARI)


def collection_form(rows, *, is_ruled):
    """Rows of ASCII digits, written in Devanagari, one to a cell."""
    side, rng = 110, np.random.default_rng(0)
    paper = np.full((side * (len(rows) + 1), side * (len(rows[0]) + 1)), 255, dtype=np.uint8)
    for row, text in enumerate(rows):
        for column, digit in enumerate(text):
            cell = paper[side // 2 + side * row :, side // 2 + side * column :][
                : side + 2, : side + 2
            ]
            if digit != " ":
                glyph = Image.fromarray(example_picture(DEVANAGARI.labels[int(digit)], rng))
                cell[15:95, 15:95] = glyph.resize((80, 80))
            if is_ruled:
                cell[[0, 1, -2, -1]] = cell[:, [0, 1, -2, -1]] = 70
    return paper
