"""The glyph's outline as steps from pixel to pixel, for the chain code."""

import numpy as np

DIRECTIONS = {0: (0, 1), 45: (-1, 1), 90: (-1, 0), 135: (-1, -1)}  # degrees: (down, across)
_MARGIN = 3  # Canny finds no edge at a picture's rim


def contour_links(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs -> (n, 4, 60, 60): contour pixels with a neighbour in each direction."""
    from skimage.feature import canny  # slow to import, and most commands never need it

    padded = np.pad(binary, ((0, 0), (_MARGIN, _MARGIN), (_MARGIN, _MARGIN)))
    edges = canny(np.concatenate(padded).astype(np.float32), mode="nearest").reshape(padded.shape)
    edges = _without_stairs(edges)
    links = np.stack([edges & np.roll(edges, (-y, -x), (1, 2)) for y, x in DIRECTIONS.values()], 1)
    # An edge can fall just outside the glyph's square; it counts for the pixel inside.
    links[..., [_MARGIN, -_MARGIN - 1], :] |= links[..., [_MARGIN - 1, -_MARGIN], :]
    links[..., [_MARGIN, -_MARGIN - 1]] |= links[..., [_MARGIN - 1, -_MARGIN]]
    return links[..., _MARGIN:-_MARGIN, _MARGIN:-_MARGIN]


def _without_stairs(edges: np.ndarray) -> np.ndarray:
    """Canny draws a slope as stairs, which would count as level and upright steps too."""
    is_white_square = np.indices(edges.shape[1:]).sum(axis=0) % 2 == 0
    for squares in (is_white_square, ~is_white_square):  # neighbours must not both go
        upright, level = (np.roll(edges, 1, axis) ^ np.roll(edges, -1, axis) for axis in (1, 2))
        edges = edges & ~(upright & level & squares)
    return edges
