"""Birajdar and Subhedar: compress the glyph as JPEG does, and find the class it is nearest to.

1. Cut the glyph into 8 x 8 blocks, and write each as a sum of 64 cosine waves (the DCT).
2. Divide each wave's amount by JPEG's table and round it. Fine detail becomes 0.
3. Measure the distance from those numbers to each class's mean, its codebook entry.
4. Add a penalty for a difference in length. The nearest class wins; there is no network.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import scipy  # its `fft` loads on first use

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import Glyph, stack_binary
from devcore.methods.base import Arrays, Method, Settings, Verdict, extract
from devcore.methods.jpeg import STANDARD_QUALITY, ZIGZAG, quantisation_table
from devcore.progress import Progress

_LENGTH_WEIGHTS = (0, 0.003, 0.01, 0.02, 0.04, 0.08, 0.16)  # the paper gives none, so try these


def jpeg_vectors(binary: np.ndarray, quality: int = STANDARD_QUALITY) -> np.ndarray:
    """Boolean glyphs (n, 60, 60), True for ink -> (n, 64 blocks, 64 amounts in zigzag order).

    >>> left = np.zeros((1, 60, 60), dtype=bool)
    >>> left[0, :, :10] = True
    >>> vector = jpeg_vectors(left)[0]
    >>> print(vector[9, :10])  # half ink, half paper: only waves that change from left to right
    [  0  84   0   0   0   0 -20   0   0   0]
    >>> print(vector[10, :10])  # bare paper: the flat wave says it all
    [-64   0   0   0   0   0   0   0   0   0]
    """
    quantised = np.rint(block_waves(binary) / quantisation_table(quality))
    return quantised.reshape(-1, 64, 64)[..., ZIGZAG].astype(np.int16)


def block_waves(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs -> (n, 8, 8, 8, 8): each wave's amount, by block and by frequency."""
    shifted = np.pad(binary, ((0, 0), (2, 2), (2, 2))) * np.float32(255) - 128
    blocks = shifted.reshape(-1, 8, 8, 8, 8).swapaxes(2, 3)
    return scipy.fft.dctn(blocks, axes=(3, 4), norm="ortho")


def vector_lengths(vectors: np.ndarray) -> np.ndarray:
    """How many numbers are left once each block's trailing zeros are dropped.

    >>> vector = np.zeros((1, 64, 64))
    >>> vector[0, 0, :4] = 9, 0, -2, 0
    >>> vector_lengths(vector)
    array([3])
    """
    return block_lengths(vectors).sum(axis=1, dtype=int)


def block_lengths(vectors: np.ndarray) -> np.ndarray:
    return ((vectors != 0) * np.arange(1, 65, dtype=np.uint8)).max(axis=2)


@dataclass(frozen=True, eq=False)
class DctEvidence:
    image: np.ndarray  # boolean (60, 60)
    vector: np.ndarray  # (64, 64)
    length: int
    euclidean: np.ndarray  # the distance to each class
    length_penalty: np.ndarray  # what the difference in length adds to it
    codebook: np.ndarray  # (classes, 64, 64)


class Dct(Method):
    id = "dct"
    title = "JPEG (DCT)"

    @classmethod
    def fit(cls, data: TrainingData, settings: Settings, progress: Progress) -> Self:
        vectors = extract(lambda glyphs: jpeg_vectors(stack_binary(glyphs)), data.train, progress)
        weights, count = data.train.weights(), len(data.alphabet.labels)
        codebook, lengths = np.zeros((count, 64, 64), np.float16), np.zeros(count)
        for index in np.unique(data.train.classes):
            own = data.train.classes == index
            codebook[index] = np.average(vectors[own], axis=0, weights=weights[own])
            lengths[index] = np.average(vector_lengths(vectors[own]), weights=weights[own])
        arrays: Arrays = {"codebook": codebook, "lengths": lengths}
        trials = [
            cls(data.alphabet, arrays | {"length_weight": np.array(w)}) for w in _LENGTH_WEIGHTS
        ]
        truth, shares = data.validation.classes, data.validation.weights()
        return max(
            trials, key=lambda trial: shares @ (trial.predict(data.validation.glyphs) == truth)
        )

    def recipe(self, settings: Settings) -> dict[str, Any]:
        return {"quality": STANDARD_QUALITY, "length_weight": float(self.arrays["length_weight"])}

    @cached_property
    def _codebook(self) -> np.ndarray:
        """One copy for all: every verdict's evidence refers to it."""
        return self.arrays["codebook"].astype(float)

    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        images = stack_binary(glyphs)
        vectors, codebook = jpeg_vectors(images), self._codebook
        ours, theirs = (
            vectors.reshape(len(images), -1).astype(float),
            codebook.reshape(len(codebook), -1),
        )
        squares = (ours**2).sum(axis=1)[:, None] - 2 * ours @ theirs.T + (theirs**2).sum(axis=1)
        # A class that had no samples has no entry, and must never be the nearest.
        euclidean = np.where(self.arrays["lengths"] > 0, np.sqrt(squares.clip(0)), np.inf)
        lengths = vector_lengths(vectors)
        penalties = self.arrays["length_weight"] * np.abs(lengths[:, None] - self.arrays["lengths"])
        verdicts = []
        for i, distances in enumerate(euclidean + penalties):
            ranking = self._ranked(distances, lowest_first=True)
            evidence = DctEvidence(
                images[i], vectors[i], int(lengths[i]), euclidean[i], penalties[i], codebook
            )
            verdicts.append(Verdict(self.id, ranking[0][0], None, ranking, evidence))
        return verdicts
