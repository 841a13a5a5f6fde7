"""First looks at a page's lines -> their finds, after a second look wherever one is needed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.lines.classes import WORD
from devcore.imaging.marks import Box
from devcore.sheets.layout.strips import GLYPH_HEIGHT, Course
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.looking import Look, look_at, look_closer
from devcore.sheets.lines.outlines import Find, InkPool
from devcore.sheets.paper.page import Page

_SETTLED = 0.8  # a line with any find less confident than this is looked at again
_IN_CIRCLE, _WIDEST_CIRCLE = 1.5, 2  # how much taller than its digits it is, and width over height
_MISJUDGED = 1.3  # ...as is one whose digits are this much larger or smaller than was supposed


def finds_of(
    looks: Mapping[TextLine, Look], page: Page, alphabet: Alphabet
) -> dict[TextLine, list[Find]]:
    pool = InkPool(page.marks + page.faint)
    if len(looks) == 1:
        looks = {line: _best_size(line, look, page, alphabet) for line, look in looks.items()}
    first = {line: pool.outlined(line, look) for line, look in looks.items()}
    digits = {line: _digit_boxes(finds, alphabet) for line, finds in first.items()}
    heights = [box.height for boxes in digits.values() for box in boxes]
    usual = [float(np.median(heights))] if heights else []
    result = {}
    # Two rows may see the same ink, and the one with more of its own has the first claim.
    for line in sorted(looks, key=lambda each: -sum(mark.mass for mark in each.marks)):
        look, course = looks[line], looks[line].course
        if boxes := digits[line]:  # they say more of size and level than blobs do
            words = [find.ink.box for find in first[line] if find.spot.kind == WORD]
            height = float(np.median([box.height for box in boxes] + usual))
            course = Course.through(boxes + words, max(height, course.height / 2), line.box)
        if not _is_settled(look, course):
            look = look_closer(line, course, page, alphabet)
        is_as_before = look is looks[line] and pool.is_free(first[line])
        result[line] = pool.claim(first[line] if is_as_before else pool.outlined(line, look))
    return result


def _best_size(line: TextLine, look: Look, page: Page, alphabet: Alphabet) -> Look:
    """Nothing beside a lone line tells its glyphs' size: its blobs may be circles around them."""
    if _is_settled(look, look.course) or line.box.width > _WIDEST_CIRCLE * line.box.height:
        return look
    inside = look_at(replace(line, course=line.course.zoomed(_IN_CIRCLE)), page, alphabet)
    is_all_digits = inside.spots and all(spot.is_digit for spot in inside.spots)
    return (
        inside
        if is_all_digits
        and _least_confidence(inside)
        > max(0.5, _least_confidence(look) * all(s.is_digit for s in look.spots))
        else look
    )


def _least_confidence(look: Look) -> float:
    """What is too wide for a digit is a word, however faintly so."""
    return min(
        (1 if s.right - s.left > 2 * GLYPH_HEIGHT else s.confidence for s in look.spots), default=0
    )


def _digit_boxes(finds: Sequence[Find], alphabet: Alphabet) -> list[Box]:
    lowest = int(alphabet.has_dot_glyph)
    return [find.ink.box for find in finds if find.spot.is_digit and find.spot.kind >= lowest]


def _is_settled(look: Look, course: Course) -> bool:
    is_to_scale = 1 / _MISJUDGED < course.scale / look.course.scale < _MISJUDGED
    return is_to_scale and _least_confidence(look) > _SETTLED
