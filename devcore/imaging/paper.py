"""Where the paper may be, if it is only a part of the picture: a slip on a desk, or a board."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from devcore.imaging.ink import FAINTEST, ROOMY, histogram, otsu
from devcore.imaging.lighting import reduced, resized
from devcore.imaging.morphology import closed, dilated, opened
from devcore.imaging.polygons import convex_hull, enclosing_quadrilateral, enclosing_rectangle

_THUMBNAIL = 256
BLUR = 5  # pixels of the thumbnail: the width of an edge, a stroke or a desk's grain
_SMALLEST = 0.03  # of the picture
_BARE = 0.75  # of paper, at least; a fat 8 has larger holes
_ALIKE = 0.85  # intersection over union, for two shapes to count as one
_EDGE_STEP = 1.12  # paper is this much lighter than the desk just beside it
_PLAIN_EDGE = 0.45  # of an outline; one straight edge makes less, and may be a shadow's
_SLOPES = (0.04, 0.08, 0.16)  # of the light, lost in two pixels: a shadow's edge, soft to hard


@dataclass(frozen=True, eq=False)
class Outline:
    corners: np.ndarray  # (4, 2) of x, y in the picture, clockwise from the top left
    mask: np.ndarray  # a thumbnail of the picture, true on the paper and clear of its edge
    factor: int  # the picture's pixels to one of the mask's
    edge: float  # the share of its length along which there is a step
    is_sharp: bool  # on more sides than one, it steps down to a darker desk
    is_alone: bool  # little else in the picture has its shade


def find_outlines(pixels: np.ndarray, *, thorough: bool) -> list[Outline]:
    """The convex patches that stand out from their ground: the sharp first, then the large.

    A `thorough` search also finds paper that is partly in shadow, or on a desk of its own shade.
    """
    if min(pixels.shape[:2]) < ROOMY:
        return []
    factor = -(-max(pixels.shape) // _THUMBNAIL)
    small = reduced(pixels, factor)
    grey = small if small.ndim == 2 else small.mean(axis=2).astype(np.uint8)
    light, dark = closed(grey, 3), closed(~grey, 3)  # or a ruled line would cut the paper in two
    found = [_outline(light, patch, factor) for patch in _light_patches(light, thorough)]
    boards = (_outline(dark, patch, factor) for patch in _light_patches(dark, thorough))
    found += [replace(each, is_sharp=False) for each in boards if each]  # or shading on a page
    if thorough:
        found += [_outline(light, patch, factor) for patch in _smooth_patches(light)]
        # The edge of a hard shadow parts the paper in two.
        halves = combinations([each.mask for each in _ranked(found)], 2)
        found += [
            _outline(light, dilated(a | b, BLUR), factor) for a, b in halves if not (a & b).any()
        ]
    return _ranked(found)


def _ranked(found: Sequence[Outline | None]) -> list[Outline]:
    """Without repeats. What holds an outline that is alone is alone too."""
    outlines = sorted(
        filter(None, found), key=lambda each: (not each.is_sharp, -each.edge * each.mask.sum())
    )
    distinct: list[Outline] = []
    for outline in outlines:
        if not any(_are_alike(outline.mask, other.mask) for other in distinct):
            parts = (each for each in outlines if _are_alike(each.mask, each.mask & outline.mask))
            distinct.append(replace(outline, is_alone=any(part.is_alone for part in parts)))
    return distinct


def without_desk(grey: np.ndarray, mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The paper's shade spread over the desk, and the thumbnail `mask` at the size of `grey`."""
    nearest = ndimage.distance_transform_edt(~mask, return_distances=False, return_indices=True)
    spread = resized(closed(resized(grey, mask.shape), BLUR)[tuple(nearest)], grey.shape)
    is_paper = resized(mask * np.uint8(255), grey.shape) > 127
    return np.where(is_paper, grey, spread), is_paper


def _light_patches(shades: np.ndarray, thorough: bool) -> Iterator[np.ndarray]:
    """The largest above Otsu's level, and above that of each of its two classes."""
    counts = histogram(shades)
    levels = [otsu(counts)]
    if thorough:
        is_darker = np.arange(len(counts)) <= levels[0]
        levels += [otsu(counts * is_darker), otsu(counts * ~is_darker)]
    for level in levels:
        yield from _largest_parts(shades > level, 1)


def _smooth_patches(shades: np.ndarray) -> Iterator[np.ndarray]:
    """Shadow changes more slowly than an edge or a texture does. One patch may be the desk."""
    shades = closed(shades, BLUR)
    highest, lowest = dilated(shades, 3), ~dilated(~shades, 3)
    for slope in _SLOPES:
        yield from (dilated(part, 3) for part in _largest_parts(lowest > (1 - slope) * highest, 2))


def _largest_parts(mask: np.ndarray, most: int) -> Iterator[np.ndarray]:
    mask = opened(mask, BLUR)
    if np.count_nonzero(mask) > _SMALLEST * mask.size:
        labels, _ = ndimage.label(mask)
        areas = np.bincount(labels[mask])
        for label in (-areas).argsort()[:most]:
            if areas[label] > _SMALLEST * mask.size:
                yield labels == label


def _outline(shades: np.ndarray, patch: np.ndarray, factor: int) -> Outline | None:
    """None unless the patch is convex, and lighter than what lies beside some of it."""
    filled = _spanned(patch) & _spanned(patch.T).T  # with its writing
    if np.count_nonzero(~filled) < _SMALLEST * filled.size:
        return None
    polygon = convex_hull(filled)
    steps, on_rim = _sides(shades, polygon)
    if on_rim.any():  # the rim is no side of the paper, and says nothing of its perspective
        corners = enclosing_rectangle(polygon, int(steps.argmax()))
    else:  # a shadow or a thumb may have taken a corner
        corners = polygon = enclosing_quadrilateral(polygon)
    edge = steps.sum() / np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1).sum()
    body = _drawn(polygon, filled.shape)
    if edge < _PLAIN_EDGE / 3 or not _are_alike(filled, body):
        return None
    if not (mask := _eroded(filled | _eroded(body, 2 * BLUR), BLUR)).any():
        return None
    dimmest = np.quantile(shades[patch], 0.1)
    if np.mean(shades[filled] >= (dimmest + shades[filled].min()) / 2) < _BARE:
        return None
    is_alone = _are_alike(filled, filled | opened(shades >= dimmest, BLUR))
    return Outline((corners + 0.5) * factor, mask, factor, edge, edge > _PLAIN_EDGE, is_alone)


def _sides(shades: np.ndarray, polygon: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each side, the length along which it steps down, and whether it lies on the rim."""
    sides = np.roll(polygon, -1, axis=0) - polygon
    lengths = np.linalg.norm(sides, axis=1)
    along = polygon + np.linspace(0.05, 0.95, 16)[:, None, None] * sides
    outwards = sides[:, ::-1] * (1, -1) / lengths[:, None] * BLUR / 2
    inside, outside = (
        ndimage.map_coordinates(shades, (along + step).T[::-1], float, order=0, cval=np.nan)
        for step in (-outwards, outwards)
    )
    return lengths * (inside > _EDGE_STEP * outside + FAINTEST / 2).mean(axis=1), np.isnan(
        outside
    ).all(axis=1)


def _are_alike(one: np.ndarray, other: np.ndarray) -> bool:
    return bool(np.count_nonzero(one & other) > _ALIKE * np.count_nonzero(one | other))


def _drawn(polygon: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    image = Image.new("L", (shape[1], shape[0]))
    ImageDraw.Draw(image).polygon(polygon.ravel().tolist(), fill=1)
    return np.asarray(image) > 0


def _eroded(mask: np.ndarray, size: int) -> np.ndarray:
    return ~dilated(~mask, size)


def _spanned(mask: np.ndarray) -> np.ndarray:
    """Each row from its first pixel to its last."""
    first, last = mask.argmax(axis=1), mask.shape[1] - mask[:, ::-1].argmax(axis=1)
    columns = np.arange(mask.shape[1], dtype=np.int16)
    return (columns >= first[:, None]) & (columns < (last * mask.any(axis=1))[:, None])
