"""What the methods that end in a multilayer perceptron share."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np

from devcore.data.samples import TrainingData
from devcore.methods.base import MAJORITY, Method, Settings, Verdict
from devcore.networks.mlp import BATCH, Batch, Descent, Mlp, random_batches
from devcore.progress import Progress

Schedule: TypeAlias = Callable[[Iterator[Batch], int, np.random.Generator], Iterator[Batch]]
_EPOCHS = 120
_MOST_EPOCHS = 5000  # the grid paper's limit
_FEWEST_STEPS, _MOST_STEPS = 8000, 300_000


@dataclass(frozen=True)
class NetworkPlan:
    hidden: tuple[int, ...]
    learning_rate: float
    momentum: float = 0.9

    def changed_by(self, settings: Settings) -> "NetworkPlan":
        return NetworkPlan(
            (settings.hidden or self.hidden[0], *self.hidden[1:]),
            self.learning_rate if settings.learning_rate is None else settings.learning_rate,
            self.momentum if settings.momentum is None else settings.momentum,
        )

    def train(
        self,
        features: np.ndarray,
        data: TrainingData,
        settings: Settings,
        progress: Progress,
        stage: str,
        schedule: Schedule | None = None,
    ) -> Mlp:
        """`features` has a row per training sample; `schedule` may alter the batches."""
        plan, rng = self.changed_by(settings), np.random.default_rng(settings.seed)
        classes, per_epoch = len(data.alphabet.labels), len(features) / BATCH
        steps = int(
            min(max(_FEWEST_STEPS, _EPOCHS * per_epoch), _MOST_EPOCHS * per_epoch, _MOST_STEPS)
        )
        network = Mlp.random((features.shape[1], *plan.hidden, classes), rng)
        targets = np.eye(classes, dtype=np.float32)[data.train.classes]
        stream = random_batches(features, targets, data.train.weights(), rng)
        stream = schedule(stream, steps, rng) if schedule else stream
        Descent(steps, plan.learning_rate, plan.momentum).run(network, stream, progress, stage)
        return network


class NetworkMethod(Method):
    plan: ClassVar[NetworkPlan]

    def recipe(self, settings: Settings) -> dict[str, Any]:
        return asdict(self.plan.changed_by(settings))

    def _layers(self, features: np.ndarray) -> list[tuple[np.ndarray, ...]]:
        """For each glyph, the activations of the method's one network, inputs first."""
        return list(
            zip(*Mlp.from_arrays(self.arrays, "network").activations(features), strict=True)
        )

    def _verdict(self, outputs: np.ndarray, evidence: object) -> Verdict:
        """Sigmoid outputs need not sum to 1; a larger sum is shared out, a smaller one is doubt."""
        ranking = self._ranked(outputs / max(1.0, float(outputs.sum())))
        label, confidence = ranking[0]
        doubt = None if confidence >= MAJORITY else "No output of the network stands out."
        return Verdict(self.id, label, confidence, ranking, evidence, doubt)
