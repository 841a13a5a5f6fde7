"""Banashree et al.: light a 16-segment display from the binary or the halftoned glyph."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from devcore.data.samples import Samples, TrainingData
from devcore.imaging.glyph import SIZE, Glyph, stack_binary, stack_grey
from devcore.imaging.halftone import halftone
from devcore.methods.base import Settings, Verdict, extract
from devcore.methods.network import NetworkMethod, NetworkPlan
from devcore.progress import Progress

NAMES = "abcdefghijklmnop"
_RIM = [(0, 0), (0.5, 0), (1, 0), (1, 0.5), (1, 1), (0.5, 1), (0, 1), (0, 0.5)]
# Each segment's two ends as (x, y) in a unit square: eight round the rim, then eight spokes.
ENDS = np.array(
    [*zip(_RIM, _RIM[1:] + _RIM[:1], strict=True), *(((0.5, 0.5), end) for end in _RIM)]
)
_FEWEST_TO_TUNE = 4000  # with fewer samples, the search would fit chance
_PALEST_TONE = 0.35  # paler ink would leave too few dots to count


def _closest_segments() -> np.ndarray:
    centres = (np.indices((SIZE, SIZE))[::-1].reshape(2, -1).T + 0.5) / SIZE
    starts, runs = ENDS[:, :1], ENDS[:, 1:] - ENDS[:, :1]
    along = ((centres - starts) * runs).sum(axis=2) / (runs * runs).sum(axis=2)
    distances = np.linalg.norm(starts + along.clip(0, 1)[..., None] * runs - centres, axis=2)
    return distances.round(9).argmin(axis=0).reshape(SIZE, SIZE)


OWNERS = _closest_segments()  # for each pixel, the index of its segment
_MEMBERSHIP = np.eye(len(NAMES), dtype=np.float32)[OWNERS.ravel()]


def segment_counts(images: np.ndarray) -> np.ndarray:
    """Boolean images (n, 60, 60) -> (n, 16): the ink pixels closest to each segment."""
    return images.reshape(len(images), -1).astype(np.float32) @ _MEMBERSHIP


def lit_segments(counts: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """A segment lights when it holds more than its own share of the glyph's ink."""
    return counts > shares * counts.sum(axis=1, keepdims=True)


def ink_levels(glyphs: Sequence[Glyph]) -> np.ndarray:
    """What is halftoned: the grey glyph, from 0 to 1, as dark as its real ink was."""
    tones = np.array([max(glyph.tone, _PALEST_TONE) for glyph in glyphs], dtype=np.float32)
    return stack_grey(glyphs) * (tones[:, None, None] / 255)


@dataclass(frozen=True, eq=False)
class SegmentsEvidence:
    image: np.ndarray  # boolean (60, 60)
    counts: np.ndarray
    thresholds: np.ndarray  # in pixels, for this glyph
    layers: tuple[np.ndarray, ...]  # the 16 bits, then each layer's activations

    @property
    def bits(self) -> np.ndarray:
        return self.layers[0] > 0


class Segments(NetworkMethod):
    plan = NetworkPlan(hidden=(20, 14), learning_rate=0.2, momentum=0.9)

    @staticmethod
    @abstractmethod
    def images(glyphs: Sequence[Glyph]) -> np.ndarray: ...

    @classmethod
    def fit(cls, data: TrainingData, settings: Settings, progress: Progress) -> Self:
        counts = extract(lambda glyphs: segment_counts(cls.images(glyphs)), data.train, progress)
        shares = _telling_shares(counts, data.train)
        bits = lit_segments(counts, shares)
        network = cls.plan.train(bits, data, settings, progress, f"Training {cls.id}")
        return cls(data.alphabet, {"shares": shares, **network.to_arrays("network")})

    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        images, shares = self.images(glyphs), self.arrays["shares"]
        counts = segment_counts(images)
        every_layer = self._layers(lit_segments(counts, shares))
        return [
            self._verdict(layers[-1], SegmentsEvidence(image, own, shares * own.sum(), layers))
            for image, own, layers in zip(images, counts, every_layer, strict=True)
        ]


class BinarySegments(Segments):
    id = "segments-binary"
    title = "Segments, binary"

    @staticmethod
    def images(glyphs: Sequence[Glyph]) -> np.ndarray:
        return stack_binary(glyphs)


class HalftoneSegments(Segments):
    id = "segments-halftone"
    title = "Segments, halftone"

    @staticmethod
    def images(glyphs: Sequence[Glyph]) -> np.ndarray:
        return halftone(ink_levels(glyphs))


def _telling_shares(counts: np.ndarray, samples: Samples) -> np.ndarray:
    """Start from each segment's median share, and move each to where the bits say most."""
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    candidates = np.quantile(shares, np.linspace(0.2, 0.8, 7), axis=0)
    best, weights = candidates[3], samples.weights()
    if len(counts) < _FEWEST_TO_TUNE:
        return best
    for segment in 3 * list(range(len(NAMES))):
        trials = np.tile(best, (len(candidates), 1))
        trials[:, segment] = candidates[:, segment]
        best = max(trials, key=lambda each: _lookup_score(shares > each, samples.classes, weights))
    return best


def _lookup_score(bits: np.ndarray, classes: np.ndarray, weights: np.ndarray) -> float:
    """How well the other glyphs with nearly the same bits vote for each glyph's class.

    It stands in for the network, which is too slow to train for every trial.
    """
    patterns, count = bits @ (1 << np.arange(len(NAMES))), classes.max() + 1
    table = np.bincount(patterns * count + classes, weights, count << len(NAMES)).astype(np.float32)
    for bit in range(len(NAMES)):  # a pattern one bit away has a small say
        pairs = table.reshape(-1, 2, count << bit)
        table = pairs + 0.06 * pairs[:, ::-1]
    votes, own = table.reshape(-1, count)[patterns], (np.arange(len(bits)), classes)
    votes[own] -= weights
    votes = votes.clip(1e-12) ** 2
    return float(weights @ (votes[own] / votes.sum(axis=1)))
