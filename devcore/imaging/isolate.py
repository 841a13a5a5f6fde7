"""ink -> the marks of one glyph, without box lines, page edges or specks."""

import numpy as np

from devcore.errors import NoInkError
from devcore.imaging.ink import ONLY_LINES, ONLY_NOISE, Ink
from devcore.imaging.lines import Line, are_ruling, erase_lines, find_lines
from devcore.imaging.marks import Box, Mark, find_marks, joined

_MOST_MARKS = 60
_SMALLEST_FRAMED = 48  # a smaller picture has no room for a glyph and a frame


def isolate_glyph(ink: Ink, *, letters: bool) -> tuple[Mark, list[Mark]]:
    """The most prominent glyph, and every mark in the picture that is as dark.

    With `letters`, dots near the glyph and a long headline count as parts of it.
    """
    mask = ink.strength > ink.weak
    marks = find_marks(ink, mask, most=_MOST_MARKS)
    check_not_noise(marks, mask)
    if min(mask.shape) >= _SMALLEST_FRAMED:
        marks = without_page_edges(_without_frame(ink, mask, marks, letters), mask.shape)
    if len(marks) == 1:
        return marks[0], marks
    main = max(marks, key=lambda mark: _prominence(mark, mask.shape))
    marks = [mark for mark in marks if mark.peak > 0.3 * main.peak]
    return _with_own_parts(main, marks, mask.shape, letters), marks


def check_not_noise(marks: list[Mark], mask: np.ndarray) -> None:
    """Dust is many dots with none standing out; static changes at nearly every pixel."""
    if not marks:
        raise NoInkError(ONLY_NOISE)
    largest = marks[0]
    is_dust = (
        len(marks) >= 8
        and largest.area < 4 * marks[7].area
        and largest.box.side < max(8, 5 * largest.pen)
        and largest.box.side < max(12, 0.02 * max(mask.shape))
    )
    is_static = min(mask.shape) >= 24 and np.count_nonzero(mask[1:] != mask[:-1]) > 0.33 * mask.size
    if is_dust or is_static or largest.area < 3:
        raise NoInkError(ONLY_NOISE)


def without_page_edges(marks: list[Mark], shape: tuple[int, ...]) -> list[Mark]:
    """Drop marks that lie along the rim, such as a table or a shadow, if there is other ink."""
    inner = [mark for mark in marks if mark.edge_contact(shape) < 0.5 * mark.area / mark.pen]
    has_writing = any(mark.area >= 20 and mark.box.side > min(shape) / 100 for mark in inner)
    if has_writing:
        return inner
    if all(_is_shadow(mark, shape) for mark in marks):
        raise NoInkError(ONLY_LINES)
    return marks


def _is_shadow(mark: Mark, shape: tuple[int, ...]) -> bool:
    """A solid patch that comes in from the rim, and leaves the middle of the picture bare."""
    return (
        _from_middle(mark, shape) > 0.15 and mark.edge_contact(shape) > 0.8 * mark.area / mark.pen
    )


def _without_frame(ink: Ink, mask: np.ndarray, marks: list[Mark], letters: bool) -> list[Mark]:
    shortest = int(0.4 * min(mask.shape))
    lines = (
        find_lines(mask, shortest=shortest) if marks[0].box.side >= shortest or marks[1:] else []
    )
    # A glyph's own straight strokes neither cross the whole picture nor come in threes.
    lines = [line for line in lines if line.spans(mask.shape, 0.7) or line.crossings(lines)]
    if len(lines) < 3:
        lines = [line for line in lines if line.spans(mask.shape, 0.85)]
    for _ in range(2):
        if not lines:
            break
        rest = find_marks(ink, erase_lines(ink, mask, lines), most=_MOST_MARKS)
        if not rest and are_ruling(lines, mask.shape):
            raise NoInkError(ONLY_LINES)
        if not rest:
            break
        main = max(rest, key=lambda mark: _prominence(mark, mask.shape))
        if main.area < max(8, 2 * min(line.thickness for line in lines) ** 2):
            break
        writing = Box.around([mark.box for mark in rest if mark.mass > 0.3 * main.mass])
        clear = [line for line in lines if _overshoots(line, main.box, writing, len(lines))]
        if letters and len(lines) < 3:
            clear = [line for line in clear if not _is_headline(line, writing)]
        if len(clear) == len(lines):
            return rest
        lines = clear
    return marks


def _overshoots(line: Line, main: Box, writing: Box, line_count: int) -> bool:
    """A ruled line runs well past the glyph at both ends; a stem or a headline does not."""
    is_box = line_count >= 3
    box = main if is_box else writing
    start, stop = (box.top, box.bottom) if line.vertical else (box.left, box.right)
    margin = 0.04 * line.length
    is_longer = main.side < (0.9 if is_box else 0.7) * line.length
    return line.start < start - margin and line.stop > stop + margin and is_longer


def _is_headline(line: Line, writing: Box) -> bool:
    drop = (line.centre.mean() - writing.top) / writing.height
    return not line.vertical and -0.5 < drop < 0.55 and line.length < 4 * writing.side


def _prominence(mark: Mark, shape: tuple[int, ...]) -> float:
    score = float(mark.mass * mark.peak)
    if min(shape) < _SMALLEST_FRAMED:
        return score
    if contact := mark.edge_contact(shape):
        score *= 0.15 if mark.is_straight or contact > 4 * mark.pen else 0.4
    if is_in_margin(mark, shape):
        score *= 0.02 if mark.is_straight else 0.3
    return score


def is_in_margin(mark: Mark, shape: tuple[int, ...]) -> bool:
    return _from_middle(mark, shape) > 0.35


def _from_middle(mark: Mark, shape: tuple[int, ...]) -> float:
    """How near the mark comes to the picture's centre: 0 there, and 0.5 at the rim."""
    return float(np.abs(mark.points / (shape[1], shape[0]) - 0.5).max(axis=1).min())


def _with_own_parts(main: Mark, marks: list[Mark], shape: tuple[int, ...], letters: bool) -> Mark:
    parts, others = [main], [mark for mark in marks if mark is not main]
    newest = [main]
    while newest and others:
        side = Box.around([part.box for part in parts]).side
        newest = [
            mark
            for mark in others
            if (reach := _reach(mark, main, side, shape, letters))
            and any(mark.distance_to(part) <= reach for part in newest)
        ]
        parts += newest
        others = [mark for mark in others if mark not in newest]
    return joined(parts)


def _reach(mark: Mark, main: Mark, side: int, shape: tuple[int, ...], letters: bool) -> float:
    """How far from the glyph this mark may lie and still be a part of it."""
    broken_stroke = 1.5 + 1.2 * main.pen
    if mark.area < 0.35 * main.pen**2:
        return 0.0
    is_tight_crop = side > 0.7 * max(shape)
    if not is_tight_crop and mark.is_straight and is_in_margin(mark, shape):
        may_be_headline = letters and mark.box.height < mark.box.width < 3 * side
        return max(broken_stroke, 0.25 * side) if may_be_headline else broken_stroke
    if mark.box.side < max(2.5 * main.pen, 0.12 * side) and mark.area < 0.3 * main.area:
        return max(broken_stroke, (0.45 if letters else 0.08) * side)
    return max(broken_stroke, 0.5 * max(side, min(mark.box.side, 2 * side)))
