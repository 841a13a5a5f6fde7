"""Which cell writing goes to, where a table has lost some of its lines."""

from itertools import pairwise

import numpy as np
import pytest

from devcore.imaging.marks import Box, Mark
from devcore.sheets.layout.tables import find_tables

HEIGHT = 40
CELLS = [
    *(Box(0, 0, 400, 80), Box(400, 0, 600, 80)),
    *(Box(left, 80, left + 200, 160) for left in (0, 200, 400)),
]


def digit(left, width=24):
    return Box(left, 20, left + width, 20 + HEIGHT)


def columns_of(*boxes):
    marks = [Mark(box, np.ones((box.height, box.width), np.uint8)) for box in boxes]
    (table,) = find_tables(CELLS, [*marks, Mark(digit(480), np.ones((HEIGHT, 24)))], HEIGHT)
    return [column for mark in marks for (_, column), own in table.writing.items() if mark in own]


@pytest.mark.parametrize("left", range(186, 212, 4))
def test_a_number_stays_whole_when_its_1_stands_where_the_line_would_be(left):
    assert columns_of(digit(left - 34), digit(left, width=6), digit(left + 16)) == [1, 1, 1]


def test_the_stub_of_the_line_does_not_join_the_numbers_beside_it():
    stub = Box(198, 0, 201, 30)
    assert columns_of(digit(165), digit(212), stub)[:2] == [1, 2]


def test_a_row_is_made_out_in_a_large_cell_that_faint_lines_left_open():
    """Far from its one whole cell, under a heading, and with a tail over the line."""
    cells = [Box(0, 0, 800, 160), Box(800, 0, 1000, 80), Box(800, 80, 1000, 160)]
    cells += [Box(left, 160, left + 200, 240) for left in range(0, 1000, 200)]
    boxes = Box(80, 55, 104, 82), Box(80, 100, 104, 164), digit(880)
    marks = [Mark(box, np.ones((box.height, box.width), np.uint8)) for box in boxes]
    (table,) = find_tables(cells, marks, HEIGHT)
    assert table.writing[2, 1] == [marks[1]]


def test_a_number_does_not_slide_into_the_empty_cell_before_it():
    assert columns_of(digit(280)) == [2]


def row_of_cells(top, *sides):
    return [Box(left, top, right, top + 80) for left, right in pairwise(sides)]


def test_a_missing_cell_is_placed_by_near_cells_that_are_whole():
    """The nearest in its column is merged with the next, and the farthest is narrower."""
    cells = row_of_cells(0, 0, 400, 600) + row_of_cells(80, 0, 200, 600)
    cells += row_of_cells(160, 0, 200, 400, 600) + row_of_cells(240, 0, 200, 400, 600)
    cells += row_of_cells(320, 0, 200, 380, 600)
    marks = [Mark(box, np.ones((box.height, box.width), np.uint8)) for box in map(digit, (80, 280))]
    (table,) = find_tables(cells, marks, HEIGHT)
    assert table.cells[1, 2] == Box(200, 0, 400, 80)
