"""Figures of the segment methods."""

import numpy as np

from devcore.imaging.halftone import KERNELS, DiffusionStep
from devcore.methods.base import Verdict
from devcore.methods.segments import ENDS, NAMES, OWNERS, SegmentsEvidence
from ui.figures.svg import bitmap, box, figure, label, lines, pair, panel, shades

_MIDDLES = ENDS.mean(axis=1, keepdims=True)
_BARS = (3 + 54 * (_MIDDLES + (ENDS - _MIDDLES) * 0.72)).reshape(-1, 4)


def card(verdict: Verdict) -> str:
    evidence: SegmentsEvidence = verdict.evidence
    return pair(
        f"The glyph's pixels, and the display: {_lit(evidence)}",
        bitmap(evidence.image),
        _bars(evidence),
    )


def display(evidence: SegmentsEvidence) -> str:
    rim, spokes = np.split(_MIDDLES[:, 0] - 0.5, 2)
    places = 30 + np.concatenate([45 * rim, 54 * spokes + spokes[:, ::-1] * (-14, 14)])
    names = [label(x, y, name, 4.2) for name, (x, y) in zip(NAMES, places, strict=True)]
    return panel(f"The 16-segment display: {_lit(evidence)}", _bars(evidence, 2.2), *names)


def segment_pixels(evidence: SegmentsEvidence, segment: int) -> str:
    own = np.equal(OWNERS, segment)
    return panel(
        f"The pixels closest to segment {NAMES[segment]}",
        bitmap(own, "wash orange"),
        bitmap(evidence.image & ~own, "soft"),
        bitmap(evidence.image & own, "orange"),
        lines((ENDS * 60).reshape(-1, 4), "guide"),
    )


def counts(evidence: SegmentsEvidence, chosen: int) -> str:
    """Each segment's count as a bar, its threshold as a tick, and its bit below."""
    scale = 62 / max(evidence.counts.max(), evidence.thresholds.max(), 1)
    parts = []
    for index, (count, threshold, bit) in enumerate(
        zip(evidence.counts, evidence.thresholds, evidence.bits, strict=True)
    ):
        left, level = 10 * index, 64 - threshold * scale
        style = "orange" if index == chosen else "blue" if bit else "soft"
        parts += [
            box(
                left + 1.5,
                64 - count * scale,
                7,
                count * scale,
                style,
                f"{count:.0f} against {threshold:.0f}",
            ),
            lines([(left + 0.7, level, left + 9.3, level)], "ink", 0.9),
            label(left + 5, 70, NAMES[index], 7),
            label(left + 5, 80, int(bit), 8, style="blue strong" if bit else "ink"),
        ]
    return figure(160, 86, f"Counts against thresholds: {_lit(evidence)}", *parts)


def diffusion(step: DiffusionStep) -> str:
    marker = box(step.column - 1.5, step.row - 1.5, 4, 4, "outline orange")
    return panel(
        f"Halftoning, stopped at row {step.row + 1}, column {step.column + 1}",
        shades(step.picture),
        marker,
    )


def kernel_shares(kernel: str, step: DiffusionStep) -> str:
    """Where this pixel's error goes."""
    weights = KERNELS[kernel]
    middle, parts = weights.shape[1] // 2, []
    for (row, column), weight in np.ndenumerate(weights):
        left, top = 20 * (column - middle + 2), 20 * (row + (5 - len(weights)) / 2)
        if weight:
            parts += [
                box(left + 0.5, top + 0.5, 19, 19, "paper"),
                label(left + 10, top + 6.5, f"{weight}/{weights.sum()}", 5.5),
                label(
                    left + 10,
                    top + 14,
                    f"{step.error * weight / weights.sum():+.2f}",
                    6,
                    style="blue strong",
                ),
            ]
        elif (row, column) == (0, middle):
            parts += [
                box(left + 1, top + 1, 18, 18, "outline orange"),
                label(left + 10, top + 10, f"{step.error:+.2f}", 6),
            ]
    return figure(100, 100, f"How {kernel} shares out an error of {step.error:+.2f}", *parts)


def _bars(evidence: SegmentsEvidence, width: float = 3.6) -> str:
    return lines(_BARS[~evidence.bits], "unlit", width) + lines(_BARS[evidence.bits], "blue", width)


def _lit(evidence: SegmentsEvidence) -> str:
    return "lit are " + (
        " ".join(NAMES[index] for index in np.flatnonzero(evidence.bits)) or "none"
    )
