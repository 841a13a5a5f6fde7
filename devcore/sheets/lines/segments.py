"""Sharing a page's ink among what the line network found: each glyph gets its own pixels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from devcore.data.lines.classes import CLASSES, FIRST_SIGN, PAPER, SIGNS, STRIP_HEIGHT
from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box, Mark, joined, part_of
from devcore.networks.linenet import STEP
from devcore.sheets.layout.strips import GLYPH_HEIGHT
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.detections import Detection, detection_at
from devcore.sheets.lines.prediction import Prediction

_NEARLY_ALL = 0.93  # of a mark; the network's outlines are too coarse to take off less
_CRUMB = 0.12  # of a mark or a glyph; less is the blur of an outline
_OWN_WRITING = 0.4  # the chance above which a pixel is the line's
_PLAIN = 0.9  # the confidence needed to take a glyph out of another one
_POINTS = [FIRST_SIGN + SIGNS.index(sign) for sign in ".,"]
_FAINTEST_POINT = 0.03  # a chance; such a point is shown as unsure
_NOBODY = -1
_FEWEST_PIXELS = 0.3  # per pixel of glyph height, for a share of a large mark
_TAIL_REACH = 0.7  # strip heights from its middle
_LOWEST_POINT = 0.7  # glyph heights below the middle of the line
_LOWEST_GLYPH = 0.6  # of the line's glyph height...
_TALLEST_GLYPH = 1.4  # ...and between the two, a blob is glyph-sized
_SURELY_PAPER = 0.95  # the chance that it takes to pass over a glyph-sized blob
_SMALLEST_POINT = 0.4  # of a square touch of the pen
_FULL_TOUCH = 0.5  # the same, for a mark that nothing took
_BELOW_LINE = 0.1  # of the glyphs' height; a point may hang this far under them


class Share(NamedTuple):
    mark: Mark
    pixels: np.ndarray  # true where it is the segment's
    is_all: bool
    is_most: bool  # and no other segment has any to speak of


@dataclass(frozen=True, eq=False)
class Segment:
    detection: Detection
    shares: Sequence[Share]
    ink: Mark  # as the network outlined it
    whole: Mark  # with the whole of each mark that is mostly its own
    line_height: float  # of the glyphs around it
    follows_stray: bool = False  # a mark between it and the segment before was taken for nothing

    @property
    def is_cut(self) -> bool:
        """Out of a larger mark, which may have cost it a stroke."""
        return not all(share.is_most for share in self.shares)


class InkPool:
    """A page's marks, and the pixels of them that have been claimed."""

    def __init__(self, marks: Sequence[Mark]) -> None:
        self._marks = marks
        self._boxes = np.array([mark.box for mark in marks])
        self._taken: dict[Mark, np.ndarray] = {}

    def outlined(self, line: TextLine, prediction: Prediction) -> list[Segment]:
        marks = line.marks if line.cell else self._within(prediction.midline.band)
        segments = self._segments(marks, prediction)
        if overlooked := [*_overlooked(line, prediction, segments), *_points(prediction, segments)]:
            detections = sorted(
                prediction.detections + overlooked, key=lambda detection: detection.left
            )
            segments = self._segments(marks, replace(prediction, detections=detections))
        bodies = {share.mark for segment in segments for share in segment.shares if share.is_most}
        segments = [segment for segment in segments if not _is_stroke_end(segment, bodies)]
        used = {share.mark for segment in segments for share in segment.shares}
        strays = [mark for mark in line.marks if mark not in used]
        return [
            _with_strays(segment, before, strays) if strays else segment
            for before, segment in pairwise([None, *segments])
            if segment
        ]

    def is_free(self, segments: Sequence[Segment]) -> bool:
        return not any(
            share.mark in self._taken for segment in segments for share in segment.shares
        )

    def claim(self, segments: list[Segment]) -> list[Segment]:
        for share in (share for segment in segments for share in segment.shares):
            self._taken[share.mark] = share.pixels | self._taken.get(share.mark, False)
        return segments

    def _within(self, band: Box) -> list[Mark]:
        meets = (self._boxes[:, 2:] > band[:2]) & (self._boxes[:, :2] < band[2:])
        return [self._marks[index] for index in np.flatnonzero(meets.all(axis=1)).tolist()]

    def _segments(self, marks: Sequence[Mark], prediction: Prediction) -> list[Segment]:
        count = len(prediction.detections)
        shares: list[list[Share]] = [[] for _ in range(count)]
        wanted, given = np.zeros(count), np.zeros(count)
        for mark in marks if count else ():
            owners = _owners(mark, prediction)
            wanted += np.bincount(owners[owners >= 0], minlength=count)
            if mark in self._taken:
                owners[self._taken[mark]] = _NOBODY
            areas = np.bincount(owners[owners >= 0], minlength=count)
            given += areas
            for index in np.flatnonzero(
                areas >= min(_CRUMB * mark.area, _FEWEST_PIXELS * prediction.midline.height)
            ):
                is_all = areas[index] > _NEARLY_ALL * mark.area
                is_most = (
                    areas[index] > mark.area / 2 and areas.sum() - areas[index] < _CRUMB * mark.area
                )
                pixels = mark.strength > 0 if is_all else owners == index
                shares[index].append(Share(mark, pixels, is_all, is_most))
        # What has lost most of its ink to another row was that row's glyph.
        return [
            _segment(detection, own, prediction.midline.height)
            for detection, own, is_its_own in zip(
                prediction.detections, shares, given > wanted / 2, strict=True
            )
            if own and is_its_own
        ]


def _segment(detection: Detection, shares: list[Share], height: float) -> Segment:
    parts = [s.mark if s.is_all else part_of(s.mark, s.pixels) for s in shares]
    if all(share.is_all for share in shares):
        return Segment(detection, shares, ink := joined(parts), ink, height)
    ink = _without_crumbs(joined(parts))
    if not any(share.is_most for share in shares):
        return Segment(detection, shares, ink, ink, height)
    return Segment(
        detection, shares, ink, joined([ink, *(s.mark for s in shares if s.is_most)]), height
    )


def _owners(mark: Mark, prediction: Prediction) -> np.ndarray:
    """For each pixel in the mark's box, the detection that it belongs to."""
    maps, (rows, columns) = prediction.maps, mark.strength.nonzero()
    x, y = prediction.midline.to_strip(columns + mark.box.left + 0.5, rows + mark.box.top + 0.5)
    lefts, rights = np.array(
        [(detection.left, detection.right) for detection in prediction.detections]
    ).T
    near = np.flatnonzero((rights > x.min() - STRIP_HEIGHT) & (lefts < x.max() + STRIP_HEIGHT))
    owners = np.full(mark.strength.shape, _NOBODY, dtype=np.int16)
    if len(near):
        # A word has no centre to point at, and takes what lies in its columns.
        centres = x + _sampled(maps.offsets, x / STEP, y / STEP)
        places = np.where(rights[near] > lefts[near], x[:, None], centres[:, None])
        distances = np.maximum(lefts[near] - places, places - rights[near])
        # A tail that runs a little out of the strip goes with the stroke that it leaves by.
        is_own = np.abs(y - STRIP_HEIGHT / 2) < _TAIL_REACH * STRIP_HEIGHT
        is_own &= _sampled(maps.writing, x, y) > _OWN_WRITING
        is_own &= distances.min(axis=1) < GLYPH_HEIGHT / 2
        owners[rows, columns] = np.where(is_own, near[distances.argmin(axis=1)], _NOBODY)
    if mark.is_dot and 0 < y.mean() - STRIP_HEIGHT / 2 < _LOWEST_POINT * GLYPH_HEIGHT:
        # The network's outline can miss a thing as small as a point, where its centre does not.
        for index in near.tolist():
            if prediction.detections[index].kind in _POINTS and abs(lefts[index] - x.mean()) < STEP:
                owners[rows, columns] = index
    return owners


def _overlooked(
    line: TextLine, prediction: Prediction, segments: Sequence[Segment]
) -> Iterator[Detection]:
    """A blob that stands clear and may not be paper is a glyph, even without a peak."""
    for blob in line.blobs:
        if all(segment.whole.box.overlap(blob.box) <= 0 for segment in segments):
            across = (
                (blob.box.left + blob.box.right) / 2 - prediction.midline.left
            ) * prediction.midline.scale
            detection = detection_at(prediction.maps, int(across / STEP))
            is_new = all(
                abs(detection.left - other.left) > 2 * STEP for other in prediction.detections
            )
            is_glyph_sized = (
                _LOWEST_GLYPH < blob.box.height / prediction.midline.height < _TALLEST_GLYPH
            )
            if is_new and detection.chances[PAPER] < (_SURELY_PAPER if is_glyph_sized else 0.5):
                yield detection


def _points(prediction: Prediction, segments: Sequence[Segment]) -> Iterator[Detection]:
    """A dot between two digits that one of them took for its own: 1.5 must not pass for 15."""
    for left, right in pairwise(segments):
        marks = [share.mark for share in (*left.shares, *right.shares)]
        for dot in marks if left.detection.is_digit and right.detection.is_digit else ():
            others = [mark.box for mark in marks if mark is not dot]
            is_between = any(b.right <= dot.box.left for b in others) and any(
                b.left >= dot.box.right for b in others
            )
            is_clear = is_between and all(box.overlap(dot.box) <= 0 for box in others)
            if (
                is_clear
                and dot.is_dot
                and dot.area > _SMALLEST_POINT * min(left.ink.pen, right.ink.pen) ** 2
            ):
                across = (
                    (dot.box.left + dot.box.right) / 2 - prediction.midline.left
                ) * prediction.midline.scale
                detection = detection_at(prediction.maps, int(across / STEP))
                chances = detection.chances * np.isin(np.arange(CLASSES), _POINTS)
                if chances.max() > _FAINTEST_POINT:
                    yield replace(detection, left=across, right=across, chances=chances)


def _is_stroke_end(segment: Segment, bodies: set[Mark]) -> bool:
    """A scrap of another glyph's mark, taken for a point or a comma."""
    return (
        all(share.mark in bodies and not share.is_most for share in segment.shares)
        and segment.detection.confidence < _PLAIN
    )


def _with_strays(segment: Segment, before: Segment | None, strays: Sequence[Mark]) -> Segment:
    """A full touch of the pen that no segment took may have been a decimal point or a zero."""
    box = segment.ink.box
    dots = [mark.box for mark in strays if mark.area > _FULL_TOUCH * segment.ink.pen**2]
    if before is None:
        return segment
    pair = Box.around([before.ink.box, box])
    follows_stray = any(
        pair.top < dot.bottom and dot.top < pair.bottom + _BELOW_LINE * pair.height
        for dot in dots
        if before.ink.box.right <= (dot.left + dot.right) / 2 <= box.left
    )
    return replace(segment, follows_stray=follows_stray)


def _sampled(values: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return ndimage.map_coordinates(values, [y - 0.5, x - 0.5], order=1, mode="nearest")


def _without_crumbs(mark: Mark) -> Mark:
    labels, _ = ndimage.label(mark.strength, EIGHT_NEIGHBOURS)
    areas = np.bincount(labels[labels > 0])
    return part_of(mark, (areas >= _CRUMB * areas.max())[labels])
