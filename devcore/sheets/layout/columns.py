"""Rows of numbers with no lines between them -> the columns that they stand in."""

from collections.abc import Sequence

import numpy as np

from devcore.imaging.marks import Box

_ALIGNED = 0.75  # of the numbers; rows written freely have fewer plainly under one another


def find_columns(rows: Sequence[Sequence[Box]]) -> list[list[int]] | None:
    """Each box's column, from 0; None where the rows are no table.

    >>> one, two, three = (Box(left, 0, left + 30, 10) for left in (0, 50, 100))
    >>> find_columns([[one, two, three], [two, three], [one, three]])
    [[0, 1, 2], [1, 2], [0, 2]]
    """
    if sum(len(row) > 1 for row in rows) < 2:
        return None
    columns: list[dict[int, Box]] = []  # each one's boxes, by row
    misfits = []
    for index in sorted(range(len(rows)), key=lambda each: -len(rows[each])):
        # Columns may lean, so a row is held against the nearest rows that have their places.
        guides = [_nearest(column, index) for column in columns]
        met = [[c for c, guide in enumerate(guides) if _meet(box, guide)] for box in rows[index]]
        taken = [column for own in met for column in own]
        if any(len(own) > 1 for own in met) or len(set(taken)) < len(taken):
            misfits.append(index)
            continue
        for box, own in zip(rows[index], met, strict=True):
            if own:
                columns[own[0]][index] = box
            else:
                columns.append({index: box})
    if sum(len(column) for column in columns if len(column) > 1) < _ALIGNED * sum(map(len, rows)):
        return None
    columns.sort(key=lambda column: np.mean([_middle(box) for box in column.values()]))
    return [
        _closest_places(row, [_nearest(column, index) for column in columns])
        for index, row in enumerate(rows)
    ]


def _nearest(column: dict[int, Box], row: int) -> Box:
    return column[min(column, key=lambda other: abs(other - row))]


def _meet(one: Box, other: Box) -> bool:
    """Whether they share any width. A narrow 1 is given as much as it is high."""
    widths = max(one.width, one.height) + max(other.width, other.height)
    return abs(_middle(one) - _middle(other)) < widths / 2


def _closest_places(row: Sequence[Box], guides: Sequence[Box]) -> list[int]:
    """The nearest column for each box that keeps their order and leaves room for the rest."""
    places = [-1]
    for index, box in enumerate(row):
        free = range(places[-1] + 1, len(guides) - len(row) + index + 1)
        places.append(min(free, key=lambda each: abs(_middle(guides[each]) - _middle(box))))
    return places[1:]


def _middle(box: Box) -> float:
    return (box.left + box.right) / 2
