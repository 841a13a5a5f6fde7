"""Ink -> a worse picture of it, for training, the experiments and the stress bench."""

from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage

from devcore.imaging.lighting import resized

_INK_SIDE = 80
_PAGE_SIDE = 144


@dataclass(frozen=True)
class Distortion:
    rotation: float = 0  # degrees clockwise
    noise: float = 0  # standard deviation, in grey levels
    blur: float = 0  # standard deviation, in pixels of an 80-pixel glyph
    pen: int = 0  # pixels added to each side of a stroke; negative thins it
    faintness: float = 0  # 0 is black ink, 1 is none
    aspect: float = 1  # width is multiplied by this
    step: int = 1  # keep every so-many pixels, as a poor camera does


def distort(ink: np.ndarray, distortion: Distortion, rng: np.random.Generator) -> np.ndarray:
    """A uint8 picture, dark on light, of `ink` (any size; 0 is paper)."""
    size = np.array([ink.shape[0], ink.shape[1] * distortion.aspect])
    height, width = np.maximum(1, np.rint(size * _INK_SIDE / size.max())).astype(int)
    page = Image.new("F", (_PAGE_SIDE, _PAGE_SIDE))
    scaled = resized(ink.astype(np.float32) / ink.max(), (height, width))
    page.paste(Image.fromarray(scaled), ((_PAGE_SIDE - width) // 2, (_PAGE_SIDE - height) // 2))
    depth = np.asarray(page.rotate(-distortion.rotation, Image.Resampling.BILINEAR))
    for step in range(abs(distortion.pen)):
        change = ndimage.grey_dilation if distortion.pen > 0 else ndimage.grey_erosion
        depth = change(depth, footprint=ndimage.generate_binary_structure(2, step % 2 + 1))
    if distortion.blur:
        depth = ndimage.gaussian_filter(depth, distortion.blur)
    pixels = 235 * (1 - depth[:: distortion.step, :: distortion.step] * (1 - distortion.faintness))
    if distortion.noise:
        pixels += distortion.noise * rng.standard_normal(pixels.shape, dtype=np.float32)
    return pixels.clip(0, 255).astype(np.uint8)
