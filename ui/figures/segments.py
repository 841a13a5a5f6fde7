"""The card figure of the segment methods."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.segments import ENDS, NAMES, SegmentsEvidence
from ui.figures.svg import bitmap, lines, pair

_THICKNESS = 3.6
_MIDDLES = ENDS.mean(axis=1, keepdims=True)
_BARS = (3 + 54 * (_MIDDLES + (ENDS - _MIDDLES) * 0.72)).reshape(-1, 4)


def card(verdict: Verdict) -> str:
    evidence: SegmentsEvidence = verdict.evidence
    return pair(
        f"The glyph's pixels, and the display: {_lit(evidence)}",
        bitmap(evidence.image),
        _bars(evidence),
    )


def _bars(evidence: SegmentsEvidence) -> str:
    return lines(_BARS[~evidence.bits], "unlit", _THICKNESS) + lines(
        _BARS[evidence.bits], "blue", _THICKNESS
    )


def _lit(evidence: SegmentsEvidence) -> str:
    return "lit are " + (
        " ".join(NAMES[index] for index in np.flatnonzero(evidence.bits)) or "none"
    )
