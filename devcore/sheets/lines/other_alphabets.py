"""Numbers that are written in another alphabet than the one that the page is read in."""

from collections.abc import Mapping, Sequence

import numpy as np

from devcore.data.lines.classes import LINE_ALPHABETS, WORD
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
    # A form's printed headings say nothing of the hand that filled it in.
    bare = [line for line in lines.values() if all(s.detection.kind != WORD for s in line)]
    digits = [segment for line in bare for segment in line if segment.detection.is_digit]
    foreign = [segment for segment in digits if segment in others]
    is_most = len(digits) >= _FEWEST_FOR_PAGE and 2 * len(foreign) > len(digits)
    return others, _likeliest(foreign) if is_most else None


def _numbers(line: TextLine, segments: Sequence[Segment]) -> list[list[Segment]]:
    numbers: list[list[Segment]] = []
    starts = number_starts([segment.ink.box for segment in segments], line.midline.height)
    for segment, starts_here in zip(segments, starts, strict=True):
        numbers += [[]] * starts_here
        if segment.detection.is_digit:
            numbers[-1].append(segment)
    # A stray line, which has no peak, would pass for a Latin 1.
    return [number for number in numbers if any(each.detection.has_peak for each in number)]


def _likeliest(digits: Sequence[Segment]) -> str:
    return LINE_ALPHABETS[int(np.mean([d.detection.alphabets for d in digits], axis=0).argmax())]
