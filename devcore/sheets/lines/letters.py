"""A line of letters that stand apart -> its glyphs. The line network knows only numerals."""

from itertools import pairwise

from devcore.imaging.marks import Mark, joined
from devcore.methods.base import Method
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.classification import NOT_A_GLYPH, Reading, classify

_LEAST_GLYPH = 0.1  # below this confidence of the CNN's, a mark is no glyph at all
_WIDEST_GAP = 0.45  # glyph heights, as between the two strokes of ग
_WIDEST_LETTER = 2.0
_SMALLEST_LETTER = 0.3  # glyph heights; less is a stray dot
_STACKED = 0.6  # the share of columns in common; neighbours that only lean share fewer


def read_letters(line: TextLine, judge: Method) -> list[Reading]:
    """Neighbouring blobs are one letter where the judge is surer of them together than apart."""
    height = line.midline.height
    marks = _stacked([blob.whole for blob in line.blobs])
    verdicts = dict(zip(marks, classify(judge, marks), strict=True))
    while near := [pair for pair in pairwise(marks) if _may_join(*pair, height)]:
        unions = [joined(pair) for pair in near]
        verdicts.update(zip(unions, classify(judge, unions), strict=True))
        gains = [
            (verdicts[union].confidence or 0) - min(verdicts[mark].confidence or 0 for mark in pair)
            for union, pair in zip(unions, near, strict=True)
        ]
        if max(gains) <= 0:
            break
        best = gains.index(max(gains))
        at = marks.index(near[best][0])
        marks[at : at + 2] = [unions[best]]
    return [
        Reading(mark, verdict.label, verdict.confidence, verdict.doubt)
        if ((verdict := verdicts[mark]).confidence or 0) >= _LEAST_GLYPH
        and (verdict.sure or mark.box.side > height / 2)
        else Reading(mark, doubt=NOT_A_GLYPH)
        for mark in marks
        if mark.box.side > _SMALLEST_LETTER * height
    ]


def _stacked(marks: list[Mark]) -> list[Mark]:
    """A dot or a loose headline belongs to the letter under it."""
    stacks: list[Mark] = []
    for mark in sorted(marks, key=lambda each: each.box.left + each.box.right):
        while stacks and stacks[-1].box.overlap(mark.box) > _STACKED:
            mark = joined([stacks.pop(), mark])
        stacks.append(mark)
    return stacks


def _may_join(left: Mark, right: Mark, height: float) -> bool:
    gap, width = right.box.left - left.box.right, right.box.right - left.box.left
    return gap < _WIDEST_GAP * height and width < _WIDEST_LETTER * height
