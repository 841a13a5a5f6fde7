"""Figures of the CNN."""

import numpy as np

from devcore.methods.base import Verdict
from devcore.methods.cnn import CnnEvidence
from ui.figures.svg import box, label, moved, pair, panel, shades
from ui.figures.words import glossed, percent

_ACROSS = 4


def card(verdict: Verdict) -> str:
    evidence: CnnEvidence = verdict.evidence
    rows = [(glossed(name), chance, "blue") for name, chance in verdict.ranking[:3]]
    rows.append(("none", evidence.outside, "orange"))
    parts = []
    for place, (name, chance, style) in enumerate(rows):
        parts += [
            label(0, 15 * place + 8, name, 10 if len(name) < 6 else 7.5, "start"),
            box(26, 15 * place + 3, max(34 * chance, 0.8), 9, style),
        ]
    alt = "The network's input, and how likely it finds: " + ", ".join(
        f"{name} {percent(chance)}" for name, chance, _ in rows
    )
    return pair(
        alt, moved(0, 0, shades(evidence.image), scale=60 / len(evidence.image)), "".join(parts)
    )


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
