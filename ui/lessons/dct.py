"""JPEG compression as a feature, and the nearest mean."""

import math

import numpy as np

from devcore.methods.dct import DctEvidence, jpeg_vectors, vector_lengths
from devcore.methods.jpeg import STANDARD_QUALITY, reconstruct
from ui.figures.charts import bars
from ui.figures.dct import block_numbers, blocks, coefficients, picture, vector_over_entries
from ui.lessons.subject import Subject
from ui.widgets.basics import table
from ui.widgets.step import show_figures, step

SOURCE = (jpeg_vectors, vector_lengths)


def walk(subject: Subject) -> None:
    evidence: DctEvidence = subject.verdict.evidence
    left, right = step(
        "1. Each block becomes a recipe of waves",
        "The discrete cosine transform (DCT) writes each block of 8 × 8 pixels as a sum of 64 "
        "waves: slow ones at top left, fast ones at bottom right. Each amount is divided by "
        "JPEG’s standard table and rounded, which turns many into zero.",
    )
    block = (
        left.slider(
            "Look at block", 1, 64, int(np.count_nonzero(evidence.vector, axis=1).argmax()) + 1
        )
        - 1
    )
    show_figures(
        right,
        (blocks(evidence, block), "64 blocks"),
        (coefficients(evidence, block), "Their coefficients"),
        (block_numbers(evidence, block), f"Block {block + 1}"),
    )

    left, right = step(
        "2. Rounding loses detail",
        "Run backwards, the numbers give the picture again, less what rounding lost. Lower "
        "quality divides by more, and leaves a shorter vector. The method itself always uses "
        f"quality {STANDARD_QUALITY}.",
    )
    quality = left.slider("JPEG quality", 1, 100, STANDARD_QUALITY)
    vectors = jpeg_vectors(evidence.image[None], quality)
    show_figures(
        right,
        (picture(np.pad(evidence.image, 2).astype(float), "The glyph"), "Before"),
        (
            picture(reconstruct(vectors[0], quality), "The reconstruction"),
            f"After: {vector_lengths(vectors)[0]:,} of 4,096 numbers kept",
        ),
    )
    _codebook(subject, evidence)


def _codebook(subject: Subject, evidence: DctEvidence) -> None:
    left, right = step(
        "3. The nearest average wins",
        "The codebook holds one vector per class: the mean of its training glyphs. The answer is "
        "the entry at the least distance, after adding a little for any difference in length. An "
        "average is a blur, so a glyph in an unusual style is far from its own class.",
    )
    ranking = [
        (name, distance) for name, distance in subject.verdict.ranking if math.isfinite(distance)
    ]
    indices = {name: subject.labels.index(name) for name, _ in ranking}
    nearest = dict(list(indices.items())[:2])
    show_figures(
        right,
        (vector_over_entries(evidence, nearest), "The first coefficient of each block, row by row"),
        wide=True,
    )
    rows = [(name, distance, f"{distance:.0f}") for name, distance in ranking[:10]]
    show_figures(
        right,
        *(
            (picture(reconstruct(evidence.codebook[i]), f"The mean {name}"), f"The mean {name}")
            for name, i in nearest.items()
        ),
        (bars(rows, "Distances", full=rows[-1][1], chosen=rows[0][0]), "Distances; shortest wins"),
    )
    with left.expander("All the distances"):
        table(
            ["Class", "Euclidean", "For length", "Total"],
            [
                [
                    name,
                    f"{evidence.euclidean[indices[name]]:.1f}",
                    f"{evidence.length_penalty[indices[name]]:.1f}",
                    f"{total:.1f}",
                ]
                for name, total in ranking
            ],
            "All the distances",
        )
