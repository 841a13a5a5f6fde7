"""Shadows, chain codes, and their vote."""

import numpy as np

from devcore.methods import shadow_chain
from ui.figures.charts import output_bars
from ui.figures.shadow_chain import DIRECTION_KEY, contour, histograms, shadows
from ui.lessons.subject import Subject
from ui.widgets.step import show_figures, step

SOURCE = (shadow_chain.shadows, shadow_chain.contour_links, shadow_chain.chain_histograms)


def walk(subject: Subject) -> None:
    evidence: shadow_chain.ShadowChainEvidence = subject.verdict.evidence
    left, right = step(
        "1. The ink casts shadows",
        "The midlines and diagonals cut the box into eight triangles. In each, the ink throws a "
        "shadow on the two sides that meet at a right angle. How much of each side is shaded "
        "gives 16 numbers.",
    )
    octant = left.slider("Look at triangle", 1, 8, 1) - 1
    level, upright = evidence.shadows[octant].mean(axis=1)
    show_figures(
        right,
        (
            shadows(evidence, octant),
            f"Triangle {octant + 1}: {level:.0%} of its level side, {upright:.0%} of its upright "
            "one",
        ),
        (shadows(evidence), "All 16 shadows"),
    )

    _, right = step(
        "2. The outline becomes directions",
        "Canny’s detector traces the outline. Each step along it runs in one of four directions. "
        "Counting the steps of each direction in each of 16 blocks gives 64 numbers: the chain "
        "code.",
    )
    show_figures(
        right,
        (contour(evidence), DIRECTION_KEY),
        (histograms(evidence), "The counts, block by block"),
    )

    _, right = step(
        "3. Two votes become one",
        "One network reads the shadows and another reads the chain code. Their outputs are "
        "added, each weighted by how often that network was right on held-out glyphs.",
    )
    combined = evidence.weights @ evidence.votes
    shown = np.argsort(-combined)[:5].tolist()
    captions = (
        f"Shadows × {evidence.weights[0]:.2f}",
        f"+ chain code × {evidence.weights[1]:.2f}",
        "= the answer",
    )
    votes = zip((*evidence.votes, combined), captions, strict=True)
    show_figures(
        right,
        *((output_bars(vote, subject.labels, caption, shown), caption) for vote, caption in votes),
    )
