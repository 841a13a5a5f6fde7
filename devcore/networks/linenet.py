"""The line network's forward pass, in NumPy alone.

Five 3 x 3 convolutions fold a strip into a row of frames, and three dilated ones give each frame
its neighbours. One head says, for every second column, what stands there, whether its centre is
there, whether it is upright, and in which alphabet a digit is written. Another says of each pixel
whether it is the line's own writing, and how far away the centre of its glyph is. One network
serves every numeral alphabet.
"""

import json
import zipfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import expit, softmax

from devcore.data.lines.classes import CLASSES, FIRST_SIGN, LINE_ALPHABETS, STRIP_HEIGHT
from devcore.errors import ModelError
from devcore.paths import SHIPPED_MODELS

FORMAT = 2
LINE_MODEL = SHIPPED_MODELS / "lines"
STEP = 2  # pixels to a column of the output
FRAME = 4  # pixels to a frame; a strip's width is padded to a multiple
DILATIONS = (1, 2, 4)
OFFSET_UNIT = 8  # pixels
# A column has these scores for each alphabet: of the classes, and then one of each of these.
CENTRE, UPRIGHT, WRITTEN_IN, SCORES = range(CLASSES, CLASSES + 4)
_CHUNK, _CONTEXT = 1024, 64  # a long strip is run in parts, which bounds the memory


@dataclass(frozen=True, eq=False)
class LineMaps:
    chances: np.ndarray  # (columns, CLASSES)
    centres: np.ndarray  # (columns,) from 0 to 1; a peak at each digit and sign
    upright: np.ndarray  # (columns,) log-odds that the writing is neither turned nor mirrored
    alphabets: np.ndarray  # (columns, LINE_ALPHABETS): the chance that a digit is written in each
    digits: np.ndarray  # (columns, LINE_ALPHABETS, 10): the chance of each value, if it is
    writing: np.ndarray  # (STRIP_HEIGHT, width): the chance that ink there is this line's
    offsets: np.ndarray  # (STRIP_HEIGHT / STEP, columns): pixels from there to its glyph's centre


@dataclass(frozen=True, eq=False)
class LineNetwork:
    weights: dict[str, np.ndarray]

    def run(self, strip: np.ndarray, alphabet: str) -> LineMaps:
        """`strip` is (STRIP_HEIGHT, width), with about 1 for ink."""
        strip = np.pad(strip.astype(np.float32), ((0, 0), (0, -strip.shape[1] % FRAME)))
        columns, pixels = [], []
        for start in range(0, strip.shape[1], _CHUNK):
            left = max(0, start - _CONTEXT)
            part = strip[:, left : start + _CHUNK + _CONTEXT]
            own = slice((start - left) // STEP, (start - left + _CHUNK) // STEP)
            by_column, by_pixel = self._heads(part, LINE_ALPHABETS.index(alphabet))
            columns.append(by_column[own])
            pixels.append(by_pixel[:, own])
        scores, cells = np.concatenate(columns), np.concatenate(pixels, axis=1)
        own_scores = scores[:, LINE_ALPHABETS.index(alphabet)]
        writing = cells[..., :4].reshape(*cells.shape[:2], 2, 2).transpose(0, 2, 1, 3)
        return LineMaps(
            softmax(own_scores[:, :CLASSES], axis=1),
            expit(own_scores[:, CENTRE]),
            own_scores[:, UPRIGHT],
            softmax(scores[..., WRITTEN_IN], axis=1),
            softmax(scores[..., :FIRST_SIGN], axis=2),
            expit(writing.reshape(STRIP_HEIGHT, -1)),
            cells[..., 4] * OFFSET_UNIT,
        )

    def _heads(self, strip: np.ndarray, alphabet: int) -> tuple[np.ndarray, np.ndarray]:
        weights = self.weights

        def dense(name: str, inputs: np.ndarray) -> np.ndarray:
            flat = inputs.reshape(-1, inputs.shape[-1]) @ weights[f"{name}.weight"]
            return (flat + weights[f"{name}.bias"]).reshape(*inputs.shape[:-1], -1)

        def convolved(name: str, maps: np.ndarray) -> np.ndarray:
            padded = np.pad(maps, ((1, 1), (1, 1), (0, 0)))
            patches = sliding_window_view(padded, (3, 3), (0, 1)).transpose(0, 1, 3, 4, 2)
            return dense(name, patches.reshape(*maps.shape[:2], -1))

        def along(name: str, frames: np.ndarray, reach: int) -> np.ndarray:
            padded = np.pad(frames, ((reach, reach), (0, 0)))
            return dense(name, np.hstack([padded[: -2 * reach], frames, padded[2 * reach :]]))

        patches = sliding_window_view(np.pad(strip, 2), (6, 6))[::STEP, ::STEP]
        maps = _relu(dense("conv0", patches.reshape(*patches.shape[:2], -1)))
        fine = _relu(convolved("conv1", maps))
        maps = np.maximum(fine[::2], fine[1::2])
        maps = convolved("conv2", np.maximum(maps[:, ::2], maps[:, 1::2]))
        coarse = _relu(convolved("conv3", _relu(maps + weights["early.weight"][alphabet])))
        maps = _relu(convolved("conv4", np.maximum(coarse[::2], coarse[1::2])))
        frames = along("fold", maps.transpose(1, 0, 2).reshape(maps.shape[1], -1), 1)
        frames = _relu(frames + weights["late.weight"][alphabet])
        for index, reach in enumerate(DILATIONS):
            frames = frames + _relu(along(f"context{index}", frames, reach))

        scores = dense("columns", frames).reshape(-1, len(LINE_ALPHABETS), SCORES)
        hints = dense("hints", frames).reshape(len(frames), len(coarse), -1).transpose(1, 0, 2)
        hints = (hints + dense("coarse", coarse)).repeat(2, axis=0).repeat(2, axis=1)
        return scores, dense("pixels", _relu(hints + dense("fine", fine)))


@cache
def load_line_network(folder: Path = LINE_MODEL) -> LineNetwork:
    """Raises ModelError, which names what is wrong."""
    try:
        version = json.loads((folder / "model.json").read_bytes())["format"]
        if version != FORMAT:
            raise ValueError(f"its format is {version!r}, and this version reads format {FORMAT}")
        with np.load(folder / "lines.npz") as arrays:
            network = LineNetwork({name: arrays[name].astype(np.float32) for name in arrays})
        trial = network.run(np.eye(STRIP_HEIGHT), LINE_ALPHABETS[-1])
        if not np.isfinite(trial.chances).all():
            raise ValueError("its weights are not all numbers")
    except (OSError, ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise ModelError(f"The line network in {folder} cannot be used: {error}.") from error
    return network


def _relu(values: np.ndarray) -> np.ndarray:
    return np.maximum(values, 0, out=values)
