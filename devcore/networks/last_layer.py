"""The quick CNN's training: fixed convolutions, and a last layer fitted by ridge regression.

Each class's output is fitted to be 1 for its own samples, and 0 for the others and for scribbles.
"""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from PIL import Image
from scipy import linalg

from devcore.alphabets import Alphabet
from devcore.data.samples import TrainingData
from devcore.data.synthetic.outsiders import scribble_picture
from devcore.imaging.glyph import SIZE, normalize, stack_grey
from devcore.imaging.marks import Box, Mark
from devcore.networks import convnet
from devcore.progress import Progress

_SCRIBBLES = 150
# Turn in radians, and slant. Copies make up for the hands that a few samples lack.
_WARPS = ((0.2, 0.0), (-0.2, 0.0), (0.0, 0.25), (0.0, -0.25))
_RIDGE = 0.3


def fit_last_layer(
    data: TrainingData, convolutions: Mapping[str, np.ndarray], seed: int, progress: Progress
) -> dict[str, np.ndarray]:
    weights = {name: array.astype(np.float32) for name, array in convolutions.items()}
    grey, count = stack_grey(data.train.glyphs), len(data.alphabet.labels)
    copies = [grey, *(_warped(grey, *warp) for warp in (_WARPS if len(grey) < 1000 else ()))]
    images = np.concatenate([*copies, _scribbles(data.alphabet, seed)])
    x = convnet.unit_roots(convnet.last_maps(convnet.network_input(images), weights))
    classes = np.concatenate([np.tile(data.train.classes, len(copies)), [count] * _SCRIBBLES])
    y = np.eye(count + 1, count, dtype=np.float32)[classes]
    w = linalg.solve(
        x.T @ x + _RIDGE * np.eye(x.shape[1], dtype=np.float32), x.T @ y, assume_a="pos"
    )
    return {
        "output.weight": (12 * w).astype(np.float16),
        "output.bias": np.full(count, -3.0, np.float16),
        "temperature": np.array(1.0),
        "threshold": np.array(0.8),
    }


def _warped(grey: np.ndarray, turn: float, slant: float) -> np.ndarray:
    cos, sin = np.cos(turn), np.sin(turn)
    matrix = 1.1 * np.array([[cos, -sin], [sin, cos]]) @ [[1, slant], [0, 1]]  # room for corners
    affine = np.column_stack([matrix, SIZE / 2 * (1 - matrix.sum(axis=1))]).ravel().tolist()
    how = (SIZE, SIZE), Image.Transform.AFFINE, affine, Image.Resampling.BILINEAR
    return np.stack([np.asarray(Image.fromarray(each).transform(*how)) for each in grey])


@lru_cache(maxsize=2)
def _scribbles(alphabet: Alphabet, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    inks = (~scribble_picture(rng) for _ in range(_SCRIBBLES))
    return stack_grey([normalize(Mark(Box(0, 0, *ink.shape), ink), alphabet) for ink in inks])
