"""crop -> the paper's ink seen from above, evenly lit, and the way back to the file."""

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image, ImageFilter

from devcore.errors import NoInkError
from devcore.files.picture import Picture
from devcore.imaging.ink import BLANK, FAINTEST, ONLY_NOISE, histogram, otsu
from devcore.imaging.marks import Box, Mark, pen_width
from devcore.imaging.morphology import closed
from devcore.sheets.paper.crops import Crop, Zone

_SHORTEST_SIDE = 96  # a smaller picture is enlarged, so that its strokes have an inside
_LONGEST_SIDE = 4000  # ...but no further than this
_TIGHT = 160  # pixels; writing may cover most of a picture that is narrower than this
_GRAINY = 1.5  # grey levels of noise above which a light blur gains more than it loses
_FLARE = 25  # grey levels that a camera adds even in full shadow
_GLOW = 8  # the glow around a stroke is at most one part in this many
_WIDEST_STROKE = 7  # in pens; what is broader is a highlighter's band, a shadow or a stain
_STROKE_CORE = 0.6  # of the usual ink; the paler rim of a stroke is blur


@dataclass(frozen=True, eq=False)
class View:
    picture: Picture
    to_picture: np.ndarray  # a 3 x 3 homography, from (x, y) here
    strength: np.ndarray  # uint8; how far each pixel stands out from the paper around it
    noise: float  # the spread of bare paper's strength
    level: float  # the strength of the usual ink
    pen: float
    zoom: float  # how much it was enlarged
    zones: np.ndarray | None  # as in Crop

    @property
    def is_on_desk(self) -> bool:
        return self.zones is not None

    def reaches(self, mark: Mark, zone: Zone) -> bool:
        if self.zones is None:
            return zone == Zone.BODY
        return bool(mark.strength[self.zones[mark.box.slices] == zone].any())

    def turned(self, degrees: int) -> "View":
        """With its picture, by a multiple of 90 degrees clockwise."""
        if not degrees:
            return self
        there, here = (_quarter_turn(len(each)) for each in (self.picture.pixels, self.strength))
        return replace(
            self,
            picture=self.picture.turned(90),
            to_picture=there @ self.to_picture @ np.linalg.inv(here),
            strength=np.ascontiguousarray(np.rot90(self.strength, -1)),
            zones=None if self.zones is None else np.rot90(self.zones, -1),
        ).turned(degrees - 90)

    def levelled(self, skew: float) -> "View":
        """Where the rows ran downhill by `skew` degrees. The picture stays as it is."""
        if not skew:
            return self
        image = Image.fromarray(self.strength)
        level = image.rotate(skew, Image.Resampling.BILINEAR, expand=True)
        cos, sin = np.cos(np.radians(skew)), np.sin(np.radians(skew))
        back = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        back[:2, 2] = (image.size - back[:2, :2] @ level.size) / 2
        zones = self.zones
        if zones is not None:
            zones = np.asarray(Image.fromarray(zones).rotate(skew, expand=True))
        to_picture = self.to_picture @ back
        return replace(self, to_picture=to_picture, strength=np.asarray(level), zones=zones)

    def in_file(self, place: Mark | Box) -> Box:
        """Where something here lies in the file's own pixels."""
        if isinstance(place, Box):
            x, y = np.array([place[::2] * 2, np.repeat(place[1::2], 2)], dtype=float)
            rim = 0.0
        else:
            rows, columns = place.strength.nonzero()
            x, y = columns + place.box.left + 0.5, rows + place.box.top + 0.5
            rim = 0.5 / self.zoom
        points = self.to_picture @ np.stack([x, y, np.ones_like(x)])
        points = points[:2] / points[2]
        size = np.array(self.picture.pixels.shape[1::-1])
        corners = np.clip([points.min(axis=1) - rim, points.max(axis=1) + rim], 0, size)
        left, top, right, bottom = (
            np.rint(corners * self.picture.scales).astype(int).ravel().tolist()
        )
        right, bottom = max(1, right), max(1, bottom)
        return Box(min(left, right - 1), min(top, bottom - 1), right, bottom)


def view_of(crop: Crop) -> View:
    """Raises NoInkError on bare paper."""
    grey = crop.grey
    zoom = max(1, min(-(-_SHORTEST_SIDE // min(grey.shape)), _LONGEST_SIDE // max(grey.shape), 8))
    image = Image.fromarray(grey)
    if zoom > 1:
        image = image.resize((image.width * zoom, image.height * zoom), Image.Resampling.BICUBIC)
    side = min(image.size)
    widest = max(side / 6, min(0.4 * side, 100))
    grain = _grain(grey) if min(grey.shape) < _TIGHT else None
    # A first look, at the scale of the picture, only measures the noise and the pen.
    strength, noise = _against_paper(np.asarray(image), widest, grain)
    if noise > _GRAINY and grain is None:
        image = image.filter(ImageFilter.BoxBlur(0.6))
    pen = pen_width(strength > _STROKE_CORE * _ink_level(strength, noise))
    widest = np.clip(_WIDEST_STROKE * pen, side / 40, widest)
    strength, noise = _against_paper(np.asarray(image), widest, grain)
    level = _ink_level(strength, noise)
    # The largest of n normal values is near sqrt(2 ln n) sigma; ink must clear that well.
    if level < FAINTEST or strength.max() < noise * (np.sqrt(2 * np.log(grey.size)) + 2.5):
        raise NoInkError(ONLY_NOISE if noise > _GRAINY else BLANK)
    to_picture = crop.to_picture @ np.diag([1 / zoom, 1 / zoom, 1])
    zones = None if crop.zones is None else crop.zones.repeat(zoom, axis=0).repeat(zoom, axis=1)
    return View(crop.picture, to_picture, strength, noise, level, max(1, pen), zoom, zones)


def _grain(grey: np.ndarray) -> float:
    """Noise from second differences, which strokes barely move (Immerkaer, 1996)."""
    bends = np.diff(np.diff(grey.astype(np.float32), 2, axis=0), 2, axis=1)
    return float(np.median(np.abs(bends))) / (6 * 0.6745) if bends.size else 0.0


def _against_paper(
    grey: np.ndarray, widest_stroke: float, grain: float | None
) -> tuple[np.ndarray, float]:
    """Each pixel's depth below the paper, made up for shadow, and the noise in that.

    In a tight crop the ink would pass for noise, so the `grain` of one is given.
    """
    # A camera's sharpening leaves a glow around strokes, which is brighter than the paper.
    glowing = closed(grey, max(3, widest_stroke))
    paper = np.maximum(~closed(~glowing, 2.5 * widest_stroke), glowing - glowing // _GLOW)
    gains = (255 + _FLARE) / (np.arange(256, dtype=np.float32) + _FLARE)
    gains = np.minimum(gains, 3 * gains[int(np.median(paper[::8, ::8]))])  # black has only noise
    depth = np.subtract(paper, grey, dtype=np.float32)
    depth *= np.asarray(Image.fromarray(paper).point(gains.tolist(), "F"))
    # On a normal curve the first and the last of these percentiles are one sigma apart.
    low, third, middle = np.quantile(depth.ravel()[:: 1 + depth.size // 30_000], (0.16, 0.35, 0.5))
    depth -= middle if grain is None else third
    noise = float(middle - low) if grain is None else grain
    return depth.clip(0, 255, out=depth).astype(np.uint8), noise


def _ink_level(strength: np.ndarray, noise: float) -> float:
    """The mean of the darker of the two classes into which all that clears the noise falls."""
    counts = histogram(strength).astype(float)
    counts[: int(min(max(FAINTEST / 2, 4 * noise), strength.max()))] = 0
    counts *= np.arange(256)  # or a wide, faint texture would outweigh a little dark writing
    counts[: min(otsu(counts), int(strength.max()))] = 0
    return float(np.arange(256) @ counts / max(1, counts.sum()))


def _quarter_turn(height: int) -> np.ndarray:
    return np.array([[0, -1, height], [1, 0, 0], [0, 0, 1]])
