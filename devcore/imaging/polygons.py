"""Convex polygons, as (n, 2) arrays of x, y that run clockwise on the screen."""

import numpy as np


def convex_hull(mask: np.ndarray) -> np.ndarray:
    """The outermost pixel in each of 24 directions. Importing SciPy's hull would slow the start."""
    rows = np.flatnonzero(mask.any(axis=1))
    ends = mask[rows].argmax(axis=1), mask.shape[1] - 1 - mask[rows, ::-1].argmax(axis=1)
    points = np.column_stack([np.concatenate(ends), np.tile(rows, 2)]).astype(float)
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False) + 0.01
    hull = points[(points @ [np.cos(angles), np.sin(angles)]).argmax(axis=0)]
    return hull[(hull != np.roll(hull, 1, axis=0)).any(axis=1)]


def enclosing_quadrilateral(polygon: np.ndarray) -> np.ndarray:
    """Sides are dropped, and their neighbours run on to meet, where that adds the least area.

    >>> dog_eared = np.array([[0.0, 0], [8, 0], [9, 1], [9, 5], [0, 5]])
    >>> enclosing_quadrilateral(dog_eared).tolist()
    [[0.0, 0.0], [9.0, 0.0], [9.0, 5.0], [0.0, 5.0]]
    """
    if len(polygon) < 4:
        return enclosing_rectangle(polygon, 0)
    while len(polygon) > 4:
        sides = np.roll(polygon, -1, axis=0) - polygon
        before, after = np.roll(sides, 1, axis=0), np.roll(sides, -1, axis=0)
        turns = _cross(before, after)
        reaches = _cross(sides, after) / np.maximum(turns, 1e-9)
        side = np.where(turns > 0, reaches * _cross(before, sides), np.inf).argmin()
        polygon = polygon.copy()
        polygon[side] += reaches[side] * before[side]
        polygon = np.delete(polygon, (side + 1) % len(polygon), axis=0)
    return _from_top_left(polygon)


def enclosing_rectangle(polygon: np.ndarray, side: int) -> np.ndarray:
    """The smallest that runs along the side from this corner to the next."""
    x, y = polygon[(side + 1) % len(polygon)] - polygon[side]
    axes = np.array([[x, y], [-y, x]]) / np.hypot(x, y)
    turned = polygon @ axes.T
    (left, top), (right, bottom) = turned.min(axis=0), turned.max(axis=0)
    corners = np.array([[left, top], [right, top], [right, bottom], [left, bottom]])
    return _from_top_left(corners @ axes)


def from_above(corners: np.ndarray) -> tuple[np.ndarray, tuple[int, int]]:
    """The homography from an upright rectangle to these corners, and its width and height."""
    top, right, bottom, left = np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1)
    width, height = max(1, round((top + bottom) / 2)), max(1, round((left + right) / 2))
    square = ((0, 0), (width, 0), (width, height), (0, height))
    equations = []
    for (x, y), (u, v) in zip(square, corners, strict=True):
        equations += [[x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y]]
    solution = np.linalg.lstsq(np.array(equations), corners.ravel())[0]
    return np.append(solution, 1).reshape(3, 3), (width, height)


def _from_top_left(corners: np.ndarray) -> np.ndarray:
    sides = np.roll(corners, -1, axis=0) - corners
    rightwards = sides[:, 0] / np.maximum(1, np.linalg.norm(sides, axis=1))
    return np.roll(corners, -rightwards.argmax(), axis=0)


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
