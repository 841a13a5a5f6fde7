"""Dhanoon and Ali's features: the thinned glyph, its ends and junctions, and five tie-breakers."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from devcore.imaging.glyph import SIZE
from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box, pen_width

_RING = ((-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1))
_FOUR_NEIGHBOURS = ndimage.generate_binary_structure(2, 1)
# Sizes are in pixels of the 60 x 60 glyph, whose pen is about 6 wide.
LONGEST_SPUR = 7  # thinning grows branches of up to a pen's width at corners
_WIDEST_BREAK = 4  # a narrower gap is a skip of the pen
_JUNCTION_REACH = 5  # two strokes that cross thin to two forks, less than a pen apart
_SMALLEST_LOOP = 8  # in area; a smaller hole is a flaw in the ink
_MARGIN = 12  # how far the ink may spread to close a loop's mouth
_CURVE_DEPTH = 3  # a shallower hollow is a wobble
_SPECK_SHARE = 0.12  # of the largest piece; a smaller piece would add false terminals
ROW_NAMES, COLUMN_NAMES = ("top", "middle", "bottom"), ("left", "centre", "right")


class PixelType(IntEnum):
    """By the number of separate branches that leave the pixel."""

    PAPER = 0
    TERMINAL = 1
    CONNECTION = 2
    SPLIT = 3
    CROSS = 4


class Point(NamedTuple):
    """A place in the glyph's square, from 0 to 1; y runs down."""

    x: float
    y: float

    @property
    def region(self) -> str:
        return f"{ROW_NAMES[int(self.y * 3)]} {COLUMN_NAMES[int(self.x * 3)]}"


@dataclass(frozen=True, eq=False)
class Skeleton:
    image: np.ndarray  # boolean (60, 60), after the median filter and mending
    thinned: np.ndarray  # before pruning
    types: np.ndarray  # a PixelType for each pixel, after pruning
    terminals: list[Point]  # from the top down
    junctions: list[Point]
    loops: list[Point]  # their centres, largest first
    length: float  # the glyph's size in pen widths: a dot has little ink
    width: float  # across the glyph's long axis, as a share of its length
    curves: dict[str, int]  # hollows in the outline as seen from each side
    open_holes: list[np.ndarray]  # the masks of loops that closed only as the ink spread


def describe(grey: np.ndarray) -> Skeleton:
    """Thin a uint8 (60, 60) glyph, in which 255 is ink, and measure it.

    >>> tee = np.zeros((60, 60), dtype=np.uint8)
    >>> tee[:6, :] = tee[:, 27:33] = 255
    >>> shape = describe(tee)
    >>> sorted(point.region for point in shape.terminals), shape.junctions[0].region
    (['bottom centre', 'top left', 'top right'], 'top centre')
    """
    from skimage.morphology import skeletonize  # slow to import, and most commands never need it

    image = _mended(_median_filtered(grey >= 128))
    thinned = skeletonize(image, method="zhang")
    types = pixel_types(pruned(thinned))
    holes, spread = loop_holes(image)
    return Skeleton(
        image,
        thinned,
        types,
        terminals=[_point(*place) for place in np.argwhere(types == PixelType.TERMINAL)],
        junctions=_junctions(types >= PixelType.SPLIT),
        loops=[_centre(hole) for hole in holes],
        length=SIZE / pen_width(image),
        width=_width(image),
        curves=_curves(image),
        open_holes=holes if spread else [],
    )


def pixel_types(skeleton: np.ndarray) -> np.ndarray:
    """Count the runs of ink around each skeleton pixel.

    >>> pixel_types(np.array([[1, 1, 1, 1, 1], [0, 0, 1, 0, 0], [0, 0, 1, 0, 0]], dtype=bool))
    array([[1, 2, 3, 2, 1],
           [0, 0, 2, 0, 0],
           [0, 0, 1, 0, 0]], dtype=uint8)
    """
    return np.maximum(ink_runs(neighbours(skeleton)), 1) * skeleton


def neighbours(image: np.ndarray) -> np.ndarray:
    """(8, height, width): each pixel's neighbours, clockwise from the one above."""
    padded, (height, width) = _padded(image, 1), image.shape
    return np.stack([padded[1 + y : 1 + y + height, 1 + x : 1 + x + width] for y, x in _RING])


def ink_runs(ring: np.ndarray) -> np.ndarray:
    """How often paper turns to ink on the way round each pixel."""
    return (ring & ~np.roll(ring, 1, axis=0)).sum(axis=0, dtype=np.uint8)


def pruned(skeleton: np.ndarray) -> np.ndarray:
    """Without the short branches that thinning grows at corners."""
    types, kept = _padded(pixel_types(skeleton), 1), _padded(skeleton, 1)
    if types.max() < PixelType.SPLIT:
        return skeleton
    kinds = {
        tuple(place): kind
        for place, kind in zip(np.argwhere(types).tolist(), types[types > 0].tolist(), strict=True)
    }
    for terminal in np.argwhere(types == PixelType.TERMINAL).tolist():
        branch = [tuple(terminal)]
        while len(branch) <= LONGEST_SPUR:
            row, column = branch[-1]
            around = [(row + y, column + x) for y, x in _RING[::2] + _RING[1::2]]
            onward = [place for place in around if place in kinds and place not in branch]
            if any(kinds[place] >= PixelType.SPLIT for place in onward):
                kept[tuple(np.transpose(branch))] = False
                break
            if not onward:
                break
            branch.append(onward[0])
    return kept[1:-1, 1:-1]


def _median_filtered(binary: np.ndarray) -> np.ndarray:
    """Thresholding and a median can swap order, and the median of bits is a majority vote."""
    majority = ndimage.correlate(binary.astype(np.uint8), EIGHT_NEIGHBOURS, mode="nearest") > 4
    return majority if majority.any() else np.ones_like(binary)


def _mended(image: np.ndarray) -> np.ndarray:
    """Each break in a stroke would add two terminals, and each pinhole a loop."""
    padded = _padded(image, _WIDEST_BREAK)
    closed = ndimage.minimum_filter(ndimage.maximum_filter(padded, _WIDEST_BREAK), _WIDEST_BREAK)
    parts, count = ndimage.label(closed, EIGHT_NEIGHBOURS)
    if count > 1:
        areas = np.bincount(parts[closed])
        closed &= (areas > _SPECK_SHARE * areas.max())[parts]
    return closed[_WIDEST_BREAK:-_WIDEST_BREAK, _WIDEST_BREAK:-_WIDEST_BREAK]


def _junctions(forks: np.ndarray) -> list[Point]:
    """Splits and crosses that nearly touch are one junction."""
    if not forks.any():
        return []
    groups, count = ndimage.label(ndimage.maximum_filter(forks, _JUNCTION_REACH), EIGHT_NEIGHBOURS)
    return [_centre(groups == group) for group in range(1, count + 1)]


def loop_holes(image: np.ndarray) -> tuple[list[np.ndarray], int]:
    """Holes; or, if there is none, those that appear as the ink spreads over a loop's mouth.

    Gives a mask for each, largest first, and how many pixels the ink had to spread.
    """
    paper = ~_padded(image, _MARGIN)
    if holes := _holes(paper):
        return holes, 0
    from_ink = ndimage.distance_transform_edt(paper)
    for spread in range(2, _MARGIN, 2):
        if holes := _holes(from_ink > spread):
            return holes, spread
    return [], 0


def _holes(paper: np.ndarray) -> list[np.ndarray]:
    labels, count = ndimage.label(paper, _FOUR_NEIGHBOURS)
    if count == 1:
        return []
    labels = labels[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN]
    areas = np.bincount(labels.ravel())
    holes = [hole for hole in np.argsort(-areas) if hole > 1 and areas[hole] >= _SMALLEST_LOOP]
    return [labels == hole for hole in holes]


def _padded(image: np.ndarray, margin: int) -> np.ndarray:
    """As `np.pad`, which spends most of its time on its options."""
    padded = np.zeros([side + 2 * margin for side in image.shape], dtype=image.dtype)
    padded[margin:-margin, margin:-margin] = image
    return padded


def _point(row: float, column: float) -> Point:
    return Point(float(column + 0.5) / SIZE, float(row + 0.5) / SIZE)


def _centre(mask: np.ndarray) -> Point:
    return _point(*(axis.sum() / len(axis) for axis in mask.nonzero()))


def _width(image: np.ndarray) -> float:
    pixels = np.argwhere(image).astype(float)
    pixels -= pixels.mean(axis=0)
    across, along = np.linalg.eigvalsh(pixels.T @ pixels) + 1e-9
    return float(np.sqrt(max(across, 0) / along))


def _curves(image: np.ndarray) -> dict[str, int]:
    ink = image[Box.of_mask(image).slices]
    views = {"top": ink, "left": ink.T, "right": ink.T[::-1], "bottom": ink[::-1]}
    return {side: _hollows(view.argmax(axis=0)[view.any(axis=0)]) for side, view in views.items()}


def _hollows(depths: np.ndarray) -> int:
    """How often a profile sinks and then rises again, each time by _CURVE_DEPTH or more."""
    count, is_sinking, extreme = 0, False, int(depths[0])
    for depth in depths.tolist():
        extreme = max(extreme, depth) if is_sinking else min(extreme, depth)
        if abs(depth - extreme) >= _CURVE_DEPTH:
            count += is_sinking
            is_sinking, extreme = not is_sinking, depth
    return count
