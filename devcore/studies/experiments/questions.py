"""Noise training, combining two networks, rotation, and a change of collection."""

import numpy as np

from devcore.data.samples import Samples
from devcore.imaging.distort import Distortion
from devcore.imaging.glyph import stack_binary
from devcore.methods.base import Method, Settings, batches
from devcore.methods.grid import Grid, grid_cells
from devcore.methods.shadow_chain import ShadowChain
from devcore.model import Model
from devcore.progress import SILENT
from devcore.studies.experiments.bench import Bench, Scores, share_right
from devcore.studies.experiments.results import MEASURED_METHODS, Experiment

_ANGLES = (0, 10, 20, 30, 45)
_TURNED_GLYPHS = 500
_FLIPPED_SHARE = 0.1


def grid_noise(bench: Bench) -> Experiment:
    images = stack_binary(bench.test.glyphs)
    cells, truth = grid_cells(images), np.array(bench.alphabet.labels)[bench.test.classes]

    def run(seed: int) -> Scores:
        data, scores = bench.data(seed), {}
        flipped = cells ^ (np.random.default_rng(seed).random(cells.shape) < _FLIPPED_SHARE)
        for name, noise in (("clean training", False), ("noise training", True)):
            grid = Grid.fit(data, Settings(seed), SILENT, noise=noise)
            answers = [verdict.label for verdict in grid.classify_cells(flipped, images)]
            scores[name] = [
                grid.accuracy(bench.test),
                bench.accuracy(grid, bench.noisy),
                float(np.mean(truth == answers)),
            ]
        return scores

    conditions = ["clean", "noisy picture", f"{_FLIPPED_SHARE:.0%} of cells flipped"]
    return bench.repeat("noise training", conditions, run)


def combining(bench: Bench) -> Experiment:
    def run(seed: int) -> Scores:
        method = ShadowChain.fit(bench.data(seed), Settings(seed), SILENT)
        scores = each_network_and_both(method, bench.test, method.arrays["weights"])
        return {name: [score] for name, score in scores.items()}

    return bench.repeat("combining", ["clean"], run)


def each_network_and_both(
    method: Method, samples: Samples, weights: np.ndarray
) -> dict[str, float]:
    """The accuracy of the shadow network, of the chain code's, and of their weighted sum."""
    verdicts = (verdict for batch in batches(samples.glyphs) for verdict in method.classify(batch))
    votes = np.array([verdict.evidence.votes for verdict in verdicts])
    mixes = {"shadow": (1, 0), "chain code": (0, 1), "combined": weights}
    return {name: share_right(np.array(mix) @ votes, samples) for name, mix in mixes.items()}


def rotation(bench: Bench, model: Model) -> Experiment:
    bench = bench.smaller(_TURNED_GLYPHS)
    accuracies: dict[str, list[list[float]]] = {method_id: [[]] for method_id in MEASURED_METHODS}
    for done, angle in enumerate(_ANGLES, start=1):
        turned = bench.distorted(Distortion(rotation=angle), Distortion(rotation=-angle))
        for method_id, (row,) in accuracies.items():
            row.append(round(bench.accuracy(model.methods[method_id], turned), 4))
        bench.progress.update("Testing rotation", done, len(_ANGLES))
    return Experiment([f"{angle}°" for angle in _ANGLES], accuracies, len(bench.test))


def transfer(bench: Bench) -> Experiment:
    sources = {str(part.collections[0]): [part] for part in bench.train} | {"pooled": bench.train}
    accuracies = {}
    for name, parts in sources.items():
        method = ShadowChain.fit(bench.data(0, parts), Settings(), SILENT)
        accuracies[name] = [[round(method.accuracy(test), 4) for test in bench.tests]]
        bench.progress.update("Testing transfer", len(accuracies), len(sources))
    conditions = [str(test.collections[0]) for test in bench.tests]
    return Experiment(conditions, accuracies, len(bench.test))
