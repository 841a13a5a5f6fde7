"""A mark as a small picture of its own, to show, keep or train on."""

import numpy as np

from devcore.imaging.lighting import resized
from devcore.imaging.marks import Mark

_LONGEST_SIDE = 128
LARGEST_CROP = 200  # with its margin


def on_paper(mark: Mark) -> np.ndarray:
    """The mark's ink alone: uint8, dark on white, with a margin."""
    ink, shrink = mark.strength, mark.box.side / _LONGEST_SIDE
    if shrink > 1:
        ink = resized(ink, tuple(max(1, round(side / shrink)) for side in ink.shape))
    darkness = max(mark.peak, 100) / max(1, int(ink.max()))
    return 255 - np.pad((ink * darkness).astype(np.uint8), 4 + max(ink.shape) // 5)
