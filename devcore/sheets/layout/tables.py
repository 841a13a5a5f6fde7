"""The cells that the ruling closes in -> tables, with the writing in each cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import product

import numpy as np

from devcore.imaging.marks import Box, Mark
from devcore.sheets.paper.cells import depths_in
from devcore.sheets.paper.sizes import GLYPH_SIZED, SPECK
from devcore.sheets.results import Cell

_MOST_ASTRIDE = 0.3  # where more of the writing crosses the lines, they are squared paper's
_OVERHANG = 0.2  # glyph heights; a tail may cross a cell's side by this much
_OWN_GAP = 0.55  # glyph heights; the digits of one number stand closer
_NARROWEST_AISLE = 0.7  # glyph heights between two tables; less is a double line
_WIDEST_COMB_BOX = 1.4  # of its height, and of a glyph's for what is written in it
_CELL_RIM = 0.1  # of a cell's shorter side; what lies wholly within it is left over from a line
_GUIDES = 3  # cells that place a missing one; the nearest alone may be merged itself
_SAME_ROW = 0.45  # of a cell's height, between the tops of neighbours


@dataclass(frozen=True, eq=False)
class Table:
    cells: dict[Cell, Box]
    writing: dict[Cell, list[Mark]]  # of the cells that have any
    combs: frozenset[Cell]  # those that are a strip of boxes, one for each digit


def find_tables(cells: Sequence[Box], marks: Sequence[Mark], height: float) -> list[Table]:
    """In reading order. Boxes and strips that stand apart are the fields of one form."""
    groups, fields, combs = [], [], []
    for group in _touching(cells, _NARROWEST_AISLE * height):
        if max(_ranks(np.array(group))) > 1:
            groups.append(group)
        elif _is_comb(group, marks, height):
            combs.append(Box.around(group))
        else:
            fields += group
    if fields or combs:
        groups.append(fields + combs)
    groups.sort(key=cmp_to_key(_reading_order))
    tables: list[Table] = []
    for group in groups:
        if table := _table(group, combs, marks, height):
            tables.append(table)
            taken = {mark for own in table.writing.values() for mark in own}
            marks = [mark for mark in marks if mark not in taken]
    return tables


def is_inside(box: Box, cell: Box) -> bool:
    """Whether it reaches past the cell's rim, as what is left of the cell's sides does not."""
    rim = _CELL_RIM * min(cell.width, cell.height)
    is_across = box.right > cell.left + rim and box.left < cell.right - rim
    return is_across and box.bottom > cell.top + rim and box.top < cell.bottom - rim


def _touching(cells: Sequence[Box], reach: float) -> list[list[Box]]:
    boxes, groups = np.array(cells).reshape(-1, 4), []
    is_free = np.ones(len(cells), dtype=bool)
    while is_free.any():
        members = [int(is_free.argmax())]
        is_free[members] = False
        for member in members:  # it grows as neighbours are found
            gaps = np.maximum(boxes[:, :2] - boxes[member, 2:], boxes[member, :2] - boxes[:, 2:])
            near = np.flatnonzero(is_free & (gaps.max(axis=1) < reach))
            is_free[near] = False
            members += near.tolist()
        groups.append([cells[member] for member in members])
    return groups


def _is_comb(strip: Sequence[Box], marks: Sequence[Mark], height: float) -> bool:
    for cell in strip:
        within = [mark.box for mark in marks if _overhang(cell, mark.box) <= 0]
        is_wide = within and Box.around(within).width > _WIDEST_COMB_BOX * height
        if is_wide or cell.width > _WIDEST_COMB_BOX * cell.height:
            return False
    return len(strip) > 1


def _reading_order(first: Sequence[Box], second: Sequence[Box]) -> int:
    one, other = Box.around(first), Box.around(second)
    is_beside = max(one.top, other.top) < min(one.bottom, other.bottom)
    return one.left - other.left if is_beside else one.top - other.top


def _table(
    cells: Sequence[Box], combs: Sequence[Box], marks: Sequence[Mark], height: float
) -> Table | None:
    """None where the cells are only a notebook's: in one column, empty, or written across."""
    boxes = np.array(cells)
    places = zip(_ranks(boxes), _ranks(boxes[:, [1, 0, 3, 2]]), strict=True)
    grid = _completed(dict(zip(places, cells, strict=True)), marks, height)
    order, boxes = list(grid), np.array(list(grid.values()))
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    writing: dict[Cell, list[Mark]] = {}
    astride = []
    for mark in marks:
        depths = depths_in(boxes, mark.box)
        if depths.max() >= 0:
            # Where a cell was made out within a larger one, it is the smaller that holds the mark.
            index = np.where(depths >= 0, areas, np.inf).argmin()
            writing.setdefault(cell := order[index], []).append(mark)
            if mark.box.side > GLYPH_SIZED * height:
                astride.append(_overhang(grid[cell], mark.box) > _OVERHANG * height)
    strips = frozenset(cell for cell, box in grid.items() if box in combs)
    if not strips and len({c for _, c in writing}) < 2 and max(c for _, c in grid) < 3:
        return None
    return Table(grid, writing, strips) if astride and np.mean(astride) <= _MOST_ASTRIDE else None


def _completed(grid: dict[Cell, Box], marks: Sequence[Mark], height: float) -> dict[Cell, Box]:
    """With the cells that a gap in a line left open, each placed by its row and its column."""
    boxes, found = np.array(list(grid.values())), dict(grid)
    writing = [mark.box for mark in marks if mark.box.side > SPECK * height]
    rows, columns = np.max(list(grid), axis=0).tolist()
    for row, column in product(range(1, rows + 1), range(1, columns + 1)):
        if (row, column) in grid:
            continue
        besides = [grid[row, c] for c in _outwards(column, columns) if (row, c) in grid][:_GUIDES]
        overs = [grid[r, column] for r in _outwards(row, rows) if (r, column) in grid][:_GUIDES]
        if besides and overs:
            beside, over = min(besides, key=lambda b: b.height), min(overs, key=lambda b: b.width)
            box = Box(over.left, beside.top, over.right, beside.bottom)
            depths = depths_in(boxes, box)
            if depths.max() < 0 or _is_own_cell(box, Box(*boxes[depths.argmax()]), writing, height):
                found[row, column] = box
    return dict(sorted(found.items()))


def _outwards(start: int, count: int) -> list[int]:
    return sorted(range(1, count + 1), key=lambda place: abs(place - start))


def _is_own_cell(box: Box, merged: Box, writing: Sequence[Box], height: float) -> bool:
    """Whether part of a large cell has writing to itself, well clear of what stands beside it."""
    within = [each for each in writing if _overhang(merged, each) < _OVERHANG * height]
    within = [each for each in within if not _is_stub(each, box, merged, height)]
    own = [each for each in within if depths_in(np.array([box]), each)[0] >= 0]
    if not own:
        return False
    ink = Box.around(own)
    beside = (b for b in within if b not in own and b.top < ink.bottom and b.bottom > ink.top)
    return all(max(b.left - ink.right, ink.left - b.right) > _OWN_GAP * height for b in beside)


def _is_stub(mark: Box, part: Box, merged: Box, height: float) -> bool:
    """What is left of a broken line lies along the part's side, and starts at the cell's edge."""
    is_along = not is_inside(mark, part) and _overhang(part, mark) <= height / 2
    return is_along and _overhang(merged, mark) > -_CELL_RIM * min(part.width, part.height)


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


def _overhang(cell: Box, box: Box) -> int:
    return max(
        cell.left - box.left, cell.top - box.top, box.right - cell.right, box.bottom - cell.bottom
    )
