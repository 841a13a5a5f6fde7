"""The segments paper: what halftoning gains, and what the 16 bits throw away."""

from collections.abc import Callable

import numpy as np
from skimage.filters import threshold_otsu

from devcore.data.samples import Samples, TrainingData
from devcore.imaging.glyph import stack_binary, stack_grey
from devcore.imaging.halftone import halftone
from devcore.methods.base import Settings
from devcore.methods.segment_thresholds import telling_shares
from devcore.methods.segments import (
    BinarySegments,
    HalftoneSegments,
    Segments,
    lit_segments,
    segment_counts,
)
from devcore.progress import SILENT
from devcore.studies.experiments.bench import Bench, Scores, share_right
from devcore.studies.experiments.results import Experiment

PALE_INK = (0.35, 0.75)  # each glyph's darkness is drawn from this range: pencil to ballpoint
NOISE = 0.25  # the standard deviation of each pixel, where 1 is black
_WAYS_TO_TWO_LEVELS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "fixed threshold": lambda levels: levels >= 0.5,
    "error diffusion": halftone,
    "fitted threshold": lambda levels: np.array([each > threshold_otsu(each) for each in levels]),
}


def halftone_after_preparation(bench: Bench) -> Experiment:
    """The two methods as shipped: the preparation has evened out the ink before they see it."""

    def run(seed: int) -> Scores:
        data, scores = bench.data(seed), {}
        for name, kind in (("binary", BinarySegments), ("halftone", HalftoneSegments)):
            method = kind.fit(data, Settings(seed), SILENT)
            scores[name] = [method.accuracy(bench.test), bench.accuracy(method, bench.noisy)]
        return scores

    return bench.repeat("halftoning", ["clean", "noisy picture"], run)


def halftone_on_raw_grey(bench: Bench) -> Experiment:
    """The paper's own comparison. Each network trains on the kind of grey that it is tested on."""
    kinds = ["ink as scanned", "pale ink", "noisy picture"]

    def counts(samples: Samples, kind: str) -> dict[str, np.ndarray]:
        levels = _raw_grey(samples, kind)
        return {name: segment_counts(way(levels)) for name, way in _WAYS_TO_TWO_LEVELS.items()}

    tests = {kind: counts(bench.test, kind) for kind in kinds}

    def run(seed: int) -> Scores:
        data = bench.data(seed)
        scores: Scores = {name: [] for name in _WAYS_TO_TWO_LEVELS}
        for kind in kinds:
            for name, train in counts(data.train, kind).items():
                bits = _bits(train, tests[kind][name], data)
                scores[name].append(_accuracy(*bits, data, bench.test, seed))
        return scores

    return bench.repeat("raw grey", kinds, run, most_seeds=3)  # each trains nine networks


def counts_for_bits(bench: Bench) -> Experiment:
    """The same network, told how much ink each segment caught instead of whether it lit."""
    test = segment_counts(stack_binary(bench.test.glyphs))

    def run(seed: int) -> Scores:
        data = bench.data(seed)
        train = segment_counts(stack_binary(data.train.glyphs))
        inputs = {"16 bits": _bits(train, test, data), "16 counts": (_scaled(train), _scaled(test))}
        return {name: [_accuracy(*pair, data, bench.test, seed)] for name, pair in inputs.items()}

    return bench.repeat("counts", ["clean"], run)


def _raw_grey(samples: Samples, kind: str) -> np.ndarray:
    """The glyphs from 0 to 1, in place and at size, but as dark as their real ink or paler."""
    rng = np.random.default_rng(0)
    tones = np.array([glyph.tone for glyph in samples.glyphs])
    if kind == "pale ink":
        tones = rng.uniform(*PALE_INK, len(samples))
    levels = stack_grey(samples.glyphs) * (tones[:, None, None] / 255).astype(np.float32)
    if kind == "noisy picture":
        levels += NOISE * rng.standard_normal(levels.shape, dtype=np.float32)
    return levels.clip(0, 1)


def _bits(train: np.ndarray, test: np.ndarray, data: TrainingData) -> tuple[np.ndarray, np.ndarray]:
    shares = telling_shares(train, data.train)
    return lit_segments(train, shares), lit_segments(test, shares)


def _scaled(counts: np.ndarray) -> np.ndarray:
    return counts / np.maximum(counts.max(axis=1, keepdims=True), 1)


def _accuracy(
    train: np.ndarray, test: np.ndarray, data: TrainingData, truth: Samples, seed: int
) -> float:
    network = Segments.plan.train(train, data, Settings(seed), SILENT, "")
    return share_right(network.outputs(test), truth)
