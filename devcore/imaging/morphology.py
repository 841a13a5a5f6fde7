"""Grey or binary morphology along rows and columns, far faster on a page than SciPy's."""

from typing import Literal

import numpy as np

DOWN, ACROSS = 0, 1


def dilated(pixels: np.ndarray, size: float, *axes: int) -> np.ndarray:
    """The most within a window of about `size` along each axis; both, if none is named.

    >>> dilated(np.array([[0, 0, 7, 0, 0]]), 3, ACROSS).tolist()
    [[0, 7, 7, 7, 0]]
    """
    reach, axes = int(size) // 2, axes or (DOWN, ACROSS)
    padded = np.pad(pixels, [(reach * (axis in axes),) * 2 for axis in (DOWN, ACROSS)], "edge")
    return _over_windows(np.maximum, padded, 2 * reach + 1, axes)


def closed(pixels: np.ndarray, size: float, *axes: int) -> np.ndarray:
    """With gaps shorter than `size` filled."""
    return _in_turn(np.maximum, np.minimum, pixels, size, axes, "edge")


def opened(pixels: np.ndarray, size: float, *axes: int) -> np.ndarray:
    """Without runs shorter than `size`."""
    return _in_turn(np.minimum, np.maximum, pixels, size, axes, "constant")


def _in_turn(
    first: np.ufunc,
    second: np.ufunc,
    pixels: np.ndarray,
    size: float,
    axes: tuple[int, ...],
    beyond: Literal["edge", "constant"],
) -> np.ndarray:
    size, axes = max(1, int(size)), axes or (DOWN, ACROSS)
    margins = [((size - 1) * (axis in axes),) * 2 for axis in (DOWN, ACROSS)]
    between = _over_windows(first, np.pad(pixels, margins, beyond), size, axes)
    return _over_windows(second, between, size, axes)


def _over_windows(
    choose: np.ufunc, pixels: np.ndarray, size: int, axes: tuple[int, ...]
) -> np.ndarray:
    """Each pass doubles the window, and the result is shorter by `size` - 1."""
    for axis in axes:
        covered = 1
        while step := min(covered, size - covered):
            if axis == DOWN:
                pixels = choose(pixels[step:], pixels[:-step])
            else:
                pixels = choose(pixels[:, step:], pixels[:, :-step])
            covered += step
    return pixels
