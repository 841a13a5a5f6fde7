"""The quick CNN's training: fixed convolutions, and a last layer fitted by ridge regression.

Each class's output is fitted to be 1 for its own samples, and 0 for the others and for scribbles.
The numbers here were chosen by cross-validation on the training images of other scripts.
"""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

import numpy as np
from scipy import linalg

from devcore.alphabets import Alphabet
from devcore.data.samples import TrainingData
from devcore.data.synthetic.outsiders import scribble_picture
from devcore.imaging.glyph import SIZE, normalize, stack_grey
from devcore.imaging.marks import Box, Mark
from devcore.networks import convnet
from devcore.progress import Progress

_RIDGE = 0.06  # where a sample, with its copies, weighs 1
_MOST_IMAGES = 10_000  # copies stand in for other hands, which a large set has already
_FEWEST_SCRIBBLES, _MOST_SCRIBBLES = 150, 800  # more samples claim more shapes, so it takes more
_SCRIBBLE_WEIGHT = 2  # all together, in classes
# An output of 0.3 is as likely as "none of these", and about 0.4 with no rival is sure.
_GAIN, _EVEN_ODDS, _SURE = 13, 0.3, 0.8
_SWELL, _TURN, _SLANT = 0.22, 0.2, 0.25
_ROOM = 1.1  # a tilted copy is shrunk by this, to keep its corners
_BATCH = 2048

Batch = tuple[np.ndarray, np.ndarray, np.ndarray]  # uint8 glyphs, their classes and their weights


def fit_last_layer(
    data: TrainingData, convolutions: Mapping[str, np.ndarray], seed: int, progress: Progress
) -> dict[str, np.ndarray]:
    kernels = {name: array.astype(np.float32) for name, array in convolutions.items()}
    count = len(data.alphabet.labels)
    targets = np.eye(count + 1, count, dtype=np.float32)  # the last row is a scribble's
    batches = list(_batches(data, seed))

    def equations() -> Iterator[tuple[np.ndarray, np.ndarray]]:
        for done, (grey, classes, weights) in enumerate(batches, start=1):
            maps = convnet.last_maps(convnet.network_input(grey), kernels)
            roots = np.sqrt(weights, dtype=np.float32)[:, None]
            yield convnet.levelled(maps) * roots, targets[classes] * roots
            progress.update("Training cnn", done, len(batches))

    layer = _ridge(equations(), sum(len(grey) for grey, _, _ in batches))
    return {
        "output.weight": (_GAIN * layer).astype(np.float16),
        "output.bias": np.full(count, -_GAIN * _EVEN_ODDS, np.float16),
        "temperature": np.array(1.0),
        "threshold": np.array(_SURE),
    }


def _ridge(equations: Iterator[tuple[np.ndarray, np.ndarray]], rows: int) -> np.ndarray:
    """Small weights w for which x @ w is near y, by whichever of two equal forms is less work."""

    def solve(square: np.ndarray, right: np.ndarray) -> np.ndarray:
        square[np.diag_indices_from(square)] += _RIDGE
        return linalg.cho_solve(linalg.cho_factor(square.astype(float)), right)

    if rows < _BATCH:
        x, y = map(np.concatenate, zip(*equations, strict=True))
        return x.T @ solve(x @ x.T, y)
    x, y = next(equations)
    square, right = (x.T @ x).astype(float), x.T @ y
    for x, y in equations:
        square += x.T @ x
        right += x.T @ y
    return solve(square, right)


def _batches(data: TrainingData, seed: int) -> Iterator[Batch]:
    train = data.train
    grey = stack_grey(train.glyphs)
    warps = _warps()[: max(0, _MOST_IMAGES // len(train) - 1) // 2 * 2]  # they come in pairs
    weights = train.weights() * len(train) / (1 + len(warps))
    for copy in (grey, *(np.pad(grey, ((0, 0), (0, 1), (0, 1)))[:, y, x] for x, y in warps)):
        for start in range(0, len(train), _BATCH):
            part = slice(start, start + _BATCH)
            yield copy[part], train.classes[part], weights[part]
    count = min(max(_FEWEST_SCRIBBLES, 2 * len(train)), _MOST_SCRIBBLES)
    weight = _SCRIBBLE_WEIGHT * len(train) / len(np.unique(train.classes)) / count
    outside = len(data.alphabet.labels)
    yield _scribbles(data.alphabet, count, seed), np.full(count, outside), np.full(count, weight)


@cache
def _warps() -> list[np.ndarray]:
    """For each copy, the column and row that each pixel is taken from; SIZE is off the glyph."""
    x, y = np.meshgrid(*2 * [np.linspace(-1, 1, SIZE)])
    places = [
        *((x + k * (1 - x * x), y) for k in (_SWELL, -_SWELL)),
        *((x, y + k * (1 - y * y)) for k in (_SWELL, -_SWELL)),
        *((_ROOM * (x - k * y), _ROOM * (y + k * x)) for k in (_TURN, -_TURN)),
        *((_ROOM * (x + k * y), _ROOM * y) for k in (_SLANT, -_SLANT)),
    ]
    pixels = np.rint((np.array(places) + 1) / 2 * (SIZE - 1)).astype(int)
    return list(np.where((pixels >= 0) & (pixels < SIZE), pixels, SIZE))


@lru_cache(maxsize=1)  # measuring and then fitting again asks for the same
def _scribbles(alphabet: Alphabet, count: int, seed: int) -> np.ndarray:
    rng = np.random.default_rng([seed, count])
    inks = (~scribble_picture(rng) for _ in range(count))
    return stack_grey([normalize(Mark(Box(0, 0, *ink.shape), ink), alphabet) for ink in inks])
