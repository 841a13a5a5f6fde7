"""A drawing as a class keeps it: whole-pixel strokes, and no picture."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from devcore.classroom import limits
from devcore.classroom.limits import ClassError
from devcore.imaging.strokes import Stroke, render_strokes

SIDE = 300
_WIDEST_PEN = 40


@dataclass(frozen=True)
class Sketch:
    text: str  # JSON: a [width, shade, [x, y, x, y, ...]] for each stroke

    @classmethod
    def of(cls, strokes: Sequence[Stroke]) -> Self:
        """
        >>> Sketch.of([Stroke(np.array([[10.2, 20], [9.9, 20.1], [30, 999]]), width=12)]).text
        '[[12,0,[10,20,30,300]]]'
        """
        rows = [_row(stroke) for stroke in strokes if len(stroke.points)]
        if not rows:
            raise ClassError("There is nothing to send. Draw first.")
        points = sum(len(coordinates) for _, _, coordinates in rows) // 2
        if len(rows) > limits.MAX_STROKES or points > limits.MAX_POINTS:
            raise ClassError(
                f"The drawing is too long: the limits are {limits.MAX_STROKES} strokes and "
                f"{limits.MAX_POINTS:,} points. Clear it, and draw it more simply."
            )
        return cls(json.dumps(rows, separators=(",", ":")))

    @property
    def strokes(self) -> list[Stroke]:
        return [
            Stroke(np.array(coordinates, dtype=float).reshape(-1, 2), width, shade)
            for width, shade, coordinates in json.loads(self.text)
        ]

    def picture(self) -> np.ndarray:
        return render_strokes(self.strokes, SIDE, SIDE)


def _row(stroke: Stroke) -> tuple[int, int, list[int]]:
    if not (np.isfinite(stroke.points).all() and np.isfinite(stroke.width)):
        raise ClassError("The drawing is damaged. Clear it, and draw it again.")
    points = np.rint(stroke.points.clip(0, SIDE)).astype(int)
    has_moved = np.diff(points, axis=0, prepend=-1).any(axis=1)
    width = min(max(round(stroke.width), 1), _WIDEST_PEN)
    return width, stroke.shade, points[has_moved].ravel().tolist()
