"""Synthetic glyphs to try a method on, where no collection of handwriting is at hand."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL import Image

from devcore.alphabets import Alphabet
from devcore.data.samples import Samples
from devcore.data.synthetic.examples import PATHS, example_labels, freehand_picture
from devcore.errors import ImageError
from devcore.imaging.glyph import prepare_glyph

_GLYPHS = 200  # in all: enough to learn from, and made in about a second
_FEWEST_EACH = 3
_SIDE = 140
_SLANT = 0.11  # one standard deviation, as for a stroke path


@dataclass(frozen=True, eq=False)
class Practice:
    """Variations on one picture of each label: a grey uint8 array, dark on white."""

    alphabet: Alphabet
    pictures: Mapping[str, np.ndarray]

    @cached_property
    def varied(self) -> Samples:
        """Each label many times over, and the same every time."""
        rng, each = np.random.default_rng(0), max(_FEWEST_EACH, _GLYPHS // len(self.pictures))
        return self._samples(
            (label, self._variation(label, rng)) for _ in range(each) for label in self.pictures
        )

    @property
    def has_paths(self) -> bool:
        """Whether variations are drawn from stroke paths, or else bent from the pictures."""
        return bool(example_labels(self.alphabet))

    def turned(self, degrees: int) -> Samples:
        """Each label once, turned clockwise."""
        angle = np.radians(degrees)
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        return self._samples((label, _warped(own, turn)) for label, own in self.pictures.items())

    def _variation(self, label: str, rng: np.random.Generator) -> np.ndarray:
        if self.has_paths:
            return freehand_picture(PATHS[label], rng)
        return _warped(self.pictures[label], np.eye(2) + rng.normal(0, _SLANT, (2, 2)))

    def _samples(self, pictures: Iterable[tuple[str, np.ndarray]]) -> Samples:
        glyphs, classes = [], []
        for label, picture in pictures:
            with suppress(ImageError):  # a user's picture may not survive being bent
                glyphs.append(prepare_glyph(picture, self.alphabet))
                classes.append(self.alphabet.labels.index(label))
        return Samples.of(glyphs, classes, "synthetic")


def _warped(picture: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """`matrix` takes a place in the result to one in the picture, both from the centre."""
    image = Image.fromarray(picture).convert("L")
    image.thumbnail((_SIDE, _SIDE))
    matrix = matrix * 1.5 * max(image.size) / _SIDE  # room for the corners
    shift = np.array(image.size) / 2 - matrix @ (_SIDE / 2, _SIDE / 2)
    affine = np.column_stack([matrix, shift]).ravel().tolist()
    size, smooth = (_SIDE, _SIDE), Image.Resampling.BILINEAR
    paper = int(np.asarray(image).max())
    return np.asarray(
        image.transform(size, Image.Transform.AFFINE, affine, smooth, fillcolor=paper)
    )
