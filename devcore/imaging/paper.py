"""Finding the paper where it is only a part of the picture: a slip on a desk, a board on a wall."""

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from devcore.imaging.ink import ROOMY, histogram, otsu
from devcore.imaging.lighting import reduced, resized
from devcore.imaging.marks import Box, rim_of

DEEPEST_SHADOW = 100  # grey levels; what is darker than that is ink or desk
_THUMBNAIL = 128
_STRAIGHT_SIDES = 0.9  # how well paper fills its outline; a disc fills 0.64 and a stroke less
_BARE = 0.75  # of paper, at least; writing covers the rest
_LONGEST = 4  # length over width; longer is a stroke
_SMALLEST_CUT_OFF = 0.3  # of the picture, for paper that runs out of it


def paper_alone(grey: np.ndarray) -> tuple[np.ndarray, Box, np.ndarray] | None:
    """The paper with its own shade spread over the desk, its box, and a mask of what is paper."""
    if min(grey.shape) < ROOMY:
        return None
    factor = -(-max(grey.shape) // _THUMBNAIL)
    small = reduced(grey, factor)
    light = small > otsu(histogram(small))
    found = next((m for m in (_sheet(light, small), _sheet(~light, small)) if m is not None), None)
    if found is None:
        return None
    inner = ndimage.binary_erosion(found, np.ones((5, 5)), border_value=1)  # clear of the blur
    if (
        not inner.any()
        or min((cells := Box.of_mask(inner)).width, cells.height) * factor < ROOMY / 2
    ):
        return None
    box = Box(*np.minimum(np.multiply(cells, factor), grey.shape[::-1] * 2).tolist())
    inner, crop = inner[cells.slices], grey[box.slices]
    nearest = ndimage.distance_transform_edt(~inner, return_distances=False, return_indices=True)
    spread = resized(small[cells.slices][tuple(nearest)], crop.shape)
    is_paper = resized(inner.astype(np.uint8) * 255, crop.shape) > 127
    return np.where(is_paper, crop, spread), box, is_paper


def _sheet(shade: np.ndarray, grey: np.ndarray) -> np.ndarray | None:
    """The largest patch of one shade with its writing filled in, if it is shaped like paper."""
    labels, count = ndimage.label(shade)
    if not count:
        return None
    patch = labels == np.bincount(labels[shade]).argmax()
    filled = _spanned(patch) & _spanned(patch.T).T
    area = np.count_nonzero(filled)
    if area > _STRAIGHT_SIDES * shade.size or np.count_nonzero(shade & filled) < _BARE * area:
        return None  # it is the whole ground, or a ring
    if rim_of(filled).any():
        depth = float(np.median(grey[patch])) - float(np.median(grey[~filled]))
        if area < _SMALLEST_CUT_OFF * shade.size or abs(depth) < DEEPEST_SHADOW:
            return None
    return filled if _is_four_sided(filled) else None


def _spanned(mask: np.ndarray) -> np.ndarray:
    """Each row from its first pixel to its last."""
    return mask.cumsum(axis=1, dtype=bool) & mask[:, ::-1].cumsum(axis=1, dtype=bool)[:, ::-1]


def _is_four_sided(mask: np.ndarray) -> bool:
    """Whether it is just what lies between its four outermost corners, and not long and thin."""
    points = np.argwhere(mask)[:, ::-1]
    first = points[((points - points.mean(axis=0)) ** 2).sum(axis=1).argmax()]
    third = points[((points - first) ** 2).sum(axis=1).argmax()]
    diagonal = third - first
    aside = points @ (diagonal[1], -diagonal[0])
    corners = np.array([first, points[aside.argmax()], third, points[aside.argmin()]])
    drawn = Image.new("1", mask.shape[::-1])
    ImageDraw.Draw(drawn).polygon(corners.ravel().tolist(), fill=1)
    between = np.asarray(drawn)
    shared, either = np.count_nonzero(mask & between), np.count_nonzero(mask | between)
    return bool(shared > _STRAIGHT_SIDES * either and diagonal @ diagonal < _LONGEST * shared)
