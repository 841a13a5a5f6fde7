"""A font made of an alphabet's samples, for a device that has no font for its script.

With it no page needs to know which labels can be shown: sample_font.js finds those that cannot.
"""

import base64
import io
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from skimage import measure

from devcore.imaging.glyph import SIZE
from ui.visit.shipped import served_alphabets, shipped_model
from ui.visit.visitor import Visitor
from ui.widgets.component import component

_SCRIPT = Path(__file__).with_name("sample_font.js")
_EM, _ASCENT, _DESCENT = 1000, 800, -200
_UNITS_PER_PIXEL = 12  # makes a glyph as tall as a digit
_MARGIN = 40


def offer_sample_font(visitor: Visitor) -> None:
    models = [shipped_model(each) for each in served_alphabets().values() if each.is_own]
    pictures = {
        label: png
        for model in sorted(
            [*models, *visitor.models.values()], key=lambda m: m.alphabet == visitor.alphabet
        )
        for label, png in model.pictures.items()
        if not any(character.isascii() for character in label)  # every device has those
    }
    if pictures:
        font = _encoded_font(tuple(pictures.items()))
        component(_SCRIPT)(key="sample-font", data={"labels": list(pictures), "font": font})


@lru_cache(maxsize=16)
def _encoded_font(pictures: tuple[tuple[str, bytes], ...]) -> str:
    return base64.b64encode(sample_font(dict(pictures))).decode()


def sample_font(pictures: Mapping[str, bytes]) -> bytes:
    """TrueType, in which each label is drawn as its picture; a longer label is a ligature."""
    from fontTools.fontBuilder import FontBuilder  # few visits need it

    characters = sorted({character for label in pictures for character in label})
    names = {text: f"g{n}" for n, text in enumerate(dict.fromkeys([*characters, *pictures]))}
    glyphs = {".notdef": _outline(None)} | {names[t]: _outline(pictures.get(t)) for t in names}
    font = FontBuilder(_EM)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(character): names[character] for character in characters})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(
        {
            name: (getattr(each, "xMax", _EM // 2) + _MARGIN, _MARGIN)
            for name, each in glyphs.items()
        }
    )
    font.setupHorizontalHeader(ascent=_ASCENT, descent=_DESCENT)
    font.setupNameTable({"familyName": "Samples", "styleName": "Regular"})
    font.setupOS2(sTypoAscender=_ASCENT, usWinAscent=_ASCENT, usWinDescent=-_DESCENT)
    font.setupPost()
    if longer := [label for label in pictures if len(label) > 1]:
        rules = "".join(f"sub {' '.join(map(names.__getitem__, x))} by {names[x]};" for x in longer)
        font.addOpenTypeFeatures(f"feature ccmp {{{rules}}} ccmp;")
    font.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _outline(png: bytes | None) -> Any:
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen = TTGlyphPen(None)
    if png:
        paper = np.pad(np.asarray(Image.open(io.BytesIO(png))), 1, constant_values=255)
        left = (paper < 128).any(axis=0).argmax()
        for contour in measure.find_contours(paper, 127.5):
            rows, columns = measure.approximate_polygon(contour, 0.4)[:-1].T
            points = np.column_stack([columns - left, SIZE - rows]) * _UNITS_PER_PIXEL + [
                _MARGIN,
                0,
            ]
            for index, point in enumerate(points.round().astype(int).tolist()):
                (pen.lineTo if index else pen.moveTo)(tuple(point))
            if len(points):
                pen.closePath()
    return pen.glyph()
