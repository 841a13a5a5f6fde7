"""picture -> ink: how strongly each pixel stands out from the paper, if the ink is the darker."""

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter

from devcore.errors import NoInkError
from devcore.imaging.lighting import paper_brightness

BLANK = "The picture is blank: no ink stands out from the paper."
ONLY_LINES = "The picture is blank but for ruled lines, shadows or edges: it holds no writing."
ONLY_NOISE = "The picture holds only noise or specks: no stroke stands out from the paper."

FAINTEST = 12  # grey levels; less than this is the grain of paper or of JPEG
ROOMY = 48  # pixels; a smaller picture has no room for a frame, and no detail to lose to a blur
_GRAINY = 2  # grey levels of noise above which a light blur gains more than it loses
_FLARE = 40  # grey levels that a camera adds even in full shadow
_HEADROOM = 16  # keeps the lighter half of the paper's noise, from which noise is measured
_STROKE_EDGE = 0.6  # a stroke goes on down to this share of the level that starts it
_PLAIN_INK = 2.5  # times the faintest ink; the middle of the picture then sets the scale
_NOISE_FLOOR = 2.5  # sigmas; nearly all bare paper lies below


@dataclass(frozen=True, eq=False)
class Ink:
    strength: np.ndarray  # uint8 (height, width); 0 is paper, whatever the picture's polarity
    weak: int  # above this a pixel may be ink...
    strong: int  # ...if it is joined to one above this


def grey_of(pixels: np.ndarray) -> np.ndarray:
    """(R + G + B) / 3, unless ink and paper differ in colour alone."""
    if pixels.ndim == 2:
        return np.ascontiguousarray(pixels)
    image = Image.fromarray(pixels)
    mean = image.convert("L", (1 / 3, 1 / 3, 1 / 3, 0))
    spreads = np.ptp(np.array(image.getextrema()), axis=1)
    if spreads.max() > 3 * np.ptp(np.array(mean.getextrema())) + 2 * FAINTEST:
        return np.ascontiguousarray(pixels[..., spreads.argmax()])
    return np.asarray(mean)


def dark_ink(grey: np.ndarray, widest_stroke: float | None = None) -> Ink:
    """Ink on evenly lit paper; or, given `widest_stroke`, after the light is flattened.

    Raises NoInkError on bare paper.
    """
    strength = grey.max() - grey if widest_stroke is None else _against_paper(grey, widest_stroke)
    counts = histogram(strength)
    level, noise = _paper_statistics(counts)
    if noise > _GRAINY and min(grey.shape) >= ROOMY:
        strength = np.asarray(Image.fromarray(strength).filter(ImageFilter.GaussianBlur(0.9)))
        level, noise = _paper_statistics(histogram(strength))
    if level:
        strength = np.maximum(strength, level) - np.uint8(level)
    return Ink(strength, *_thresholds(strength, noise))


def histogram(pixels: np.ndarray) -> np.ndarray:
    if pixels.size < 10_000:
        return np.bincount(pixels.ravel(), minlength=256)
    return np.array(Image.fromarray(pixels).histogram())  # several times faster on a photo


def otsu(counts: np.ndarray) -> int:
    """The last level of the darker class. Importing scikit-image's costs a short run a tenth."""
    below, moments = counts.cumsum(), (counts * np.arange(len(counts), dtype=float)).cumsum()
    gaps = moments[-1] * below - moments * below[-1]
    return int((gaps * gaps / np.maximum(below * (below[-1] - below), 1)).argmax())


def _against_paper(grey: np.ndarray, widest_stroke: float) -> np.ndarray:
    """Shadow dims ink and paper alike, so depth is scaled up where the paper is dark."""
    paper = paper_brightness(grey, widest_stroke).astype(np.float32)
    depth = (paper - grey) * (paper.max() + _FLARE) / (paper + _FLARE)
    return np.clip(depth + _HEADROOM, 0, 255).astype(np.uint8)


def _paper_statistics(counts: np.ndarray) -> tuple[int, float]:
    """The paper's level and its noise, from low percentiles: ink may cover over half a crop."""
    levels = counts.nonzero()[0]
    below = counts[: levels[0] + (levels[-1] - levels[0]) * 2 // 3 + 1].cumsum()
    low, middle = below.searchsorted((0.05 * below[-1], 0.3 * below[-1])).tolist()
    # On a normal curve these percentiles lie 1.12 sigma apart, and the upper 0.52 below the mean.
    noise = (middle - low) / 1.12
    return min(255, round(middle + 0.52 * noise)), noise


def _thresholds(strength: np.ndarray, noise: float) -> tuple[int, int]:
    # The largest of n normal values is near sqrt(2 ln n) sigma; ink must clear that well.
    needed = max(FAINTEST, noise * (math.sqrt(2 * math.log(strength.size)) + 1.5))
    if strength.max() < needed:
        raise NoInkError(ONLY_NOISE if noise > _GRAINY else BLANK)
    # A black page edge or box line must not set the scale for faint pencil in the middle.
    height, width = strength.shape
    middle = strength[height // 6 : height - height // 6, width // 6 : width - width // 6]
    counts = histogram(middle if middle.max() > _PLAIN_INK * needed else strength)
    floor = int(max(FAINTEST / 2, _NOISE_FLOOR * noise))
    # Otsu would split the paper itself if paper outweighed ink a thousand to one.
    paper, counts[: floor + 1] = counts[: floor + 1].sum(), 0
    inked = counts.sum()
    counts[0] = max(1, min(paper, 3 * inked))
    # Between just two shades Otsu picks the lower, which would leave the edge level at nothing.
    start = max(otsu(counts), 0.4 * (np.arange(256) @ counts) / inked)
    return int(max(floor, _STROKE_EDGE * start)), int(max(start, needed - 1))
