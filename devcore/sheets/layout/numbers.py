"""Where the gaps between a line's glyphs part them into numbers."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devcore.imaging.marks import Box

_DIGIT_WIDTH = 0.6  # glyph heights


class Spacing(NamedTuple):
    """In glyph heights."""

    narrowest_break: float  # a smaller gap never parts numbers
    widest_even: float  # digits that are evenly spaced, but wider than this, each stand alone


IN_ROW = Spacing(0.55, 1.15)
IN_CELL = Spacing(1.0, 2.0)  # a cell is meant for one number


def number_starts(boxes: Sequence[Box], height: float, spacing: Spacing = IN_ROW) -> list[bool]:
    """For each glyph, whether it starts a number: its gap is twice the line's usual one.

    >>> number_starts([Box(x, 0, x + 8, 10) for x in (0, 10, 30, 40)], height=10)
    [True, False, True, False]
    """
    if len(boxes) < 2:
        return [True] * len(boxes)
    # ١ and ٠ are given the room of a full digit, or they would always seem to stand apart.
    spare = np.array([max(0.0, _DIGIT_WIDTH * height - box.width) / 2 for box in boxes])
    gaps = ([b.left - a.right for a, b in pairwise(boxes)] - spare[1:] - spare[:-1]) / height
    usual = float(np.quantile(gaps, 0.3, method="lower"))
    least = max(spacing.narrowest_break, 2 * usual if usual < spacing.widest_even else 0)
    return [True, *(gaps > least).tolist()]
