"""A glyph that the line network cut in two is proposed whole, and the CNN decides."""

from collections.abc import Sequence
from dataclasses import replace

from devcore.alphabets import Alphabet
from devcore.imaging.marks import Box, joined
from devcore.methods.base import Method, Verdict
from devcore.sheets.lines.classification import Reading, classify

_WIDEST_CRACK = 0.15  # glyph heights; pieces farther apart were written apart
_IN_PIECES = "It was found in two pieces."


def with_pieces_joined(line: Sequence[Reading], height: float, judge: Method) -> list[Reading]:
    kept = list(line[:1])
    for index, right in enumerate(line[1:], start=1):
        left, is_last = kept[-1], index == len(line) - 1
        # A sign between two digits may be their decimal point, however close it stands.
        is_inner_sign = (left.sign and len(kept) > 1 and _is_near(kept[-2], left, height)) or (
            right.sign and not is_last and _is_near(right, line[index + 1], height)
        )
        if not is_inner_sign and _may_be_pieces(left, right, height):
            (verdict,) = classify(judge, [ink := joined([left.ink, right.ink])])
            if _is_one_glyph(verdict, left, right, judge.alphabet):
                whole = Reading(ink, verdict.label, verdict.confidence, _IN_PIECES)
                kept[-1] = replace(whole, upright=left.upright)
                continue
        kept.append(right)
    return kept


def _may_be_pieces(left: Reading, right: Reading, height: float) -> bool:
    """Two doubtful glyphs, or a glyph and a doubtful sign, that all but touch."""
    pair = left, right
    signs = [each for each in pair if each.sign]
    return (
        not any(each.is_word or each.other_alphabet for each in pair)
        and len(signs) < 2
        and all(each.doubt for each in signs or pair)
        and right.ink.box.left - left.ink.box.right < _WIDEST_CRACK * height
    )


def _is_one_glyph(whole: Verdict, left: Reading, right: Reading, alphabet: Alphabet) -> bool:
    if alphabet.has_dot_glyph and whole.label == alphabet.labels[0]:
        return False  # to the CNN, two dots are as good a zero as one
    if left.confidence is None or right.confidence is None:
        return whole.sure and whole.label in (left.label, right.label)
    # Two real glyphs side by side are wider than they are high.
    box = Box.around([left.ink.box, right.ink.box])
    is_likelier = (whole.confidence or 0) > min(left.confidence, right.confidence)
    return whole.sure or (is_likelier and box.width < box.height)


def _is_near(left: Reading, right: Reading, height: float) -> bool:
    return right.ink.box.left - left.ink.box.right < height / 2
