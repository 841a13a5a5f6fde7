"""Finding a sheet's four corners on a darker desk, and the view from straight above it."""

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from devcore.imaging.ink import histogram, otsu
from devcore.imaging.lighting import reduced
from devcore.imaging.morphology import closed

_THUMBNAIL = 240
_SMALLEST = 0.03  # of the picture
_MOST_OF_THE_LIGHT = 0.7  # less, and it is one light patch among others
_FOUR_SIDED = 0.93  # how well paper and the figure between its corners agree
_EDGE_STEP = 1.2  # paper is this much brighter than the desk just beside it; light fades slower
_INSET = 0.012  # of its size; a sheet's edges are never quite straight
_MOSTLY_SHARP = 0.6  # of a side; fingers and shadows may hide the rest


def paper_corners(grey: np.ndarray) -> np.ndarray | None:
    """(4, 2) of x, y, clockwise from the top left; None if the picture is all paper."""
    factor = -(-max(grey.shape) // _THUMBNAIL)
    small = closed(reduced(grey, factor), 5)  # without the writing
    light = small > otsu(histogram(small))
    labels, count = ndimage.label(light)
    if not count or factor == 1:
        return None
    patch = labels == np.bincount(labels[light]).argmax()
    if patch.sum() < max(_SMALLEST * light.size, _MOST_OF_THE_LIGHT * light.sum()):
        return None
    patch = ndimage.binary_fill_holes(patch)
    corners = _outermost(np.argwhere(patch)[:, ::-1])
    outline = Image.new("1", patch.shape[::-1])
    ImageDraw.Draw(outline).polygon(corners.ravel().tolist(), fill=1)
    if (patch & outline).sum() < _FOUR_SIDED * (patch | outline).sum():
        return None
    # One sharp side may be a shadow's, with writing beyond it.
    sides = [_is_sharp(small, corners[i - 1], corners[i]) for i in range(4)]
    if False in sides or sides.count(True) < 2:
        return None
    middle = corners.mean(axis=0)
    return (middle + (corners - middle) * (1 - 2 * _INSET) + 0.5) * factor


def from_above(corners: np.ndarray) -> tuple[np.ndarray, tuple[int, int]]:
    """The homography from the squared-up paper to the picture, and the paper's width and height."""
    top, right, bottom, left = np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1)
    width, height = max(1, round((top + bottom) / 2)), max(1, round((left + right) / 2))
    square = ((0, 0), (width, 0), (width, height), (0, height))
    equations = []
    for (x, y), (u, v) in zip(square, corners, strict=True):
        equations += [[x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y]]
    solution = np.linalg.lstsq(np.array(equations), corners.ravel())[0]
    return np.append(solution, 1).reshape(3, 3), (width, height)


def _outermost(points: np.ndarray) -> np.ndarray:
    """The convex outline, less its slightest corners until four are left."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False) + 0.01
    corners = points[(points @ [np.cos(angles), np.sin(angles)]).argmax(axis=0)]
    while len(corners) > 4:
        back, on = (np.roll(corners, step, axis=0) - corners for step in (1, -1))
        areas = np.abs(back[:, 0] * on[:, 1] - back[:, 1] * on[:, 0])
        corners = np.delete(corners, areas.argmin(), axis=0)
    sides = np.roll(corners, -1, axis=0) - corners
    rightwards = sides[:, 0] / np.maximum(1, np.linalg.norm(sides, axis=1))
    return np.roll(corners, -rightwards.argmax(), axis=0)


def _is_sharp(grey: np.ndarray, start: np.ndarray, end: np.ndarray) -> bool | None:
    """Whether a side, walked clockwise, steps down to the desk; None along the picture's rim."""
    along = np.linspace(start, end, 24)[2:-2]
    outwards = (end - start)[::-1] * (1, -1) * 3 / max(1.0, float(np.linalg.norm(end - start)))
    inside, outside = (
        ndimage.map_coordinates(grey, (along + step).T[::-1], float, order=0, cval=np.nan)
        for step in (-outwards, outwards)
    )
    if np.isnan(outside).mean() > 0.5:
        return None
    return bool(
        np.mean(inside > _EDGE_STEP * outside + 5) > _MOSTLY_SHARP * np.mean(~np.isnan(outside))
    )
