"""A read page as a person has corrected it: glyphs changed, dropped or added."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate

from devcore.imaging.marks import Box
from devcore.sheets.layout.numbers import number_starts
from devcore.sheets.results import Cell, SheetGlyph, SheetPage, numbered


def revised(
    page: SheetPage, changes: Mapping[Box, SheetGlyph | None], added: Iterable[SheetGlyph] = ()
) -> SheetPage:
    """`changes` replaces the glyph at a box, or drops it; added glyphs find their own place."""
    glyphs: list[SheetGlyph] = []
    moved: dict[tuple[int, int], Cell | None] = {}
    leaves_gap = False
    for glyph in page.glyphs:
        if final := changes.get(glyph.box, glyph):
            if (
                glyph.follows_gap
                and not final.follows_gap
                and glyphs
                and glyphs[-1].row == glyph.row
            ):
                moved[glyph.row, glyph.number] = glyphs[-1].cell  # it was joined to that number
            cell = moved.get((glyph.row, glyph.number), final.cell)
            glyphs.append(replace(final, follows_gap=final.follows_gap or leaves_gap, cell=cell))
        leaves_gap = not final and (leaves_gap or glyph.follows_gap or glyph.stands_apart)
    unread = page.unread
    dropped = [glyph for glyph in page.glyphs if not changes.get(glyph.box, glyph)]
    for glyph in added:
        new = replace(glyph, cell=_cell_at(page, glyph.box))
        glyphs = _with(list(numbered(glyphs)), new, dropped)
        unread = tuple(box for box in unread if not _is_centred_in(box, glyph.box))
    problem = None if glyphs else page.problem
    return replace(page, glyphs=numbered(glyphs), unread=unread, problem=problem)


def _with(glyphs: list[SheetGlyph], new: SheetGlyph, dropped: list[SheetGlyph]) -> list[SheetGlyph]:
    """Put a glyph in the row that it is level with, or else in a row of its own."""
    level = [glyph for glyph in glyphs if _share_a_row(glyph, new)]
    if not level:
        above = max((g.row for g in glyphs if _middle(g.box) < _middle(new.box)), default=0)
        place = sum(glyph.row <= above for glyph in glyphs)
        return [*glyphs[:place], replace(new, row=0, follows_gap=True), *glyphs[place:]]
    index = min(level, key=lambda glyph: abs(glyph.box.left - new.box.left)).row
    row = [glyph for glyph in glyphs if glyph.row == index]
    place = sum(g.box.left + g.box.right < new.box.left + new.box.right for g in row)
    row.insert(place, replace(new, row=index))
    # Where a glyph was dropped there is still ink, and so no gap.
    inked = [*row, *(glyph for glyph in dropped if _share_a_row(glyph, new))]
    boxes = sorted((glyph.box for glyph in inked), key=lambda box: box.left + box.right)
    counts = accumulate(number_starts(boxes, max(glyph.box.height for glyph in row)))
    numbers = dict(zip(boxes, counts, strict=True))
    for at in range(place, min(place + 2, len(row))):
        own, before = row[at], row[at - 1]
        is_apart = numbers[own.box] != numbers[before.box] and not own.cell
        row[at] = replace(own, follows_gap=not at or is_apart or own.cell != before.cell)
    return [g for g in glyphs if g.row < index] + row + [g for g in glyphs if g.row > index]


def _share_a_row(one: SheetGlyph, other: SheetGlyph) -> bool:
    if one.cell and other.cell:
        return one.cell[0] == other.cell[0]
    short, tall = sorted((one.box, other.box), key=lambda box: box.height)
    return tall.top <= _middle(short) <= tall.bottom


def _cell_at(page: SheetPage, box: Box) -> Cell | None:
    cells = page.table.cells if page.table else {}
    return next((cell for cell, place in cells.items() if _is_centred_in(box, place)), None)


def _is_centred_in(box: Box, outer: Box) -> bool:
    across = (box.left + box.right) / 2
    return outer.left <= across < outer.right and outer.top <= _middle(box) < outer.bottom


def _middle(box: Box) -> float:
    return (box.top + box.bottom) / 2
