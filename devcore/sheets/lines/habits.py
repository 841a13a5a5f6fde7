"""What a page says about its writer's hand.

Many writers of Arabic-Indic shape ٢ like a C, and then give ٣ one notch. To the others, and in
print, one notch is ٢ and ٣ has two. One glyph cannot say which writer it has; a page often can.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import ndimage

from devcore.imaging.marks import Mark
from devcore.sheets.lines.classification import Reading

_TWO, _THREE = "٢", "٣"
_NOTCH = 0.08  # of the glyph's height; a shallower dip is a tremor
_WITNESSES = 2  # glyphs that must show a habit before it makes another one sure
_BOTH_HANDS = "One notch is ٢ to some writers and ٣ to others, and this page has both hands."
_C_FOOT = 0.25  # of the glyph's width; a stem that only leans reaches less far right


def settled_by_habit(readings: Sequence[Reading]) -> list[Reading]:
    counts = {each: notches(each.ink) for each in readings if each.label in (_TWO, _THREE)}
    sure = [(each, count) for each, count in counts.items() if each.doubt is None]
    c_shapes = sum(g.label == _TWO and not count and _opens_right(g.ink) for g, count in sure)
    two_notches = sum(each.label == _THREE and count > 1 for each, count in sure)

    def settled(glyph: Reading) -> Reading:
        is_plain_three = glyph.label == _THREE and not glyph.doubt
        if counts.get(glyph) != 1 or is_plain_three or not (c_shapes or two_notches):
            return glyph
        if c_shapes and two_notches:
            return replace(glyph, doubt=_BOTH_HANDS)
        if two_notches and not glyph.doubt:
            return glyph
        label, reason = (_THREE, "٢ is shaped like a C") if c_shapes else (_TWO, "٣ has two")
        if glyph.is_of_pair and c_shapes + two_notches >= _WITNESSES:
            return replace(glyph, label=label, doubt=None)
        return replace(
            glyph, label=label, doubt=f"One notch is taken for {label}: this page's {reason}."
        )

    return [settled(each) for each in readings]


def notches(mark: Mark) -> int:
    """How many dips in its upper outline would hold water."""
    ink = mark.strength > 0
    tops = np.where(ink.any(axis=0), len(ink) - ink.argmax(axis=0), 0)
    rims = np.minimum(np.maximum.accumulate(tops), np.maximum.accumulate(tops[::-1])[::-1])
    # A middle tooth may be lower than both rims, so the dips are counted from their bottoms.
    depths, count, deepest, shallowest = rims - tops, 0, 0, 0
    for depth in ndimage.median_filter(depths, 3).tolist():
        deepest = max(deepest, depth)
        if min(deepest - shallowest, deepest - depth) > _NOTCH * len(ink):
            count, deepest, shallowest = count + 1, depth, depth
        elif depth < shallowest:
            deepest = shallowest = depth
    return count


def _opens_right(mark: Mark) -> bool:
    """Whether its foot, like its head, lies well to the right of its waist."""
    rows, columns = mark.strength.nonzero()
    share = rows / mark.box.height
    waist, foot = columns[(share > 0.3) & (share < 0.55)], columns[share > 0.8]
    return bool(len(waist) and len(foot) and foot.mean() - waist.mean() > _C_FOOT * mark.box.width)
