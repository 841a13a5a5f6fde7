"""Columns from where numbers stand, on rows drawn with # for a digit."""

import re

import pytest

from devcore.imaging.marks import Box
from devcore.sheets.layout.columns import find_columns


def columns_of(*rows):
    spans = ([match.span() for match in re.finditer("#+", row)] for row in rows)
    return find_columns([[Box(10 * a, 0, 10 * b, 14) for a, b in row] for row in spans])


def test_a_blank_stays_blank_even_where_no_row_is_full():
    assert columns_of("###   ##       ", "        #   ###", " ##         ## ") == [
        [0, 1],
        [1, 2],
        [0, 2],
    ]


def test_a_number_read_as_two_stays_in_its_column():
    rows = [
        "# #   ###   ##",
        "      ##    ##",
        "###         ##",
        "###   ##      ",
        "###   ###   ##",
    ]
    assert columns_of(*rows) == [[0, 0, 1, 2], [1, 2], [0, 2], [0, 1], [0, 1, 2]]


def test_columns_may_lean():
    rows = [
        " " * (step // 2) + ("##   ##   ##" if step != 5 else "     ##   ##") for step in range(7)
    ]
    assert columns_of(*rows)[4:] == [[0, 1, 2], [1, 2], [0, 1, 2]]


@pytest.mark.parametrize(
    "rows", [("#### ### ##", "## #### ###", "# ####### #"), ("##   ##",), ("##", "##", "##")]
)
def test_free_writing_one_row_or_one_column_is_no_table(rows):
    assert columns_of(*rows) is None
