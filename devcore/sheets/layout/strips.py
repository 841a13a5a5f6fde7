"""A stretch of a row, cut out and scaled as the line network wants to see it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from devcore.data.lines.classes import STRIP_HEIGHT
from devcore.imaging.marks import Box

GLYPH_HEIGHT = 19  # in the strip; the middle of what the network was trained on
_MARGIN = 0.8  # glyph heights of paper at either end
_BEND = 2.0  # glyph heights over which a row's level is averaged


@dataclass(frozen=True, eq=False)
class Midline:
    """Where a stretch of writing runs on the page, and how tall its glyphs are."""

    left: float
    right: float
    height: float
    path: np.ndarray  # (2, n): x, and the writing's middle there

    @classmethod
    def through(cls, boxes: Sequence[Box], height: float, span: Box) -> "Midline":
        """Level with the boxes, of which the large ones count most, from end to end of `span`."""
        lefts, tops, rights, bottoms = np.array(boxes, dtype=float).T
        x = np.linspace(span.left, span.right, 2 + int(span.width / height))
        weights = 1 / (1 + ((x[:, None] - (lefts + rights) / 2) / (_BEND * height)) ** 4)
        weights *= np.minimum(bottoms - tops, height) ** 3 * np.maximum(rights - lefts, height)
        levels = weights @ (tops + bottoms) / 2 / weights.sum(axis=1)
        margin = _MARGIN * height
        return cls(span.left - margin, span.right + margin, height, np.stack([x, levels]))

    @property
    def scale(self) -> float:
        return GLYPH_HEIGHT / self.height

    @property
    def band(self) -> Box:
        """The part of the page that its strip is cut from."""
        reach = STRIP_HEIGHT / 2 / self.scale
        top, bottom = self.path[1].min() - reach, self.path[1].max() + reach
        return Box(
            int(np.floor(self.left)), int(np.floor(top)), int(self.right) + 1, int(bottom) + 1
        )

    def zoomed(self, factor: float) -> "Midline":
        return replace(self, height=self.height / factor)

    def to_strip(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        down = (y - np.interp(x, *self.path)) * self.scale + STRIP_HEIGHT / 2
        return (x - self.left) * self.scale, down

    def strip(self, strength: np.ndarray, origin: tuple[int, int] = (0, 0)) -> np.ndarray:
        """float32 (STRIP_HEIGHT, width), from ink whose top left corner is at `origin`."""
        band, scale = self.band, self.scale
        width = max(1, int((self.right - self.left) * scale))
        height = int(band.height * scale) + 2
        pixels = _cut(
            strength,
            Box(
                band.left,
                band.top,
                band.right + int(1 / scale) + 1,
                band.top + int(height / scale) + 1,
            ).shifted(-origin[0], -origin[1]),
        )
        start = self.left - band.left
        region = (start, 0, start + width / scale, height / scale)
        image = Image.fromarray(pixels).resize(
            (width, height),
            Image.Resampling.HAMMING if scale < 1 else Image.Resampling.BICUBIC,
            region,
        )
        small, columns = np.asarray(image, dtype=np.float32), np.arange(width)
        levels = np.interp(self.left + (columns + 0.5) / scale, *self.path)
        tops = ((levels - band.top) * scale - STRIP_HEIGHT / 2).clip(
            0, height - STRIP_HEIGHT - 1.001
        )
        rows, share = (
            tops.astype(int) + np.arange(STRIP_HEIGHT)[:, None],
            (tops % 1).astype(np.float32),
        )
        return small[rows, columns] * (1 - share) + small[rows + 1, columns] * share


def _cut(pixels: np.ndarray, box: Box) -> np.ndarray:
    """With bare paper where the box runs off the page."""
    cut = np.zeros((box.height, box.width), dtype=pixels.dtype)
    inside = Box(*np.clip(box, 0, pixels.shape[::-1] * 2).tolist())
    if inside.width and inside.height:
        cut[inside.shifted(-box.left, -box.top).slices] = pixels[inside.slices]
    return cut
