"""A clean page -> its rows of text lines: the cells, or the stretches, that are read as one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from devcore.imaging.marks import Box, Mark, joined
from devcore.sheets.layout.blobs import Blob, find_blobs
from devcore.sheets.layout.rows import find_rows
from devcore.sheets.layout.strips import Midline
from devcore.sheets.layout.tables import Table, find_tables, is_inside
from devcore.sheets.paper.page import Page, typical
from devcore.sheets.paper.sizes import GLYPH_SIZED, SPECK
from devcore.sheets.results import Cell

_WIDEST_GAP = 3.0  # glyph heights; writing that lies farther apart has its own size and level
_TALLEST_CONTENT = 1.5  # of the usual mark; a cell with taller writing holds two lines


@dataclass(frozen=True, eq=False)
class TextLine:
    blobs: tuple[Blob, ...]
    midline: Midline
    cell: Cell | None = None  # in its own table
    is_comb: bool = False  # its digits stand in a box each

    @property
    def marks(self) -> list[Mark]:
        return [mark for blob in self.blobs for mark in blob.marks]

    @property
    def box(self) -> Box:
        return Box.around([blob.box for blob in self.blobs])


@dataclass(frozen=True, eq=False)
class Row:
    lines: list[TextLine]  # from the left
    is_faint: bool = False
    table: Table | None = None

    @property
    def in_table(self) -> bool:
        return self.table is not None

    @property
    def level(self) -> float:
        return float(np.mean([line.midline.path[1].mean() for line in self.lines]))


def lay_out(page: Page) -> list[Row]:
    """From the top, and table after table."""
    tables = find_tables(page.cells, page.marks + page.faint, page.mark_height)
    in_cells = {mark for table in tables for marks in table.writing.values() for mark in marks}
    in_tables = [row for table in tables for row in _table_rows(table, page)]
    rows = list(in_tables)
    for is_faint, marks in ((False, page.marks), (True, page.faint)):
        if loose := [mark for mark in marks if mark not in in_cells]:
            blobs, height = find_blobs(loose, page)
            rows += [Row(_text_lines(row, height), is_faint) for row in find_rows(blobs, height)]
    rows = sorted((row for row in rows if row.lines), key=lambda row: row.level)
    in_turn = iter(in_tables)  # or the rows of two tables side by side would alternate
    return [next(in_turn) if row.table else row for row in rows]


def _text_lines(row: list[Blob], usual: float) -> list[TextLine]:
    reaches = np.maximum.accumulate([blob.box.right for blob in row])
    gaps = np.array([blob.box.left for blob in row[1:]]) - reaches[:-1]
    # Where the whole row is widely spaced, a ٠ does not stand alone.
    widest = _WIDEST_GAP * max(usual, float(np.median(gaps)) if len(gaps) > 2 else 0)
    cuts = [0, *np.flatnonzero(gaps > widest) + 1, len(row)]
    groups = [row[start:stop] for start, stop in pairwise(cuts)]
    # A dot or a dash far from the rest of its row is dirt, or the last of a dashed line.
    return [_text_line(g, usual) for g in groups if len(g) > 1 or g[0].box.height > SPECK * usual]


def _text_line(blobs: Sequence[Blob], usual: float) -> TextLine:
    boxes = [blob.box for blob in blobs]
    height = float(
        np.median([usual, *(box.height for box in boxes if box.height >= GLYPH_SIZED * usual)])
    )
    return TextLine(tuple(blobs), Midline.through(boxes, height, Box.around(boxes)))


def _table_rows(table: Table, page: Page) -> Iterator[Row]:
    contents = {
        cell: [mark for mark in marks if is_inside(mark.box, table.cells[cell])]
        for cell, marks in table.writing.items()
    }
    contents = {cell: marks for cell, marks in sorted(contents.items()) if marks}
    if not contents:
        return
    # A cell's marks together tell the height better than pieces of broken strokes do.
    usual = typical([joined(marks) for marks in contents.values()])[0]
    usual = min(usual, _TALLEST_CONTENT * page.mark_height)
    rows: dict[int, list[TextLine]] = {}
    for cell, marks in contents.items():
        rows.setdefault(cell[0], []).extend(
            replace(_text_line(own, usual), cell=cell, is_comb=cell in table.combs)
            for own in find_rows(find_blobs(marks, page)[0], usual)
        )
    yield from (Row(own, table=table) for own in rows.values())
