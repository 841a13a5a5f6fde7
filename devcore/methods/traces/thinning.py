"""Thinning, peel by peel."""

import numpy as np

from devcore.methods.skeleton import Skeleton, ink_runs, neighbours


def peels(skeleton: Skeleton) -> np.ndarray:
    """(60, 60): the peel in which each pixel goes, from 1; 0 for paper and for what stays.

    Odd peels take the bottom and right edges, even ones the top and left, by Zhang and Suen's
    tests. scikit-image gives only the result, and its tests differ at a few corners. So its
    skeleton is never peeled here, and what it drops beyond these tests goes in one last peel.
    """
    ink, gone = skeleton.image.copy(), np.zeros(skeleton.image.shape, dtype=np.uint8)
    peel = 0
    while True:
        before = ink.sum()
        for is_first in (True, False):
            peel += 1
            edge = _removable(ink, is_first) & ~skeleton.thinned
            gone[edge], ink[edge] = peel, False
        if ink.sum() == before:
            gone[ink & ~skeleton.thinned] = gone.max() + 1
            return gone


def _removable(ink: np.ndarray, is_first: bool) -> np.ndarray:
    """Edge pixels that neither end a stroke nor hold it together."""
    ring = neighbours(ink)
    north, east, south, west = ring[::2]
    is_covered = east & south & (north | west) if is_first else north & west & (east | south)
    count = ring.sum(axis=0)
    return ink & (count >= 2) & (count <= 6) & (ink_runs(ring) == 1) & ~is_covered
