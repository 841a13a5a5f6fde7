"""What the two segments lessons replay."""

from typing import Any

import numpy as np

from devcore.imaging.glyph import SIZE
from devcore.imaging.halftone import KERNELS, diffuse, halftone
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
from ui.lessons.subject import Subject

SCRIPT = "segments.js"
SOURCE = (segment_counts, lit_segments, ink_levels, halftone)
_INKS = {"As drawn": 1, "Half as dark": 0.5}


def replay(subject: Subject) -> dict[str, Any]:
    evidence: SegmentsEvidence = subject.verdict.evidence
    is_halftone = subject.method.id == HalftoneSegments.id
    rival = subject.result.verdicts[BinarySegments.id if is_halftone else HalftoneSegments.id]
    rows = zip(
        NAMES,
        ENDS,
        evidence.counts,
        subject.method.arrays["shares"],
        evidence.thresholds,
        strict=True,
    )
    return {
        "greys": {"rival": rival.evidence.image}
        | (_halftoning(subject) if is_halftone else _thresholding(subject)),
        "image": evidence.image,
        "owners": OWNERS.astype(np.uint8),
        "landings": SIZE * LANDINGS[evidence.image],
        "segments": [
            {
                "name": name,
                "ends": ends.ravel().tolist(),
                "count": int(count),
                "share": share,
                "needed": int(threshold) + 1,
            }
            for name, ends, count, share, threshold in rows
        ],
        "network": subject.network(evidence.layers[0]),
    }


def _thresholding(subject: Subject) -> dict[str, Any]:
    levels = subject.result.glyph.grey / 255
    rounding = {"values": levels, "dots": subject.verdict.evidence.image}
    return {
        "inks": [{"name": "", "levels": levels}],
        "kernels": [{"name": "", "taps": [], "total": 1, "roundings": [rounding]}],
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
