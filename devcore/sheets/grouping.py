"""A row of blobs -> its glyphs: broken strokes joined, touching glyphs split, strays dropped.

Shape alone cannot tell a broken ٧ from ١١, so each doubtful grouping is shown to a judge, and
the cheapest way through the row wins. Costs are in nats, like the judge's -log(confidence).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from scipy import ndimage

from devcore.alphabets import Alphabet
from devcore.imaging.marks import Box, Mark, joined, part_of
from devcore.sheets.blobs import Blob

Judge: TypeAlias = Callable[[Sequence[Mark]], list[float]]  # the confidence that each is a glyph
_PER_GLYPH = 0.5
_PER_CUT = 1.2
_PER_GAP = 4.0  # for a gap of one glyph height inside a glyph
_DROPPING = 1.0
_LEAST_CONFIDENCE = 0.02
_MOST_PIECES = 6


@dataclass(frozen=True, eq=False)
class _Piece:
    mark: Mark
    cuts: int = 0  # how many strokes were cut to part it from the piece before


@dataclass(frozen=True)
class RowReader:
    alphabet: Alphabet
    judge: Judge
    height: float
    pen: float

    def glyphs(self, row: Sequence[Blob]) -> list[Mark]:
        stacks = self._stacks([mark for blob in row for mark in self._parts(blob)])
        pieces = [piece for stack in stacks for piece in self._cut(stack)]
        spans = [
            (start, stop)
            for start in range(len(pieces))
            for stop in range(start + 1, min(start + _MOST_PIECES, len(pieces)) + 1)
            if self._may_join(pieces[start:stop])
        ]
        marks = [joined([piece.mark for piece in pieces[start:stop]]) for start, stop in spans]
        best: dict[int, tuple[float, list[Mark]]] = {0: (0.0, [])}
        for (start, stop), mark, confidence in zip(spans, marks, self.judge(marks), strict=True):
            is_stray = self._is_stray(mark, confidence)
            cost = _DROPPING if is_stray else self._cost(pieces[start:stop], mark, confidence)
            total = best[start][0] + cost + _PER_CUT * pieces[start].cuts
            if stop not in best or total < best[stop][0]:
                best[stop] = total, best[start][1] + ([] if is_stray else [mark])
        return self._without_lone_dots(best[len(pieces)][1])

    def _parts(self, blob: Blob) -> Sequence[Mark]:
        """Dilation may have joined neighbours; a blob too narrow for two stays whole."""
        return blob.marks if blob.box.width > 0.7 * self.height else [blob.whole]

    def _stacks(self, marks: list[Mark]) -> list[Mark]:
        """Marks above one another are one glyph, unless one is a speck far from the other."""
        stacks: list[Mark] = []
        for mark in sorted(marks, key=lambda mark: mark.box.left + mark.box.right):
            while stacks and stacks[-1].box.overlap(mark.box) > 0.6:
                small, large = sorted((stacks.pop(), mark), key=lambda each: each.area)
                reach = (
                    0.4
                    if self.alphabet.has_letters or large.box.height < 0.5 * self.height
                    else 0.12
                )
                is_speck = (
                    self._is_small(small)
                    and small.distance_to(large) > reach * self.height + self.pen
                )
                mark = large if is_speck else joined([small, large])
            stacks.append(mark)
        return stacks

    def _cut(self, mark: Mark) -> list[_Piece]:
        """A wide mark in slices, cut where two glyphs might meet."""
        width, margin = mark.box.width, max(2, int(0.2 * self.height))
        if width < max(0.8 * self.height, 3 * margin) or mark.box.height < 0.65 * self.height:
            return [_Piece(mark)]
        if width < 1.5 * self.height and self.judge([mark])[0] > 0.9:
            return [_Piece(mark)]
        if width < 1.4 * self.height and _is_symmetric(mark):
            return [_Piece(mark)]
        ink, columns = mark.strength > 0, np.arange(width)
        strokes = np.count_nonzero(np.diff(ink, axis=0, prepend=False), axis=0) / 2
        pieces: list[_Piece] = []
        for left, right in pairwise(_cut_columns(ink, margin, self.height)):
            if ink[:, left:right].any():
                part = part_of(mark, (columns >= left) & (columns < right))
                pieces.append(_Piece(part, max(1, int(np.ceil(strokes[left]))) if pieces else 0))
        return pieces

    def _may_join(self, pieces: Sequence[_Piece]) -> bool:
        if all(piece.cuts for piece in pieces[1:]):
            return True
        widest_gap, widest = (0.45, 2.0) if self.alphabet.has_letters else (0.25, 1.5)
        width = Box.around([piece.mark.box for piece in pieces]).width
        return width < widest * self.height and max(_gaps(pieces)) < widest_gap * self.height

    def _cost(self, pieces: Sequence[_Piece], mark: Mark, confidence: float) -> float:
        box, is_whole = mark.box, not pieces[0].cuts
        if len(pieces) == 1 and is_whole and self._is_dash(mark):
            return 1.5 * _PER_GLYPH
        cost = _PER_GLYPH - math.log(max(confidence, _LEAST_CONFIDENCE))
        cost += 3 * max(0.0, box.width / max(self.height, box.height) - 1.3)
        if box.height < 0.55 * self.height and not (is_whole and self._is_zero(mark)):
            cost += 1.5
        for index, piece in enumerate(pieces):
            if index and not piece.cuts:
                gap = min(piece.mark.distance_to(earlier.mark) for earlier in pieces[:index])
                pair = pieces[index - 1].mark, piece.mark
                if gap > 0.12 * self.height and any(
                    self._is_zero(m) and _is_halfway_up(m, box) for m in pair
                ):
                    cost += 1.5
                # A crumb that close is more likely a stroke's end than anything else.
                cost += _PER_GAP * gap / self.height / (2 if any(map(self._is_small, pair)) else 1)
                if confidence < 0.5:  # joining two non-glyphs must not halve their cost
                    cost += 3
        return cost

    def _is_dash(self, mark: Mark) -> bool:
        return not self.alphabet.has_letters and mark.box.height < 0.3 * mark.box.width

    def _is_small(self, mark: Mark) -> bool:
        return mark.box.side < 0.3 * self.height

    def _is_zero(self, mark: Mark) -> bool:
        """Whether it could be ٠: a full touch of the pen, where a speck is less."""
        is_blot = mark.box.side < 0.6 * self.height and mark.area > 0.25 * mark.box.side**2
        is_full = mark.area >= min(0.55 * self.pen**2, 0.012 * self.height**2)
        return self.alphabet.has_dot_glyph and is_blot and is_full

    def _is_stray(self, mark: Mark, confidence: float) -> bool:
        is_small_ring = not mark.is_dot and confidence > 0.9 and mark.box.height > 0.2 * self.height
        return self._is_small(mark) and not (self._is_zero(mark) or is_small_ring)

    def _without_lone_dots(self, marks: list[Mark]) -> list[Mark]:
        """A dot far from the rest of its row is dirt."""
        gaps = [math.inf, *(b.box.left - a.box.right for a, b in pairwise(marks)), math.inf]
        farthest = (
            max(2.5 * self.height, 2.5 * float(np.median(gaps[1:-1])))
            if gaps[3:]
            else 2.5 * self.height
        )
        return [
            m
            for i, m in enumerate(marks)
            if not self._is_small(m) or min(gaps[i : i + 2]) < farthest
        ]


def _is_halfway_up(mark: Mark, box: Box) -> bool:
    return abs(mark.box.top + mark.box.bottom - box.top - box.bottom) < 0.7 * box.height


def _is_symmetric(mark: Mark) -> bool:
    """Whether it looks the same upside down, as × and + do. Their halves would pass for digits."""
    ink = mark.strength > 0
    near_turned = ndimage.maximum_filter(ink[::-1, ::-1], size=mark.box.side // 6 | 1)
    return bool(near_turned[ink].mean() > 0.9)


def _cut_columns(ink: np.ndarray, margin: int, height: float) -> list[int]:
    """Both ends, and between them the necks of the outline, then the columns with least ink."""
    outline = np.where(ink.any(axis=0), len(ink) - ink.argmax(axis=0) - ink[::-1].argmax(axis=0), 0)
    cuts = [0, ink.shape[1]]
    for profile, deepest in ((outline, 0.7 * height), (ink.sum(axis=0), 0.3 * height)):
        smooth = ndimage.uniform_filter1d(profile.astype(float), 3)
        valleys = np.flatnonzero(
            (smooth == ndimage.minimum_filter1d(smooth, margin)) & (smooth < deepest)
        )
        for column in valleys[np.argsort(smooth[valleys], kind="stable")].tolist():
            if all(abs(column - cut) >= margin for cut in cuts):
                cuts.append(column)
    return sorted(cuts)


def _gaps(pieces: Sequence[_Piece]) -> list[int]:
    return [b.mark.box.left - a.mark.box.right for a, b in pairwise(pieces)]
