"""view -> a clean page: level, with its writing told from ruling, show-through and dust."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from devcore.errors import ImageError, NoInkError
from devcore.imaging.ink import FAINTEST, ONLY_LINES, ONLY_NOISE, Ink
from devcore.imaging.marks import Box, Mark, find_marks
from devcore.imaging.morphology import dilated
from devcore.imaging.ruling import are_ruling, erase_lines
from devcore.imaging.tracing import Line
from devcore.limits import MAX_SHEET_MARKS
from devcore.sheets.paper.cells import bounds_a_cell, depths_in, find_cells
from devcore.sheets.paper.combs import find_combs
from devcore.sheets.paper.crops import Zone
from devcore.sheets.paper.ruling import LONGEST_STROKE, find_ruling, shades_along
from devcore.sheets.paper.sizes import GLYPH_SIZED
from devcore.sheets.paper.view import View

_STEEPEST = 12  # degrees
_SHORTEST_ROW = 45  # pens; the slope of less writing than this is only the shape of its glyphs
_STROKE_EDGE = 0.42  # a stroke ends where it falls to this share of its middle
_PALEST = 0.13  # of the usual ink; ruling may be this pale
_FAINT = 0.45  # of the writing's darkness; less is pencil, or the back of the page
_FAINT_DOT = 0.3  # blur dims a decimal point more than it does a stroke
_SMALLEST_GLYPH = 6  # pixels
_STROKE_CORE = 0.4  # of the usual ink; only what is darker tells the slope
_RIGHT_ACROSS = 0.7  # of the picture's width
_MANY_SPECKS = 20  # marks; fewer tiny ones may be a row of dots
_LEVEL = 0.25  # degrees; turning by less would only blur the page
_CLEARLY_SHARPER = 1.05  # than the page as it lies
_DUST_OF_PEN = 0.25  # of a square touch of the pen...
_DUST_OF_GLYPH = 0.004  # ...and of a glyph's square, since a marker's point may be small
_LONGEST_NUMBER = 8  # glyph heights
_ROOMY = 2.5  # glyph heights; in a smaller picture, a stem may touch the rim


@dataclass(frozen=True, eq=False)
class Page:
    view: View  # levelled
    skew: float  # degrees by which the rows ran downhill
    marks: list[Mark]  # the writing
    faint: list[Mark]  # much paler than the writing, but as large
    mark_height: float
    pen: float
    cells: list[Box]  # what the ruling closes in


def clean_page(view: View) -> Page:
    """Raises NoInkError where nothing is left."""
    skew = skew_angle(view.strength > max(_STROKE_CORE * view.level, 4 * view.noise), view.pen)
    view = view.levelled(skew)
    floor = int(max(FAINTEST / 2, 3 * view.noise, _PALEST * view.level))
    ink = Ink(view.strength, floor, int(max(FAINTEST, 6 * view.noise, 1.5 * floor)))
    edges = dilated(view.strength, 2 * view.pen + 1) * np.float32(_STROKE_EDGE)
    mask = (view.strength > floor) & (view.strength > edges)

    lines = find_ruling(view.strength, floor, view.pen)
    if view.zoom > 1:  # in a snippet, only what runs right across is longer than a stroke
        lines = [
            line for line in lines if not line.vertical and line.spans(mask.shape, _RIGHT_ACROSS)
        ]
    combs = list(find_combs(mask, lines))
    ticks = [tick for comb in combs for tick in comb.ticks]
    marks = _marks(ink, mask, lines + ticks)
    if all(mark.is_dot or mark.is_straight for mark in marks) and lines:
        # Blank ruled paper, or else nothing but ١ and ٠.
        lines = lines if are_ruling(lines, mask.shape) else []
        marks = [] if lines else _marks(ink, mask, lines)
    if not marks:
        raise NoInkError(ONLY_LINES)
    height = typical(marks)[0]
    cells = find_cells(lines, view.strength, height)
    known = np.array(cells, dtype=int).reshape(-1, 4)
    for comb in combs:  # a table's row is evenly divided too, and has its cells
        is_new = not any((depths_in(known, cell) > 0).any() for cell in comb.cells)
        cells += comb.cells if is_new and comb.cells[0].width < LONGEST_STROKE * height else []
    ruling = [
        line
        for line in lines
        if bounds_a_cell(line, cells)
        or (line.length > LONGEST_STROKE * height and not _is_zeros(line, mask, marks, height))
    ]
    if len(ruling) < len(lines):
        marks = _marks(ink, mask, ruling + ticks)

    height, pen, peak = typical(marks)
    if height < _SMALLEST_GLYPH * view.zoom and len(marks) > _MANY_SPECKS:
        raise NoInkError(ONLY_NOISE)
    marks = [mark for mark in marks if not _is_clutter(mark, height, pen, mask.shape)]
    marks = [mark for mark in marks if view.reaches(mark, Zone.BODY)]  # or it is the edge's shadow
    writing = [
        m for m in marks if m.peak >= (_FAINT_DOT if m.box.side < height / 4 else _FAINT) * peak
    ]
    faint = [m for m in marks if m.peak < _FAINT * peak and m.box.height > GLYPH_SIZED * height]
    if not writing:
        raise NoInkError(ONLY_LINES)
    return Page(view, skew, writing, faint, height, pen, cells)


def skew_angle(mask: np.ndarray, pen: float = 1) -> float:
    """The slope, in degrees, along which the ink falls into the sharpest rows."""
    rows, columns = np.divmod(places := np.flatnonzero(mask), mask.shape[1])
    if not len(places) or np.ptp(columns) < _SHORTEST_ROW * pen:
        return 0.0
    rng = np.random.default_rng(0)
    some = rng.integers(len(places), size=12_000) if len(places) > 12_000 else slice(None)
    # Whole-pixel rows would favour a slope of 0, so spread them a little.
    rows, columns = rows[some] + rng.random(len(rows[some])), columns[some]

    def sharpness(angle: float) -> float:
        heights = rows * np.cos(np.radians(angle)) - columns * np.sin(np.radians(angle))
        counts = np.bincount(((heights - heights.min()) / 2).astype(int))
        return float(counts @ counts)

    coarse = max(np.arange(-_STEEPEST - 1, _STEEPEST + 1.1, 0.5), key=sharpness)
    best = max(coarse + np.arange(-0.4, 0.41, 0.1), key=sharpness)
    is_clear = _LEVEL < abs(best) < _STEEPEST + 0.5 and sharpness(
        best
    ) > _CLEARLY_SHARPER * sharpness(0)
    return round(float(best), 1) if is_clear else 0.0


def typical(marks: Sequence[Mark]) -> tuple[float, float, float]:
    """The height, pen and darkness of the page's glyphs, unswayed by specks or one huge mark."""
    sizes = np.array([mark.box.height for mark in marks], dtype=float)
    peaks = np.array([mark.peak for mark in marks])
    weights = (np.minimum(sizes, np.sort(sizes)[-3] if len(marks) > 5 else np.inf) * peaks) ** 2
    measures = np.array([(mark.box.height, mark.pen, mark.peak) for mark in marks])
    height, pen, peak = np.quantile(measures, 0.5, axis=0, weights=weights, method="inverted_cdf")
    return float(height), float(pen), float(peak)


def _marks(ink: Ink, mask: np.ndarray, ruling: list[Line]) -> list[Mark]:
    marks = find_marks(ink, erase_lines(ink, mask, ruling), most=MAX_SHEET_MARKS + 1)
    if len(marks) > MAX_SHEET_MARKS:
        raise ImageError(
            f"The page has over {MAX_SHEET_MARKS:,} separate marks: it is too noisy to read."
        )
    return marks


def _is_zeros(line: Line, mask: np.ndarray, marks: Sequence[Mark], height: float) -> bool:
    """٠٠٠٠ is a short dotted line too, but halfway up a glyph, where no form rules one."""
    if line.vertical or line.length > _LONGEST_NUMBER * height or shades_along(line, mask).all():
        return False
    return any(
        box.height > GLYPH_SIZED * height
        and line.start - height < box.right < line.stop
        and abs((box.top + box.bottom) / 2 - line.centre[0]) < box.height / 4
        for box in (mark.box for mark in marks)
    )


def _is_clutter(mark: Mark, height: float, pen: float, shape: tuple[int, ...]) -> bool:
    box = mark.box
    is_dust = mark.area < min(_DUST_OF_PEN * pen**2, _DUST_OF_GLYPH * height**2)
    is_fold = box.side > LONGEST_STROKE * height and mark.is_straight
    # A line on whatever lies beside the page.
    runs_off = mark.edge_contact(shape) and min(shape) > _ROOMY * height and mark.is_straight
    return bool(is_dust or is_fold or runs_off)
