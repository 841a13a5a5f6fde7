"""Birajdar and Subhedar: JPEG-compress the glyph, and find the nearest class mean."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import scipy  # its `fft` loads on first use

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import Glyph, stack_binary
from devcore.methods.base import Arrays, Method, Settings, Verdict, extract
from devcore.progress import Progress

# ITU-T T.81, table K.1.
LUMINANCE = np.array(
    [
        [16, 11, 10, 16, 24, 40, 51, 61],
        [12, 12, 14, 19, 26, 58, 60, 55],
        [14, 13, 16, 24, 40, 57, 69, 56],
        [14, 17, 22, 29, 51, 87, 80, 62],
        [18, 22, 37, 56, 68, 109, 103, 77],
        [24, 35, 55, 64, 81, 104, 113, 92],
        [49, 64, 78, 87, 103, 121, 120, 101],
        [72, 92, 95, 98, 112, 100, 103, 99],
    ]
)
# Each anti-diagonal in turn, walked up and down by turns.
ZIGZAG = np.array(sorted(range(64), key=lambda i: (d := i // 8 + i % 8, i if d % 2 else -i)))
STANDARD_QUALITY = 50
_LENGTH_WEIGHTS = (0, 0.003, 0.01, 0.02, 0.04, 0.08, 0.16)


def jpeg_vectors(binary: np.ndarray, quality: int = STANDARD_QUALITY) -> np.ndarray:
    """Boolean glyphs (n, 60, 60) -> (n, 64 blocks, 64 quantised coefficients in zigzag order)."""
    shifted = np.pad(binary, ((0, 0), (2, 2), (2, 2))) * np.float32(255) - 128
    blocks = shifted.reshape(-1, 8, 8, 8, 8).swapaxes(2, 3)
    coefficients = scipy.fft.dctn(blocks, axes=(3, 4), norm="ortho")
    quantised = np.rint(coefficients / quantisation_table(quality))
    return quantised.reshape(-1, 64, 64)[..., ZIGZAG].astype(np.int16)


def vector_lengths(vectors: np.ndarray) -> np.ndarray:
    """How many coefficients are left once each block's trailing zeros are dropped."""
    return ((vectors != 0) * np.arange(1, 65, dtype=np.uint8)).max(axis=2).sum(axis=1, dtype=int)


def quantisation_table(quality: int) -> np.ndarray:
    """The standard table at quality 50, scaled for 1 to 100 as libjpeg does."""
    percent = 5000 // quality if quality < 50 else 200 - 2 * quality
    return np.clip((LUMINANCE * percent + 50) // 100, 1, 255).astype(np.float32)


def unzigzag(vector: np.ndarray) -> np.ndarray:
    """One (64, 64) vector -> (8, 8, 8, 8) by block row, block column and the two frequencies."""
    return vector[:, np.argsort(ZIGZAG)].reshape(8, 8, 8, 8)


def reconstruct(vector: np.ndarray, quality: int = STANDARD_QUALITY) -> np.ndarray:
    """The (64, 64) picture that a vector stands for, from 0 to 1; 1 is ink."""
    blocks = scipy.fft.idctn(
        unzigzag(vector) * quantisation_table(quality), axes=(2, 3), norm="ortho"
    )
    return ((blocks.swapaxes(1, 2).reshape(64, 64) + 128) / 255).clip(0, 1)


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
