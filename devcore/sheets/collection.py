"""A collection form -> labelled samples, by their places alone: no model knows these glyphs yet."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from devcore.alphabets import Alphabet
from devcore.errors import DataError
from devcore.files.picture import Picture
from devcore.imaging.crops import on_paper
from devcore.imaging.glyph import normalize, stack_grey
from devcore.imaging.marks import Box, Mark, joined
from devcore.sheets.layout.blobs import find_blobs
from devcore.sheets.layout.rows import find_rows
from devcore.sheets.layout.tables import find_tables
from devcore.sheets.paper.crops import propose_crops
from devcore.sheets.paper.page import Page, clean_page
from devcore.sheets.paper.view import view_of

Groups: TypeAlias = list[list[Mark]]  # the glyphs of each row, or of each column
_WITHIN_GLYPH = 0.4  # glyph heights; the separate strokes of one glyph stand closer than this


class FormSamples(NamedTuple):
    line: str  # "row" or "column": what each label has to itself
    crops: list[list[np.ndarray]]  # of each line, from the top or from the left

    def labelled(self, alphabet: Alphabet) -> list[tuple[str, np.ndarray]]:
        lines = zip(alphabet.labels, self.crops, strict=True)
        return [(label, crop) for label, crops in lines for crop in crops]

    def turned(self) -> "FormSamples":
        """A quarter turn clockwise, which makes the top row the last column."""
        crops = [[np.rot90(crop, -1) for crop in line] for line in self.crops]
        return (
            FormSamples("column", crops[::-1]) if self.line == "row" else FormSamples("row", crops)
        )


def form_samples(picture: Picture, alphabet: Alphabet) -> FormSamples:
    """The form has a row or a column for each label, in the alphabet's order."""
    page, count = clean_page(view_of(next(propose_crops(picture)))), len(alphabet.labels)
    rows, columns = _ruled(page) or _unruled(page)
    fitting = {
        line: groups
        for line, groups in (("row", rows), ("column", columns))
        if len(groups) == count
    }
    if not fitting:
        raise DataError(
            f"A collection form needs a row or a column for each of the {count} labels, and no "
            f"headings. Here the rows number {len(rows)}, and the columns {len(columns)}."
        )
    line = min(fitting, key=lambda line: _variety(fitting[line], alphabet))
    return FormSamples(line, [[on_paper(ink) for ink in inks] for inks in fitting[line]])


def _ruled(page: Page) -> tuple[Groups, Groups] | None:
    tables = find_tables(page.cells, page.marks, page.mark_height)
    if not tables:
        return None
    writing = max((table.writing for table in tables), key=len)
    glyphs = {cell: joined(marks) for cell, marks in sorted(writing.items())}

    def along(axis: int) -> Groups:
        lines = sorted({cell[axis] for cell in glyphs})
        return [[ink for cell, ink in glyphs.items() if cell[axis] == line] for line in lines]

    return along(0), along(1)


def _unruled(page: Page) -> tuple[Groups, Groups]:
    """Columns come from the rows of the usual length: in any other, the labels would slip."""
    blobs, height = find_blobs(page.marks, page)
    rows = [
        _glyphs([mark for blob in row for mark in blob.marks], height)
        for row in find_rows(blobs, height)
    ]
    usual = np.bincount([len(row) for row in rows] or [0]).argmax()
    whole = [row for row in rows if len(row) == usual]
    return rows, [list(column) for column in zip(*whole, strict=True)]


def _glyphs(marks: Sequence[Mark], height: float) -> list[Mark]:
    groups: Groups = []
    for mark in sorted(marks, key=lambda mark: mark.box.left):
        right = Box.around([each.box for each in groups[-1]]).right if groups else -np.inf
        if mark.box.left - right < _WITHIN_GLYPH * height:
            groups[-1].append(mark)
        else:
            groups.append([mark])
    return [joined(group) for group in groups]


def _variety(groups: Groups, alphabet: Alphabet) -> float:
    """How much the glyphs of a group differ, which tells a square form's rows from its columns."""
    greys = (stack_grey([normalize(ink, alphabet) for ink in group]) for group in groups)
    return float(np.mean([grey.var(axis=0).mean() for grey in greys]))
