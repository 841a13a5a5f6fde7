"""The card figure of the DCT method."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.dct import DctEvidence
from devcore.methods.jpeg import unzigzag
from ui.figures.svg import (
    bitmap,
    lattice,
    moved,
    pair,
    shades,
)


def card(verdict: Verdict) -> str:
    evidence: DctEvidence = verdict.evidence
    alt = f"The glyph in 64 blocks, and its DCT vector of {evidence.length} coefficients"
    return pair(
        alt,
        *(
            moved(0, 0, part, scale=60 / 64)
            for part in (_blocks(evidence), _coefficients(evidence))
        ),
    )


def _blocks(evidence: DctEvidence) -> str:
    return moved(2, 2, bitmap(evidence.image)) + lattice(8, 8, 64)


def _coefficients(evidence: DctEvidence) -> str:
    sizes = np.abs(unzigzag(evidence.vector)).swapaxes(1, 2).reshape(64, 64)
    return shades(np.sqrt(sizes / 16), "blue") + lattice(8, 8, 64)
