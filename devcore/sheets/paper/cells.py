"""A table's cells: the four-sided patches of paper that the ruling closes in."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from devcore.imaging.marks import Box
from devcore.imaging.ruling import are_ruling
from devcore.imaging.tracing import Line
from devcore.sheets.paper.ruling import LONGEST_STROKE, shades_along

_PLAN_SIDE = 700  # cells are found on a plan of the ruling about this large
_FOUR_SIDED = 0.72  # of its box, which a leaning or bent cell does not quite fill
_NARROWEST = 12  # pixels; narrower is the space within a double line
_PALEST = 0.4  # of the usual line
_MOST_CELLS = 5000
_NARROWEST_FOR_GLYPH = 0.7  # glyph heights
_EDGE_CELL = 0.6  # of the usual cell; less is the stub of the lines beyond the frame
_WALL = 0.8  # of a cell's side, that a line must run along...
_WALL_BEND = 0.08  # ...and of its depth, that the line may stray
_EVEN = 0.5  # of a line's usual darkness, at its palest; a pen stroke fades more
_RIGHT_ACROSS = 0.9  # of the table


def find_cells(lines: Sequence[Line], strength: np.ndarray, height: float) -> list[Box]:
    """The cells that could hold a glyph of this height."""
    lines = [line for line in lines if _may_be_wall(line, lines, strength, height)]
    if len({line.vertical for line in lines}) < 2:
        return []
    lines = [*_firm(lines, strength, vertical=False), *_firm(lines, strength, vertical=True)]
    paths, narrowest = (
        [_path(line) for line in lines],
        max(_NARROWEST, _NARROWEST_FOR_GLYPH * height),
    )
    cells = _enclosed(paths, strength.shape, narrowest)
    if not 2 <= len(cells) <= _MOST_CELLS:
        return []
    # A table may have no outer frame, or run off the picture.
    if sides := _missing_sides(lines, Box.around(cells)):
        usual = np.median([(cell.width, cell.height) for cell in cells], axis=0)
        more = _enclosed(paths + sides, strength.shape, narrowest)
        known = np.array(cells)
        cells += [
            cell
            for cell in more
            if all((cell.width, cell.height) > _EDGE_CELL * usual)
            and depths_in(known, cell).max() < 0
        ]
    return cells


def bounds_a_cell(line: Line, cells: Sequence[Box]) -> bool:
    boxes = np.array(cells, dtype=int).reshape(-1, 4)
    starts, nears, stops, fars = (boxes[:, [1, 0, 3, 2]] if line.vertical else boxes).T
    shared = np.minimum(stops, line.stop) - np.maximum(starts, line.start)
    levels = line.centre[((starts + stops) // 2 - line.start).clip(0, line.length - 1)]
    offsets = np.minimum(np.abs(levels - nears), np.abs(levels - fars))
    return bool(
        np.any((shared > _WALL * (stops - starts)) & (offsets < 3 + _WALL_BEND * (fars - nears)))
    )


def _may_be_wall(line: Line, lines: Sequence[Line], strength: np.ndarray, height: float) -> bool:
    """A short line is a glyph's stroke if it is uneven, or stands on a notebook's ruling."""
    if line.length > LONGEST_STROKE * height:
        return True
    across = [other for other in lines if other.vertical != line.vertical]
    shades = shades_along(line, strength)
    return not are_ruling(across, strength.shape) and np.quantile(shades, 0.15) > _EVEN * np.median(
        shades
    )


def _firm(lines: Sequence[Line], strength: np.ndarray, *, vertical: bool) -> list[Line]:
    """The lines of one direction, without those much paler than the rest: creases and stains."""
    lines = [line for line in lines if line.vertical == vertical]
    shades = [np.quantile(shades_along(line, strength), 0.75) for line in lines]
    lengths = [line.length for line in lines]
    usual = np.quantile(shades, 0.5, weights=lengths, method="inverted_cdf")
    return [line for line, shade in zip(lines, shades, strict=True) if shade > _PALEST * usual]


def _path(line: Line) -> np.ndarray:
    """Its (x, y) points, run on a little at both ends to meet the lines that it stops short of."""
    along = np.linspace(line.start - 5, line.stop + 5, 4 + line.length // 25)
    points = np.column_stack(
        [along, np.interp(along - line.start, np.arange(line.length), line.centre) + 0.5]
    )
    return points[:, ::-1] if line.vertical else points


def _missing_sides(lines: Sequence[Line], table: Box) -> list[np.ndarray]:
    """Paths through the ends of the lines that run right across the table."""
    sides = []
    for vertical, span in ((False, table.width), (True, table.height)):
        paths = [
            _path(line)
            for line in lines
            if line.vertical == vertical and line.length > _RIGHT_ACROSS * span
        ]
        paths.sort(key=lambda path: path[:, int(not vertical)].mean())
        if len(paths) < 2:  # boxes that stand apart
            return []
        sides += [np.array([path[end] for path in paths]) for end in (0, -1)]
    return sides


def _enclosed(paths: Sequence[np.ndarray], shape: tuple[int, ...], narrowest: float) -> list[Box]:
    shrink, margin = max(1, max(shape) / _PLAN_SIDE), 8
    plan = Image.new("1", [int(side / shrink) + 2 * margin for side in shape[::-1]], 1)
    draw = ImageDraw.Draw(plan)
    for path in paths:
        draw.line((path / shrink + margin).ravel().tolist(), fill=0, width=3)
    labels, _ = ndimage.label(np.asarray(plan))
    areas, cells = np.bincount(labels.ravel()), []
    for label, place in enumerate(ndimage.find_objects(labels), start=1):
        box = Box.of_slices(place)
        is_cell = label != labels[0, 0] and areas[label] > _FOUR_SIDED * box.width * box.height
        if is_cell and (min(box.width, box.height) + 2) * shrink >= narrowest:
            sides = (np.add(box, (-1, -1, 1, 1)) - margin) * shrink
            cells.append(Box(*np.rint(sides).clip(0, shape[::-1] * 2).astype(int).tolist()))
    return cells


def depths_in(cells: np.ndarray, box: Box) -> np.ndarray:
    """How far inside each cell the middle of the box lies."""
    middle = np.add(box[:2], box[2:]) / 2
    return np.minimum(middle - cells[:, :2], cells[:, 2:] - middle).min(axis=1)
