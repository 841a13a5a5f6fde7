"""A page's text lines -> their segments, from a second prediction where the first is in doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.lines.classes import WORD
from devcore.imaging.marks import Box
from devcore.sheets.layout.strips import Midline
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.prediction import Prediction, predict, predict_at_three_sizes
from devcore.sheets.lines.segments import Segment, as_single_dots, segment
from devcore.sheets.paper.page import Page

_SETTLED = 0.8  # a line with any detection less confident than this is predicted again...
_MISJUDGED = 1.3  # ...as is one whose digits are this much larger or smaller than was supposed
_CLEARLY_BETTER = 0.5  # digits; less may come of losing a faint one, such as a plain 1
_LONE_ZOOMS = 1.25, 1.5, 1.8, 2.2  # a circle, or a scrap of the next row, makes a blob too tall


def segment_lines(
    predictions: Mapping[TextLine, Prediction], page: Page, alphabet: Alphabet
) -> dict[TextLine, list[Segment]]:
    in_cells = {mark for line in predictions if line.cell for mark in line.marks}
    marks = [mark for mark in page.marks + page.faint if mark not in in_cells]
    mark_boxes = np.array([mark.box for mark in marks]).reshape(-1, 4)

    def segments_of(line: TextLine, prediction: Prediction) -> list[Segment]:
        band = prediction.midline.band
        meets = ((mark_boxes[:, 2:] > band[:2]) & (mark_boxes[:, :2] < band[2:])).all(axis=1)
        near = line.marks if line.cell else [marks[index] for index in np.flatnonzero(meets)]
        segments = segment(line, prediction, near, has_dot_glyph=alphabet.has_dot_glyph)
        if alphabet.has_dot_glyph:
            return [dot for each in segments for dot in as_single_dots(each)]
        return segments

    if len(predictions) == 1:
        predictions = {line: _best_size(line, p, page, alphabet) for line, p in predictions.items()}
    found = {line: segments_of(line, prediction) for line, prediction in predictions.items()}
    digits = {line: _digit_boxes(segments, alphabet) for line, segments in found.items()}
    heights = [box.height for boxes in digits.values() for box in boxes]
    for line, prediction in predictions.items():
        midline = prediction.midline
        if boxes := digits[line]:  # they say more of size and level than blobs do
            words = [each.ink.box for each in found[line] if each.detection.kind >= WORD]
            height = float(np.median([*(box.height for box in boxes), np.median(heights)]))
            midline = Midline.through(boxes + words, max(height, midline.height / 2), line.box)
        if not _is_settled(prediction, midline):
            second = predict_at_three_sizes(line, midline, page, alphabet)
            # For a lone line it is only one more proposal.
            if len(predictions) > 1 or _support(second) >= _support(prediction):
                found[line] = segments_of(line, second)
    return _each_once(found, page)


def _best_size(line: TextLine, first: Prediction, page: Page, alphabet: Alphabet) -> Prediction:
    """Nothing beside a lone line tells its glyphs' size, so several are proposed."""
    # At the wrong size, a number and its circle look just like a word.
    if _is_settled(first, first.midline) and all(each.kind < WORD for each in first.detections):
        return first
    zoomed = (replace(line, midline=line.midline.zoomed(zoom)) for zoom in _LONE_ZOOMS)
    best = max((predict(each, page, alphabet) for each in zoomed), key=_support)
    return best if _support(best) > _support(first) + _CLEARLY_BETTER else first


def _support(prediction: Prediction) -> float:
    """The digits that it is expected to have right, less those that it has wrong."""
    return sum(2 * each.confidence - 1 for each in prediction.detections if each.is_digit)


def _digit_boxes(segments: Sequence[Segment], alphabet: Alphabet) -> list[Box]:
    lowest = int(alphabet.has_dot_glyph)
    return [s.ink.box for s in segments if s.detection.is_digit and s.detection.kind >= lowest]


def _is_settled(prediction: Prediction, midline: Midline) -> bool:
    is_to_scale = 1 / _MISJUDGED < midline.scale / prediction.midline.scale < _MISJUDGED
    least = min((each.confidence for each in prediction.detections), default=0)
    return is_to_scale and least > _SETTLED


def _each_once(found: dict[TextLine, list[Segment]], page: Page) -> dict[TextLine, list[Segment]]:
    """Two lines may see the same ink. It goes to the one that has more of its own."""
    taken = np.zeros(page.view.strength.shape, dtype=bool)
    for line in sorted(found, key=lambda each: -sum(mark.mass for mark in each.marks)):
        inks = {each: each.ink.strength > 0 for each in found[line]}
        found[line] = [s for s, ink in inks.items() if taken[s.ink.box.slices][ink].mean() < 0.5]
        for each in found[line]:
            taken[each.ink.box.slices] |= inks[each]
    return found
