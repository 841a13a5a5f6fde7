"""A word is one segment, however many pieces the networks saw in it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from devcore.imaging.marks import joined
from devcore.sheets.lines.classification import NOT_A_GLYPH, Reading

_LETTER_GAP = 0.3  # glyph heights; letters stand closer than this, and words farther apart
_LETTER_GAP_IN_PROSE = 0.5
_FEWEST_IN_PROSE = 8  # words
_MOST_WEDGED = 2  # what seem to be glyphs, between two pieces of one word
_SURE_IN_PROSE = 0.7  # of a number's glyphs; letters pass for digits, but seldom all surely
_MAY_GO_ON = "What stands close beside it was taken for a word, and may be more digits."
_MAY_BE_STRUCK_OUT = "It stands close to something struck out, and may be part of it."


def is_prose(page: Sequence[Reading]) -> bool:
    """Whether a page is mostly words. There, what looks like २ beside a letter is the letter र."""
    words = sum(each.is_word for each in page)
    return words >= max(_FEWEST_IN_PROSE, sum(each.is_sure_glyph for each in page))


def with_whole_words(
    readings: Sequence[Reading], height: float, *, in_prose: bool
) -> list[Reading]:
    widest = (_LETTER_GAP_IN_PROSE if in_prose else _LETTER_GAP) * height
    runs: list[list[Reading]] = []
    for each in readings:
        if runs and _gap(runs[-1][-1], each) < widest:
            runs[-1].append(each)
        else:
            runs.append([each])
    return [each for run in runs for each in _merged(run, height, in_prose)]


def doubted_beside_words(row: Sequence[Reading], height: float) -> list[Reading]:
    """Of a row's cells in turn. A word may run over a cell's side, and its g is then a 9."""
    close = (pair for pair in pairwise(row) if _gap(*pair) < _LETTER_GAP * height)
    return _doubted_if_paired_with_word(row, close)


def _merged(run: list[Reading], height: float, in_prose: bool) -> list[Reading]:
    """Of segments that stand close together. A number may touch a word, as in 14th."""
    groups = [list(group) for _, group in groupby(run, lambda each: each.is_word)]
    in_word = []
    for index, group in enumerate(groups):
        first, sure = group[0], sum(not each.doubt for each in group)
        is_wedged = 0 < index < len(groups) - 1 and len(group) <= _MOST_WEDGED
        # The s that ends a word is as good a ९ as any.
        ends_word = index > 0 and _gap(groups[index - 1][-1], first) < _LETTER_GAP / 2 * height
        is_letter = len(group) == 1 and first.label and (first.doubt or ends_word)
        is_weak = in_prose and (sure < 2 or sure < _SURE_IN_PROSE * len(group))
        in_word += [
            len(groups) > 1 and bool(first.is_word or is_wedged or is_letter or is_weak)
        ] * len(group)
    merged = []
    for is_word, pairs in groupby(zip(run, in_word, strict=True), lambda pair: pair[1]):
        own = [each for each, _ in pairs]
        if is_word:
            is_struck_out = any(each.is_struck_out for each in own)
            ink = joined([each.ink for each in own])
            own = [Reading(ink, doubt=NOT_A_GLYPH, is_struck_out=is_struck_out)]
        merged += own
    if any(each.is_struck_out for each in merged):
        return [replace(each, doubt=each.doubt or _MAY_BE_STRUCK_OUT) for each in merged]
    return _doubted_if_paired_with_word(merged, pairwise(merged))


def _doubted_if_paired_with_word(
    row: Sequence[Reading], pairs: Iterable[tuple[Reading, Reading]]
) -> list[Reading]:
    beside = {each for pair in pairs if any(one.is_word for one in pair) for each in pair}
    return [replace(r, doubt=_MAY_GO_ON) if r in beside and r.is_sure_glyph else r for r in row]


def _gap(left: Reading, right: Reading) -> int:
    return right.ink.box.left - left.ink.box.right
