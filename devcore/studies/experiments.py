"""The papers' questions, answered by experiment. Results go to `experiments.json`."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy.special import stdtrit

from devcore.data.samples import Samples, TrainingData
from devcore.errors import ImageError, ModelError
from devcore.imaging.distort import Distortion, distort
from devcore.imaging.glyph import prepare_glyph, stack_binary
from devcore.methods.base import Method, Settings
from devcore.methods.grid import Grid, grid_cells
from devcore.methods.segments import BinarySegments, HalftoneSegments
from devcore.methods.shadow_chain import ShadowChain
from devcore.model import Model
from devcore.progress import SILENT, Progress

EXPERIMENTS = "experiments.json"
SEEDS = 5
_TRAIN_PER_COLLECTION = 2000
_TEST_PER_COLLECTION = 500
_ANGLES = (0, 10, 20, 30, 45)


@dataclass(frozen=True)
class Experiment:
    conditions: list[str]
    accuracies: dict[str, list[list[float]]]  # contender -> run -> condition
    test_samples: int

    def mean(self, contender: str) -> np.ndarray:
        return np.mean(self.accuracies[contender], axis=0)

    def advantage(self, contender: str, other: str) -> tuple[np.ndarray, np.ndarray]:
        """For each condition, the mean paired difference and half its 95% interval over runs."""
        gains = np.subtract(self.accuracies[contender], self.accuracies[other])
        spread = gains.std(axis=0, ddof=1) / np.sqrt(len(gains))
        return gains.mean(axis=0), stdtrit(len(gains) - 1, 0.975) * spread


def run_experiments(
    model: Model, train: Sequence[Samples], test: Sequence[Samples], progress: Progress = SILENT
) -> dict[str, Experiment]:
    """`train` and `test` hold one entry per collection. `model` needs `terminals` and `cnn`."""
    bench = _Bench(model, train, test, progress)
    return {
        "halftone": bench.halftone(),
        "grid-noise": bench.grid_noise(),
        "combining": bench.combining(),
        "rotation": bench.rotation(),
        "transfer": bench.transfer(),
    }


def save_experiments(experiments: dict[str, Experiment], folder: Path) -> None:
    content = {"format": 1, "experiments": {name: asdict(e) for name, e in experiments.items()}}
    try:
        (folder / EXPERIMENTS).write_text(json.dumps(content) + "\n", encoding="utf-8")
    except OSError as error:
        raise ModelError(f"{folder / EXPERIMENTS} cannot be written: {error.strerror}.") from error


def load_experiments(folder: Path) -> dict[str, Experiment]:
    path = folder / EXPERIMENTS
    try:
        return {n: Experiment(**e) for n, e in json.loads(path.read_bytes())["experiments"].items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise ModelError(f"{path} is missing or damaged. Run `devcore experiments`.") from error


class _Bench:
    """Equal draws from each collection, shared by all the experiments."""

    def __init__(
        self, model: Model, train: Sequence[Samples], test: Sequence[Samples], progress: Progress
    ) -> None:
        self.model, self.progress, self.train = model, progress, train
        self.tests = [_draw(samples, _TEST_PER_COLLECTION, seed=0) for samples in test]
        self.test = Samples.pooled(self.tests)
        self.noisy = self._distorted(Distortion(noise=25, blur=1, faintness=0.4))

    def halftone(self) -> Experiment:
        def run(seed: int) -> dict[str, list[float]]:
            data, settings = self._data(self.train, seed), Settings(seed)
            pair = {"binary": BinarySegments, "halftone": HalftoneSegments}
            fitted = {name: kind.fit(data, settings, SILENT) for name, kind in pair.items()}
            return {
                name: [m.accuracy(self.test), self._share(m, self.noisy)]
                for name, m in fitted.items()
            }

        return self._repeat("halftoning", ["clean", "noisy picture"], run)

    def grid_noise(self) -> Experiment:
        images = stack_binary(self.test.glyphs)
        truth = np.array(self.model.alphabet.labels)[self.test.classes]

        def run(seed: int) -> dict[str, list[float]]:
            data, results = self._data(self.train, seed), {}
            cells = grid_cells(images)
            flipped = cells ^ (np.random.default_rng(seed).random(cells.shape) < 0.1)
            for name, noise in (("clean training", False), ("noise training", True)):
                grid = Grid.fit(data, Settings(seed), SILENT, noise=noise)
                answers = [verdict.label for verdict in grid.classify_cells(flipped, images)]
                on_flipped = float(np.mean(truth == answers))
                results[name] = [
                    grid.accuracy(self.test),
                    self._share(grid, self.noisy),
                    on_flipped,
                ]
            return results

        return self._repeat(
            "noise training", ["clean", "noisy picture", "10% of cells flipped"], run
        )

    def combining(self) -> Experiment:
        def run(seed: int) -> dict[str, list[float]]:
            method = ShadowChain.fit(self._data(self.train, seed), Settings(seed), SILENT)
            votes = np.array(
                [verdict.evidence.votes for verdict in method.classify(self.test.glyphs)]
            )
            mixes = {"shadow": (1, 0), "chain code": (0, 1), "combined": method.arrays["weights"]}
            return {
                name: [float(np.mean((np.array(mix) @ votes).argmax(axis=1) == self.test.classes))]
                for name, mix in mixes.items()
            }

        return self._repeat("combining", ["clean"], run)

    def rotation(self) -> Experiment:
        accuracies: dict[str, list[list[float]]] = {"terminals": [[]], "cnn": [[]]}
        for done, angle in enumerate(_ANGLES, start=1):
            turned = self._distorted(Distortion(rotation=angle), Distortion(rotation=-angle))
            for method_id, (row,) in accuracies.items():
                row.append(round(self._share(self.model.methods[method_id], turned), 4))
            self.progress.update("Testing rotation", done, len(_ANGLES))
        return Experiment([f"{angle}°" for angle in _ANGLES], accuracies, len(self.test))

    def transfer(self) -> Experiment:
        sources = {str(part.collections[0]): [part] for part in self.train} | {
            "pooled": list(self.train)
        }
        accuracies = {}
        for name, parts in sources.items():
            method = ShadowChain.fit(self._data(parts, seed=0), Settings(), SILENT)
            accuracies[name] = [[round(method.accuracy(test), 4) for test in self.tests]]
            self.progress.update("Testing transfer", len(accuracies), len(sources))
        return Experiment(
            [str(test.collections[0]) for test in self.tests], accuracies, len(self.test)
        )

    def _repeat(
        self, name: str, conditions: list[str], run: Callable[[int], dict[str, list[float]]]
    ) -> Experiment:
        accuracies: dict[str, list[list[float]]] = {}
        for seed in range(SEEDS):
            for contender, row in run(seed).items():
                accuracies.setdefault(contender, []).append([round(value, 4) for value in row])
            self.progress.update(f"Testing {name}", seed + 1, SEEDS)
        return Experiment(conditions, accuracies, len(self.test))

    def _data(self, parts: Sequence[Samples], seed: int) -> TrainingData:
        pooled = Samples.pooled([_draw(part, _TRAIN_PER_COLLECTION, seed) for part in parts])
        return TrainingData.cut_from(pooled, self.model.alphabet, seed=seed)

    def _distorted(self, *distortions: Distortion) -> Samples:
        """The test glyphs under each distortion by turns, less those that give no glyph."""
        rng, glyphs, classes = np.random.default_rng(0), [], []
        for index, glyph in enumerate(self.test.glyphs):
            picture = distort(glyph.grey, distortions[index % len(distortions)], rng)
            try:
                glyphs.append(prepare_glyph(picture, self.model.alphabet))
            except ImageError:
                continue
            classes.append(self.test.classes[index])
        return Samples.of(glyphs, classes, "distorted")

    def _share(self, method: Method, distorted: Samples) -> float:
        """Accuracy, with each glyph that was lost to distortion counted as an error."""
        return method.accuracy(distorted) * len(distorted) / len(self.test) if len(distorted) else 0


def _draw(samples: Samples, most: int, seed: int) -> Samples:
    return samples.take(np.random.default_rng(seed).permutation(len(samples))[:most])
