"""picture -> the glyphs of a page, read and in order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.imaging.crops import on_paper
from devcore.imaging.glyph import glyph_ink, normalize
from devcore.imaging.marks import Box, Mark
from devcore.methods.base import Method, Verdict, batches
from devcore.sheets.blobs import Blob, find_blobs
from devcore.sheets.grouping import RowReader
from devcore.sheets.page import Page, clean_page
from devcore.sheets.results import SheetGlyph, SheetPage, numbered
from devcore.sheets.rows import find_rows, number_starts

_OUTSIDE = 0.1  # below this confidence, the judge takes a mark for a sign outside the alphabet


@dataclass(frozen=True)
class SheetReader:
    judge: Method  # decides which marks make a glyph; it must be calibrated, as the CNN is
    reader: Method  # says which glyph

    def read_page(self, picture: Picture, number: int, rotate: float | None) -> SheetPage:
        """A page without glyphs says why in `problem`."""
        turned = picture.turned(rotate or 0)
        try:
            glyphs = self.read(turned)
        except ImageError as error:
            return SheetPage(number, (), str(error), rotate or 0)
        problem = None if glyphs else "No glyph was found on the page."
        return SheetPage(number, glyphs, problem, rotate or 0)

    def read_box(self, picture: Picture, box: Box) -> SheetGlyph:
        """The one glyph in a box of the turned page, for `revised`. Raises ImageError."""
        left, top, right, bottom = (max(0, round(side / picture.scale)) for side in box)
        pixels = picture.pixels[top:bottom, left:right]
        if min(pixels.shape[:2]) < 3:
            raise ImageError("The box is too small to hold a glyph, or lies off the page.")
        alphabet = self.reader.alphabet
        mark = glyph_ink(Picture(pixels), alphabet)
        (judgement,), (reading,) = _classify(self.judge, [mark]), _classify(self.reader, [mark])
        value = alphabet.symbol(reading.label).value if reading.label else None
        doubt = _doubt(judgement, reading)
        return SheetGlyph(
            0, 0, box, reading.label, value, reading.confidence, doubt, on_paper(mark), True, False
        )

    def read(self, picture: Picture) -> tuple[SheetGlyph, ...]:
        page = clean_page(picture)
        blobs, height = find_blobs(page)
        rows = [
            self._row(page, row, index, height)
            for index, row in enumerate(find_rows(blobs, height))
        ]
        # A row with nothing of the alphabet in it is a stray mark.
        return numbered(glyph for row in rows if not all(g.is_sign for g in row) for glyph in row)

    def _row(self, page: Page, row: list[Blob], index: int, usual: float) -> list[SheetGlyph]:
        heights = [blob.box.height for blob in row if blob.box.height >= 0.5 * usual]
        height = float(np.median([*heights, usual]))
        judged: dict[Mark, Verdict] = {}

        def judge(marks: Sequence[Mark]) -> list[float]:
            new = [mark for mark in marks if mark not in judged]
            judged.update(zip(new, _classify(self.judge, new), strict=True))
            return [judged[mark].confidence or 0 for mark in marks]

        marks = RowReader(self.judge.alphabet, judge, height, page.pen).glyphs(row)
        if not marks:
            return []
        judgements = [judged[mark] for mark in marks]
        readings = judgements if self.reader is self.judge else _classify(self.reader, marks)
        gaps = number_starts([mark.box for mark in marks], height)
        glyphs = []
        for mark, judgement, reading, follows_gap in zip(
            marks, judgements, readings, gaps, strict=True
        ):
            is_sign = self._is_sign(mark, judgement, height)
            label = None if is_sign else reading.label
            glyph = SheetGlyph(
                row=index,
                number=0,
                box=page.box_in_file(mark),
                label=label,
                value=self.reader.alphabet.symbol(label).value if label else None,
                confidence=reading.confidence if label else None,
                doubt=_doubt(judgement, reading),
                crop=on_paper(mark),
                follows_gap=follows_gap,
                is_sign=is_sign,
            )
            glyphs.append(glyph)
        return glyphs

    def _is_sign(self, mark: Mark, judgement: Verdict, height: float) -> bool:
        is_crumb = mark.box.side < 0.5 * height and not self.judge.alphabet.has_dot_glyph
        return (judgement.confidence or 0) < _OUTSIDE or (is_crumb and not judgement.sure)


def _classify(method: Method, marks: Sequence[Mark]) -> list[Verdict]:
    glyphs = [normalize(mark, method.alphabet) for mark in marks]
    return [verdict for batch in batches(glyphs) for verdict in method.classify(batch)]


def _doubt(judgement: Verdict, reading: Verdict) -> str | None:
    """Some readers never doubt, and their mistakes would otherwise end up as training samples."""
    dissent = f"The CNN reads {judgement.label}." if judgement.label != reading.label else None
    return judgement.doubt or reading.doubt or dissent
