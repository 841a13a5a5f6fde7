"""Blobs -> rows."""

from collections.abc import Sequence

import numpy as np

from devcore.imaging.marks import Box
from devcore.sheets.layout.blobs import Blob
from devcore.sheets.paper.sizes import GLYPH_SIZED

_FEWEST_ALONE = 3  # small marks that make a row by themselves, as a row of ٠ does
_SLACK = 0.6  # glyph heights by which a blob may be off its row's level...
_SMALL_SLACK = 0.4  # ...and a small one off a row of small ones
_ROW_REACH = 0.8  # glyph heights; far enough for a comma, and short of the next row
_DRIFT = 0.08  # the slope at which a row may wander...
_MOST_DRIFT = 0.4  # ...by at most this many glyph heights between neighbours
_SAME_ROW = 1.1  # glyph heights between the levels of two pieces of one row
_STACKED = 0.3  # the share of columns in common; blobs of one row share fewer
_DOT = 0.3  # glyph heights


def find_rows(blobs: Sequence[Blob], height: float) -> list[list[Blob]]:
    """Rows from the top, each from the left. Small marks that belong to no row are left out."""
    tall = [blob for blob in blobs if blob.box.height >= GLYPH_SIZED * height]
    rows = _merged(_chained(tall, height, slack=_SLACK), height)
    lines = [np.array([_centre(blob.box) for blob in row]).T for row in rows]
    small = [blob for blob in blobs if blob.box.height < GLYPH_SIZED * height]
    strays = []
    places = np.array([_centre(blob.box) for blob in small]).reshape(-1, 2)
    offsets = np.array([np.abs(np.interp(places[:, 0], *line) - places[:, 1]) for line in lines])
    for index, blob in enumerate(small):
        if rows and offsets[:, index].min() < _ROW_REACH * height:
            rows[offsets[:, index].argmin()].append(blob)
        else:
            strays.append(blob)
    rows += [
        row for row in _chained(strays, height, slack=_SMALL_SLACK) if _stands_alone(row, height)
    ]
    rows.sort(key=lambda row: np.median([_centre(blob.box)[1] for blob in row]))
    return [sorted(row, key=lambda blob: blob.box.left) for row in rows]


def _centre(box: Box) -> tuple[float, float]:
    return (box.left + box.right) / 2, (box.top + box.bottom) / 2


def _chained(blobs: Sequence[Blob], height: float, slack: float) -> list[list[Blob]]:
    """Going right, each blob joins the row whose last glyphs are level with it: rows may wander."""
    rows: list[list[Blob]] = []
    ends = np.zeros((len(blobs), 2))
    for blob in sorted(blobs, key=lambda blob: _centre(blob.box)):
        x, y = _centre(blob.box)
        runs, rises = np.abs(ends[: len(rows)] - (x, y)).T
        allowed = slack * max(height, blob.box.height) + np.minimum(
            _DRIFT * runs, _MOST_DRIFT * height
        )
        if rows and (rises / allowed).min() < 1:
            index = int((rises / allowed).argmin())
            rows[index].append(blob)
            ends[index] = x, 0.6 * y + 0.4 * ends[index, 1]
        else:
            ends[len(rows)] = x, y
            rows.append([blob])
    return rows


def _merged(rows: list[list[Blob]], height: float) -> list[list[Blob]]:
    """Rejoin a row that one high or low glyph broke in two."""
    merged: list[list[Blob]] = []
    for row in sorted(rows, key=_level):
        if (
            merged
            and _level(row) - _level(merged[-1]) < _SAME_ROW * height
            and not _collide(merged[-1], row)
        ):
            merged[-1] = sorted(merged[-1] + row, key=lambda blob: _centre(blob.box))
        else:
            merged.append(row)
    return merged


def _level(row: list[Blob]) -> float:
    return float(np.mean([_centre(blob.box)[1] for blob in row]))


def _collide(upper: list[Blob], lower: list[Blob]) -> bool:
    return any(a.box.overlap(b.box) > _STACKED for a in upper for b in lower)


def _stands_alone(row: list[Blob], height: float) -> bool:
    return len(row) >= _FEWEST_ALONE or all(blob.box.height > _DOT * height for blob in row)
