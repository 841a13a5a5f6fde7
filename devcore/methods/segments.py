r"""Banashree et al.: show the glyph on a 16-segment display, and let a network read the display.

+--a--+--b--+     1. Make the grey glyph black and white: by a threshold, or by halftoning.
h \ i j k / c     2. Drop each ink pixel onto its closest segment.
+--p--+--l--+     3. Light each segment that caught more than its share of the ink.
g / o n m \ d     4. Feed the 16 bits to a 16-20-14-classes network.
+--f--+--e--+
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import SIZE, Glyph, stack_binary, stack_grey
from devcore.imaging.halftone import halftone
from devcore.methods.base import Settings, Verdict, extract
from devcore.methods.network import NetworkMethod, NetworkPlan
from devcore.methods.segment_thresholds import telling_shares
from devcore.progress import Progress

NAMES = "abcdefghijklmnop"
_RIM = [(0, 0), (0.5, 0), (1, 0), (1, 0.5), (1, 1), (0.5, 1), (0, 1), (0, 0.5)]
# Each segment's two ends as (x, y) in a unit square: eight round the rim, then eight spokes.
ENDS = np.array(
    [*zip(_RIM, _RIM[1:] + _RIM[:1], strict=True), *(((0.5, 0.5), end) for end in _RIM)]
)
PALEST_TONE = 0.35  # paler ink would leave too few dots to count


def segment_counts(images: np.ndarray) -> np.ndarray:
    """Boolean images (n, 60, 60), True for ink -> (n, 16): the pixels closest to each segment.

    >>> tee = np.zeros((1, 60, 60), dtype=bool)
    >>> tee[0, 0, 5:55] = tee[0, 5:55, 30] = True
    >>> {name: int(count) for name, count in zip(NAMES, segment_counts(tee)[0]) if count}
    {'a': 25, 'b': 25, 'j': 24, 'k': 1, 'm': 1, 'n': 24}
    """
    return images.reshape(len(images), -1).astype(np.float32) @ _membership()


def lit_segments(counts: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """A segment lights when it holds more than its own share of the glyph's ink.

    >>> lit_segments(np.array([[50, 30, 20]]), shares=np.array([0.4, 0.4, 0.1])).astype(int)
    array([[1, 0, 1]])
    """
    return counts > shares * counts.sum(axis=1, keepdims=True)


def ink_levels(glyphs: Sequence[Glyph]) -> np.ndarray:
    """What is halftoned: the grey glyph, from 0 to 1, as dark as its real ink was."""
    tones = np.array([max(glyph.tone, PALEST_TONE) for glyph in glyphs], dtype=np.float32)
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
        shares = telling_shares(counts, data.train)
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


def closest_points() -> tuple[np.ndarray, np.ndarray]:
    """For each pixel: its closest segment (60, 60), and the closest (x, y) on it (60, 60, 2)."""
    centres = (np.indices((SIZE, SIZE))[::-1].reshape(2, -1).T + 0.5) / SIZE
    starts, runs = ENDS[:, :1], ENDS[:, 1:] - ENDS[:, :1]
    along = ((centres - starts) * runs).sum(axis=2) / (runs * runs).sum(axis=2)
    points = starts + along.clip(0, 1)[..., None] * runs
    owners = np.linalg.norm(points - centres, axis=2).round(9).argmin(axis=0)  # a tie: the first
    return owners.reshape(SIZE, SIZE), points[owners, np.arange(SIZE**2)].reshape(SIZE, SIZE, 2)


OWNERS, LANDINGS = closest_points()


@cache
def _membership() -> np.ndarray:
    """(3600, 16): a 1 for each pixel, in its segment's column."""
    return np.eye(len(NAMES), dtype=np.float32)[OWNERS.ravel()]
