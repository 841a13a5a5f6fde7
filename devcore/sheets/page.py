"""picture -> a clean page: evenly lit, level, and without ruling, page edges or dust."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from devcore.errors import ImageError, NoInkError
from devcore.files.picture import Picture
from devcore.imaging.ink import ONLY_LINES, Ink, find_ink
from devcore.imaging.isolate import check_not_noise, without_page_edges
from devcore.imaging.lines import Line, are_ruling, erase_lines, find_lines
from devcore.imaging.marks import Box, Mark, find_marks
from devcore.limits import MAX_SHEET_MARKS

_STEEPEST = 12  # degrees


@dataclass(frozen=True, eq=False)
class Page:
    picture: Picture
    flattened: np.ndarray  # ink strength before levelling
    skew: float  # degrees by which the rows ran downhill
    ink: Ink  # after levelling
    marks: list[Mark]  # the writing
    mark_height: float
    pen: float

    def box_in_file(self, mark: Mark) -> Box:
        """Where a mark of the levelled page lies in the file's own pixels."""
        rows, columns = mark.strength.nonzero()
        levelled_size, size = (np.array(a.shape[::-1]) for a in (self.ink.strength, self.flattened))
        points = np.column_stack([columns + mark.box.left, rows + mark.box.top]) + 0.5
        cos, sin = np.cos(np.radians(self.skew)), np.sin(np.radians(self.skew))
        points = (points - levelled_size / 2) @ np.array([[cos, sin], [-sin, cos]]) + size / 2
        corners = np.clip([points.min(axis=0) - 0.5, points.max(axis=0) + 0.5], 0, size)
        return Box(*np.rint(corners * self.picture.scale).astype(int).ravel().tolist())


def clean_page(picture: Picture) -> Page:
    found = find_ink(picture)
    # One threshold serves the whole page, so lower it for the faintest glyph's sake.
    strong = max(found.faintest, int(0.7 * found.strong))
    flat = replace(
        found, weak=min(found.weak, max(int(0.75 * found.weak), found.faintest)), strong=strong
    )
    skew = skew_angle(flat.strength > flat.weak)
    ink = replace(flat, strength=_levelled(flat.strength, skew))

    mask = ink.strength > ink.weak
    marks = _marks(ink, mask)
    check_not_noise(marks, mask)
    marks = _without_ruling(ink, mask, marks)
    if marks:
        marks = (
            _away_from_rim(marks, flat.strength.shape, skew)
            if skew
            else without_page_edges(marks, mask.shape)
        )
    if not marks:
        raise NoInkError(ONLY_LINES)
    height, pen, peak = typical(marks)
    marks = [mark for mark in marks if _is_writing(mark, height, pen, peak, mask.shape)]
    if not marks:
        raise NoInkError(ONLY_LINES)
    return Page(picture, flat.strength, skew, ink, marks, height, pen)


def skew_angle(mask: np.ndarray) -> float:
    """The slope, in degrees, along which the ink falls into the sharpest rows."""
    points = np.argwhere(mask)
    points = points[:: 1 + len(points) // 20_000]
    # Whole-pixel rows would favour a slope of 0, so spread them a little.
    rows, columns = points[:, 0] + np.random.default_rng(0).random(len(points)), points[:, 1]

    def sharpness(angle: float) -> float:
        heights = rows * np.cos(np.radians(angle)) - columns * np.sin(np.radians(angle))
        counts = np.bincount(((heights - heights.min()) / 2).astype(int))
        return float(counts @ counts)

    coarse = max(np.arange(-_STEEPEST, _STEEPEST + 0.1, 0.5), key=sharpness)
    best = max(coarse + np.arange(-0.4, 0.41, 0.1), key=sharpness)
    is_clear = (
        abs(best) > 0.25 and abs(coarse) < _STEEPEST and sharpness(best) > 1.05 * sharpness(0)
    )
    return round(float(best), 1) if is_clear else 0.0


def _levelled(pixels: np.ndarray, skew: float) -> np.ndarray:
    return np.asarray(Image.fromarray(pixels).rotate(skew, Image.Resampling.BILINEAR, expand=True))


def _marks(ink: Ink, mask: np.ndarray) -> list[Mark]:
    marks = find_marks(ink, mask, most=MAX_SHEET_MARKS + 1)
    if len(marks) > MAX_SHEET_MARKS:
        raise ImageError(
            f"The page has over {MAX_SHEET_MARKS:,} separate marks: it is too noisy to read."
        )
    return marks


def _without_ruling(ink: Ink, mask: np.ndarray, marks: list[Mark]) -> list[Mark]:
    # Pale ruling breaks into dashes at the ink's threshold, so look for it at a lower one.
    pale = ink.strength > min(ink.weak, max(ink.faintest, ink.weak // 2))
    lines = find_lines(pale, shortest=max(48, min(mask.shape) // 8))
    if not lines:
        return marks
    rest = _marks(ink, erase_lines(ink, mask, lines))
    strokes = [mark for mark in rest if not mark.is_dot and not mark.is_straight]
    if not strokes:  # blank ruled paper, or nothing but ١ and ٠
        return rest if are_ruling(lines, mask.shape) else marks
    height = typical(strokes)[0]
    long = [line for line in lines if line.length > 2.5 * height]
    ruling = [line for line in lines if line in long or _is_rung(line, long)]
    return rest if len(ruling) == len(lines) else _marks(ink, erase_lines(ink, mask, ruling))


def _is_rung(line: Line, long: list[Line]) -> bool:
    """A short side of a form's box ends on a long line at both ends."""
    crossings, slack = line.crossings(long), line.slack
    return all(any(abs(end - at) < slack for at in crossings) for end in (line.start, line.stop))


def _away_from_rim(marks: list[Mark], shape: tuple[int, ...], skew: float) -> list[Mark]:
    """As `without_page_edges`, where levelling has turned the picture's rim."""
    rim = np.pad(_levelled(np.full(shape, 255, dtype=np.uint8), skew) > 0, 2)
    rim = ~(rim[4:, 2:-2] & rim[:-4, 2:-2] & rim[2:-2, 4:] & rim[2:-2, :-4])
    return [m for m in marks if np.count_nonzero(m.strength[rim[m.box.slices]]) < m.area / m.pen]


def typical(marks: list[Mark]) -> tuple[float, float, float]:
    """The height, pen and darkness of the page's glyphs, unswayed by specks or one huge mark."""
    sizes = np.array([mark.box.height for mark in marks], dtype=float)
    peaks = np.array([mark.peak for mark in marks])
    weights = (np.minimum(sizes, np.sort(sizes)[-3] if len(marks) > 5 else np.inf) * peaks) ** 2
    measures = np.array([(mark.box.height, mark.pen, mark.peak) for mark in marks])
    height, pen, peak = np.quantile(measures, 0.5, axis=0, weights=weights, method="inverted_cdf")
    return float(height), float(pen), float(peak)


def _is_writing(mark: Mark, height: float, pen: float, peak: float, shape: tuple[int, ...]) -> bool:
    box = mark.box
    is_dust = mark.area < max(3, min(0.15 * pen**2, 0.004 * height**2)) or mark.peak < 0.25 * peak
    is_grain = mark.peak < 0.5 * peak and (mark.pen < 0.4 * pen or box.side < 0.3 * height)
    is_huge = box.height > 4 * height or (box.side > 2.5 * height and mark.is_straight)
    to_rim = min(box.left, box.top, shape[1] - box.right, shape[0] - box.bottom)
    runs_off = to_rim < 0.05 * height and min(shape) > 2 * height and mark.is_straight
    return not (is_dust or is_grain or is_huge or runs_off)
