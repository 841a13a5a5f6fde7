"""The card figure of shadows and chain codes."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.shadow_chain import (
    DIRECTIONS,
    HALF,
    QUARTERS,
    ShadowChainEvidence,
)
from ui.figures.charts import SERIES
from ui.figures.svg import bitmap, lattice, lines, moved, pair

_CUTS = [(0, 0, 60, 60), (60, 0, 0, 60)]
# Each octant's right angle lies at the middle of one side of the box: (x, y).
_CORNERS = [(30, 0), (60, 30), (60, 30), (30, 60), (30, 60), (0, 30), (0, 30), (30, 0)]


def card(verdict: Verdict) -> str:
    evidence: ShadowChainEvidence = verdict.evidence
    alt = "The ink's shadows in eight triangles, and its contour coloured by direction"
    return pair(alt, _shadows(evidence), _contour(evidence))


def _contour(evidence: ShadowChainEvidence) -> str:
    """Each link as a short line in its own direction, so that colour is not the only sign."""
    parts = []
    for links, (down, across), style in zip(
        evidence.links, DIRECTIONS.values(), SERIES, strict=True
    ):
        steps = np.diff(np.argwhere(links), axis=0, prepend=0)  # these compress; places do not
        steps[1:] -= down, across
        moves = "".join(f"m{x} {y}l{across} {down}" for y, x in steps.tolist())
        parts.append(f'<path class="line {style}" stroke-width="1.3" d="{moves}"/>')
    return moved(0.5, 0.5, *parts)


def _shadows(evidence: ShadowChainEvidence) -> str:
    shaded = np.zeros_like(evidence.image)
    for (top, left), (x, y), (level, upright) in zip(
        QUARTERS, _CORNERS, evidence.shadows, strict=True
    ):
        quarter = shaded[top : top + HALF, left : left + HALF]
        quarter[slice(2) if y == top else slice(-2, None)] |= level
        quarter[:, slice(2) if x == left else slice(-2, None)] |= upright[:, None]
    return (
        bitmap(evidence.image, "soft")
        + lattice(2, 2)
        + lines(_CUTS, "guide", 0.3)
        + bitmap(shaded, "blue")
    )
