"""picture -> the few things that its page might be: within each outline, and in each polarity."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image
from scipy import ndimage

from devcore.files.picture import Picture
from devcore.imaging.ink import grey_of
from devcore.imaging.lighting import resized
from devcore.imaging.marks import rim_of
from devcore.imaging.morphology import closed
from devcore.imaging.paper import Outline, find_outlines, without_desk
from devcore.imaging.polygons import from_above

_DEEPEST_SHADOW = 0.35  # of the light
_MOST_OUTLINES = 3  # each costs a reading of the page


@dataclass(frozen=True, eq=False)
class Crop:
    picture: Picture
    grey: np.ndarray  # squared up, and dark on light if this crop is the right one
    to_picture: np.ndarray  # a 3 x 3 homography, from (x, y) here
    is_on_desk: bool
    may_be_part: bool = False  # what it leaves out may be more of the page, in shadow


def propose_crops(picture: Picture) -> Iterator[Crop]:
    """The likeliest first, each worked out only when asked for."""
    whole = Crop(picture, grey_of(picture.pixels), np.eye(3), is_on_desk=False)
    outlines = find_outlines(picture.pixels, thorough=True)[:_MOST_OUTLINES]
    if outlines and outlines[0].is_sharp and outlines[0].is_alone:  # no other paper is left out
        yield _dark_on_light(_within(whole, outlines.pop(0)))
    yield (whole := _dark_on_light(whole))
    yield from (_dark_on_light(_within(whole, outline)) for outline in outlines)
    yield replace(whole, grey=~whole.grey)


def _within(whole: Crop, outline: Outline) -> Crop:
    homography, size = from_above(outline.corners)
    corners = outline.corners / outline.factor
    # Beyond the picture the warp gives black, and a thumbnail's last pixels may reach there.
    inner = np.pad(outline.mask[2:-2, 2:-2], 2)
    mask = _warped(inner * np.uint8(255), *from_above(corners)) > 127
    paper, _ = without_desk(_warped(whole.grey, homography, size), mask)
    small = resized(whole.grey, outline.mask.shape)
    as_light = ~outline.mask & (small > _DEEPEST_SHADOW * np.median(small[outline.mask]))
    may_be_part = rim_of(outline.mask).any() and as_light.sum() > outline.mask.sum() / 4
    return Crop(whole.picture, paper, homography, is_on_desk=True, may_be_part=bool(may_be_part))


def _warped(pixels: np.ndarray, homography: np.ndarray, size: tuple[int, int]) -> np.ndarray:
    image, terms = Image.fromarray(pixels), homography.ravel()[:8].tolist()
    return np.asarray(
        image.transform(size, Image.Transform.PERSPECTIVE, terms, Image.Resampling.BILINEAR)
    )


def _dark_on_light(crop: Crop) -> Crop:
    """Ink is the minority in its neighbourhood, so it lies far from the median there."""
    step = max(1, min(crop.grey.shape) // 300)
    sample = crop.grey[::step, ::step]
    coarse = sample[:: max(1, len(sample) // 20), :: max(1, sample.shape[1] // 40)]
    ground = resized(ndimage.median_filter(coarse, 11, mode="reflect"), sample.shape)
    # Only what is narrow counts, so that a desk or a shadow has no say.
    window = np.clip(min(sample.shape) / 3, 5, 40)
    dark = np.minimum(closed(sample, window), ground).astype(np.float32) - sample
    light = sample - np.maximum(~closed(~sample, window), ground).astype(np.float32)
    is_light = np.square(light.clip(0)).sum() > np.square(dark.clip(0)).sum()
    return replace(crop, grey=~crop.grey) if is_light else crop
