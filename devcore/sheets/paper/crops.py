"""picture -> the few things that its page might be: within each outline, and in each polarity."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from PIL import Image
from scipy import ndimage

from devcore.files.picture import Picture
from devcore.imaging.ink import grey_of
from devcore.imaging.lighting import resized
from devcore.imaging.marks import rim_of
from devcore.imaging.morphology import closed, dilated
from devcore.imaging.paper import BLUR, Outline, find_outlines, without_desk
from devcore.imaging.polygons import from_above

_DEEPEST_SHADOW = 0.35  # of the light
_AS_LIGHT = 0.85  # of the paper beside it; darker is the desk, or the shadow of the edge
_EDGE_WIDTH = 5  # pixels; a stroke that was cut fades out over them
_MOST_OUTLINES = 3  # each costs a reading of the page


class Zone(IntEnum):
    EDGE = 0  # where the paper ends, and beyond
    MARGIN = 1  # paper, but the edge's shadow may lie there
    BODY = 2


@dataclass(frozen=True, eq=False)
class Crop:
    picture: Picture
    grey: np.ndarray  # squared up, and dark on light if this crop is the right one
    to_picture: np.ndarray  # a 3 x 3 homography, from (x, y) here
    zones: np.ndarray | None = None  # the Zone of each pixel, if it is on a desk
    may_be_part: bool = False  # what it leaves out may be more of the page, in shadow


def propose_crops(picture: Picture) -> Iterator[Crop]:
    """The likeliest first, each worked out only when asked for."""
    whole = Crop(picture, grey_of(picture.pixels), np.eye(3))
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
    grey = _warped(whole.grey, homography, size)
    paper, is_paper = without_desk(grey, mask)
    is_shown = is_paper | _margin(grey, paper, is_paper, outline.factor)
    small = resized(whole.grey, outline.mask.shape)
    as_light = ~outline.mask & (small > _DEEPEST_SHADOW * np.median(small[outline.mask]))
    may_be_part = rim_of(outline.mask).any() and as_light.sum() > outline.mask.sum() / 4
    zones = np.where(is_paper, np.uint8(Zone.BODY), np.uint8(Zone.MARGIN))
    zones[dilated(~is_shown, _EDGE_WIDTH)] = Zone.EDGE
    grey = np.where(is_shown, grey, paper)
    return Crop(whole.picture, grey, homography, zones, bool(may_be_part))


def _margin(grey: np.ndarray, paper: np.ndarray, is_paper: np.ndarray, factor: int) -> np.ndarray:
    """The paper that an outline leaves out to stay clear of the desk. People write there too."""
    reach = BLUR * factor
    is_desk = closed(grey, reach) < _AS_LIGHT * paper
    return dilated(is_paper, 2 * reach) & ~dilated(is_desk, factor)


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
