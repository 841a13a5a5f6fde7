"""Figures of shadows and chain codes."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.shadow_chain import (
    BLOCKS,
    DIRECTIONS,
    HALF,
    OCTANTS,
    QUARTERS,
    ShadowChainEvidence,
)
from ui.figures.charts import SERIES
from ui.figures.svg import bitmap, box, lattice, lines, moved, pair, panel

_CUTS = [(0, 0, 60, 60), (60, 0, 0, 60)]
# Each octant's right angle lies at the middle of one side of the box: (x, y).
_CORNERS = [(30, 0), (60, 30), (60, 30), (30, 60), (30, 60), (0, 30), (0, 30), (30, 0)]
DIRECTION_KEY = " ".join(
    f'<span class="key {style}">{sign}</span> {degrees}°'
    for style, sign, degrees in zip(SERIES, "─╱│╲", DIRECTIONS, strict=True)
)


def card(verdict: Verdict) -> str:
    evidence: ShadowChainEvidence = verdict.evidence
    alt = "The ink's shadows in eight triangles, and its contour coloured by direction"
    return pair(alt, _shadows(evidence, range(8)), _contour(evidence))


def shadows(evidence: ShadowChainEvidence, octant: int | None = None) -> str:
    if octant is None:
        return panel("The shadows in all eight triangles", _shadows(evidence, range(8)))
    own = np.equal(OCTANTS, octant)
    wash, ink = bitmap(own, "wash orange"), bitmap(own & evidence.image, "ink")
    return panel(
        f"The two shadows of triangle {octant + 1}", wash, _shadows(evidence, [octant]), ink
    )


def contour(evidence: ShadowChainEvidence) -> str:
    return panel("The contour, coloured by direction", _contour(evidence), lattice(BLOCKS, BLOCKS))


def histograms(evidence: ShadowChainEvidence) -> str:
    parts = [
        box(
            15 * column + 1.7 + 3 * way,
            15 * row + 14 - 13 * share,
            2.6,
            13 * share,
            SERIES[way],
            f"{share:.2f}",
        )
        for (row, column, way), share in np.ndenumerate(evidence.histograms)
    ]
    return panel("For each of 16 blocks, a bar per direction", lattice(BLOCKS, BLOCKS), *parts)


def _contour(evidence: ShadowChainEvidence) -> str:
    """Each link as a short line in its own direction, so that colour is not the only sign."""
    parts = []
    for links, (down, across), style in zip(
        evidence.links, DIRECTIONS.values(), SERIES, strict=True
    ):
        moves = "".join(f"M{x} {y}l{across} {down}" for y, x in np.argwhere(links).tolist())
        parts.append(f'<path class="line {style}" stroke-width="1.3" d="{moves}"/>')
    return moved(0.5, 0.5, *parts)


def _shadows(evidence: ShadowChainEvidence, octants: range | list[int]) -> str:
    shaded = np.zeros_like(evidence.image)
    for octant in octants:
        (top, left), (x, y) = QUARTERS[octant], _CORNERS[octant]
        level, upright = evidence.shadows[octant]
        quarter = shaded[top : top + HALF, left : left + HALF]
        quarter[slice(2) if y == top else slice(-2, None)] |= level
        quarter[:, slice(2) if x == left else slice(-2, None)] |= upright[:, None]
    return (
        bitmap(evidence.image, "soft")
        + lattice(2, 2)
        + lines(_CUTS, "guide", 0.3)
        + bitmap(shaded, "blue")
    )
