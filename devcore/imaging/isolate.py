"""marks -> one glyph: the most prominent mark, with the parts that belong to it."""

import numpy as np

from devcore.errors import NoInkError
from devcore.imaging.ink import ONLY_LINES, ONLY_NOISE, ROOMY, Ink
from devcore.imaging.marks import Box, Mark, find_marks, joined

MOST_MARKS = 60
_DUST_MARKS = 8  # this many dots, none standing out, are dust
_STATIC = 0.33  # static changes at half of all steps from a pixel to the next; writing at far fewer
_MARGIN = 0.15  # of the picture, on each side
_TIGHT = 0.8  # of the picture; a larger glyph leaves no room for a box
_FATTEST = 0.2  # of a tight crop, for a pen
_DEEPEST_SHADOW = 100  # grey levels; what is darker than that is ink
_SPECK = 0.35  # of a square touch of the pen
# How far from a glyph its parts may lie, as shares of its size.
_STROKE_REACH, _DOT_REACH, _LETTER_DOT_REACH = 0.5, 0.08, 0.45
_DOT = 2.5  # pens across


def isolate_glyph(ink: Ink, mask: np.ndarray, *, letters: bool) -> tuple[Mark, list[Mark]]:
    """The most prominent glyph in `mask`, and every mark there.

    With `letters`, dots near the glyph and a headline count as parts of it.
    """
    marks, shape = find_marks(ink, mask, most=MOST_MARKS), mask.shape
    if _is_noise(marks, mask):
        raise NoInkError(ONLY_NOISE)
    if not (marks := _without_surroundings(marks, shape)):
        raise NoInkError(ONLY_LINES)
    if len(marks) == 1:
        return marks[0], marks
    main = max(marks, key=lambda mark: _prominence(mark, shape))
    is_framed = main.box.side < _TIGHT * max(shape)
    others = [mark for mark in marks if not (is_framed and _is_box_side(mark, shape, letters))]
    return _with_own_parts(main, others, letters), marks


def is_in_margin(mark: Mark, shape: tuple[int, ...]) -> bool:
    from_middle = np.abs(mark.points / (shape[1], shape[0]) - 0.5).max(axis=1)
    return bool(from_middle.min() > 0.5 - _MARGIN)


def _is_box_side(mark: Mark, shape: tuple[int, ...], letters: bool) -> bool:
    may_be_headline = letters and mark.box.height < mark.box.width
    return not may_be_headline and mark.is_straight and is_in_margin(mark, shape)


def _is_noise(marks: list[Mark], mask: np.ndarray) -> bool:
    if not marks or marks[0].area < 3:
        return True
    largest = marks[0]
    if len(marks) >= _DUST_MARKS and largest.area < 4 * marks[_DUST_MARKS - 1].area:
        return largest.box.side < min(max(8, 5 * largest.pen), max(12, max(mask.shape) / 50))
    steps = int(np.count_nonzero(mask[1:] != mask[:-1]))
    return min(mask.shape) >= ROOMY / 2 and steps > _STATIC * mask.size


def _without_surroundings(marks: list[Mark], shape: tuple[int, ...]) -> list[Mark]:
    """A desk or a shadow has the picture's rim for much of its outline. So has a tight crop."""
    inner = [mark for mark in marks if not _lies_along_rim(mark, shape)]
    return inner if len(inner) == len(marks) or not _is_cut_to(marks, shape) else marks


def _is_cut_to(marks: list[Mark], shape: tuple[int, ...]) -> bool:
    """Whether the marks fill the picture, and the largest is a stroke or too dark for a shadow."""
    box, largest = Box.around([mark.box for mark in marks]), marks[0]
    fills = box.height > _TIGHT * shape[0] and box.width > _TIGHT * shape[1]
    if min(shape) >= ROOMY:  # a small glyph may be in pieces
        fills = fills and largest.box.side > _TIGHT * max(shape)
    is_deep = largest.mass > _DEEPEST_SHADOW * largest.area
    return min(shape) < ROOMY / 2 or (fills and (is_deep or largest.pen < _FATTEST * min(shape)))


def _lies_along_rim(mark: Mark, shape: tuple[int, ...]) -> bool:
    contact = mark.edge_contact(shape)
    return contact > 0 and contact >= 0.5 * mark.area / mark.pen  # half of one side of its stroke


def _prominence(mark: Mark, shape: tuple[int, ...]) -> float:
    """Its ink, discounted for each sign of being what is left of a box or of the next cell."""
    score = float(mark.mass * mark.peak)
    if min(shape) < ROOMY:
        return score
    signs = bool(mark.edge_contact(shape)) + is_in_margin(mark, shape)
    return score / (3 if not signs or not mark.is_straight else 30) ** signs


def _with_own_parts(main: Mark, marks: list[Mark], letters: bool) -> Mark:
    parts, others = [main], [mark for mark in marks if mark is not main]
    newest = [main]
    while newest and others:
        side = Box.around([part.box for part in parts]).side
        newest = [
            mark
            for mark in others
            if (reach := _reach(mark, main, side, letters))
            and any(mark.distance_to(part) <= reach for part in newest)
        ]
        parts += newest
        others = [mark for mark in others if mark not in newest]
    return joined(parts)


def _reach(mark: Mark, main: Mark, side: int, letters: bool) -> float:
    """How far from the glyph this mark may lie and still be a part of it."""
    if mark.area < _SPECK * main.pen**2:
        return 0.0
    if mark.box.side < max(_DOT * main.pen, side / 8) and mark.area < main.area / 3:
        # A break in a stroke is a little wider than the pen.
        return max((_LETTER_DOT_REACH if letters else _DOT_REACH) * side, 1.5 + 1.2 * main.pen)
    return _STROKE_REACH * max(side, min(mark.box.side, 2 * side))
