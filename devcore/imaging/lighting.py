"""Resizing, and how bright the paper is at each pixel."""

from functools import lru_cache

import numpy as np
from PIL import Image
from scipy import ndimage

_TINY = 96  # handing a smaller array to Pillow costs more than resizing it does
_LIGHTING_SIDE = 320  # light changes slowly, so this short side is enough to follow it


def resized(pixels: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    if pixels.dtype == np.float32 and max(*pixels.shape, *shape) <= _TINY:
        return (
            _resizing(pixels.shape[0], shape[0]) @ pixels @ _resizing(pixels.shape[1], shape[1]).T
        )
    image = Image.fromarray(pixels).resize((shape[1], shape[0]), Image.Resampling.BILINEAR)
    return np.asarray(image)


@lru_cache(maxsize=1024)
def _resizing(before: int, after: int) -> np.ndarray:
    identity = Image.fromarray(np.eye(before, dtype=np.float32))
    return np.asarray(identity.resize((before, after), Image.Resampling.BILINEAR))


def reduced(pixels: np.ndarray, factor: int) -> np.ndarray:
    """The mean of each square of `factor` by `factor` pixels."""
    return np.asarray(Image.fromarray(pixels).reduce(factor)) if factor > 1 else pixels


def paper_brightness(grey: np.ndarray, widest_stroke: float) -> np.ndarray:
    """The picture with its dark strokes closed over, which leaves light and shadow.

    `widest_stroke` is a share of the short side. Dark that comes in from the rim is left alone.
    """
    small = reduced(grey, min(grey.shape) // _LIGHTING_SIDE)
    reach = max(1, round(widest_stroke * min(small.shape) / 2))
    closed = ndimage.grey_closing(np.pad(small, reach, "edge"), size=2 * reach + 1)
    return resized(closed[reach:-reach, reach:-reach], grey.shape)
