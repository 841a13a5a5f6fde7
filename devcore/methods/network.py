"""Training shared by the methods that end in a multilayer perceptron."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from devcore.learning.mlp import BATCH, Batch, Descent, Mlp, random_batches
from devcore.learning.samples import TrainingData
from devcore.methods.base import Settings
from devcore.progress import Progress

_MOST_EPOCHS = 5000  # the grid paper's limit


@dataclass(frozen=True)
class NetworkPlan:
    """A paper's network, before a user's settings change it."""

    hidden: tuple[int, ...]
    learning_rate: float
    momentum: float = 0.9

    def train(
        self,
        features: np.ndarray,
        data: TrainingData,
        settings: Settings,
        progress: Progress,
        stage: str,
        schedule: Callable[[Iterator[Batch], int, np.random.Generator], Iterator[Batch]] | None = None,
    ) -> Mlp:
        """`features` has a row per training sample; `schedule` may alter the batches."""
        rng = np.random.default_rng(settings.seed)
        classes, count = len(data.alphabet.labels), len(features)
        sizes = (features.shape[1], settings.hidden or self.hidden[0], *self.hidden[1:], classes)
        network = Mlp.random(sizes, rng)
        descent = Descent(
            steps=min(max(8000, 120 * count // BATCH), _MOST_EPOCHS * count // BATCH, 300_000),
            learning_rate=self.learning_rate if settings.learning_rate is None else settings.learning_rate,
            momentum=self.momentum if settings.momentum is None else settings.momentum,
        )
        targets = np.eye(classes, dtype=np.float32)[data.train.classes]
        stream = random_batches(features, targets, data.train.weights(), rng)
        descent.run(network, schedule(stream, descent.steps, rng) if schedule else stream, progress, stage)
        return network


def layers_per_glyph(network: Mlp, features: np.ndarray) -> list[tuple[np.ndarray, ...]]:
    return list(zip(*network.activations(features), strict=True))
