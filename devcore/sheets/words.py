"""A word is one find, however many pieces the networks saw in it."""

from collections.abc import Sequence
from itertools import groupby

from devcore.imaging.marks import joined
from devcore.sheets.judging import NOT_A_GLYPH, Judgement

_LETTER_GAP = 0.3  # glyph heights; letters stand closer than this, and words farther apart
_MOST_WEDGED = 2  # what seem to be glyphs, between two pieces of one word


def with_whole_words(judgements: Sequence[Judgement], height: float) -> list[Judgement]:
    runs: list[list[Judgement]] = []
    for each in judgements:
        if runs and _gap(runs[-1][-1], each) < _LETTER_GAP * height:
            runs[-1].append(each)
        else:
            runs.append([each])
    return [each for run in runs for each in _merged(run, height)]


def _merged(run: list[Judgement], height: float) -> list[Judgement]:
    """Of finds that stand close together. A number may touch a word, as in 14th."""
    groups = [list(group) for _, group in groupby(run, lambda each: each.is_word)]
    in_word = []
    for index, (first, *rest) in enumerate(groups):
        is_wedged = 0 < index < len(groups) - 1 and len(rest) < _MOST_WEDGED
        # The s that ends a word is as good a ९ as any.
        ends_word = index > 0 and _gap(groups[index - 1][-1], first) < _LETTER_GAP / 2 * height
        is_letter = len(groups) > 1 and not rest and first.label and (first.doubt or ends_word)
        in_word += [bool(first.is_word or is_wedged or is_letter)] * (1 + len(rest))
    merged = []
    for is_word, pairs in groupby(zip(run, in_word, strict=True), lambda pair: pair[1]):
        own = [each for each, _ in pairs]
        merged += (
            [Judgement(joined([each.ink for each in own]), doubt=NOT_A_GLYPH)] if is_word else own
        )
    return merged


def _gap(left: Judgement, right: Judgement) -> int:
    return right.ink.box.left - left.ink.box.right
