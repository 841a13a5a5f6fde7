"""What the JPEG lesson replays."""

from functools import lru_cache
from typing import Any

import numpy as np

from devcore.methods.dct import Dct, DctEvidence, block_waves, jpeg_vectors, vector_lengths
from devcore.methods.jpeg import STANDARD_QUALITY, ZIGZAG, quantisation_table, reconstruct
from devcore.methods.traces.waves import compressed, wave_amounts, wave_pictures
from ui.figures.svg import png_uri
from ui.lessons.packing import Shades
from ui.lessons.subject import Subject

SCRIPT = "dct.js"
REASON_STEP = 2  # Codebook
SOURCE = (jpeg_vectors, block_waves, vector_lengths)
BLIND_SPOT = (
    "**It cannot see that a stroke has only moved.** It compares block with block, so ink a "
    "little out of place can lie nearer to another class’s average."
)
HINT = "Keep its shape, but lean it over or change its proportions."
_QUALITIES = (95, 75, STANDARD_QUALITY, 25, 10, 5, 1)
_SHADE_STEP = 8  # fewer shades make a smaller file, and look the same


def replay(subject: Subject) -> dict[str, Any]:
    evidence: DctEvidence = subject.verdict.evidence
    compressions = (compressed(evidence.image, quality) for quality in _QUALITIES)
    totals = dict(subject.verdict.ranking)
    return {
        "image": np.pad(evidence.image, 2),
        "waves": wave_pictures(),
        "zigzag": ZIGZAG.tolist(),
        "divisors": quantisation_table(STANDARD_QUALITY).ravel()[ZIGZAG].tolist(),
        "amounts": wave_amounts(evidence.image),
        "vector": evidence.vector,
        "length": evidence.length,
        "quality": STANDARD_QUALITY,
        "compressions": [
            {"quality": c.quality, "picture": Shades(c.picture), "lengths": c.lengths.tolist()}
            for c in compressions
        ],
        "entries": [
            {
                "kind": index,
                "picture": _entry_pictures(subject.method)[index],
                "euclidean": evidence.euclidean[index],
                "length": subject.method.arrays["lengths"][index],
                "total": totals[label],
            }
            for index, label in enumerate(subject.labels)
            if np.isfinite(totals[label])
        ],
    }


def why_not(subject: Subject, label: str) -> str:
    (nearest, least), distance = subject.verdict.ranking[0], dict(subject.verdict.ranking)[label]
    if not np.isfinite(distance):
        return f"It was given no samples of {subject.named(label)}."
    return (
        f"It compares ink place by place, and the average {subject.named(nearest)} is nearer "
        f"(distance {least:.0f}) than the average {subject.named(label)} ({distance:.0f})."
    )


@lru_cache(maxsize=8)
def _entry_pictures(method: Dct) -> list[str]:
    """Each class's mean, as the alpha of a PNG."""
    levels = (255 * reconstruct(entry.astype(float)) for entry in method.arrays["codebook"])
    alphas = (level.astype(np.uint8) // _SHADE_STEP * _SHADE_STEP for level in levels)
    return [png_uri(np.dstack([0 * alpha, alpha])) for alpha in alphas]
