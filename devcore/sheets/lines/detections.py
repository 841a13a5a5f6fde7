"""The line network's maps -> the digits, signs and words that stand in a strip."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import ndimage

from devcore.data.lines.classes import FIRST_SIGN, PAPER, STRUCK_OUT, WORD
from devcore.networks.linenet import STEP, LineMaps
from devcore.sheets.layout.strips import GLYPH_HEIGHT

_LOWEST_PEAK = 0.3
_FULL_PEAK = 0.7  # a lower one means that the network is unsure how many glyphs there are
_SADDLE = 0.75  # two peaks are one glyph unless the dip between them is below this share
_DIGIT_REACH = 0.75 * GLYPH_HEIGHT  # from its centre, for the widest of digits


@dataclass(frozen=True, eq=False)
class Detection:
    left: float  # in the strip's pixels; a digit or sign is only a point
    right: float
    chances: np.ndarray  # of each class
    peak: float
    upright: float  # log-odds
    alphabets: np.ndarray  # the chance that it is written in each, if it is a digit...
    digits: np.ndarray  # ...and then of each value

    @property
    def kind(self) -> int:
        if self.right > self.left:
            return max(WORD, STRUCK_OUT, key=self.chances.__getitem__)
        return int(self.chances[:PAPER].argmax())

    @property
    def is_digit(self) -> bool:
        return self.kind < FIRST_SIGN

    @property
    def has_peak(self) -> bool:
        return self.peak > _LOWEST_PEAK

    @property
    def presence(self) -> float:
        """The chance that just one glyph stands here."""
        return min(1.0, self.peak / _FULL_PEAK)

    @property
    def confidence(self) -> float:
        return float(self.chances[self.kind]) * (1 if self.kind >= WORD else self.presence)


def detect(maps: LineMaps) -> list[Detection]:
    """From the left."""
    is_word = maps.chances[:, WORD:PAPER].sum(axis=1) > 0.5
    glyphs = [detection_at(maps, column) for column in _peaks(maps.centres) if not is_word[column]]
    glyphs = [each for each in glyphs if each.chances.argmax() != PAPER]
    words = [
        replace(_detection(maps, run), left=run.start * STEP, right=run.stop * STEP)
        for (run,) in ndimage.find_objects(ndimage.label(is_word)[0])
        if run.stop - run.start > 1
    ]
    words = [word for word in words if not any(_is_part_of(word, each) for each in glyphs)]
    return sorted(words + glyphs, key=lambda detection: detection.left)


def _is_part_of(word: Detection, glyph: Detection) -> bool:
    """No word fits within a digit's own width. The long top of ८ looks like a word's headline."""
    reach = max(glyph.left - word.left, word.right - glyph.left)
    return glyph.is_digit and reach < _DIGIT_REACH


def detection_at(maps: LineMaps, column: int) -> Detection:
    column = min(max(0, column), len(maps.centres) - 1)
    return _detection(maps, slice(max(0, column - 1), column + 2))


def averaged(base: LineMaps, others: Sequence[tuple[float, LineMaps]]) -> LineMaps:
    """One opinion from several of the same writing, each at its own zoom relative to `base`."""
    columns = np.arange(len(base.centres)) + 0.5

    def mean(name: str) -> np.ndarray:
        total = getattr(base, name).copy()
        for zoom, maps in others:
            values = getattr(maps, name)
            at = (columns * zoom - 0.5).clip(0, len(values) - 1.001)
            share = (at % 1).reshape(-1, *[1] * (values.ndim - 1))
            total += values[at.astype(int)] * (1 - share) + values[at.astype(int) + 1] * share
        return total / (1 + len(others))

    names = "chances", "centres", "upright", "alphabets", "digits"
    return replace(base, **{name: mean(name) for name in names})


def _detection(maps: LineMaps, columns: slice) -> Detection:
    heat = maps.centres[columns]
    weights = (heat + 0.01) / (heat + 0.01).sum()
    centre = float(weights @ (columns.start + 0.5 + np.arange(len(heat)))) * STEP
    chances, upright, alphabets, digits = (
        np.einsum("i,i...", weights, values[columns])
        for values in (maps.chances, maps.upright, maps.alphabets, maps.digits)
    )
    return Detection(centre, centre, chances, float(heat.max()), float(upright), alphabets, digits)


def _peaks(heat: np.ndarray) -> list[int]:
    """
    >>> _peaks(np.array([0, 0.9, 0.1, 0.6, 0.55, 0.7, 0, 0.2, 0]))
    [1, 5]
    """
    is_top = (heat == ndimage.maximum_filter1d(heat, 3)) & (heat > _LOWEST_PEAK)
    tops = np.flatnonzero(is_top).tolist()
    lesser = {
        min(pair, key=heat.__getitem__)
        for pair in pairwise(tops)
        if heat[pair[0] : pair[1] + 1].min() > _SADDLE * heat[list(pair)].min()
    }
    return [top for top in tops if top not in lesser]
