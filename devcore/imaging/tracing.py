"""Tracing long thin lines: solid, dotted or dashed, straight or gently curved."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box
from devcore.imaging.morphology import ACROSS, DOWN, closed, dilated, opened

_OVERSHOOT = 0.04  # of a line's length
_CELL = 4  # columns are pooled by this many, which makes the search cheap
_SLENDER = 22  # length over thickness; few strokes of a pen are that long
_BREAK = 0.07  # of their joint length: two lines that end this near each other are one
_SPARSEST = 0.2  # the share of columns with ink, in a dotted line
_WOBBLE = 0.7  # pixels; a row of glyphs strays further from a smooth curve
_STEP = 2.5  # pixels between the levels of two pieces of one line...
_BEND = 0.02  # ...and more for each pixel of the gap


@dataclass(frozen=True, eq=False)
class Line:
    """A nearly level run of ink. A vertical line is a level one in the transposed picture."""

    vertical: bool
    start: int
    centre: np.ndarray  # its row at each column from `start` on
    thickness: float

    @property
    def length(self) -> int:
        return len(self.centre)

    @property
    def stop(self) -> int:
        return self.start + self.length

    def spans(self, shape: tuple[int, ...], share: float) -> bool:
        return self.length > share * shape[not self.vertical]

    def runs_past(self, box: Box) -> bool:
        """A ruled line goes on beyond a glyph at both ends; a stem or a headline does not."""
        start, stop = (box.top, box.bottom) if self.vertical else (box.left, box.right)
        margin = _OVERSHOOT * self.length + _CELL  # its ends are known only to within a cell
        return self.start < start - margin and self.stop > stop + margin

    def meets(self, others: "list[Line]") -> bool:
        """Whether it crosses one of them at right angles, or stops just short of it."""
        return any(
            other.vertical != self.vertical and self._reaches(other) and other._reaches(self)
            for other in others
        )

    def _reaches(self, other: "Line") -> bool:
        slack = 6 + 0.1 * self.length
        return bool(self.start - slack < other.centre.mean() < self.stop + slack)


def trace_lines(mask: np.ndarray, *, shortest: float, thickest: float, gap: float) -> list[Line]:
    """Lines near either axis. All in pixels; `gap` is the most that lies between two dots."""
    level = _level_lines(mask, shortest, thickest, gap, vertical=False)
    return level + _level_lines(
        np.ascontiguousarray(mask.T), shortest, thickest, gap, vertical=True
    )


def _level_lines(
    mask: np.ndarray, shortest: float, thickest: float, gap: float, *, vertical: bool
) -> list[Line]:
    pooled = np.ascontiguousarray(dilated(mask, _CELL + 1, ACROSS)[:, _CELL // 2 :: _CELL])
    if not pooled.size:
        return []
    whole = closed(dilated(pooled, 3, DOWN), gap / _CELL + 1, ACROSS)
    runs = opened(whole, 0.6 * shortest / _CELL, ACROSS)
    # A row of writing makes a long run too, but a thick one. A line may pass through it.
    if not runs.any():
        return []
    thin = runs & ~opened(runs, thickest, DOWN)
    labels, _ = ndimage.label(thin, EIGHT_NEIGHBOURS)
    pieces = []
    for label, place in enumerate(ndimage.find_objects(labels), start=1):
        box = Box.of_slices(place)
        if box.width * _CELL >= shortest / 2:
            own = np.repeat(labels[place] == label, _CELL, axis=1)
            own = own[:, : mask.shape[1] - box.left * _CELL]
            ink = mask[box.top : box.bottom, box.left * _CELL : box.right * _CELL]
            if line := _traced(own & ink, box.left * _CELL, box.top, vertical):
                pieces.append(line)
    lines = _joined(pieces, whole)
    return [line for line in lines if line.length >= max(shortest, _SLENDER * line.thickness)]


def _traced(ink: np.ndarray, left: int, top: int, vertical: bool) -> Line | None:
    """The smooth curve through the columns that nothing else crosses, if there is one."""
    depths = ink.sum(axis=0)
    if np.count_nonzero(depths) < max(8, _SPARSEST * len(depths)):
        return None
    thickness = float(np.median(depths[depths > 0]))
    bare = np.flatnonzero((depths > 0) & (depths <= thickness + 1))
    centres = np.arange(len(ink)) @ ink[:, bare] / depths[bare]
    knots = np.linspace(0, len(bare), 2 + min(len(depths) // 50, len(bare) // 8)).astype(int)
    sizes = np.diff(knots)
    places, levels = (np.add.reduceat(each, knots[:-1]) / sizes for each in (bare, centres))
    curve = np.interp(np.arange(len(depths)), places, levels)
    if np.mean(np.abs(centres - curve[bare])) > _WOBBLE + thickness / 8:
        return None
    return Line(vertical, left, top + curve, thickness)


def _joined(pieces: list[Line], pooled: np.ndarray) -> list[Line]:
    """Mend the lines that writing covered, or that glare or a fold broke."""
    lines: list[Line] = []
    ends = np.zeros((len(pieces), 3))
    for piece in sorted(pieces, key=lambda line: line.start):
        stops, levels, _ = ends[: len(lines)].T
        gaps, steps = piece.start - stops, np.abs(levels - piece.centre[0])
        near = np.flatnonzero(
            (gaps > -2 * _CELL)
            & (steps < _STEP + piece.thickness / 2 + _BEND * np.minimum(gaps, 200))
        )
        index = int(near[gaps[near].argmin()]) if len(near) else None
        if index is not None and (line := _bridged(lines[index], piece, pooled)):
            lines[index] = line
        else:
            index = len(lines)
            lines.append(piece)
        ends[index, :2] = lines[index].stop, lines[index].centre[-1]
    return lines


def _bridged(line: Line, piece: Line, pooled: np.ndarray) -> Line | None:
    gap = max(0, piece.start - line.stop)
    bridge = np.linspace(line.centre[-1], piece.centre[0], gap)
    columns = np.minimum((line.stop + np.arange(gap)) // _CELL, pooled.shape[1] - 1)
    bare = np.count_nonzero(~pooled[np.rint(bridge).astype(int), columns])
    if bare > _BREAK * (line.length + piece.length):
        return None
    centre = np.concatenate([line.centre[: piece.start - line.start], bridge, piece.centre])
    return Line(line.vertical, line.start, centre, max(line.thickness, piece.thickness))
