"""The one path to a glyph, shared by the canvas, uploads, sheets, training and evaluation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import ndimage

from devcore.alphabets import Alphabet
from devcore.files.decode import Source, load_picture
from devcore.imaging.choice import Opinion, choose
from devcore.imaging.lighting import resized
from devcore.imaging.marks import Box, Mark, pen_width
from devcore.imaging.proposals import Proposal, propose

SIZE = 60  # the DCT paper's size; it also divides by 4 and 5 for the other papers' blocks
THINNEST_PEN = 5.5
_HALO = 0.25  # of the ink's peak; what is paler does not count towards its box
_HAIRLINE = 1.5  # pixels of the glyph; a finer stroke is widened before it is shrunk
_STROKE_CORE = 0.4  # of the ink's peak; a stretch this dark is a stroke, and is evened out in full


@dataclass(frozen=True, eq=False)
class Glyph:
    grey: np.ndarray  # uint8 (SIZE, SIZE); 255 is full ink, 0 is paper
    tone: float = 1.0  # how dark the real ink was, 0 to 1; only the halftone uses it

    @property
    def binary(self) -> np.ndarray:
        return self.grey >= 128


class Judge(Protocol):
    """A calibrated classifier that can refuse a non-glyph: in practice, a CNN."""

    arrays: dict[str, np.ndarray]

    def classify(self, glyphs: Sequence[Glyph]) -> Sequence[Opinion]: ...


class _Unjudged:
    """For clean drawings, and an alphabet's first training, the fit alone decides."""

    confidence, sure = 1.0, True


def prepare_glyph(source: Source, alphabet: Alphabet, judge: Judge | None = None) -> Glyph:
    """The glyph in a picture of any size, polarity, position, pen and lighting."""
    return normalize(glyph_ink(source, alphabet, judge), alphabet)


def glyph_ink(source: Source, alphabet: Alphabet, judge: Judge | None = None) -> Mark:
    """The glyph's ink as it lies in the picture, before any scaling."""

    def opinion(proposal: Proposal) -> Opinion:
        return judge.classify([normalize(proposal.ink, alphabet)])[0] if judge else _Unjudged()

    return choose(propose(load_picture(source), letters=alphabet.has_letters), opinion)[0].ink


def normalize(mark: Mark, alphabet: Alphabet) -> Glyph:
    """Scale a mark to SIZE, even out its darkness, and widen a thin pen."""
    strength = mark.strength[Box.of_mask(mark.strength > _HALO * mark.peak).slices]
    ink = strength.astype(np.float32) / mark.peak
    shrink = max(ink.shape) / SIZE
    if shrink > _HAIRLINE:  # a hairline would fade to nothing on the way down
        widen = round(_HAIRLINE * shrink - pen_width(ink > _STROKE_CORE))
        if widen > 0:
            ink = ndimage.maximum_filter(np.pad(ink, widen // 2), size=widen // 2 * 2 + 1)

    # Thickening grows the ink outwards, so leave room for it.
    shape = _fitted_shape(ink.shape, alphabet.max_stretch)
    square = _evened(_centred(resized(ink, shape)))
    growth = round((THINNEST_PEN - pen_width(square >= 0.5)) / 2)
    if growth > 0:
        inset = (max(1, shape[0] - 2 * growth), max(1, shape[1] - 2 * growth))
        square = _thickened(_evened(_centred(resized(ink, inset))), growth)
    return Glyph(np.rint(square * 255).astype(np.uint8), round(mark.peak / 255, 2))


def stack_grey(glyphs: Sequence[Glyph]) -> np.ndarray:
    return np.stack([glyph.grey for glyph in glyphs])


def stack_binary(glyphs: Sequence[Glyph]) -> np.ndarray:
    return np.stack([glyph.binary for glyph in glyphs])


def _fitted_shape(shape: tuple[int, ...], max_stretch: float) -> tuple[int, int]:
    height, width = (min(SIZE, max(2, round(SIZE * max_stretch * n / max(shape)))) for n in shape)
    return height, width


def _centred(ink: np.ndarray) -> np.ndarray:
    square = np.zeros((SIZE, SIZE), dtype=np.float32)
    top, left = (SIZE - ink.shape[0]) // 2, (SIZE - ink.shape[1]) // 2
    square[top : top + ink.shape[0], left : left + ink.shape[1]] = ink
    return square


def _evened(ink: np.ndarray) -> np.ndarray:
    """Lift the faint stretches of a stroke to the darkness of the rest."""
    nearby = _nearby_peak(ink, (1, 2, 3))
    return ink / np.maximum(nearby, _STROKE_CORE * ink.max())


def _nearby_peak(ink: np.ndarray, shifts: tuple[int, ...]) -> np.ndarray:
    """A square maximum filter of side 1 + sum(shifts); at this size it beats SciPy's."""
    reach = sum(shifts) // 2
    peaks = np.zeros((SIZE + 2 * reach, SIZE + 2 * reach), dtype=ink.dtype)
    peaks[reach:-reach, reach:-reach] = ink
    for shift in shifts:
        peaks = np.maximum(peaks[shift:], peaks[:-shift])
        peaks = np.maximum(peaks[:, shift:], peaks[:, :-shift])
    return peaks


def _thickened(ink: np.ndarray, pixels: int) -> np.ndarray:
    """Steps of a cross and of a square in turn come close to a round pen."""
    for step in range(pixels):
        if step % 2:
            ink = _nearby_peak(ink, (1, 1))
        else:
            before, ink = ink, ink.copy()
            for view, source in ((ink, before), (ink.T, before.T)):
                np.maximum(view[1:], source[:-1], out=view[1:])
                np.maximum(view[:-1], source[1:], out=view[:-1])
    return ink
