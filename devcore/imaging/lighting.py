"""Which shade is paper, and how bright the paper is at each pixel."""

from functools import lru_cache

import numpy as np
from PIL import Image
from scipy import ndimage

_THUMBNAIL = 108  # the short side at which lighting is estimated
_SMALL = 96
_DEEPEST_SHADOW = 100  # in a small crop, anything darker is a fat stroke
_GRAIN = 7  # grey levels by which bare paper may step
_SPECK_DETAIL = 2e-4


def resized(pixels: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    if pixels.dtype == np.float32 and max(*pixels.shape, *shape) <= _SMALL:
        # Handing a tiny array to Pillow costs more than resizing it does.
        return (
            _resizing(pixels.shape[0], shape[0]) @ pixels @ _resizing(pixels.shape[1], shape[1]).T
        )
    image = Image.fromarray(pixels).resize((shape[1], shape[0]), Image.Resampling.BILINEAR)
    return np.asarray(image)


@lru_cache(maxsize=1024)
def _resizing(before: int, after: int) -> np.ndarray:
    identity = Image.fromarray(np.eye(before, dtype=np.float32))
    return np.asarray(identity.resize((before, after), Image.Resampling.BILINEAR))


def is_light_on_dark(grey: np.ndarray, *, two_tone: bool) -> bool:
    """Whether the writing in a uint8 picture is lighter than its ground."""
    if two_tone:
        dark_ground = _ground_is_dark(grey)
        if min(grey.shape) < _SMALL or np.mean(_dark(grey) != dark_ground) < 0.25:
            return dark_ground
    # A white page on a black table is two-tone and dark at the rim, but its detail is dark.
    lighter, darker = _thin_detail(grey)
    least = 6 * min(lighter, darker) + _SPECK_DETAIL if two_tone else 2 * min(lighter, darker)
    return _ground_is_dark(grey) if max(lighter, darker) < least else lighter > darker


def paper_brightness(grey: np.ndarray) -> np.ndarray:
    """The picture with its dark writing closed over, which leaves light and shadow."""
    if min(grey.shape) < _SMALL:
        paper = _closed(grey, max(grey.shape) // 2 | 1)
        return np.maximum(paper, max(0, int(grey.max()) - _DEEPEST_SHADOW))
    factor = max(1, min(grey.shape) // (3 * _THUMBNAIL))
    small = np.asarray(Image.fromarray(grey).reduce(factor))
    # The narrowest window that still sees the strokes leaves out the most shadow.
    windows = [min(small.shape) // parts | 1 for parts in (27, 9, 3)]

    def response(window: int) -> float:
        depth = ndimage.grey_closing(small, size=window, mode="nearest") - small
        return float(depth.max()) / window**0.4

    window = min(3 * max(windows, key=response), min(small.shape) // 2) | 1
    return resized(_closed(small, window), grey.shape)


def _closed(grey: np.ndarray, window: int) -> np.ndarray:
    """Dark along the rim is closed over where it ends sharply, as ink does, but not a shadow."""
    mirrored = ndimage.grey_closing(grey, size=window)
    reach = window // 2 + 1
    extended = ndimage.grey_closing(np.pad(grey, reach, "edge"), size=window)
    extended = np.minimum(extended[reach:-reach, reach:-reach], mirrored)
    depth = mirrored - extended
    patches, count = ndimage.label(depth > 4)
    if not count:
        return mirrored
    steps = ndimage.morphological_gradient(extended, size=3 + 2 * (min(grey.shape) // 150))
    inside = patches > 0
    deepest, steepest = np.zeros((2, count + 1), dtype=np.uint8)
    np.maximum.at(deepest, patches[inside], depth[inside])
    np.maximum.at(steepest, patches[inside], steps[inside])
    return np.where((steepest < 0.4 * deepest + _GRAIN)[patches], extended, mirrored)


def _dark(grey: np.ndarray) -> np.ndarray:
    return grey < (int(grey.min()) + int(grey.max())) / 2


def _ground_is_dark(grey: np.ndarray) -> bool:
    """The ground owns the rim, unless the crop is so tight that the ink does."""
    dark = _dark(grey)
    around = np.concatenate([dark[0], dark[-1], dark[:, 0], dark[:, -1]])
    rim = np.count_nonzero(around) / len(around)
    if rim > 0.9 or rim < 0.1:
        return bool(rim > 0.5)
    if rim + dark.mean() < 1:
        return False
    # Mostly dark: either light strokes across the picture, or the corners around a dark blot.
    labels, _ = ndimage.label(~dark, np.ones((3, 3)))
    sizes = np.bincount(labels.ravel())[1:]
    rows, columns = ndimage.find_objects(labels)[sizes.argmax()]
    span = min(
        (rows.stop - rows.start) / dark.shape[0], (columns.stop - columns.start) / dark.shape[1]
    )
    return bool(
        sizes.max() > 0.6 * sizes.sum() and (span > 0.9 or rim > 0.8) and min(dark.shape) > 20
    )


def _thin_detail(grey: np.ndarray) -> tuple[float, float]:
    """How much fine detail is lighter, and how much darker, than its surroundings."""
    factor = max(1, max(grey.shape) // 1000)
    image = Image.fromarray(grey).reduce(factor)
    fine = np.asarray(image, dtype=np.float32)
    coarse = np.asarray(image.reduce(max(1, min(image.size) // 40)))
    ground = ndimage.median_filter(coarse, size=7)
    detail = (fine - resized(ground, fine.shape)) / 255
    # Beside a step in the ground, the blur of `ground` passes for detail.
    steps = ndimage.morphological_gradient(ground, size=3)
    detail = np.sign(detail) * np.maximum(np.abs(detail) - resized(steps, fine.shape) / 255, 0)
    cubes = detail * detail * detail
    return float(np.maximum(cubes, 0).mean()), float(np.maximum(-cubes, 0).mean())
