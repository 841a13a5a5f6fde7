"""Ruled lines and form boxes: finding them, and erasing them without cutting strokes."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from devcore.imaging.ink import ROOMY, Ink
from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box

_ACROSS = 0.7  # of the picture; a glyph's own straight strokes are seldom as long
_ALONE = 0.85  # the same, for a line with no others to make a box or a ruling
_SHORTEST_SIDE = 0.4  # of the picture, for the side of a form's box
_OVERSHOOT = 0.04  # of a line's length
_DARKER = 1.3  # than a line, for a stroke that runs along it
_SPARSEST = 0.6  # the share of a line's columns that hold ink
_SLENDER = 22  # length over thickness; few strokes of a pen are that long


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

    @property
    def slack(self) -> float:
        """How far it may stop short of another line and still be said to meet it."""
        return 6 + 0.1 * self.length

    def spans(self, shape: tuple[int, ...], share: float) -> bool:
        return self.length > share * shape[not self.vertical]

    def runs_past(self, box: Box) -> bool:
        """A ruled line goes on beyond a glyph at both ends; a stem or a headline does not."""
        start, stop = (box.top, box.bottom) if self.vertical else (box.left, box.right)
        margin = _OVERSHOOT * self.length
        return self.start < start - margin and self.stop > stop + margin

    def crossings(self, others: "list[Line]") -> list[float]:
        """Where along its own direction it meets, or nearly meets, lines at right angles."""
        place, slack = int(self.centre.mean()), self.slack
        places = [
            float(other.centre[np.clip(place - other.start, 0, other.length - 1)])
            for other in others
            if other.vertical != self.vertical and other.start - slack < place < other.stop + slack
        ]
        return [at for at in places if self.start - slack < at < self.stop + slack]


def find_lines(mask: np.ndarray, *, shortest: int) -> list[Line]:
    """Straight thin lines of at least `shortest` pixels, within a few degrees of the axes."""
    return _level_lines(mask, shortest, vertical=False) + _level_lines(
        np.ascontiguousarray(mask.T), shortest, vertical=True
    )


def find_ruling(mask: np.ndarray) -> list[Line]:
    """Lines that may rule a picture of one glyph: they cross most of it, or they make a box."""
    if min(mask.shape) < ROOMY:
        return []
    lines = find_lines(mask, shortest=int(_SHORTEST_SIDE * min(mask.shape)))
    boxed = [line for line in lines if line.spans(mask.shape, _ACROSS) or line.crossings(lines)]
    return boxed if len(boxed) >= 3 else [each for each in lines if each.spans(mask.shape, _ALONE)]


def are_ruling(lines: list[Line], shape: tuple[int, ...]) -> bool:
    """Whether lines with no other ink beside them are blank paper's, and not a glyph's strokes."""
    return sum(line.spans(shape, _ACROSS) for line in lines) >= 3


def erase_lines(ink: Ink, mask: np.ndarray, lines: list[Line]) -> np.ndarray:
    """`mask` without the lines, except where a stroke crosses one or is darker than it."""
    erased = mask.copy()
    for line in lines:
        # Level lines go first, so a crossing of two lines is bare by the second one's turn.
        target, strength = (erased.T, ink.strength.T) if line.vertical else (erased, ink.strength)
        reach = int(np.ceil(line.thickness / 2 + 0.75))
        columns = np.arange(line.start, line.stop)
        rows = np.rint(line.centre).astype(int) + np.arange(-reach - 1, reach + 2)[:, None]
        inside = (rows >= 0) & (rows < target.shape[0])
        rows = rows.clip(0, target.shape[0] - 1)
        band, shades = target[rows, columns] & inside, strength[rows, columns]
        slant = 2 * reach + 1
        above, below = (ndimage.maximum_filter1d(band[edge], slant) for edge in (0, -1))
        crossed = above & below & (band[0] | band[-1])
        darker = shades > _DARKER * np.median(shades.max(axis=0)) + 12
        # A stroke that only touches the line keeps the half of it on its own side.
        touched = np.zeros_like(band)
        touched[: reach + 1], touched[-reach - 1 :] = band[0], band[-1]
        gone = inside & ~(crossed | darker | touched)
        target[rows[gone], np.broadcast_to(columns, rows.shape)[gone]] = False
    return erased


def _level_lines(mask: np.ndarray, shortest: int, *, vertical: bool) -> list[Line]:
    # Columns are pooled into cells, which bridges small gaps and makes the search cheap.
    cell = max(1, shortest // 24)
    width = mask.shape[1] // cell * cell
    cells = mask[:, :width:cell].copy()
    for offset in range(1, cell):
        cells |= mask[:, offset:width:cell]
    loose = cells.copy()
    loose[1:] |= cells[:-1]
    loose[:-1] |= cells[1:]
    run = max(3, shortest // cell // 2) | 1
    runs = ndimage.minimum_filter1d(loose, run, axis=1, mode="constant")
    if not runs.any():
        return []
    labels, _ = ndimage.label(ndimage.maximum_filter1d(runs, run, axis=1), EIGHT_NEIGHBOURS)
    lines = []
    for label, place in enumerate(ndimage.find_objects(labels), start=1):
        box = Box.of_slices(place)
        if box.width * cell >= shortest:
            own = np.repeat(labels[place] == label, cell, axis=1)
            own &= mask[box.top : box.bottom, box.left * cell : box.right * cell]
            if line := _fit(own, box.left * cell, box.top, cell, mask.shape[1], vertical):
                lines.append(line)
    return lines


def _fit(
    own: np.ndarray, left: int, top: int, cell: int, width: int, vertical: bool
) -> Line | None:
    depths = own.sum(axis=0)
    if np.mean(depths > 0) < _SPARSEST:
        return None
    thickness = float(np.median(depths[depths > 0]))
    bare = np.flatnonzero((depths > 0) & (depths <= thickness))
    if len(depths) < _SLENDER * thickness or len(bare) < 4:
        return None
    centres = np.arange(len(own)) @ own[:, bare] / depths[bare]
    curve = np.polynomial.Polynomial.fit(bare, centres, 2)  # photographed paper bends a little
    if np.std(centres - curve(bare)) > 1 + thickness / 4:
        return None
    start, stop = max(0, left - cell), min(width, left + len(depths) + cell)
    return Line(vertical, start, top + curve(np.arange(start, stop) - left), thickness)
