"""An order in which to visit a contour or a skeleton. The features do not depend on it."""

import numpy as np

from devcore.methods.contour import DIRECTIONS

_MOVES = np.array(list(DIRECTIONS.values()))


def contour_walk(links: np.ndarray) -> np.ndarray:
    """Links (4, 60, 60) -> a row (direction, row, column, is_backwards) for each, as walked.

    The walker takes the nearest link that it has not yet walked, from whichever end is nearer.

    >>> links = np.zeros((4, 60, 60), dtype=bool)
    >>> links[0, 0, :2] = links[2, 1, 2] = True  # two steps right, then one down
    >>> contour_walk(links).tolist()
    [[0, 0, 0, 0], [0, 0, 1, 0], [2, 1, 2, 1]]
    """
    found = np.argwhere(links)
    ends = np.stack([found[:, 1:], found[:, 1:] + _MOVES[found[:, 0]]], axis=1)
    order, is_backwards = _nearest_first(ends)
    return np.column_stack([found[order], is_backwards])


def skeleton_walk(skeleton: np.ndarray, start: tuple[float, float] = (0, 0)) -> np.ndarray:
    """A row (row, column) for each pixel, going on along the stroke wherever it can."""
    pixels = np.argwhere(skeleton)
    return pixels[_nearest_first(np.stack([pixels, pixels], axis=1), start)[0]]


def _nearest_first(
    ends: np.ndarray, start: tuple[float, float] = (0, 0)
) -> tuple[np.ndarray, np.ndarray]:
    """Pieces (n, 2 ends, 2) -> their order, and the end by which each is entered."""
    places = ends @ np.array([1j, 1])
    here, taken = complex(start[1], start[0]), np.zeros((len(ends), 2), dtype=int)
    for turn in range(len(ends)):
        taken[turn] = piece, end = divmod(int(np.abs(places - here).argmin()), 2)
        here, places[piece] = places[piece, 1 - end], np.inf
    return taken[:, 0], taken[:, 1]
