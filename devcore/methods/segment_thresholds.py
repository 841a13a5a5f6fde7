"""The search for each segment's threshold, which the segments paper leaves open."""

import numpy as np

from devcore.data.samples import Samples

_QUANTILES = np.linspace(
    0.2, 0.8, 7
)  # thresholds to try: a bit that is nearly constant says little
_SWEEPS = 3  # over all segments, since the best threshold for one depends on the others
_FEWEST_TO_TUNE = 4000  # with fewer samples, the search would fit chance
_NEIGHBOUR_SAY = 0.06  # the vote of a pattern that is one bit away


def telling_shares(counts: np.ndarray, samples: Samples) -> np.ndarray:
    """Start from each segment's median share of the ink, and move each to where the bits say most.

    `counts` has a row per sample and a column per segment.
    """
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    candidates = np.quantile(shares, _QUANTILES, axis=0)
    best, weights = candidates[len(_QUANTILES) // 2], samples.weights()
    if len(counts) < _FEWEST_TO_TUNE:
        return best
    for segment in _SWEEPS * list(range(counts.shape[1])):
        trials = np.tile(best, (len(candidates), 1))
        trials[:, segment] = candidates[:, segment]
        best = max(trials, key=lambda each: _lookup_score(shares > each, samples.classes, weights))
    return best


def _lookup_score(bits: np.ndarray, classes: np.ndarray, weights: np.ndarray) -> float:
    """How well the other glyphs with nearly the same bits vote for each glyph's class.

    It stands in for the network, which is too slow to train for every trial.
    """
    width, count = bits.shape[1], classes.max() + 1
    patterns = bits @ (1 << np.arange(width))
    table = np.bincount(patterns * count + classes, weights, count << width).astype(np.float32)
    for bit in range(width):
        pairs = table.reshape(-1, 2, count << bit)
        table = pairs + _NEIGHBOUR_SAY * pairs[:, ::-1]
    votes, own = table.reshape(-1, count)[patterns], (np.arange(len(bits)), classes)
    votes[own] -= weights
    votes = votes.clip(1e-12) ** 2
    return float(weights @ (votes[own] / votes.sum(axis=1)))
