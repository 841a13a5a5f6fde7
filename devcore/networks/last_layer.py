"""The quick CNN's training: fixed convolutions, and a last layer fitted by ridge regression.

Each class's output is fitted to be 1 for its own samples, and 0 for the others and for scribbles.
The numbers here were chosen by cross-validation on the training images of other scripts.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.samples import TrainingData
from devcore.data.synthetic.outsiders import scribble_picture
from devcore.imaging.glyph import normalize, stack_grey
from devcore.imaging.marks import Box, Mark
from devcore.networks import convnet
from devcore.networks.views import VIEWS, view
from devcore.progress import Progress

_RIDGE = 0.06  # where a sample, with its views, weighs 1
_MAP_SIDE, _NEIGHBOUR, _BORROWED = 4, 0.3, 0.4  # see `_prior`
_MOST_IMAGES = 10_000  # views stand in for other hands, which a large set has already
_FEWEST_SCRIBBLES, _MOST_SCRIBBLES = 200, 800  # more samples claim more shapes, so it takes more
_SCRIBBLE_CLASSES, _SCRIBBLE_SHARE = 2, 0.2  # they weigh as two classes, or a fifth of all if more
# An output of 0.31 is as likely as "none of these", and 0.42 with no rival is sure.
_GAIN, _EVEN_ODDS, _SURE = 13, 0.31, 0.8
_BATCH = 2048

Batch = tuple[np.ndarray, np.ndarray, np.ndarray]  # images, their classes and their weights
Equations = tuple[np.ndarray, np.ndarray]  # a row of features, and one of targets, for each glyph


def fit_last_layer(
    data: TrainingData, base: Mapping[str, np.ndarray], seed: int, progress: Progress
) -> dict[str, np.ndarray]:
    """`base` holds a trained CNN's weights, in single precision."""
    count = len(data.alphabet.labels)
    targets = np.eye(count + 1, count, dtype=np.float32)  # the last row is a scribble's
    batches = list(_batches(data, seed))

    def equations() -> Iterator[Equations]:
        for done, (images, classes, weights) in enumerate(batches, start=1):
            maps = convnet.last_maps(images, base)
            roots = np.sqrt(weights, dtype=np.float32)[:, None]
            yield convnet.levelled(maps) * roots, targets[classes] * roots
            progress.update("Training cnn", done, len(batches))

    first = next(parts := equations())
    prior = _prior(base["hidden.weight"], first[0])
    layer = _ridge(chain([first], parts), prior, sum(len(images) for images, _, _ in batches))
    return {
        "output.weight": (_GAIN * layer).astype(np.float16),
        "output.bias": np.full(count, -_GAIN * _EVEN_ODDS, np.float16),
        "temperature": np.array(1.0),
        "threshold": np.array(_SURE),
    }


def _prior(hidden: np.ndarray, samples: np.ndarray) -> np.ndarray:
    """How the new weights are expected to vary together, before any sample is seen.

    They are alike at neighbouring places of a map, so that a stroke may shift a little. And they
    resemble the weights of the base's hidden layer, which found out what tells glyphs apart.
    """
    along = np.eye(_MAP_SIDE) + _NEIGHBOUR * (np.eye(_MAP_SIDE, k=1) + np.eye(_MAP_SIDE, k=-1))
    places = np.kron(along @ along, along @ along).astype(np.float32)
    smooth = np.kron(places, np.eye(len(hidden) // len(places), dtype=np.float32))
    parts = (1 - _BORROWED, smooth), (_BORROWED, hidden @ hidden.T)
    # Each is scaled to leave the samples, on the whole, as long as they were.
    own, borrowed = (
        share * np.vdot(samples, samples) / np.vdot(samples @ part, samples) * part
        for share, part in parts
    )
    return own + borrowed


def _ridge(equations: Iterator[Equations], prior: np.ndarray, rows: int) -> np.ndarray:
    """The likeliest w for which x @ w is near y, by whichever of two equal forms is less work."""

    def solve(square: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.linalg.solve(square + _RIDGE * np.eye(len(square)), right)

    if rows < len(prior):
        x, y = map(np.concatenate, zip(*equations, strict=True))
        spread = prior @ x.T
        return spread @ solve(x @ spread, y)
    x, y = next(equations)
    square, right = (x.T @ x).astype(float), x.T @ y
    for x, y in equations:
        square += x.T @ x
        right += x.T @ y
    return solve(prior @ square, prior @ right)


def _batches(data: TrainingData, seed: int) -> Iterator[Batch]:
    train = data.train
    images = convnet.network_input(stack_grey(train.glyphs))
    views = max(v for v in range(1, VIEWS + 1, 2) if v == 1 or v * len(train) <= _MOST_IMAGES)
    weights = train.weights() * len(train) / views
    for number in range(views):
        for start in range(0, len(train), _BATCH):
            part = slice(start, start + _BATCH)
            yield view(images[part], number), train.classes[part], weights[part]
    count = min(max(_FEWEST_SCRIBBLES, 2 * len(train)), _MOST_SCRIBBLES)
    share = max(_SCRIBBLE_CLASSES / len(np.unique(train.classes)), _SCRIBBLE_SHARE)
    weight = share * len(train) / count
    outside = len(data.alphabet.labels)
    yield _scribbles(data.alphabet, count, seed), np.full(count, outside), np.full(count, weight)


@lru_cache(maxsize=1)  # measuring and then fitting again asks for the same
def _scribbles(alphabet: Alphabet, count: int, seed: int) -> np.ndarray:
    rng = np.random.default_rng([seed, count])
    inks = (~scribble_picture(rng) for _ in range(count))
    glyphs = [normalize(Mark(Box(0, 0, *ink.shape), ink), alphabet) for ink in inks]
    return convnet.network_input(stack_grey(glyphs))
