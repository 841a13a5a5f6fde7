"""Ruled lines and form boxes: finding them, and erasing them without cutting strokes."""

import numpy as np
from scipy import ndimage

from devcore.imaging.ink import ROOMY, Ink
from devcore.imaging.tracing import Line, trace_lines

_ACROSS = 0.7  # of the picture; a glyph's own straight strokes are seldom as long
_ALONE = 0.85  # the same, for a line with no others to make a box or a ruling
_SHORTEST_SIDE = 0.4  # of the picture, for the side of a form's box
_DARKER = 1.3  # than a line, for a stroke that runs along it


def find_ruling(mask: np.ndarray) -> list[Line]:
    """Lines that may rule a picture of one glyph: they cross most of it, or they make a box."""
    if min(mask.shape) < ROOMY:
        return []
    shortest = _SHORTEST_SIDE * min(mask.shape)
    lines = trace_lines(mask, shortest=shortest, thickest=shortest / 2, gap=0)
    boxed = [each for each in lines if each.spans(mask.shape, _ACROSS) or each.meets(lines)]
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
        darker = shades > _DARKER * _usual_shade(shades.max(axis=0), ink.weak) + 12
        # A stroke that only touches the line keeps the half of it on its own side.
        touched = np.zeros_like(band)
        touched[: reach + 1], touched[-reach - 1 :] = band[0], band[-1]
        gone = inside & ~(crossed | darker | touched)
        target[rows[gone], np.broadcast_to(columns, rows.shape)[gone]] = False
    return erased


def _usual_shade(along: np.ndarray, paper: int) -> float:
    """Of a line; or, where most of it is paper, of its dots."""
    usual, dots = np.median(along), along[along > paper]
    return float(np.median(dots) if usual <= paper and len(dots) else usual)
