"""What each of the editor's actions does to a page."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from devcore.errors import DataError
from devcore.imaging.marks import Box
from devcore.sheets.results import SheetGlyph
from ui.figures.words import counted
from ui.sheet.forms import form_places, line_count, lines_of
from ui.visit.edits import EditedPage, choices
from ui.visit.sheet_collection import PageKey, SheetCollection

AXES = ("row", "column")


class Outcome(NamedTuple):
    focus: Box | None = None  # the glyph to go on with
    message: str = ""


@dataclass(frozen=True)
class PageActions:
    """Each raises DataError, and changes nothing, if it cannot be done."""

    sheets: SheetCollection
    key: PageKey

    def label(self, box: Box, text: str) -> Outcome:
        self._check_choice(text)
        edits = self._page.with_changes([self.glyph(box).box], text=text)
        self.sheets.correct(f"setting {text}", {self.key: edits}, (self.key, box))
        return Outcome()

    def label_line(self, box: Box, text: str, line: str, *, on_every_page: bool) -> Outcome:
        """Label the row or column that the glyph stands in."""
        self._check_choice(text)
        axis, own = AXES.index(line), self._page.page
        if (place := form_places(own).get(box)) is None:
            raise DataError("Choose a glyph that has a place of the form to itself.")
        keys = list(self.sheets.pages) if on_every_page else [self.key]
        changed, count = {}, 0
        for key in keys:
            page = self.sheets.edited(key)
            if line_count(page.page, axis) == line_count(own, axis):
                places = form_places(page.page).items()
                boxes = [other for other, cell in places if cell[axis] == place[axis]]
                changed[key], count = page.with_changes(boxes, text=text), count + len(boxes)
        self.sheets.correct(f"labelling a {line} {text}", changed, (self.key, box))
        message = f"Labelled {counted(count, 'glyph')}"
        message += f" on {counted(len(changed), 'page')}." if on_every_page else "."
        if skipped := len(keys) - len(changed):
            message += f" Skipped {counted(skipped, 'page')} with another number of {line}s."
        return Outcome(message=message)

    def drop(self, box: Box) -> Outcome:
        before, after = self._neighbours(box)
        self._replace("dropping a glyph", [box], [])
        return Outcome(near.box if (near := after or before) else None, "Dropped it.")

    def drop_line(self, box: Box, line: str) -> Outcome:
        """Drop the row or column that the glyph stands in, as for a form's headings."""
        axis, own, glyphs = AXES.index(line), self.glyph(box), self._page.page.glyphs
        if (number := lines_of(own)[axis]) is None:
            raise DataError("This glyph stands in no column of a table.")
        boxes = [each.box for each in glyphs if lines_of(each)[axis] == number]
        self._replace(f"dropping a {line}", boxes, [])
        rest = (each.box for each in glyphs[glyphs.index(own) :] if each.box not in boxes)
        return Outcome(next(rest, None), f"Dropped {counted(len(boxes), 'glyph')}.")

    def add(self, box: Box) -> Outcome:
        """The box takes the place of the glyphs in it, so it also joins or reframes them."""
        inside = [glyph.box for glyph in self._page.page.glyphs if _holds_middle(box, glyph.box)]
        self._replace("adding a glyph", inside, [box])
        return Outcome(box)

    def split(self, box: Box) -> Outcome:
        cut = box.left + round(_thinnest_place(self.glyph(box).crop) * box.width)
        halves = [box._replace(right=cut), box._replace(left=cut)]
        self._replace("splitting a glyph", [box], halves)
        return Outcome(halves[0], "Split in two. If the cut is wrong, drag a box round each.")

    def join(self, box: Box) -> Outcome:
        after = self._neighbours(box)[1]
        if after is None or after.row != self.glyph(box).row:
            raise DataError("There is no further glyph in this row to join it to.")
        both = Box.around([box, after.box])
        self._replace("joining two glyphs", [box, after.box], [both])
        return Outcome(both)

    def toggle_space(self, box: Box) -> Outcome:
        edits = self._page.with_changes([box], follows_gap=not self.glyph(box).follows_gap)
        self.sheets.correct("changing a space", {self.key: edits}, (self.key, box))
        return Outcome(box)

    def glyph(self, box: Box) -> SheetGlyph:
        for glyph in self._page.page.glyphs:
            if glyph.box == box:
                return glyph
        raise DataError("That glyph has been changed meanwhile, perhaps in another tab.")

    @property
    def _page(self) -> EditedPage:
        return self.sheets.edited(self.key)

    def _check_choice(self, text: str) -> None:
        if text not in choices(self.sheets.pages[self.key].alphabet):
            raise DataError("That is neither a glyph of this alphabet nor a sign.")

    def _neighbours(self, box: Box) -> tuple[SheetGlyph | None, SheetGlyph | None]:
        glyphs = [None, *self._page.page.glyphs, None]
        index = glyphs.index(self.glyph(box))
        return glyphs[index - 1], glyphs[index + 1]

    def _replace(self, title: str, old: list[Box], new: list[Box]) -> None:
        edits = self._page.with_replaced(old, new)
        trial = self.sheets.pages[self.key].edited(edits)
        if sum(edit.box in new for edit in trial.sources.values()) < len(new):
            raise DataError("No writing was found in that box.")
        self.sheets.correct(title, {self.key: edits}, (self.key, (old or new)[0]))


def _holds_middle(outer: Box, box: Box) -> bool:
    across, down = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    return outer.left <= across <= outer.right and outer.top <= down <= outer.bottom


def _thinnest_place(crop: np.ndarray) -> float:
    """Where the middle half of the ink is thinnest, as a share of its width."""
    ink = np.trim_zeros((255 - crop).sum(axis=0, dtype=int))
    middle = ink[len(ink) // 4 : len(ink) - len(ink) // 4]
    if not len(middle):
        return 0.5
    thinnest = np.flatnonzero(middle == middle.min())
    return (len(ink) // 4 + float(thinnest[len(thinnest) // 2]) + 0.5) / len(ink)
