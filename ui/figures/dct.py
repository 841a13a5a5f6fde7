"""Figures of the DCT method."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.dct import DctEvidence
from devcore.methods.jpeg import unzigzag
from ui.figures.charts import SERIES
from ui.figures.svg import (
    bitmap,
    box,
    curve,
    figure,
    label,
    lattice,
    lines,
    moved,
    pair,
    panel,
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


def blocks(evidence: DctEvidence, block: int) -> str:
    return panel("The glyph in 8 by 8 blocks", _blocks(evidence), _frame(block), side=64)


def coefficients(evidence: DctEvidence, block: int) -> str:
    return panel("Each block's coefficients", _coefficients(evidence), _frame(block), side=64)


def block_numbers(evidence: DctEvidence, block: int) -> str:
    numbers = unzigzag(evidence.vector)[divmod(block, 8)]
    parts = [
        label(8 * column + 4, 8 * row + 4, number, 4, style="ink strong" if number else "soft")
        for (row, column), number in np.ndenumerate(numbers)
    ]
    return panel(
        f"The quantised coefficients of block {block + 1}", lattice(8, 8, 64), *parts, side=64
    )


def picture(levels: np.ndarray, alt: str) -> str:
    return panel(alt, shades(levels), side=64)


def vector_over_entries(evidence: DctEvidence, nearest: dict[str, int]) -> str:
    """The first coefficient of each block, which is its mean shade, over some codebook entries."""

    def trace(vector: np.ndarray) -> list[tuple[float, float]]:
        return [
            (4 * index + 2, 47 - 0.5 * value) for index, value in enumerate(vector[:, 0].tolist())
        ]

    parts = [lines([(32 * row, 14, 32 * row, 80) for row in range(9)], "guide")]
    for place, (name, index) in enumerate(nearest.items()):
        parts += [
            curve(trace(evidence.codebook[index]), SERIES[place], 1.3),
            label(66 + 56 * place, 5, f"━ mean {name}", 8.5, "start", SERIES[place]),
        ]
    parts += [curve(trace(evidence.vector), "ink", 0.8), label(0, 5, "─ this glyph", 8.5, "start")]
    return figure(
        256, 82, f"This glyph's vector over the entries for {' and '.join(nearest)}", *parts
    )


def _blocks(evidence: DctEvidence) -> str:
    return moved(2, 2, bitmap(evidence.image)) + lattice(8, 8, 64)


def _coefficients(evidence: DctEvidence) -> str:
    sizes = np.abs(unzigzag(evidence.vector)).swapaxes(1, 2).reshape(64, 64)
    return shades(np.sqrt(sizes / 16), "blue") + lattice(8, 8, 64)


def _frame(block: int) -> str:
    return box(block % 8 * 8, block // 8 * 8, 8, 8, "outline orange")
