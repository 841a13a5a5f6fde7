"""picture -> ink: how strongly each pixel stands out from the paper around it."""

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter
from skimage.filters import threshold_otsu

from devcore.errors import NoInkError
from devcore.files.picture import Picture
from devcore.imaging.lighting import is_light_on_dark, paper_brightness

_FAINTEST = 12  # grey levels; less than this is the grain of paper or of JPEG
BLANK = "The picture is blank: no ink stands out from the paper."
ONLY_LINES = "The picture is blank but for ruled lines, shadows or edges: it holds no writing."
ONLY_NOISE = "The picture holds only noise or specks: no stroke stands out from the paper."


@dataclass(frozen=True, eq=False)
class Ink:
    strength: np.ndarray  # uint8 (height, width); 0 is paper, whatever the picture's polarity
    weak: int  # above this a pixel may be ink...
    strong: int  # ...if it is joined to one above this
    faintest: int  # nothing fainter can be told from the paper's noise


def find_ink(picture: Picture) -> Ink:
    """Flatten the lighting and choose thresholds. Raises NoInkError on bare paper."""
    grey = _grey(picture.pixels)
    lowest, highest = int(grey.min()), int(grey.max())
    if highest - lowest < _FAINTEST:
        raise NoInkError(BLANK)
    counts = _histogram(grey)
    margin = (highest - lowest) // 8
    at_extremes = (
        counts[: lowest + margin + 1].sum() + counts[highest - margin :].sum()
    ) / grey.size
    is_small = min(grey.shape) < 48

    if is_light_on_dark(grey, two_tone=at_extremes > (0.6 if is_small else 0.85)):
        grey, highest = 255 - grey, 255 - lowest
    if (at_extremes > 0.995 and not is_small) or at_extremes == 1:
        return Ink(highest - grey, *_thresholds(highest - grey, 0))
    is_even = at_extremes > (0.8 if is_small else 0.98)
    strength = highest - grey if is_even else _against_paper(grey)

    level, noise = _paper_statistics(strength)
    if not is_small and noise > 2:
        strength = np.asarray(Image.fromarray(strength).filter(ImageFilter.GaussianBlur(0.9)))
        level, noise = _paper_statistics(strength)
    strength = np.maximum(strength, level) - np.uint8(level)
    return Ink(strength, *_thresholds(strength, noise))


def _grey(pixels: np.ndarray) -> np.ndarray:
    """(R + G + B) / 3, unless ink and paper differ in colour alone."""
    if pixels.ndim == 2:
        return np.ascontiguousarray(pixels)
    image = Image.fromarray(pixels)
    mean = image.convert("L", (1 / 3, 1 / 3, 1 / 3, 0))
    spreads = np.ptp(np.array(image.getextrema()), axis=1)
    if spreads.max() > 3 * np.ptp(np.array(mean.getextrema())) + 2 * _FAINTEST:
        return np.ascontiguousarray(pixels[..., spreads.argmax()])
    return np.asarray(mean)


def _histogram(pixels: np.ndarray) -> np.ndarray:
    if pixels.size < 10_000:
        return np.bincount(pixels.ravel(), minlength=256)
    return np.array(Image.fromarray(pixels).histogram())  # several times faster on a photo


def _against_paper(grey: np.ndarray) -> np.ndarray:
    """Shadow dims ink and paper alike, so depth is scaled up where the paper is dark."""
    paper = paper_brightness(grey).astype(np.float32)
    depth = (paper - grey) * (paper.max() + 40) / (paper + 40)
    # Room below the paper keeps the lighter half of its noise, from which noise is measured.
    return np.clip(depth + 16, 0, 255).astype(np.uint8)


def _paper_statistics(strength: np.ndarray) -> tuple[int, float]:
    """The paper's level and its noise, from low percentiles: ink may cover over half a crop."""
    counts = _histogram(strength)[: (int(strength.max()) + int(strength.min())) * 2 // 3 + 1]
    shares = np.cumsum(counts) / counts.sum()
    low, middle = np.searchsorted(shares, (0.05, 0.3))
    noise = (middle - low) / 1.12  # these percentiles of a normal curve are 1.12 sigma apart
    return min(255, round(middle + 0.52 * noise)), float(noise)


def _thresholds(strength: np.ndarray, noise: float) -> tuple[int, int, int]:
    noise_peak = noise * (math.sqrt(2 * math.log(strength.size)) + 1.5)
    needed = max(_FAINTEST, noise_peak)
    if strength.max() < needed:
        raise NoInkError(ONLY_NOISE if noise > 1.5 else BLANK)
    # A black page edge or box line must not set the scale for faint pencil in the middle.
    height, width = strength.shape
    middle = strength[height // 6 : height - height // 6, width // 6 : width - width // 6]
    counts = _histogram(middle if middle.max() > 2.5 * needed else strength)
    floor = int(max(_FAINTEST / 2, 2.5 * noise))
    # Otsu would split the paper itself if paper outweighed ink a thousand to one.
    paper, counts[: floor + 1] = counts[: floor + 1].sum(), 0
    counts[0] = max(1, min(paper, 3 * counts.sum()))
    mean_ink = np.arange(256) @ counts / counts[1:].sum()
    otsu = max(float(threshold_otsu(hist=counts)), 0.4 * mean_ink)
    return int(max(floor, 0.6 * otsu)), int(max(otsu, needed - 1)), int(needed - 1)
