"""Telling a picture of several glyphs from a picture of one."""

from collections.abc import Sequence

from devcore.alphabets import Alphabet
from devcore.files.picture import Picture
from devcore.imaging.isolate import is_in_margin
from devcore.imaging.marks import Box, Mark
from devcore.methods.base import Method, Verdict
from devcore.sheets.reading import SheetReader
from devcore.sheets.results import SheetGlyph

_LARGE = 0.4  # of the glyph's largest mark; a smaller mark is no second glyph
_WIDEST_SURE = 1.9  # width over height, for a glyph in parts that the judge is sure of...
_WIDEST_UNSURE = 1.7  # ...and for a whole one that it doubts
_CAPTION = 0.6  # of the glyph's height; smaller writing beside it does not count
_OF_A_SIZE = 0.5  # of the tallest glyph
_SHARED_CONFIDENCE = 0.45  # nearly half, which each of an ambiguous pair may get
_FULL_TOUCH = 0.6  # of a square touch of the pen...
_SMALLEST_ZERO = 0.05  # ...and of the glyph's height; less is a speck
_HIGHEST_ZERO = 0.25  # of the glyph's height, from its top; higher is a dot over it...
_LOWEST_ZERO = 0.85  # ...and lower is a full stop


def holds_several(
    picture: Picture, ink: Mark, marks: Sequence[Mark], whole: Verdict, judge: Method
) -> bool:
    """`ink` was taken for the glyph from among `marks`, and `whole` is the judge's word on it."""
    if not may_be_several(ink, marks, picture.pixels.shape, judge.alphabet, sure=whole.sure):
        return False
    page = SheetReader(judge, judge).read_page(Picture(picture.pixels), 1, rotate=0)
    return count_plain_glyphs(page.glyphs, ink.box, judge.alphabet) > 1


def may_be_several(
    glyph: Mark, marks: Sequence[Mark], shape: tuple[int, ...], alphabet: Alphabet, *, sure: bool
) -> bool:
    """A cheap first look, which spares nearly every single glyph from being read as a sheet."""
    side = max(mark.box.side for mark in marks if _holds(glyph.box, mark.box))
    large = [mark for mark in marks if mark.box.side > _LARGE * side]
    apart = [mark for mark in large if not _holds(glyph.box, mark.box)]
    # A straight mark in the margin is what is left of a form's box, not ١.
    if not all(is_in_margin(mark, shape) and mark.is_straight for mark in apart):
        return True
    if alphabet.has_dot_glyph and any(_is_zero_beside(mark, glyph) for mark in marks):
        return True
    has_parts, aspect = len(large) - len(apart) > 1, glyph.box.width / glyph.box.height
    return has_parts and aspect > _WIDEST_SURE if sure else has_parts or aspect > _WIDEST_UNSURE


def count_plain_glyphs(found: Sequence[SheetGlyph], glyph: Box, alphabet: Alphabet) -> int:
    """How many of a sheet's glyphs are surely glyphs, and of a size with the one at `glyph`."""
    found = [each for each in found if not each.sign]  # the side of a box passes for one
    sure = [each for each in found if each.sure or _is_only_ambiguous(each, alphabet)]
    only_dots = alphabet.has_dot_glyph and not any(each.value for each in sure)
    if only_dots or len(sure) < len(found) / 2:  # a blot, a drawing, or clutter
        return 0
    tallest = max((each.box.height for each in sure), default=0)
    if tallest < _CAPTION * glyph.height and not any(_holds(glyph, each.box) for each in sure):
        return 0
    return sum(
        each.box.height > _OF_A_SIZE * tallest or (alphabet.has_dot_glyph and each.value == 0)
        for each in sure
    )


def _is_only_ambiguous(glyph: SheetGlyph, alphabet: Alphabet) -> bool:
    """One notch is surely a glyph, though its confidence is shared between ٢ and ٣."""
    return (
        glyph.label in (alphabet.ambiguous or ()) and (glyph.confidence or 0) > _SHARED_CONFIDENCE
    )


def _holds(outer: Box, inner: Box) -> bool:
    return Box.around([outer, inner]) == outer


def _is_zero_beside(mark: Mark, glyph: Mark) -> bool:
    box = glyph.box
    level = ((mark.box.top + mark.box.bottom) / 2 - box.top) / box.height
    gap = mark.box.left - box.right
    is_full = mark.area > _FULL_TOUCH * glyph.pen**2 and mark.box.side > _SMALLEST_ZERO * box.height
    return mark.is_dot and is_full and _HIGHEST_ZERO < level < _LOWEST_ZERO and 0 < gap < box.height
