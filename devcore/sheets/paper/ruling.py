"""A page's long thin lines: solid, dotted or dashed, straight or gently curved."""

from itertools import compress

import numpy as np
from scipy import ndimage

from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box
from devcore.imaging.morphology import ACROSS, DOWN, closed, dilated, opened
from devcore.imaging.ruling import Line

LONGEST_STROKE = 2.5  # glyph heights; a longer line is ruling
_CELL = 4  # columns are pooled by this many, which makes the search cheap
_SLENDER = 22  # length over thickness; few strokes of a pen are that long
_FEWEST_EVEN = 6  # lines, to tell their spacing by
_BREAK = 0.07  # of their joint length: two lines that end this near each other are one
_LONG = 0.7  # of the longest line
_ALIKE = 0.4  # as a logarithm, for a line's darkness and evenness against the usual
_SAME_LINE = 0.15  # of the spacing; nearer is a piece of the same line
_ONE_SPACE = 1.2  # spacings between a line's neighbours; within this, it is one too many
_SPARSEST = 0.2  # the share of columns with ink, in a dotted line
_WOBBLE = 0.7  # pixels; a row of glyphs strays further from a smooth curve
_STEP = 2.5  # pixels between the levels of two pieces of one line...
_BEND = 0.02  # ...and more for each pixel of the gap


def find_ruling(strength: np.ndarray, floor: int, pen: float) -> list[Line]:
    """Lines near either axis. The shorter ones may yet be strokes of large glyphs."""
    mask = strength > floor
    level = _level_lines(mask, pen, vertical=False)
    upright = _level_lines(np.ascontiguousarray(mask.T), pen, vertical=True)
    return _without_interlopers(level, strength) + _without_interlopers(upright, strength)


def shades_along(line: Line, strength: np.ndarray) -> np.ndarray:
    """The ink's strength at each step of a line."""
    strength = strength.T if line.vertical else strength
    rows = (np.rint(line.centre).astype(int) + np.arange(-1, 2)[:, None]).clip(0, len(strength) - 1)
    return strength[rows, np.arange(line.start, line.stop)].max(axis=0)


def _without_interlopers(lines: list[Line], strength: np.ndarray) -> list[Line]:
    """One glyph written in every cell of a row lines up like dashes, midway between even lines."""
    lengths = np.array([line.length for line in lines])
    if len(lines) < _FEWEST_EVEN:
        return lines
    looks = (
        np.array(
            [
                (s.mean(), s.std() + 0.2 * s.mean())
                for s in (shades_along(line, strength) for line in lines)
            ]
        )
        + 1
    )
    is_long = lengths > _LONG * lengths.max()
    is_usual = is_long & (np.abs(np.log(looks / np.median(looks[is_long], axis=0))) < _ALIKE).all(
        axis=1
    )
    levels = np.array([line.centre.mean() for line in lines])
    if is_long.sum() < _FEWEST_EVEN:
        return lines
    pitch = np.median(np.diff(np.sort(levels[is_long])))
    offsets = (levels[is_long] - levels[:, None]) / pitch
    above = np.where(offsets < -_SAME_LINE, -offsets, np.inf).min(axis=1)
    below = np.where(offsets > _SAME_LINE, offsets, np.inf).min(axis=1)
    return list(compress(lines, is_usual | (above + below > _ONE_SPACE)))


def _level_lines(mask: np.ndarray, pen: float, *, vertical: bool) -> list[Line]:
    side = min(mask.shape)
    shortest, thickest = max(48, side / 12, 10 * pen), max(2.2 * pen, side / 130) + 4
    pooled = np.ascontiguousarray(dilated(mask, _CELL + 1, ACROSS)[:, _CELL // 2 :: _CELL])
    if not pooled.size:
        return []
    whole = closed(dilated(pooled, 3, DOWN), max(2.5 * pen, side / 100) / _CELL + 1, ACROSS)
    runs = opened(whole, 0.6 * shortest / _CELL, ACROSS)
    # A row of writing makes a long run too, but a thick one. A line may pass through it.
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
