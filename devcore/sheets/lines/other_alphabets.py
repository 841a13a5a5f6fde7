"""Numbers that are written in another alphabet than the one that the page is read in."""

from collections.abc import Mapping, Sequence

import numpy as np

from devcore.data.lines.classes import LINE_ALPHABETS
from devcore.sheets.layout.numbers import number_starts
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.segments import Segment

_FEWEST_FOR_PAGE = 4  # digits; fewer may all be shapes that two alphabets share


def alphabets_of(
    lines: Mapping[TextLine, Sequence[Segment]], own: str
) -> tuple[dict[Segment, str], str | None]:
    """The alphabet of each digit that is not in `own`, and the page's if that holds for most."""
    numbers = [number for line, segments in lines.items() for number in _numbers(line, segments)]
    others = {s: name for each in numbers if (name := _likeliest(each)) != own for s in each}
    digits = [segment for number in numbers for segment in number]
    if len(digits) < _FEWEST_FOR_PAGE or 2 * len(others) <= len(digits):
        return others, None
    better = _likeliest(list(others))
    return dict.fromkeys(digits, better), better


def _numbers(line: TextLine, segments: Sequence[Segment]) -> list[list[Segment]]:
    numbers: list[list[Segment]] = []
    starts = number_starts([segment.ink.box for segment in segments], line.midline.height)
    for segment, starts_here in zip(segments, starts, strict=True):
        numbers += [[]] * starts_here
        if segment.detection.is_digit:
            numbers[-1].append(segment)
    return [number for number in numbers if number]


def _likeliest(digits: Sequence[Segment]) -> str:
    return LINE_ALPHABETS[int(np.mean([d.detection.alphabets for d in digits], axis=0).argmax())]
