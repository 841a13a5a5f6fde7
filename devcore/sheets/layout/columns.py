"""Rows of numbers with no lines between them -> the columns that they stand in."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from devcore.imaging.marks import Box

Column: TypeAlias = dict[int, Box]  # its boxes, by row

_ALIGNED = 0.8  # of the numbers; rows written freely have fewer plainly under one another


def find_columns(rows: Sequence[Sequence[Box]]) -> list[list[int]] | None:
    """Each box's column, from 0; None where the rows are no table.

    >>> one, two, three = (Box(left, 0, left + 30, 10) for left in (0, 50, 100))
    >>> find_columns([[one, two, three], [two, three], [one, three]])
    [[0, 1, 2], [1, 2], [0, 2]]
    """
    if sum(len(row) > 1 for row in rows) < 2:
        return None
    height = round(np.median([box.height for row in rows for box in row]))
    rows = [[_widened(box, height) for box in row] for row in rows]  # ١ and ٠ are narrow
    # A number that was read as two must not set the columns, and nor must two read as one.
    order = sorted(range(len(rows)), key=lambda each: -len(rows[each]))
    proposals = (_columns(rows, each) for each in (order, order[::-1]))
    columns = max(proposals, key=lambda own: sum(len(column) - 1 for column in own))
    if sum(len(column) for column in columns if len(column) > 1) < _ALIGNED * sum(map(len, rows)):
        return None
    columns.sort(key=lambda column: np.mean([_middle(box) for box in column.values()]))
    return [
        _closest_places(row, [_nearest(column, index) for column in columns])
        for index, row in enumerate(rows)
    ]


def _columns(rows: Sequence[Sequence[Box]], order: Sequence[int]) -> list[Column]:
    """Row by row, each box joins the one column that it meets, unless another box does too."""
    columns: list[Column] = []
    for index in order:
        # Columns may lean, so a row is held against the nearest rows that have their places.
        guides = [_nearest(column, index) for column in columns]
        met = [[c for c, guide in enumerate(guides) if _meet(box, guide)] for box in rows[index]]
        taken = [column for own in met for column in own]
        for box, own in zip(rows[index], met, strict=True):
            if not own:
                columns.append({index: box})
            elif len(own) == taken.count(own[0]) == 1:
                columns[own[0]][index] = box
    return columns


def _nearest(column: Column, row: int) -> Box:
    return column[min(column, key=lambda other: abs(other - row))]


def _widened(box: Box, width: int) -> Box:
    extra = max(0, width - box.width) // 2
    return box._replace(left=box.left - extra, right=box.right + extra)


def _meet(one: Box, other: Box) -> bool:
    return max(one.left, other.left) < min(one.right, other.right)


def _closest_places(row: Sequence[Box], guides: Sequence[Box]) -> list[int]:
    if len(row) == len(guides):
        return list(range(len(row)))
    distances = np.subtract.outer(list(map(_middle, row)), list(map(_middle, guides)))
    return np.maximum.accumulate(np.abs(distances).argmin(axis=1)).tolist()


def _middle(box: Box) -> float:
    return (box.left + box.right) / 2
