"""Numbers that are written in another alphabet than the one that the page is read in."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from devcore.alphabets import ALPHABETS
from devcore.data.lines.classes import LINE_ALPHABETS, WORD
from devcore.imaging.marks import Box
from devcore.sheets.layout.numbers import number_starts
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.prediction import predict
from devcore.sheets.lines.segments import Segment
from devcore.sheets.paper.page import Page

_FEWEST_FOR_PAGE = 4  # digits; fewer may all be shapes that two alphabets share
_WORTH_TRYING = 0.25  # of the digits; with fewer foreign ones, the page is not read again


def alphabets_of(
    lines: Mapping[TextLine, Sequence[Segment]], page: Page, own: str
) -> tuple[dict[Segment, str], str | None]:
    """The alphabet of each digit that is not in `own`, and the page's if that holds for most."""
    numbers = [number for line, segments in lines.items() for number in _numbers(line, segments)]
    names = _as_their_columns(numbers, own)
    others = {
        s: name for each, name in zip(numbers, names, strict=True) if name != own for s in each
    }
    # A form's printed headings say nothing of the hand that filled it in.
    bare = [line for line in lines if all(s.detection.kind != WORD for s in lines[line])]
    digits = [segment for line in bare for segment in lines[line] if segment.detection.is_digit]
    foreign = [segment for segment in digits if segment in others]
    if len(digits) < _FEWEST_FOR_PAGE or (share := len(foreign) / len(digits)) < _WORTH_TRYING:
        return others, None
    # The network leans to the alphabet that it is told, so the rival is given that favour too.
    rival = _likeliest(foreign)
    return others, rival if share > 0.5 or _foreign_share(bare, page, rival) < share / 2 else None


def _as_their_columns(numbers: Sequence[Sequence[Segment]], own: str) -> Iterator[str]:
    """Each one's alphabet. A printed 11 passes for ٦٦, but not above 12, 13 and 14."""
    names = np.array([_likeliest(number) for number in numbers])
    boxes = np.array([Box.around([each.ink.box for each in number]) for number in numbers])
    for name, (left, _, right, _) in zip(names.tolist(), boxes, strict=True):
        column = names[(boxes[:, 0] < right) & (boxes[:, 2] > left)].tolist()
        usual, count = Counter(column).most_common(1)[0]
        yield usual if name == own and count > len(column) / 2 else name


def _foreign_share(lines: Sequence[TextLine], page: Page, name: str) -> float:
    """Of the digits that the network finds when it is told this alphabet."""
    found = (each for line in lines for each in predict(line, page, ALPHABETS[name]).detections)
    names = [LINE_ALPHABETS[int(each.alphabets.argmax())] for each in found if each.is_digit]
    return 1 - names.count(name) / max(1, len(names))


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
