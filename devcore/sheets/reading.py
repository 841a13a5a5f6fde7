"""picture -> the glyphs of a page, read and in order."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from devcore.imaging.crops import on_paper
from devcore.imaging.glyph import normalize
from devcore.imaging.marks import Mark
from devcore.imaging.picture import Picture
from devcore.methods.base import Method, Verdict, batches
from devcore.sheets.blobs import Blob, find_blobs
from devcore.sheets.grouping import RowReader
from devcore.sheets.page import Page, clean_page
from devcore.sheets.results import SheetGlyph
from devcore.sheets.rows import find_rows, number_starts

_OUTSIDE = 0.1  # below this confidence, the judge takes a mark for a sign outside the alphabet


@dataclass(frozen=True)
class SheetReader:
    judge: Method  # decides which marks make a glyph; it must be calibrated, as the CNN is
    reader: Method  # says which glyph

    def read(self, picture: Picture) -> tuple[SheetGlyph, ...]:
        page = clean_page(picture)
        blobs, height = find_blobs(page)
        rows = [self._row(row, height, page.pen) for row in find_rows(blobs, height)]
        # A row with nothing of the alphabet in it is a stray mark.
        rows = [row for row in rows if any(verdict.evidence for _, verdict, _ in row)]
        return tuple(
            self._described(page, mark, verdict, row, number)
            for row, glyphs in enumerate(rows, start=1)
            for mark, verdict, number in glyphs
        )

    def _row(self, row: list[Blob], usual: float, pen: float) -> list[tuple[Mark, Verdict, int]]:
        heights = [blob.box.height for blob in row if blob.box.height >= 0.5 * usual]
        height = float(np.median([*heights, usual]))
        judged: dict[Mark, Verdict] = {}

        def judge(marks: Sequence[Mark]) -> list[float]:
            judged.update(zip(marks, self._classify(self.judge, marks), strict=True))
            return [judged[mark].confidence or 0 for mark in marks]

        marks = RowReader(self.judge.alphabet, judge, height, pen).glyphs(row)
        if not marks:
            return []
        verdicts = (
            [judged[m] for m in marks]
            if self.reader is self.judge
            else self._classify(self.reader, marks)
        )
        starts = np.array(number_starts([mark.box for mark in marks], height))
        for index, mark in enumerate(marks):
            if (judged[mark].confidence or 0) < _OUTSIDE:  # an operator: it stands between numbers
                verdicts[index] = Verdict(self.reader.id, None, None, (), None, judged[mark].doubt)
                starts[index : index + 2] = True
        return list(zip(marks, verdicts, starts.cumsum().tolist(), strict=True))

    def _classify(self, method: Method, marks: Sequence[Mark]) -> list[Verdict]:
        glyphs = [normalize(mark, method.alphabet) for mark in marks]
        return [verdict for batch in batches(glyphs) for verdict in method.classify(batch)]

    def _described(
        self, page: Page, mark: Mark, verdict: Verdict, row: int, number: int
    ) -> SheetGlyph:
        label = verdict.label
        value = self.reader.alphabet.symbol(label).value if label else None
        box = page.box_in_file(mark)
        return SheetGlyph(
            row, number, box, label, value, verdict.confidence, verdict.doubt, on_paper(mark)
        )
