"""picture -> the glyphs of a page, read and in order, and the writing that was left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.imaging.crops import on_paper
from devcore.imaging.glyph import glyph_ink
from devcore.imaging.marks import Box, Mark
from devcore.methods.base import Method, Verdict
from devcore.sheets.layout.rows import number_starts
from devcore.sheets.layout.text_lines import Row, TextLine
from devcore.sheets.lines.judging import Judgement, classify
from devcore.sheets.lines.omissions import kept_rows, unread_boxes
from devcore.sheets.lines.recognition import read_lines
from devcore.sheets.lines.upright import attempt, upright_attempt
from devcore.sheets.paper.sizes import GLYPH_SIZED
from devcore.sheets.paper.view import View, view_of
from devcore.sheets.results import SheetGlyph, SheetPage, SheetTable, numbered

_LONGEST_NUMBER = 12  # glyph heights; a cell with more writing than this holds several


@dataclass(frozen=True)
class SheetReader:
    judge: Method  # says, with the line network, what is a glyph; calibrated, as the CNN is
    reader: Method  # says which glyph

    def read_page(self, picture: Picture, number: int, rotate: float | None) -> SheetPage:
        """With `rotate` None it finds the way up. A page without glyphs says why in `problem`."""
        turned = picture.turned(rotate or 0)
        try:
            view = view_of(turned)
            first = (
                upright_attempt(view, self.judge)
                if rotate is None
                else attempt(view, 0, self.judge)
            )
        except ImageError as error:
            return SheetPage(number, (), str(error), rotate or 0)

        page, judged = first.page, read_lines(first, self.judge)
        rows = kept_rows(first.rows, judged, page)
        glyphs = numbered(self._glyphs(page.view, rows, judged))
        table = None
        if ruled := next((row.table for row in rows if row.table), None):
            cells = {cell: page.view.in_file(box) for cell, box in ruled.cells.items()}
            table = SheetTable(max(r for r, _ in cells), max(c for _, c in cells), cells)
        return SheetPage(
            number,
            glyphs,
            None if glyphs else "No glyph was found on the page.",
            turn=rotate or first.turn,
            turned_itself=bool(first.turn),
            unread=tuple(map(page.view.in_file, unread_boxes(page, rows, judged))),
            table=table,
        )

    def read_box(self, picture: Picture, box: Box) -> SheetGlyph:
        """The one glyph in a box of the turned page, for `revised`. Raises ImageError."""
        left, top, right, bottom = np.rint(np.divide(box, picture.scales * 2)).clip(0).astype(int)
        pixels = picture.pixels[top:bottom, left:right]
        if min(pixels.shape[:2]) < 3:
            raise ImageError("The box is too small to hold a glyph, or lies off the page.")
        ink = glyph_ink(Picture(pixels), self.judge.alphabet, self.judge)
        (verdict,) = classify(self.judge, [ink])
        judgement = Judgement(ink, verdict.label, verdict.confidence, verdict.doubt)
        return self._glyph(judgement, self._readings([judgement]), box)

    def _glyphs(
        self, view: View, rows: Sequence[Row], judged: dict[TextLine, list[Judgement]]
    ) -> Iterator[SheetGlyph]:
        readings = self._readings([j for row in rows for p in row.lines for j in judged[p]])
        for index, row in enumerate(rows):
            for line in row.lines:
                own = judged[line]
                for judgement, starts in zip(own, _starts(own, line), strict=True):
                    glyph = self._glyph(judgement, readings, view.in_file(judgement.ink))
                    yield replace(glyph, row=index, follows_gap=starts, cell=line.cell)

    def _readings(self, judgements: Sequence[Judgement]) -> dict[Mark, Verdict]:
        """The chosen method's verdicts, unless it is the judge."""
        marks = [each.ink for each in judgements if each.label and self.reader is not self.judge]
        return dict(zip(marks, classify(self.reader, marks), strict=True))

    def _glyph(self, judgement: Judgement, readings: dict[Mark, Verdict], box: Box) -> SheetGlyph:
        label, confidence, doubt = judgement.label, judgement.confidence, judgement.doubt
        if reading := readings.get(judgement.ink):
            # Some readers never doubt, and their mistakes would end up as training samples.
            dissent = f"The CNN reads {label}." if label != reading.label else None
            label, confidence = reading.label, reading.confidence
            doubt = doubt or reading.doubt or dissent
        return SheetGlyph(
            row=0,
            number=0,
            box=box,
            label=label,
            value=self.reader.alphabet.symbol(label).value if label else None,
            confidence=confidence if label else None,
            doubt=doubt,
            crop=on_paper(judgement.ink),
            follows_gap=True,
            is_sign=judgement.label is None,
            sign=judgement.sign,
        )


def _starts(judgements: Sequence[Judgement], line: TextLine) -> list[bool]:
    """Whether each glyph starts a number. A cell holds one, however it is spaced."""
    is_long = line.box.width > _LONGEST_NUMBER * line.course.height
    if (line.cell and not is_long) or not judgements:
        return [index == 0 for index in range(len(judgements))]
    boxes = [each.ink.box for each in judgements]
    usual = line.course.height
    heights = [
        j.ink.box.height for j in judgements if j.label and j.ink.box.height > GLYPH_SIZED * usual
    ]
    starts = number_starts(boxes, float(np.median(heights)) if heights else usual)
    runs = np.cumsum(starts)
    sums = {run for run, each in zip(runs, judgements, strict=True) if each.sign in ("+", "×")}
    for index, each in enumerate(judgements[:-1]):  # in a sum, - and / are operators too
        if each.sign in ("-", "/") and runs[index] in sums and not starts[index]:
            starts[index] = starts[index + 1] = True
    return starts
