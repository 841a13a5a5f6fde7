"""Where the loops that are counted differ from those that were drawn."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from devcore.imaging.glyph import SIZE
from devcore.imaging.marks import Box, Mark
from devcore.methods.skeleton import Point, Skeleton, loop_holes

_SMALLEST_DRAWN = 0.001  # of the ink's box; a smaller hole is a flaw in the ink, and no loop


@dataclass(frozen=True)
class Gap:
    """The mouth of a hollow, from ink to ink."""

    start: Point
    end: Point


def closed_gaps(skeleton: Skeleton) -> list[Gap]:
    """For each loop that is really open, the gap that was taken as closed."""
    holes, spread = loop_holes(skeleton.image)
    if not spread:
        return []
    paper = np.pad(~skeleton.image, SIZE // 2, constant_values=True)
    room, nearest_ink = ndimage.distance_transform_edt(paper, return_indices=True)
    outside = ndimage.label(room > spread)[0] == 1
    return [_mouth(np.pad(hole, SIZE // 2), outside, room, nearest_ink) for hole in holes]


def _mouth(hole: np.ndarray, outside: np.ndarray, room: np.ndarray, nearest_ink: np.ndarray) -> Gap:
    """Let the spread ink draw back until the hole opens. The mouth is where it does."""
    for level in np.unique(room[(room > 0) & (room < room[hole].min())])[::-1]:
        regions = ndimage.label(room >= level)[0]
        if regions[hole][0] == regions[0, 0]:
            break
    is_open = room >= level
    near_hole, near_outside = (
        ndimage.binary_propagation(each, mask=room > level) for each in (hole, outside)
    )
    way = sum(ndimage.distance_transform_edt(~each) for each in (near_hole, near_outside))
    middle = np.array(
        np.unravel_index(np.where(is_open & (room == level), way, np.inf).argmin(), way.shape)
    )
    one = nearest_ink[:, middle[0], middle[1]]
    ink = np.argwhere(room == 0)
    beyond = ink[(ink - middle) @ (one - middle) < 0]
    other = beyond[np.linalg.norm(beyond - middle, axis=1).argmin()] if len(beyond) else one
    return Gap(*(Point(*((end[::-1] - SIZE // 2 + 0.5) / SIZE).tolist()) for end in (one, other)))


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
