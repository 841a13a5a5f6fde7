"""A word is one reading, however many pieces the networks saw in it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from devcore.imaging.marks import joined
from devcore.sheets.lines.classification import NOT_A_GLYPH, Reading

_LETTER_GAP = 0.3  # glyph heights; letters stand closer than this, and words farther apart
_FEWEST_IN_PROSE = 8  # words
_SURE_IN_PROSE = 0.7  # of a number's glyphs; letters pass for digits, but seldom all surely
_MAY_BE_STRUCK_OUT = "It stands close to something struck out, and may be part of it."


def is_prose(page: Sequence[Reading]) -> bool:
    """Whether a page is mostly words. There, what looks like २ beside a letter is the letter र."""
    words = sum(each.is_word for each in page)
    return words >= max(_FEWEST_IN_PROSE, sum(bool(r.label and not r.doubt) for r in page))


def with_whole_words(line: Sequence[Reading], height: float, *, in_prose: bool) -> list[Reading]:
    runs: list[list[Reading]] = []
    for each in line:
        if runs and each.ink.box.left - runs[-1][-1].ink.box.right < _LETTER_GAP * height:
            runs[-1].append(each)
        else:
            runs.append([each])
    return [each for run in runs for each in _merged(run, in_prose)]


def _merged(run: list[Reading], in_prose: bool) -> list[Reading]:
    """Of readings that stand close together. A number may touch a word, as in 14th."""
    if not any(each.is_word for each in run):
        return run
    groups = [list(group) for _, group in groupby(run, lambda each: each.is_word)]
    merged = []
    for in_word, own in groupby(groups, lambda group: _is_part_of_word(group, in_prose)):
        parts = [each for group in own for each in group]
        if in_word:
            ink, is_struck_out = joined([p.ink for p in parts]), any(p.is_struck_out for p in parts)
            parts = [Reading(ink, doubt=NOT_A_GLYPH, is_struck_out=is_struck_out)]
        merged += parts
    if any(each.is_struck_out for each in merged):
        return [replace(each, doubt=each.doubt or _MAY_BE_STRUCK_OUT) for each in merged]
    return merged


def _is_part_of_word(group: list[Reading], in_prose: bool) -> bool:
    sure = sum(not each.doubt for each in group)
    is_letter = len(group) == 1 and group[0].label is not None and not sure
    is_weak = in_prose and sure < max(2, _SURE_IN_PROSE * len(group))
    return group[0].is_word or is_letter or is_weak
