"""First predictions for the lines of a page -> their segments, predicted again where in doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.lines.classes import WORD
from devcore.imaging.marks import Box
from devcore.sheets.layout.strips import GLYPH_HEIGHT, Midline
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.prediction import Prediction, predict, predict_at_three_sizes
from devcore.sheets.lines.segments import InkPool, Segment
from devcore.sheets.paper.page import Page

_SETTLED = 0.8  # a line with any segment less confident than this is looked at again
_IN_CIRCLE, _WIDEST_CIRCLE = 1.5, 2  # how much taller than its digits it is, and width over height
_MISJUDGED = 1.3  # ...as is one whose digits are this much larger or smaller than was supposed


def segment_lines(
    predictions: Mapping[TextLine, Prediction], page: Page, alphabet: Alphabet
) -> dict[TextLine, list[Segment]]:
    pool = InkPool(page.marks + page.faint)
    if len(predictions) == 1:
        predictions = {
            line: _best_size(line, prediction, page, alphabet)
            for line, prediction in predictions.items()
        }
    first = {line: pool.outlined(line, prediction) for line, prediction in predictions.items()}
    digits = {line: _digit_boxes(segments, alphabet) for line, segments in first.items()}
    heights = [box.height for boxes in digits.values() for box in boxes]
    usual = [float(np.median(heights))] if heights else []
    result = {}
    # Two rows may see the same ink, and the one with more of its own has the first claim.
    for line in sorted(predictions, key=lambda each: -sum(mark.mass for mark in each.marks)):
        prediction, midline = predictions[line], predictions[line].midline
        if boxes := digits[line]:  # they say more of size and level than blobs do
            words = [segment.ink.box for segment in first[line] if segment.detection.kind >= WORD]
            height = float(np.median([box.height for box in boxes] + usual))
            midline = Midline.through(boxes + words, max(height, midline.height / 2), line.box)
        if not _is_settled(prediction, midline):
            prediction = predict_at_three_sizes(line, midline, page, alphabet)
        is_as_before = prediction is predictions[line] and pool.is_free(first[line])
        result[line] = pool.claim(first[line] if is_as_before else pool.outlined(line, prediction))
    return result


def _best_size(
    line: TextLine, prediction: Prediction, page: Page, alphabet: Alphabet
) -> Prediction:
    """Nothing beside a lone line tells its glyphs' size: its blobs may be circles around them."""
    if (
        _is_settled(prediction, prediction.midline)
        or line.box.width > _WIDEST_CIRCLE * line.box.height
    ):
        return prediction
    inside = predict(replace(line, midline=line.midline.zoomed(_IN_CIRCLE)), page, alphabet)
    is_all_digits = inside.detections and all(detection.is_digit for detection in inside.detections)
    return (
        inside
        if is_all_digits
        and _least_confidence(inside)
        > max(0.5, _least_confidence(prediction) * all(s.is_digit for s in prediction.detections))
        else prediction
    )


def _least_confidence(prediction: Prediction) -> float:
    """What is too wide for a digit is a word, however faintly so."""
    return min(
        (1 if s.right - s.left > 2 * GLYPH_HEIGHT else s.confidence for s in prediction.detections),
        default=0,
    )


def _digit_boxes(segments: Sequence[Segment], alphabet: Alphabet) -> list[Box]:
    lowest = int(alphabet.has_dot_glyph)
    return [
        segment.ink.box
        for segment in segments
        if segment.detection.is_digit and segment.detection.kind >= lowest
    ]


def _is_settled(prediction: Prediction, midline: Midline) -> bool:
    is_to_scale = 1 / _MISJUDGED < midline.scale / prediction.midline.scale < _MISJUDGED
    return is_to_scale and _least_confidence(prediction) > _SETTLED
