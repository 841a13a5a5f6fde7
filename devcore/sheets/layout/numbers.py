"""Where the gaps between a line's glyphs part them into numbers."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from devcore.imaging.marks import Box

_DIGIT_WIDTH = 0.6  # glyph heights
_MARGIN = 1.2  # a hand's gaps vary by this factor, so one as near to a break could be either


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
    return _starts(boxes, height, spacing, 1)


def unclear_gaps(boxes: Sequence[Box], height: float) -> list[bool]:
    """For each glyph in a row, whether the gap before it is close to the width of a break.

    >>> unclear_gaps([Box(x, 0, x + 8, 10) for x in (0, 10, 24, 34, 54)], height=10)
    [False, False, True, False, False]
    """
    more, fewer = (_starts(boxes, height, IN_ROW, scale) for scale in (1 / _MARGIN, _MARGIN))
    return np.not_equal(more, fewer).tolist()


def _starts(boxes: Sequence[Box], height: float, spacing: Spacing, scale: float) -> list[bool]:
    if len(boxes) < 2:
        return [True] * len(boxes)
    # ١ and ٠ are given the room of a full digit, or they would always seem to stand apart.
    spare = np.array([max(0.0, _DIGIT_WIDTH * height - box.width) / 2 for box in boxes])
    gaps = ([b.left - a.right for a, b in pairwise(boxes)] - spare[1:] - spare[:-1]) / height
    usual = float(np.quantile(gaps, 0.3, method="lower"))
    # Nobody spreads one number out that far, so digits that each stand alone are not doubted.
    is_spread = usual >= min(scale, 1) * spacing.widest_even
    least = max(spacing.narrowest_break, 0 if is_spread else 2 * usual)
    return [True, *(gaps > scale * least).tolist()]
