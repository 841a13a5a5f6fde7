"""What was read in each text line -> the page's glyphs, in their numbers, rows and cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from devcore.alphabets import Alphabet
from devcore.imaging.crops import on_paper
from devcore.imaging.marks import Box
from devcore.sheets.layout.columns import find_columns
from devcore.sheets.layout.numbers import IN_CELL, number_starts, unclear_gaps
from devcore.sheets.layout.text_lines import Row, TextLine
from devcore.sheets.lines.classification import Reading
from devcore.sheets.paper.sizes import GLYPH_SIZED
from devcore.sheets.paper.view import View
from devcore.sheets.results import UNKNOWN, Cell, SheetGlyph, SheetTable, numbered

_MAY_BE_TWO = "The gap before it is wide, so the cell may hold two numbers."
_MAY_BE_ONE = "The zero after the gap may belong to the number before it."
_UNCLEAR_GAP = "The gap beside it may or may not part two numbers."
_MAY_BE_SPECK = "It belongs to no number, so it may be a speck."
_ONE_NUMBER = re.compile(r"\([#.,]+\)|\(#|#[)%]")  # where # is a digit
_BETWEEN_TABLES = 2.5  # of the usual step from row to row; one empty row makes 2


def assemble(
    rows: Sequence[Row],
    readings: Mapping[TextLine, list[Reading]],
    view: View,
    alphabet: Alphabet,
) -> tuple[tuple[SheetGlyph, ...], SheetTable | None]:
    """The glyphs in reading order and the tables, both with their boxes in the file's pixels."""
    glyphs = {
        row: numbered(
            _in_its_cell(glyph, row)
            for line in row.lines
            for glyph in _line_glyphs(line, readings[line], alphabet)
        )
        for row in rows
    }
    cells: dict[Cell, Box] = {}
    starts: list[int] = []
    for block in _blocks(rows):
        own = [glyphs[row] for row in block]
        if table := (own, block[0].table.cells) if block[0].table else _aligned(own):
            above = max((row for row, _ in cells), default=0)
            starts.append(above + 1)
            cells |= {(r + above, c): view.in_file(box) for (r, c), box in table[1].items()}
            glyphs |= {
                row: _lowered(each, above) for row, each in zip(block, table[0], strict=True)
            }

    inks = {each.ink.box: each.ink for own in readings.values() for each in own}
    in_order = numbered(
        replace(glyph, row=index, box=view.in_file(inks[glyph.box]))
        for index, row in enumerate(rows)
        for glyph in glyphs[row]
    )
    if not cells:
        return in_order, None
    height, width = np.max(list(cells), axis=0).tolist()
    return in_order, SheetTable(height, width, cells, tuple(starts), any(r.table for r in rows))


def glyph_of(reading: Reading, alphabet: Alphabet) -> SheetGlyph:
    """A number by itself, until it is given its place."""
    label = reading.label
    return SheetGlyph(
        row=0,
        number=0,
        box=reading.ink.box,
        label=label,
        value=alphabet.symbol(label).value if label else None,
        confidence=reading.confidence if label else None,
        doubt=reading.doubt,
        crop=on_paper(reading.ink),
        follows_gap=True,
        is_sign=label is None,
        sign=reading.sign,
    )


def _line_glyphs(
    line: TextLine, readings: Sequence[Reading], alphabet: Alphabet
) -> Iterator[SheetGlyph]:
    glyphs = [glyph_of(reading, alphabet) for reading in readings]
    boxes = [glyph.box for glyph in glyphs]
    full = [g.box.height for g in glyphs if g.label and (g.value or not alphabet.has_dot_glyph)]
    height = float(np.median(full)) if full else line.midline.height
    in_row = number_starts(boxes, height)
    in_cell = number_starts(boxes, height, IN_CELL)
    unclear = [False] * len(glyphs) if line.cell else unclear_gaps(boxes, height)
    for index, (left, right) in enumerate(pairwise(glyphs), start=1):
        unclear[index] &= bool(left.label and right.label)
    kinds = "".join("#" if glyph.label else glyph.sign or UNKNOWN for glyph in glyphs)
    for bound in _ONE_NUMBER.finditer(kinds):
        for index in range(bound.start() + 1, bound.end()):
            in_row[index], unclear[index] = in_row[index] and in_cell[index], False
    starts = in_cell if line.cell else in_row
    # A number seldom begins with ٠, and the gaps between dots are easily misjudged.
    loose_zeros = {
        index
        for index, glyph in enumerate(glyphs)
        if alphabet.has_dot_glyph and glyph.value == 0 and starts[index] and not in_cell[index]
    }
    runs = np.cumsum(starts)
    sums = {run for run, glyph in zip(runs, glyphs, strict=True) if glyph.sign in ("+", "×", "÷")}
    for index, glyph in enumerate(glyphs[:-1]):  # in a sum, - and / are operators too
        if glyph.sign in ("-", "/") and runs[index] in sums and not starts[index]:
            starts[index] = starts[index + 1] = True
    # One unsure glyph is enough for each number that an unclear gap may have changed.
    beside_gaps = [at - side for at in np.flatnonzero(unclear) for side in (1, 0)]
    marked = {runs[index]: index for index in beside_gaps}.values()
    # Dots and dashes beyond a row's last number, or before its first, may be dirt on the margin.
    large = [r for r, box in zip(runs, boxes, strict=True) if box.side > GLYPH_SIZED * height]
    strays = () if line.cell else {r for r in runs if not large or not large[0] <= r <= large[-1]}
    for index, glyph in enumerate(glyphs):
        doubt = glyph.doubt
        if in_row[index] and not starts[index] and not line.is_comb:
            doubt = doubt or _MAY_BE_TWO
        if index in marked:
            doubt = doubt or _UNCLEAR_GAP
        if loose_zeros & {index, index + 1}:
            doubt = doubt or _MAY_BE_ONE
        stands_alone = all(starts[index : index + 2])
        if runs[index] in strays or (glyph.sign in (".", ",", ":") and stands_alone):
            doubt = doubt or _MAY_BE_SPECK
        yield replace(glyph, follows_gap=starts[index], cell=line.cell, doubt=doubt)


def _in_its_cell(glyph: SheetGlyph, row: Row) -> SheetGlyph:
    """A line that was not erased may have tied its ink to a neighbouring cell's."""
    if not (row.table and glyph.cell):
        return glyph
    cells, middle = row.table.cells, (glyph.box.left + glyph.box.right) / 2
    places = (glyph.cell, *((glyph.cell[0], glyph.cell[1] + step) for step in (-1, 1)))
    holding = (at for at in places if at in cells and cells[at].left <= middle <= cells[at].right)
    return replace(glyph, cell=next(holding, glyph.cell))


def _blocks(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Each ruled table's rows, and each run of other rows that follow one another closely."""
    for table in dict.fromkeys(row.table for row in rows):
        if table:
            yield [row for row in rows if row.table is table]
    for table, own in groupby(rows, lambda row: row.table):
        if not table:
            run = list(own)
            steps = np.diff([row.level for row in run])
            widest = _BETWEEN_TABLES * np.median(steps) if len(steps) else 0
            cuts = [0, *np.flatnonzero(steps > widest) + 1, len(run)]
            yield from (run[start:stop] for start, stop in pairwise(cuts))


def _aligned(
    rows: Sequence[Sequence[SheetGlyph]],
) -> tuple[list[tuple[SheetGlyph, ...]], dict[Cell, Box]] | None:
    """The rows with a cell for each glyph, and where the cells lie, if they stand in columns."""
    entries = [_entries(row) for row in rows]
    boxes = [[Box.around([glyph.box for glyph in entry]) for entry in row] for row in entries]
    if (columns := find_columns(boxes)) is None:
        return None
    placed, in_column = [], dict[int, list[Box]]()
    for row, (own, places) in enumerate(zip(entries, columns, strict=True), start=1):
        cells = zip(own, places, strict=True)
        placed.append(tuple(replace(g, cell=(row, at + 1)) for entry, at in cells for g in entry))
        for box, at in zip(boxes[row - 1], places, strict=True):
            in_column.setdefault(at + 1, []).append(box)
    across = {column: Box.around(own) for column, own in in_column.items()}
    return placed, {
        (row, column): down._replace(left=span.left, right=span.right)
        for row, down in enumerate(map(Box.around, boxes), start=1)
        for column, span in across.items()
    }


def _lowered(row: Sequence[SheetGlyph], by: int) -> tuple[SheetGlyph, ...]:
    return tuple(replace(g, cell=g.cell and (g.cell[0] + by, g.cell[1])) for g in row)


def _entries(row: Sequence[SheetGlyph]) -> list[list[SheetGlyph]]:
    """What a cell would hold: a number, or the words of a name."""
    entries: list[list[SheetGlyph]] = []
    for _, own in groupby(row, lambda glyph: glyph.number):
        number = list(own)
        last = entries[-1][-1] if entries else None
        is_near = last and number[0].box.left - last.box.right < last.box.height
        if last and is_near and last.text() == number[0].text() == UNKNOWN:
            entries[-1] += number
        else:
            entries.append(number)
    return entries
