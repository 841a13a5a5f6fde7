"""Pen strokes -> pixels, for the canvas and for synthetic glyphs."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

_OVERSAMPLING = 2  # Pillow draws hard edges; shrinking gives them the grey of a real pen


@dataclass(frozen=True, eq=False)
class Stroke:
    points: np.ndarray  # (n, 2) of x, y in pixels
    width: float
    shade: int = 0  # 0 is black


def render_strokes(strokes: Iterable[Stroke], width: int, height: int) -> np.ndarray:
    """Round-tipped strokes on white paper, as uint8 (height, width)."""
    image = Image.new("L", (width * _OVERSAMPLING, height * _OVERSAMPLING), 255)
    draw = ImageDraw.Draw(image)
    for stroke in strokes:
        points = [(x, y) for x, y in (stroke.points * _OVERSAMPLING).tolist()]
        radius = stroke.width * _OVERSAMPLING / 2
        draw.line(points, fill=stroke.shade, width=max(1, round(2 * radius)))
        for point in points:
            draw.circle(point, max(radius - 0.5, 0.5), fill=stroke.shade)
    return np.asarray(image.reduce(_OVERSAMPLING))


def smooth_curve(waypoints: np.ndarray, steps: int = 6) -> np.ndarray:
    """A Catmull-Rom spline through (n, 2) waypoints, with `steps` points between each pair."""
    padded = np.concatenate([waypoints[:1], waypoints, waypoints[-1:]])
    before, start, end, after = (padded[i : len(padded) - 3 + i, None] for i in range(4))
    t = np.linspace(0, 1, steps, endpoint=False)[:, None]
    curve = (
        start
        + (end - before) / 2 * t
        + (2 * before - 5 * start + 4 * end - after) / 2 * t**2
        + (3 * (start - end) + after - before) / 2 * t**3
    )
    return np.concatenate([curve.reshape(-1, 2), waypoints[-1:]])
