"""One visitor's training, on a thread of its own so that Stop can reach it."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from devcore.data.samples import Samples, TrainingData
from devcore.errors import DevcoreError
from devcore.methods.base import Method, Settings
from devcore.model import Model
from devcore.progress import Progress
from devcore.studies.training import fit_method, recorded, with_every_sample

Curves: TypeAlias = dict[str, list[tuple[float, float]]]  # by network: (share done, loss)

# Where one method trains, a pause after each point of the curve lets the eye follow it.
_PAUSE = 0.02


class Score(NamedTuple):
    right: int
    total: int

    @classmethod
    def of(cls, method: Method, samples: Samples) -> "Score":
        return cls(int((method.predict(samples.glyphs) == samples.classes).sum()), len(samples))


class TrainingRun(Progress):
    def __init__(
        self,
        data: TrainingData,
        method_ids: Sequence[str],
        settings: Settings,
        keep: Callable[[Model], None],
    ) -> None:
        """`keep` gets the model, unless the run is stopped."""
        self.data, self.method_ids = data, method_ids
        self.method_id = method_ids[0]  # the one that is learning now
        # By method. These dicts are replaced and never changed: the page reads them meanwhile.
        self.curves: dict[str, Curves] = {}
        self.scores: dict[str, tuple[Score, Score]] = {}  # trained on, and held back
        self.model: Model | None = None
        self.problem = ""
        self._thread = threading.Thread(target=self._run, args=(settings, keep), daemon=True)
        self._thread.start()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    @property
    def sample_count(self) -> int:
        return len(self.data.train) + len(self.data.validation)

    def stop(self) -> None:
        self.stopped = True

    def update(self, stage: str, done: int, total: int, loss: float | None = None) -> None:
        if loss is not None:
            name, curves = stage.removeprefix("Training "), self.curves.get(self.method_id, {})
            points = [*curves.get(name, []), (done / total, loss)]
            self.curves = self.curves | {self.method_id: curves | {name: points}}
            time.sleep(_PAUSE * (len(self.method_ids) == 1))

    def _run(self, settings: Settings, keep: Callable[[Model], None]) -> None:
        try:
            self.model = self._train(settings)
        except DevcoreError as error:
            self.problem = str(error)
        if self.model and not self.stopped:
            keep(self.model)

    def _train(self, settings: Settings) -> Model | None:
        """None if it was stopped before the last method began."""
        data = self.data
        methods: list[Method] = []
        for method_id in self.method_ids:
            if self.stopped and methods:
                return None
            self.method_id = method_id
            methods.append(method := fit_method(method_id, data, settings, self))
            scores = Score.of(method, data.train), Score.of(method, data.validation)
            self.scores = self.scores | {method_id: scores}
        model = recorded(methods, data, settings)
        return with_every_sample(model, data) if data.alphabet.is_own else model
