"""A page's long thin lines: solid, dotted or dashed, straight or gently curved."""

from itertools import compress

import numpy as np

from devcore.imaging.tracing import Line, trace_lines

LONGEST_STROKE = 2.5  # glyph heights; a longer line is ruling
_FEWEST_EVEN = 3  # lines, to tell their spacing by
_LONG = 0.7  # of the longest line
_ALIKE = 0.4  # as a logarithm, for a line's darkness and evenness against the usual
_SAME_LINE = 0.15  # of the spacing; nearer is a piece of the same line
_ONE_SPACE = 1.2  # spacings between a line's neighbours; within this, it is one too many


def find_ruling(strength: np.ndarray, floor: int, pen: float) -> list[Line]:
    """Lines near either axis. The shorter ones may yet be strokes of large glyphs."""
    side = min(strength.shape)
    lines = trace_lines(
        strength > floor,
        shortest=max(48, side / 12, 10 * pen),
        thickest=max(2.2 * pen, side / 130) + 4,
        gap=max(2.5 * pen, side / 100),
    )
    level = [line for line in lines if not line.vertical]
    upright = [line for line in lines if line.vertical]
    return _without_interlopers(level, strength) + _without_interlopers(upright, strength)


def shades_along(line: Line, strength: np.ndarray) -> np.ndarray:
    """The ink's strength at each step of a line."""
    strength = strength.T if line.vertical else strength
    rows = (np.rint(line.centre).astype(int) + np.arange(-1, 2)[:, None]).clip(0, len(strength) - 1)
    return strength[rows, np.arange(line.start, line.stop)].max(axis=0)


def _without_interlopers(lines: list[Line], strength: np.ndarray) -> list[Line]:
    """One glyph written in every cell of a row lines up like dashes, midway between even lines."""
    lengths = np.array([line.length for line in lines])
    is_long = lengths > _LONG * lengths.max(initial=0)
    if is_long.sum() < _FEWEST_EVEN:
        return lines
    shades = [shades_along(line, strength) for line in lines]
    looks = 1 + np.array([(each.mean(), each.std() + 0.2 * each.mean()) for each in shades])
    is_usual = (np.abs(np.log(looks / np.median(looks[is_long], axis=0))) < _ALIKE).all(axis=1)
    levels = np.array([line.centre.mean() for line in lines])
    pitch = max(1.0, float(np.median(np.diff(np.sort(levels[is_long])))))
    offsets = (levels[is_long] - levels[:, None]) / pitch
    above = np.where(offsets < -_SAME_LINE, -offsets, np.inf).min(axis=1)
    below = np.where(offsets > _SAME_LINE, offsets, np.inf).min(axis=1)
    return list(compress(lines, is_usual | (above + below > _ONE_SPACE)))
