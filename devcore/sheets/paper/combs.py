"""Combs: the evenly spaced ticks, or walls, that give each digit of a form a place of its own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from devcore.imaging.marks import Box
from devcore.imaging.morphology import ACROSS, dilated
from devcore.imaging.tracing import Line

_FEWEST_PLACES = 4  # fewer strokes may stand evenly by chance
_WIDEST_PLACE = 5  # tick heights
_OFF_PITCH = 0.08  # of the pitch; a hand cannot space its 1s so evenly
_FOUND = 0.8  # of the ticks; writing may hide the rest
_PLACE_HEIGHT = 1.2  # pitches, over ticks that are lower


class Comb(NamedTuple):
    ticks: list[Line]
    cells: list[Box]


def find_combs(mask: np.ndarray, lines: Sequence[Line]) -> Iterator[Comb]:
    """Ticks are too short to trace alone, but they divide a traced line evenly from end to end."""
    for line in lines:
        if not line.vertical and (comb := _comb_on(line, mask)):
            yield comb


def _comb_on(line: Line, mask: np.ndarray) -> Comb | None:
    columns = np.arange(line.start - 2, line.stop + 2).clip(0, mask.shape[1] - 1)
    base = np.rint(np.pad(line.centre, 2, "edge")).astype(int)
    rows = base - np.arange(line.length // _FEWEST_PLACES)[:, None]
    above = mask[rows.clip(0), columns] & (rows >= 0)
    above[: int(line.thickness) + 1] = True
    heights = dilated(above, 3, ACROSS).argmin(axis=0)  # 0 where a stroke goes on and on
    labels, count = ndimage.label(heights > 3 * line.thickness + 4)
    strokes = [place for (place,) in ndimage.find_objects(labels)]
    middles = np.array([(each.start + each.stop - 1) / 2 for each in strokes])
    for places in range(round(count / _FOUND), _FEWEST_PLACES - 1, -1):
        grid, pitch = np.linspace(middles[0], middles[-1], places + 1, retstep=True)
        offsets = np.abs(middles - grid[:, None])
        is_found = offsets.min(axis=1) <= _OFF_PITCH * pitch
        if is_found.mean() >= _FOUND and line.length - places * pitch < pitch / 2:
            own = [strokes[index] for index in offsets.argmin(axis=1)[is_found]]
            height = int(np.median([heights[each].max() for each in own]))
            width = max(1.0, float(np.median([each.stop - each.start for each in own])) - 2)
            at = np.where(is_found, middles[offsets.argmin(axis=1)], grid)
            feet = [(columns[int(x)] + x % 1, int(base[int(x)])) for x in at]
            return (
                _comb(feet, height, width, pitch)
                if height / 2 < pitch < _WIDEST_PLACE * height
                else None
            )
    return None


def _comb(feet: list[tuple[float, int]], height: int, width: float, pitch: float) -> Comb:
    ticks = [Line(True, max(0, y - height), np.full(min(y, height), x), width) for x, y in feet]
    rise = max(height, round(_PLACE_HEIGHT * pitch))
    cells = [Box(int(a), max(0, y - rise), int(b), y) for (a, y), (b, _) in pairwise(feet)]
    return Comb(ticks, cells)
