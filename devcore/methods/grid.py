"""The grid paper: 7 x 5 cells, each on or off, into a network trained with noise."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import SIZE, Glyph, stack_binary
from devcore.methods.base import Settings, Verdict, extract
from devcore.methods.network import NetworkMethod, NetworkPlan
from devcore.networks.mlp import Batch
from devcore.progress import Progress

ROWS, COLUMNS = 7, 5
INK_SHARE = 0.2  # a stroke that only grazes a cell does not turn it on
_NOISE_LEVELS = (0, 0, 0.1, 0.2)  # two clean copies and two noisy ones


def grid_cells(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs (n, 60, 60) -> (n, 7, 5): which cells hold ink."""
    return _band_shares(ROWS) @ binary @ _band_shares(COLUMNS).T > INK_SHARE


@cache
def _band_shares(bands: int) -> np.ndarray:
    """(bands, 60): the share of each band that each pixel makes up; 7 does not divide 60."""
    slivers = np.repeat(np.eye(SIZE, dtype=np.float32), bands, axis=0)
    return slivers.reshape(bands, SIZE, SIZE).mean(axis=1)


@dataclass(frozen=True, eq=False)
class GridEvidence:
    image: np.ndarray  # boolean (60, 60)
    layers: tuple[np.ndarray, ...]  # the 35 bits, then each layer's activations

    @property
    def cells(self) -> np.ndarray:
        return self.layers[0].reshape(ROWS, COLUMNS) > 0


class Grid(NetworkMethod):
    id = "grid"
    title = "7 × 5 grid"
    plan = NetworkPlan(hidden=(20,), learning_rate=0.5)

    @classmethod
    def fit(
        cls, data: TrainingData, settings: Settings, progress: Progress, *, noise: bool = True
    ) -> Self:
        cells = extract(lambda glyphs: grid_cells(stack_binary(glyphs)), data.train, progress)
        bits, schedule = cells.reshape(len(cells), -1), _three_phases if noise else None
        network = cls.plan.train(bits, data, settings, progress, "Training grid", schedule)
        return cls(data.alphabet, network.to_arrays("network"))

    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        images = stack_binary(glyphs)
        return self.classify_cells(grid_cells(images), images)

    def classify_cells(self, cells: np.ndarray, images: np.ndarray) -> list[Verdict]:
        """Verdicts for (n, 7, 5) cells, which need not be what the images give."""
        every_layer = self._layers(cells.reshape(len(cells), -1))
        return [
            self._verdict(layers[-1], GridEvidence(image, layers))
            for image, layers in zip(images, every_layer, strict=True)
        ]


def _three_phases(
    batches: Iterator[Batch], steps: int, rng: np.random.Generator
) -> Iterator[Batch]:
    """Clean vectors; then ten rounds of noisy ones among clean copies; then clean again."""
    for step, (bits, targets) in enumerate(batches):
        if 6 <= 20 * step // steps < 16:  # a round is a twentieth of the training
            levels = np.resize(_NOISE_LEVELS, len(bits))[:, None]
            bits = bits + levels * rng.standard_normal(bits.shape)
        yield bits, targets
