"""Sharing a line's ink among what the line network detected: each glyph gets its own pixels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage

from devcore.data.lines.classes import FIRST_SIGN, PAPER, SIGNS, STRIP_HEIGHT, WORD
from devcore.imaging.marks import Box, Mark, joined, part_of
from devcore.networks.linenet import STEP
from devcore.sheets.layout.strips import GLYPH_HEIGHT
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.detections import Detection, detection_at
from devcore.sheets.lines.prediction import Prediction
from devcore.sheets.paper.sizes import GLYPH_SIZED, SPECK

_NEARLY_ALL = 0.93  # of a mark; the network's outlines are too coarse to take off less
_CRUMB = 0.12  # of a mark; less is the blur of an outline...
_FEWEST_PIXELS = 0.3  # ...unless it is this many per pixel of glyph height, as a joined point is
_OWN_WRITING = 0.4  # the chance above which a pixel is the line's
_TAIL_REACH = 0.7  # strip heights from its middle; a tail may run a little out of the strip
_HINT = 0.1  # this chance of a sign between two digits is enough for doubt: 1.5 is not 15
_DIGIT_HEIGHTS = 0.6, 1.4  # of the line's glyphs; the side of a cell is taller
_SURELY_PAPER = 0.95  # the chance that it takes to pass over a mark that stands clear
_DOTS = 0, FIRST_SIGN + SIGNS.index("."), FIRST_SIGN + SIGNS.index(",")
_PLAIN = 0.5  # a less confident detection that gets no ink was only a blur
_SIDE_BY_SIDE = 1.5  # width over height of two dots; narrower pieces may be one broken zero
_NOBODY = -1


@dataclass(frozen=True, eq=False)
class Segment:
    detection: Detection
    ink: Mark
    line_height: float  # of the glyphs around it
    is_beside_unread: bool = False  # what stands next to it may be writing, but was not detected


def segment(
    line: TextLine, prediction: Prediction, marks: Sequence[Mark], *, has_dot_glyph: bool
) -> list[Segment]:
    """From the left. `marks` are all that may be the line's."""
    detections, height = prediction.detections, prediction.midline.height
    parts: list[list[Mark]] = [[] for _ in detections]
    unused = set(line.marks)
    for mark in marks if detections else ():
        owners = _owners(mark, prediction)
        areas = np.bincount(owners[owners != _NOBODY], minlength=len(detections))
        for index in np.flatnonzero(areas >= min(_CRUMB * mark.area, _FEWEST_PIXELS * height)):
            is_all = areas[index] > _NEARLY_ALL * mark.area
            parts[index].append(mark if is_all else part_of(mark, owners == index))
            unused.discard(mark)
    segments = []
    for detection, own in zip(detections, parts, strict=True):
        if not own:
            continue
        ink = joined(own)
        if detection.is_digit and not has_dot_glyph and ink.box.side < SPECK * line.midline.height:
            unused.update(own)  # no digit, but it may yet be a decimal point
        else:
            segments.append(Segment(detection, ink, height))
    for mark in line.marks:
        if mark in unused and (late := _overlooked(mark, segments, prediction)):
            segments = sorted([*segments, late], key=lambda each: each.detection.left)
            unused.discard(mark)
    doubted = {
        right
        for left, right in pairwise(segments)
        if _hints_at_sign(left, right, prediction)
        or any(_lies_between(mark, left.ink, right.ink) for mark in unused)
    }
    doubted |= {each for each in segments for mark in unused if _is_next_glyph(mark, each)}
    # The network saw a digit where no ink is left: it was erased as ruling, or a neighbour has it.
    for lost, own in zip(detections, parts, strict=True):
        if lost.is_digit and not own and lost.confidence > _PLAIN:
            doubted |= {s for s in segments if abs(s.detection.left - lost.left) < GLYPH_HEIGHT}
    return [replace(each, is_beside_unread=each in doubted) for each in segments]


def as_single_dots(segment: Segment) -> list[Segment]:
    """Close dots may share one peak. Each is then a zero, with its share of the confidence."""
    ink = segment.ink
    labels, count = ndimage.label(ink.strength.any(axis=0))
    if segment.detection.kind != 0 or count == 1:
        return [segment]
    shared = replace(segment.detection, peak=segment.detection.peak / count)
    if ink.box.width < _SIDE_BY_SIDE * ink.box.height:
        return [replace(segment, detection=shared)]
    dots = (part_of(ink, (labels == index + 1) & (ink.strength > 0)) for index in range(count))
    return [replace(segment, detection=shared, ink=dot) for dot in dots]


def _owners(mark: Mark, prediction: Prediction) -> np.ndarray:
    """For each pixel in the mark's box, the detection that it belongs to."""
    maps, (rows, columns) = prediction.maps, mark.strength.nonzero()
    x, y = prediction.midline.to_strip(columns + mark.box.left + 0.5, rows + mark.box.top + 0.5)
    lefts, rights = np.array([(each.left, each.right) for each in prediction.detections]).T
    near = np.flatnonzero((rights > x.min() - STRIP_HEIGHT) & (lefts < x.max() + STRIP_HEIGHT))
    owners = np.full(mark.strength.shape, _NOBODY, dtype=np.int16)
    if len(near):
        # A word has no centre to point at, and takes what lies in its columns.
        centres = x + _sampled(maps.offsets, x / STEP, y / STEP)
        places = np.where(rights[near] > lefts[near], x[:, None], centres[:, None])
        distances = np.maximum(lefts[near] - places, places - rights[near])
        is_own = np.abs(y - STRIP_HEIGHT / 2) < _TAIL_REACH * STRIP_HEIGHT
        is_own &= _sampled(maps.writing, x, y) > _OWN_WRITING
        is_own &= distances.min(axis=1) < GLYPH_HEIGHT / 2
        owners[rows, columns] = np.where(is_own, near[distances.argmin(axis=1)], _NOBODY)
    return owners


def _sampled(values: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return ndimage.map_coordinates(values, [y - 0.5, x - 0.5], order=1, mode="nearest")


def _overlooked(mark: Mark, found: Sequence[Segment], prediction: Prediction) -> Segment | None:
    """A mark that stands clear but got no peak: a 1 looks like ruling, and a point like a speck."""
    box, midline, (lowest, tallest) = mark.box, prediction.midline, _DIGIT_HEIGHTS
    if any(each.ink.box.overlap(box) > 0 for each in found):
        return None
    across = ((box.left + box.right) / 2 - midline.left) * midline.scale
    detection = detection_at(prediction.maps, int(across / STEP))
    if lowest < box.height / midline.height < tallest:
        fits = detection.is_digit or detection.kind >= WORD
    else:
        fits = detection.kind in _DOTS and any(
            left.detection.is_digit
            and right.detection.is_digit
            and _lies_between(mark, left.ink, right.ink)
            and right.ink.box.left - left.ink.box.right < midline.height
            for left, right in pairwise(found)
        )
    if not fits or detection.chances[PAPER] > _SURELY_PAPER:
        return None
    chances = np.append(detection.chances[:PAPER], 0)
    return Segment(replace(detection, chances=chances / chances.sum()), mark, midline.height)


def _hints_at_sign(left: Segment, right: Segment, prediction: Prediction) -> bool:
    between = slice(int(left.detection.right / STEP), int(right.detection.left / STEP))
    chance = prediction.maps.chances[between, FIRST_SIGN:WORD].sum(axis=1).max(initial=0)
    return left.detection.is_digit and right.detection.is_digit and bool(chance > _HINT)


def _lies_between(mark: Mark, left: Mark, right: Mark) -> bool:
    """As a decimal point or the dot ٠ would: at least half a touch of the pen, and on the line."""
    box, pair = mark.box, Box.around([left.box, right.box])
    return (
        left.box.right <= (box.left + box.right) / 2 <= right.box.left
        and pair.top < box.bottom
        and box.top < pair.bottom + right.pen
        and mark.area > right.pen**2 / 2
    )


def _is_next_glyph(mark: Mark, neighbour: Segment) -> bool:
    """As a plain 1 would be that was taken for the side of a cell, or one more ٠ after a ٠."""
    box, own, size = mark.box, neighbour.ink.box, GLYPH_SIZED * neighbour.line_height
    shared_rows = min(box.bottom, own.bottom) - max(box.top, own.top)
    gap = max(box.left - own.right, own.left - box.right)
    is_level = shared_rows > min(size, GLYPH_SIZED * own.height)
    return is_level and gap < size and box.overlap(own) < 0.5
