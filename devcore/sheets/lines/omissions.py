"""Which rows are left out of a page's text, and where the writing lies that was not read."""

from collections.abc import Mapping, Sequence

import numpy as np

from devcore.imaging.marks import Box
from devcore.sheets.layout.text_lines import Row, TextLine
from devcore.sheets.lines.classification import Reading
from devcore.sheets.lines.words import is_prose
from devcore.sheets.paper.page import Page
from devcore.sheets.paper.sizes import GLYPH_SIZED, SPECK

_PLAIN = 0.55  # the share of a faint row that must be sure; the back of a page never is
_UNMIRRORED = 1.0  # log-odds
_WORD_GAP = 0.4  # glyph heights; closer segments are reported in one box


def kept_rows(
    rows: Sequence[Row], by_line: Mapping[TextLine, list[Reading]], page: Page
) -> list[Row]:
    """The rows with a glyph of the alphabet, but for a form's headings and for show-through."""
    contents = {row: [each for line in row.lines for each in by_line[line]] for row in rows}
    rows = [row for row in rows if any(each.label for each in contents[row])]
    rows = [row for row in rows if not row.is_faint or _is_pencil(contents[row])]
    if is_prose([each for own in contents.values() for each in own]):
        rows = [r for r in rows if r.in_table or any(each.is_sure_glyph for each in contents[r])]
    if len(contents) > 1:
        rows = [row for row in rows if row.in_table or not _is_chance(contents[row], page)]
    in_table = sum(bool(each.label) for row in rows if row.in_table for each in contents[row])
    beside = sum(each.is_sure_glyph for row in rows if not row.in_table for each in contents[row])
    if in_table > beside:  # the page is a form, and a row with words is one of its headings
        rows = [
            row for row in rows if row.in_table or not any(each.is_word for each in contents[row])
        ]
    return rows


def unread_boxes(
    page: Page, kept: Sequence[Row], by_line: Mapping[TextLine, list[Reading]]
) -> list[Box]:
    """What is struck out, what the rows left out hold, and each glyph-sized mark not taken."""
    read = {line for row in kept for line in row.lines}
    unread = [
        box
        for line, own in by_line.items()
        for box in _pieces([each for each in own if each.is_struck_out or line not in read], line)
    ]
    found = np.array([each.ink.box for own in by_line.values() for each in own]).reshape(-1, 4)
    for mark in page.marks:
        box = mark.box
        # A mark that meets a segment is part of it, or a circle around it.
        meets = (found[:, 2:] > box[:2]).all(axis=1) & (found[:, :2] < box[2:]).all(axis=1)
        if box.height > GLYPH_SIZED * page.mark_height and not meets.any():
            unread.append(box)
    large = (box for box in unread if box.side > SPECK * page.mark_height)
    return sorted(large, key=lambda box: (box.top, box.left))


def _pieces(readings: Sequence[Reading], line: TextLine) -> list[Box]:
    """A box for each word, however many segments it fell into."""
    boxes: list[Box] = []
    for box in (each.ink.box for each in readings):
        joins = boxes and box.left - boxes[-1].right < _WORD_GAP * line.midline.height
        boxes.append(Box.around([boxes.pop(), box]) if joins else box)
    return boxes


def _is_pencil(row: Sequence[Reading]) -> bool:
    """Whether a faint row is on this side of the paper: it reads plainly, and not in a mirror."""
    return len(row) > 1 and bool(
        np.mean([not each.doubt and each.upright > _UNMIRRORED for each in row]) > _PLAIN
    )


def _is_chance(row: Sequence[Reading], page: Page) -> bool:
    """Whether a row's only glyphs are doubtful, and lost among words or cut by the edge."""
    glyphs = [each for each in row if each.label]
    if not all(each.doubt for each in glyphs):
        return False
    bottom = len(page.view.strength)
    is_cut = all(each.ink.box.top == 0 or each.ink.box.bottom == bottom for each in glyphs)
    return is_cut or sum(each.is_word for each in row) >= 2 * len(glyphs)
