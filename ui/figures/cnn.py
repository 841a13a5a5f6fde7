"""Figures of the CNN."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.cnn import CnnEvidence
from ui.figures.svg import box, label, moved, pair, panel, shades

_ACROSS = 4


def card(verdict: Verdict) -> str:
    evidence: CnnEvidence = verdict.evidence
    parts = []
    for place, (name, chance) in enumerate(verdict.ranking[:4]):
        parts += [
            label(7, 15 * place + 8, name, 11),
            box(16, 15 * place + 3, max(44 * chance, 0.8), 9, "blue"),
        ]
    alt = "The network's input, and its likeliest classes: " + ", ".join(
        name for name, _ in verdict.ranking[:4]
    )
    return pair(alt, moved(0, 0, shades(evidence.image), scale=60 / 32), "".join(parts))


def feature_maps(maps: np.ndarray, layer: int) -> str:
    """The layer's most active maps in a square, each scaled to its own peak."""
    busiest = maps[np.argsort(-maps.std(axis=(1, 2)))[: _ACROSS**2]]
    levels = busiest / np.maximum(busiest.max(axis=(1, 2), keepdims=True), 1e-6)
    zoom = 16 // maps.shape[1]
    spaced = np.pad(levels.repeat(zoom, 1).repeat(zoom, 2), ((0, 0), (1, 1), (1, 1)))
    mosaic = spaced.reshape(_ACROSS, _ACROSS, 18, 18).swapaxes(1, 2).reshape(72, 72)
    return panel(
        f"The 16 most active feature maps of layer {layer}", shades(mosaic, "blue"), side=72
    )


def importance(evidence: CnnEvidence, falls: np.ndarray) -> str:
    ink = evidence.image
    alt = "The glyph, with the ink that mattered most marked"
    return panel(alt, moved(0, 0, shades(ink * 0.3), shades(ink * falls, "orange"), scale=60 / 32))
