"""picture -> the glyphs of a page, read and in order, and the writing that was left out."""

from dataclasses import dataclass, replace

import numpy as np

from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.imaging.glyph import glyph_ink
from devcore.imaging.marks import Box
from devcore.methods.base import Method, Verdict
from devcore.sheets.lines.classification import Reading, classify
from devcore.sheets.lines.omissions import kept_rows, unread_boxes
from devcore.sheets.lines.recognition import read_lines
from devcore.sheets.lines.upright import best_proposal
from devcore.sheets.output.assembly import assemble, glyph_of
from devcore.sheets.results import SheetGlyph, SheetPage


@dataclass(frozen=True)
class SheetReader:
    judge: Method  # says, with the line network, what is a glyph; calibrated, as the CNN is
    reader: Method  # says which glyph

    def read_page(self, picture: Picture, number: int, rotate: float | None) -> SheetPage:
        """With `rotate` None it finds the way up. A page without glyphs says why in `problem`."""
        turned = picture.turned(rotate or 0)
        try:
            first = best_proposal(turned, self.judge, may_turn=rotate is None)
        except ImageError as error:
            return SheetPage(number, (), str(error), rotate or 0)

        page, (readings, better_alphabet) = first.page, read_lines(first, self.judge)
        rows = kept_rows(first.rows, readings, page)
        kept = {
            line: self._reread([each for each in readings[line] if not each.is_struck_out])
            for row in rows
            for line in row.lines
        }
        glyphs, table = assemble(rows, kept, page.view, self.reader.alphabet)
        if first.refusal and not any(glyph.label and glyph.sure for glyph in glyphs):
            return SheetPage(number, (), first.refusal, rotate or 0)  # it was a shadow's edge
        return SheetPage(
            number,
            glyphs,
            None if glyphs else "No glyph was found on the page.",
            turn=rotate or first.turn,
            turned_itself=bool(first.turn),
            unread=tuple(map(page.view.in_file, unread_boxes(page, rows, readings))),
            table=table,
            better_alphabet=better_alphabet,
        )

    def read_box(self, picture: Picture, box: Box) -> SheetGlyph:
        """The one glyph in a box of the turned page, for `revised`. Raises ImageError."""
        left, top, right, bottom = np.rint(np.divide(box, picture.scales * 2)).clip(0).astype(int)
        pixels = picture.pixels[top:bottom, left:right]
        if min(pixels.shape[:2]) < 3:
            raise ImageError("The box is too small to hold a glyph, or lies off the page.")
        ink = glyph_ink(Picture(pixels), self.judge.alphabet, self.judge)
        (verdict,) = classify(self.judge, [ink])
        (reading,) = self._reread([Reading(ink, verdict.label, verdict.confidence, verdict.doubt)])
        return replace(glyph_of(reading, self.reader.alphabet), box=box)

    def _reread(self, readings: list[Reading]) -> list[Reading]:
        """As the chosen method reads each glyph, unless it is the judge."""
        own = [each for each in readings if each.label and not each.other_alphabet]
        marks = [] if self.reader is self.judge else [each.ink for each in own]
        verdicts = dict(zip(marks, classify(self.reader, marks), strict=True))
        return [_with_verdict(r, verdicts[r.ink]) if r.ink in verdicts else r for r in readings]


def _with_verdict(reading: Reading, verdict: Verdict) -> Reading:
    # Some methods never doubt, and their mistakes would end up as training samples.
    dissent = f"The CNN reads {reading.label}." if verdict.label != reading.label else None
    doubt = reading.doubt or verdict.doubt or dissent
    return replace(reading, label=verdict.label, confidence=verdict.confidence, doubt=doubt)
