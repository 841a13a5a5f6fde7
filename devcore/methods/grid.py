"""The grid paper: see the glyph as a tiny dot-matrix display, and let a network read that.

1. Cut the glyph's square into 7 rows and 5 columns.
2. Turn on each cell that holds ink.
3. Feed the 35 bits to a 35-20-classes network, which was trained on noisy bits as well as clean.
"""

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
ROUNDS, NOISY_ROUNDS = 20, range(6, 16)  # the paper's ten noisy rounds, between clean ones


def grid_cells(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs (n, 60, 60), True for ink -> (n, 7, 5): which cells hold ink.

    >>> tee = np.zeros((1, 60, 60), dtype=bool)
    >>> tee[0, :6, :] = tee[0, :, 27:33] = True
    >>> print(grid_cells(tee)[0].astype(int))
    [[1 1 1 1 1]
     [0 0 1 0 0]
     [0 0 1 0 0]
     [0 0 1 0 0]
     [0 0 1 0 0]
     [0 0 1 0 0]
     [0 0 1 0 0]]
    """
    return cell_coverage(binary) > INK_SHARE


def cell_coverage(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs -> (n, 7, 5): the share of each cell that ink covers."""
    # Whole numbers add up exactly, so a cell that is just at INK_SHARE is off on every processor.
    return (_slivers(ROWS) @ binary @ _slivers(COLUMNS).T).astype(float) / SIZE**2


@cache
def _slivers(bands: int) -> np.ndarray:
    """(bands, 60): how many sixtieths of each band each pixel makes up; 7 does not divide 60."""
    slivers = np.repeat(np.eye(SIZE, dtype=np.float32), bands, axis=0)
    return slivers.reshape(bands, SIZE, SIZE).sum(axis=1)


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
        bits, schedule = cells.reshape(len(cells), -1), three_phases if noise else None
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


def three_phases(batches: Iterator[Batch], steps: int, rng: np.random.Generator) -> Iterator[Batch]:
    """Clean vectors; then ten rounds of noisy ones among clean copies; then clean again."""
    for step, (bits, targets) in enumerate(batches):
        if ROUNDS * step // steps in NOISY_ROUNDS:
            levels = np.resize(_NOISE_LEVELS, len(bits))[:, None]
            bits = bits + levels * rng.standard_normal(bits.shape)
        yield bits, targets
