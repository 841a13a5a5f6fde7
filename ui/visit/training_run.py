"""One visitor's training, on a thread of its own so that Stop can reach it."""

import threading
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from devcore.data.sample_book import SYNTHETIC
from devcore.data.samples import Samples, TrainingData
from devcore.methods.base import Settings
from devcore.model import Model
from devcore.progress import Progress
from devcore.studies.training import train_model

# A pause after each point of the curve lets the eye follow it, and other visitors run.
_PAUSE = 0.02


class Scores(NamedTuple):
    trained_on: float
    held_out: float
    other_hands: float | None  # None where they have none of the trained classes


class TrainingRun(Progress):
    def __init__(
        self,
        data: TrainingData,
        others: Samples,
        method_id: str,
        settings: Settings,
        keep: Callable[[Model], None],
    ) -> None:
        """`others` are other hands to test on; `keep` gets the model, unless it is stopped."""
        self.data, self.method_id = data, method_id
        self.others = others.take(np.flatnonzero(np.isin(others.classes, data.train.classes)))
        self.curves: dict[str, list[tuple[float, float]]] = {}
        self.scores: Scores | None = None
        self.model: Model | None = None
        self._thread = threading.Thread(target=self._train, args=(settings, keep), daemon=True)
        self._thread.start()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    @property
    def has_synthetic_samples(self) -> bool:
        return (
            SYNTHETIC in self.data.train.collections
            or SYNTHETIC in self.data.validation.collections
        )

    def stop(self) -> None:
        self.stopped = True

    def update(self, stage: str, done: int, total: int, loss: float | None = None) -> None:
        if loss is not None:
            name = stage.removeprefix("Training ")
            # A new dict each time, because the page reads it from another thread.
            self.curves = self.curves | {name: [*self.curves.get(name, []), (done / total, loss)]}
            time.sleep(_PAUSE)

    def _train(self, settings: Settings, keep: Callable[[Model], None]) -> None:
        model = train_model(self.data, [self.method_id], settings, self)
        accuracy = model.methods[self.method_id].accuracy
        on_others = accuracy(self.others) if len(self.others) else None
        self.scores = Scores(accuracy(self.data.train), accuracy(self.data.validation), on_others)
        self.model = model
        if not self.stopped:
            keep(model)
