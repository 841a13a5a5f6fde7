"""The rows and columns of a collection form, by which its glyphs are labelled many at a time."""

from collections import Counter
from statistics import median

from devcore.imaging.marks import Box
from devcore.sheets.results import Cell, SheetGlyph, SheetPage


def form_places(page: SheetPage) -> dict[Box, Cell]:
    """The row and column of each glyph that fills a place of the form by itself.

    A place with several glyphs is left out, and so are headings: rows and columns that are mostly
    words. A wrong label there would go straight into a training set.
    """
    is_ruled = page.table and page.table.is_ruled
    cells = {g: g.cell for g in page.glyphs if g.cell} if is_ruled else _by_position(page.glyphs)
    filled = Counter(cells.values())
    balance: Counter[tuple[int, int]] = Counter()
    for glyph, cell in cells.items():
        for line in enumerate(cell):
            balance[line] += -1 if glyph.is_sign else 1
    return {
        glyph.box: cell
        for glyph, cell in cells.items()
        if filled[cell] == 1 and all(balance[line] >= 0 for line in enumerate(cell))
    }


def lines_of(glyph: SheetGlyph) -> tuple[int, int | None]:
    """The row and column that it is dropped with: its cell's, or else a row outside the table."""
    return glyph.cell or (-glyph.row, None)


def line_count(page: SheetPage, axis: int) -> int:
    """How many rows (axis 0) or columns the form has. Only pages that agree are labelled alike."""
    if page.table and page.table.is_ruled:
        return (page.table.rows, page.table.columns)[axis]
    return max((cell[axis] for cell in _by_position(page.glyphs).values()), default=0)


def _by_position(glyphs: tuple[SheetGlyph, ...]) -> dict[SheetGlyph, Cell]:
    """Without ruled cells, a column ends where no glyph's middle comes for half a glyph's size.

    Counting along each row would not do: one missed glyph would shift all the labels after it.
    """
    step = median([glyph.box.side for glyph in glyphs] or [0]) / 2
    cells, column, last = {}, 0, float("-inf")
    for glyph in sorted(glyphs, key=_middle):
        column += _middle(glyph) - last > step
        cells[glyph], last = (glyph.row, column), _middle(glyph)
    return cells


def _middle(glyph: SheetGlyph) -> float:
    return (glyph.box.left + glyph.box.right) / 2
