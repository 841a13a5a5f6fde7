"""What the segments lesson replays: binary and halftoned, side by side."""

from typing import Any

import numpy as np

from devcore.imaging.glyph import SIZE
from devcore.imaging.halftone import KERNELS, diffuse, halftone
from devcore.methods.base import Verdict
from devcore.methods.segments import (
    ENDS,
    LANDINGS,
    NAMES,
    OWNERS,
    BinarySegments,
    HalftoneSegments,
    SegmentsEvidence,
    ink_levels,
    lit_segments,
    segment_counts,
)
from devcore.methods.traces.network import flips_towards
from ui.figures.words import percent
from ui.lessons.subject import Subject

SCRIPT = "segments.js"
REASON_STEP = 1  # Segments
SOURCE = (segment_counts, lit_segments, ink_levels, halftone)
VARIANTS = (BinarySegments.id, HalftoneSegments.id)
IDEA = "Light a 16-segment display with the ink. Does halftoning the ink first help?"
BLIND_SPOT = (
    "**It cannot see anything finer than its 16 bars**, and halftoning does not change that. "
    "Shapes that put their ink near the same bars are the same to it."
)
HINT = "Make one part much larger than usual."
_INKS = {"As drawn": 1, "Half as dark": 0.5}


def replay(subject: Subject) -> dict[str, Any]:
    return {
        "greys": _halftoning(subject),
        "owners": OWNERS.astype(np.uint8),
        "segments": [
            {"name": name, "ends": ends.ravel().tolist()}
            for name, ends in zip(NAMES, ENDS, strict=True)
        ],
        "variants": [_variant(subject, subject.result.verdicts[each]) for each in VARIANTS],
        "tested": _tested(subject),
        "linked": VARIANTS.index(subject.method.id),
    }


def why_not(subject: Subject, label: str) -> str:
    bits, name = subject.verdict.evidence.bits, subject.named(label)
    flips, seen = (
        flips_towards(subject.method, bits, label),
        "It sees only which of 16 bars are lit",
    )
    if not flips:
        return f"{seen}, and these are far from its idea of {name}."
    changes = (
        f"{'segments' if len(names) > 1 else 'segment'} {', '.join(names)} {state}"
        for state, is_lit in (("lit", False), ("dark", True))
        if (names := [NAMES[flip] for flip in flips if bits[flip] == is_lit])
    )
    return f"{seen}, and would read {name} with {' and '.join(changes)}."


def _tested(subject: Subject) -> str:
    if any(each not in subject.reports for each in VARIANTS):
        return ""
    binary, halftoned = (percent(subject.reports[each].accuracy, 1) for each in VARIANTS)
    return f": in tests, {halftoned} right against {binary}"


def _variant(subject: Subject, verdict: Verdict) -> dict[str, Any]:
    evidence: SegmentsEvidence = verdict.evidence
    shares = subject.model.methods[verdict.method].arrays["shares"]
    return {
        "image": evidence.image,
        "landings": np.rint(SIZE * LANDINGS[evidence.image]).astype(np.uint8),
        "catches": [
            {"count": int(count), "share": share, "needed": int(threshold) + 1}
            for count, share, threshold in zip(
                evidence.counts, shares, evidence.thresholds, strict=True
            )
        ],
        "network": subject.networks(verdict)[0],
    }


def _halftoning(subject: Subject) -> dict[str, Any]:
    """The model's own kernel and ink come first."""
    (drawn,) = ink_levels([subject.result.glyph])
    inks = np.stack([drawn * darkness for darkness in _INKS.values()])
    return {
        "inks": [{"name": name, "levels": ink} for name, ink in zip(_INKS, inks, strict=True)],
        "kernels": [
            {
                "name": name,
                "taps": [
                    (down, across - kernel.shape[1] // 2, weight)
                    for (down, across), weight in np.ndenumerate(kernel)
                    if weight
                ],
                "total": kernel.sum(),
                "roundings": [
                    {"values": values, "dots": values >= 0.5} for values in diffuse(inks, kernel)
                ],
            }
            for name, kernel in KERNELS.items()
        ],
    }
