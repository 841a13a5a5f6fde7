"""Where the loops that are counted differ from those that were drawn."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from devcore.imaging.glyph import SIZE
from devcore.imaging.marks import Box, Mark
from devcore.imaging.morphology import dilated
from devcore.methods.skeleton import Point, Skeleton

_MARGIN = SIZE // 2  # of paper, wider than any mouth
_SMALLEST_DRAWN = 0.001  # of the ink's box; a smaller hole is a flaw in the ink, and no loop


@dataclass(frozen=True)
class Gap:
    """The mouth of a hollow, from ink to ink."""

    start: Point
    end: Point


def closed_gaps(skeleton: Skeleton) -> list[Gap]:
    """For each loop that is really open, the gap that was taken as closed."""
    if not (holes := skeleton.open_holes):
        return []
    paper = np.pad(~skeleton.image, _MARGIN, constant_values=True)
    room = ndimage.distance_transform_edt(paper)  # how far each pixel is from ink
    return [_gap_at(_mouth(np.pad(hole, _MARGIN), room), ~paper) for hole in holes]


def _mouth(hole: np.ndarray, room: np.ndarray) -> np.ndarray:
    """Let the spread ink draw back until the hole opens. Gives the row and column where it does."""
    inside, outside = tuple(np.argwhere(hole)[0]), (0, 0)

    def is_open(level: float) -> bool:
        regions = ndimage.label(room >= level)[0]
        return bool(regions[inside] == regions[outside])

    levels = np.unique(room[room < room[hole].min()])[::-1].tolist()
    level = levels[min(bisect_left(levels, True, key=is_open), len(levels) - 1)]
    before, opened = ndimage.label(room > level)[0], np.argwhere(room == level)
    rim = (before > 0) & dilated(before == 0, 3)  # the nearest part of a region is on its rim
    to_hole, to_outside = (
        np.linalg.norm(opened[:, None] - np.argwhere(rim & (before == before[place])), axis=2)
        for place in (inside, outside)
    )
    return opened[(to_hole.min(axis=1) + to_outside.min(axis=1)).argmin()]


def _gap_at(middle: np.ndarray, ink: np.ndarray) -> Gap:
    """From the nearest ink to the nearest on the other side."""
    offsets = np.argwhere(ink) - middle
    offsets = offsets[np.argsort((offsets**2).sum(axis=1), kind="stable")]
    ends = offsets[[0, (offsets @ offsets[0] < 0).argmax()]] + middle - _MARGIN
    return Gap(*(Point(x, y) for y, x in ((ends + 0.5) / SIZE).tolist()))


def filled_loops(ink: Mark, skeleton: Skeleton) -> list[Point]:
    """Loops of the drawing that the widened pen and the mending of breaks have made solid."""
    drawn = ink.strength >= ink.peak / 2
    drawn = drawn[Box.of_mask(drawn).slices]
    holes, count = ndimage.label(ndimage.binary_fill_holes(drawn) & ~drawn)
    box, filled = Box.of_mask(skeleton.image), []
    for number in range(1, count + 1):
        shares = (np.argwhere(holes == number) + 0.5) / drawn.shape
        places = shares * (box.height, box.width) + (box.top, box.left)
        is_loop = len(places) >= _SMALLEST_DRAWN * drawn.size
        if is_loop and skeleton.image[tuple(places.astype(int).T)].all():
            filled.append(Point(*(places.mean(axis=0)[::-1] / SIZE).tolist()))
    return filled
