"""A glyph cropped to its ink, which leaves too little paper to measure light or noise on."""

import numpy as np
from scipy import ndimage

from devcore.imaging.ink import FAINTEST, ROOMY, Ink, histogram, otsu
from devcore.imaging.marks import Box, pen_width, rim_of
from devcore.imaging.ruling import are_ruling, find_ruling

_FILLS = 0.8  # of the picture's height, and of its width
_GROUND = 0.75  # of the rim; what covers more is the paper
_LONGEST_GLYPH = 7  # sides of the picture; more stroke than this is noise
_FATTEST_PEN = 0.25  # of a side; what is fatter, and does not halve the light, is shadow


def ink_as_it_stands(grey: np.ndarray, *, is_dark: bool) -> Ink | None:
    """All that Otsu's level takes for ink, unless it is paper, noise, shadow or ruling."""
    strength = grey.max() - grey if is_dark else grey - grey.min()
    smooth = ndimage.uniform_filter(strength, 1 + min(grey.shape) // ROOMY)
    if smooth.max() - smooth.min() < 2 * FAINTEST:
        return None
    level = otsu(histogram(smooth))
    mask = smooth > level
    is_all_glyph = min(grey.shape) < max(ROOMY / 2, len(grey) / 3)  # a dot, or an upright stroke
    if not is_all_glyph and not _is_writing(grey, mask):
        return None
    paper = int(np.median(smooth[~mask]))
    return Ink(np.maximum(strength, paper) - paper, (level - paper) * 2 // 3, level - paper)


def _is_writing(grey: np.ndarray, mask: np.ndarray) -> bool:
    box, pen, side = Box.of_mask(mask), pen_width(mask), np.sqrt(mask.size)
    dark, light = sorted([grey[mask].mean(), grey[~mask].mean()])
    return bool(
        min(box.height / mask.shape[0], box.width / mask.shape[1]) > _FILLS
        and rim_of(mask).mean() < _GROUND
        and np.count_nonzero(mask) / pen < _LONGEST_GLYPH * side
        and (pen < _FATTEST_PEN * side or dark < light / 2)
        and not are_ruling(find_ruling(mask), mask.shape)
    )
