"""A table's cells: the four-sided patches of paper that the ruling closes in."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from devcore.imaging.lines import Line, are_ruling
from devcore.imaging.marks import Box, Mark
from devcore.sheets.paper.ruling import LONGEST_STROKE, shades_along
from devcore.sheets.paper.sizes import GLYPH_SIZED, SPECK
from devcore.sheets.results import Cell

_PLAN_SIDE = 700  # cells are found on a plan of the ruling about this large
_FOUR_SIDED = 0.72  # of its box, which a leaning or bent cell does not quite fill
_NARROWEST = 12  # pixels; narrower is the space within a double line
_PALEST = 0.4  # of the usual line
_MOST_CELLS = 5000
_MOST_ASTRIDE = 0.3  # where more of the writing crosses the lines, they are squared paper's
_NARROWEST_FOR_GLYPH = 0.7  # glyph heights
_EDGE_CELL = 0.6  # of the usual cell; less is the stub of the lines beyond the frame
_WALL = 0.8  # of a cell's side, that a line must run along...
_WALL_BEND = 0.08  # ...and of its depth, that the line may stray
_ON_THE_LINE = 0.15  # glyph heights outside a cell, where a mark's middle still belongs to it
_OVERHANG = 0.2  # glyph heights; a tail may cross a cell's side by this much
_EVEN = 0.5  # of a line's usual darkness, at its palest; a pen stroke fades more
_CLEAR_OF_CELLS = 0.25  # of a missing cell's side, from its middle to any known cell
_OWN_GAP = 0.55  # glyph heights; the digits of one number stand closer
_RIGHT_ACROSS = 0.9  # of the table
_SAME_ROW = 0.45  # of a cell's height, between the tops of neighbours


@dataclass(frozen=True, eq=False)
class Table:
    cells: dict[Cell, Box]
    writing: dict[Cell, list[Mark]]  # of the cells that have any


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
            and _depths(known, cell).max() < 0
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


def table_of(cells: Sequence[Box], marks: Sequence[Mark], height: float) -> Table | None:
    """None where the cells are only a notebook's: in one column, empty, or written across."""
    if not cells:
        return None
    boxes = np.array(cells)
    places = zip(_ranks(boxes), _ranks(boxes[:, [1, 0, 3, 2]]), strict=True)
    grid = _completed(dict(zip(places, cells, strict=True)), marks, height)
    order, boxes = list(grid), np.array(list(grid.values()))
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    writing: dict[Cell, list[Mark]] = {}
    astride = []
    for mark in marks:
        depths = _depths(boxes, mark.box)
        if depths.max() > -_ON_THE_LINE * height:
            # Where a cell was made out within a larger one, it is the smaller that holds the mark.
            index = np.where(depths >= min(0, depths.max()), areas, np.inf).argmin()
            writing.setdefault(cell := order[index], []).append(mark)
            if mark.box.side > GLYPH_SIZED * height:
                astride.append(_overhang(grid[cell], mark.box) > _OVERHANG * height)
    if len({column for _, column in writing}) < 2 and max(column for _, column in grid) < 3:
        return None
    return Table(grid, writing) if astride and np.mean(astride) <= _MOST_ASTRIDE else None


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


def _completed(grid: dict[Cell, Box], marks: Sequence[Mark], height: float) -> dict[Cell, Box]:
    """With the cells that a gap in a line left open, each placed by its row and its column."""
    boxes, found = np.array(list(grid.values())), dict(grid)
    writing = [mark.box for mark in marks if mark.box.side > SPECK * height]
    rows, columns = np.max(list(grid), axis=0).tolist()
    for row, column in product(range(1, rows + 1), range(1, columns + 1)):
        if (row, column) in grid:
            continue
        besides = [grid[row, c] for c in range(column - 2, column + 3) if (row, c) in grid]
        overs = [grid[r, column] for r in range(row - 2, row + 3) if (r, column) in grid]
        if besides and overs:
            beside, over = min(besides, key=lambda b: b.height), min(overs, key=lambda b: b.width)
            box = Box(over.left, beside.top, over.right, beside.bottom)
            depths = _depths(boxes, box)
            is_open = depths.max() < -_CLEAR_OF_CELLS * min(box.width, box.height)
            if is_open or _is_own_cell(box, Box(*boxes[depths.argmax()]), writing, height):
                found[row, column] = box
    return dict(sorted(found.items()))


def _is_own_cell(box: Box, merged: Box, writing: Sequence[Box], height: float) -> bool:
    """Whether part of a large cell has writing to itself, well clear of other writing there."""
    within = [each for each in writing if _overhang(merged, each) < _OVERHANG * height]
    own = [each for each in within if _overhang(box, each) <= 0]
    if not own or len(own) == len(within):
        return False
    ink = Box.around(own)
    gaps = (
        max(b.left - ink.right, ink.left - b.right, b.top - ink.bottom, ink.top - b.bottom)
        for b in within
        if b not in own
    )
    return min(gaps) > _OWN_GAP * height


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


def _ranks(boxes: np.ndarray) -> list[int]:
    """Each cell's row, from 1. A row is followed from cell to cell, so it may bend."""
    chains: list[list[int]] = []
    for index in np.argsort(boxes[:, 0], kind="stable").tolist():
        last = boxes[[chain[-1] for chain in chains]]
        heights = np.minimum(last[:, 3] - last[:, 1], boxes[index, 3] - boxes[index, 1])
        steps = np.abs(last[:, 1] - boxes[index, 1]) / heights
        if chains and steps.min() < _SAME_ROW:
            chains[steps.argmin()].append(index)
        else:
            chains.append([index])
    chains.sort(key=lambda chain: boxes[chain, 1].mean())
    ranks = {index: rank for rank, chain in enumerate(chains, start=1) for index in chain}
    return [ranks[index] for index in range(len(boxes))]


def _depths(cells: np.ndarray, box: Box) -> np.ndarray:
    """How far inside each cell the middle of the box lies."""
    middle = np.add(box[:2], box[2:]) / 2
    return np.minimum(middle - cells[:, :2], cells[:, 2:] - middle).min(axis=1)


def _overhang(cell: Box, box: Box) -> int:
    return max(
        cell.left - box.left, cell.top - box.top, box.right - cell.right, box.bottom - cell.bottom
    )
