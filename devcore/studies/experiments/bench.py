"""What the experiments share: equal draws from each collection, and repetition over seeds."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.samples import Samples, TrainingData
from devcore.errors import ImageError
from devcore.imaging.distort import Distortion, distort
from devcore.imaging.glyph import prepare_glyph
from devcore.methods.base import Method
from devcore.progress import Progress
from devcore.studies.experiments.results import Experiment

# In all, shared equally among the collections. Small, since some hundred networks are trained.
TRAIN_GLYPHS = 2800
TEST_GLYPHS = 1200
Scores = dict[str, list[float]]  # contender -> condition


class Bench:
    def __init__(
        self,
        alphabet: Alphabet,
        train: Sequence[Samples],
        test: Sequence[Samples],
        seeds: int,
        progress: Progress,
    ) -> None:
        self.alphabet, self.seeds, self.progress = alphabet, seeds, progress
        self.train = [part for part in train if len(part)]
        self.tests = _draws([part for part in test if len(part)], TEST_GLYPHS, seed=0)
        self.test = Samples.pooled(self.tests)

    def smaller(self, test_glyphs: int) -> "Bench":
        """The same with fewer test glyphs, for an experiment that prepares each many times."""
        return Bench(
            self.alphabet, self.train, _draws(self.tests, test_glyphs, 0), self.seeds, self.progress
        )

    def data(self, seed: int, parts: Sequence[Samples] = ()) -> TrainingData:
        """A draw from `parts`, or from all collections."""
        pooled = Samples.pooled(_draws(parts or self.train, TRAIN_GLYPHS, seed))
        return TrainingData.cut_from(pooled, self.alphabet, seed=seed)

    def repeat(
        self, name: str, conditions: list[str], run: Callable[[int], Scores], most_seeds: int = 0
    ) -> Experiment:
        seeds = min(self.seeds, most_seeds or self.seeds)
        accuracies: dict[str, list[list[float]]] = {}
        for seed in range(seeds):
            for contender, row in run(seed).items():
                accuracies.setdefault(contender, []).append([round(value, 4) for value in row])
            self.progress.update(f"Testing {name}", seed + 1, seeds)
        return Experiment(conditions, accuracies, len(self.test))

    @cached_property
    def noisy(self) -> Samples:
        return self.distorted(Distortion(noise=25, blur=1, faintness=0.4))

    def distorted(self, *distortions: Distortion) -> Samples:
        """The test glyphs under each distortion by turns, less those that give no glyph."""
        rng, glyphs, classes = np.random.default_rng(0), [], []
        for index, glyph in enumerate(self.test.glyphs):
            picture = distort(glyph.grey, distortions[index % len(distortions)], rng)
            try:
                glyphs.append(prepare_glyph(picture, self.alphabet))
            except ImageError:
                continue
            classes.append(self.test.classes[index])
        return Samples.of(glyphs, classes, "distorted")

    def accuracy(self, method: Method, distorted: Samples) -> float:
        """Each glyph that was lost to distortion counts as an error."""
        return method.accuracy(distorted) * len(distorted) / len(self.test) if len(distorted) else 0


def share_right(outputs: np.ndarray, samples: Samples) -> float:
    """`outputs` has a row per sample and a column per class."""
    return float(np.mean(outputs.argmax(axis=1) == samples.classes))


def _draws(parts: Sequence[Samples], total: int, seed: int) -> list[Samples]:
    rng = np.random.default_rng(seed)
    return [part.take(rng.permutation(len(part))[: total // len(parts)]) for part in parts]
