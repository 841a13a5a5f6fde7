"""Blobs -> rows."""

from collections.abc import Sequence

import numpy as np

from devcore.imaging.marks import Box
from devcore.sheets.layout.blobs import Blob
from devcore.sheets.paper.sizes import GLYPH_SIZED, SPECK

_ROW_REACH = 0.8  # glyph heights from a row's level: far enough for a comma, short of the next row
_FEWEST_DOTS = 3  # that make a row by themselves, as ٠ ٠ ٠ does; fewer are dirt


def find_rows(blobs: Sequence[Blob], height: float) -> list[list[Blob]]:
    """Rows from the top, each from the left. Glyph-sized blobs make them, and small ones join."""
    rows = _chained([blob for blob in blobs if blob.box.height >= GLYPH_SIZED * height], height)
    paths = [np.array([_centre(blob.box) for blob in row]).T for row in rows]
    small = [blob for blob in blobs if blob.box.height < GLYPH_SIZED * height]
    places = np.array([_centre(blob.box) for blob in small]).reshape(-1, 2)
    offsets = np.array([np.abs(np.interp(places[:, 0], *path) - places[:, 1]) for path in paths])
    strays = []
    for index, blob in enumerate(small):
        if rows and offsets[:, index].min() < _ROW_REACH * height:
            rows[offsets[:, index].argmin()].append(blob)
        else:
            strays.append(blob)
    rows += [
        row
        for row in _chained(strays, height)
        if not rows or len(row) >= _FEWEST_DOTS or all(b.box.height > SPECK * height for b in row)
    ]
    rows.sort(key=lambda row: np.median([_centre(blob.box)[1] for blob in row]))
    return [sorted(row, key=lambda blob: blob.box.left) for row in rows]


def _chained(blobs: Sequence[Blob], height: float) -> list[list[Blob]]:
    """Going right, each blob joins the row whose last glyphs are level with it: rows may wander."""
    rows: list[list[Blob]] = []
    levels = np.zeros(len(blobs))
    for blob in sorted(blobs, key=lambda blob: _centre(blob.box)):
        level = _centre(blob.box)[1]
        offsets = np.abs(levels[: len(rows)] - level)
        if rows and offsets.min() < _ROW_REACH * height:
            index = int(offsets.argmin())
            rows[index].append(blob)
            levels[index] = (levels[index] + level) / 2
        else:
            levels[len(rows)] = level
            rows.append([blob])
    return rows


def _centre(box: Box) -> tuple[float, float]:
    return (box.left + box.right) / 2, (box.top + box.bottom) / 2
