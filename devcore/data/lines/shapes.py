"""A piece of writing kept as distances from its pen's path, so that any pen can draw it again."""

from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage.morphology import skeletonize

from devcore.data.lines.classes import STRIP_HEIGHT
from devcore.imaging.marks import Box, pen_width

_SIDE = 40  # pixels to a shape's height, unless it is very flat
_MARGIN = 8
_STEPS = 8  # grey levels per pixel of distance


@dataclass(frozen=True, eq=False)
class Shape:
    distances: Image.Image
    width: int  # without the margin
    height: int
    lean: float = 0  # of a bare stroke: how far right it goes for each pixel up

    @property
    def aspect(self) -> float:
        return self.width / self.height

    @classmethod
    def of(cls, ink: np.ndarray, aspect: float | None = None, longest: int = 6 * _SIDE) -> "Shape":
        """From uint8 ink on a ground of 0, stretched to `aspect` if that is given.

        What is drawn small needs a low `longest` side, or its margin would not hold the pen.
        """
        ink = ink[Box.of_mask(ink > 0.4 * ink.max()).slices]
        aspect = aspect or ink.shape[1] / ink.shape[0]
        height = max(2, round(min(_SIDE, longest, longest / aspect)))
        width = max(2, round(height * aspect))
        small = np.asarray(Image.fromarray(ink).resize((width, height), Image.Resampling.BILINEAR))
        # A threshold that follows the stroke keeps its faint stretches, and its loops open.
        nearby = np.maximum(ndimage.maximum_filter(small, 7), 0.5 * small.max())
        mask = np.pad(small > 0.55 * nearby, _MARGIN)
        path = skeletonize(mask)
        distances = ndimage.distance_transform_edt(~path)
        blots = ndimage.distance_transform_edt(mask) > 0.5 * pen_width(mask) + 1.5
        if blots.any():  # filled loops and heavy dots stay filled
            distances = np.minimum(distances, ndimage.distance_transform_edt(~blots))
        levels = ndimage.uniform_filter(distances, 2) * _STEPS
        return cls(
            Image.fromarray(levels.clip(0, 255).astype(np.uint8)), width, height, _lean(path)
        )

    def turned(self, how: Image.Transpose) -> "Shape":
        image = self.distances.transpose(how)
        return Shape(image, image.width - 2 * _MARGIN, image.height - 2 * _MARGIN)

    def drawn(
        self,
        size: tuple[float, float],
        level: float,
        slant: float,
        pen: float,
        rng: np.random.Generator,
    ) -> np.ndarray:
        """Ink from 0 to 1, as high as a strip; its centre is midway across and `level` down."""
        reach = int(size[0] / 2 + abs(slant) * size[1] / 2 + 0.15 * size[1] + pen + 1)
        x = np.array([-reach, -reach, reach, reach], dtype=float)
        y = np.array([0, STRIP_HEIGHT, STRIP_HEIGHT, 0]) - level
        tilt = rng.normal(0, 0.07) / max(1, size[0] / size[1])
        sway = rng.normal(0, 0.035 * min(size), (2, 4))
        across = (x + slant * y + sway[0]) * self.width / size[0] + self.distances.width / 2
        down = (y + tilt * x + sway[1]) * self.height / size[1] + self.distances.height / 2
        levels = self.distances.transform(
            (2 * reach, STRIP_HEIGHT),
            Image.Transform.QUAD,
            np.column_stack([across, down]).ravel().tolist(),
            Image.Resampling.BILINEAR,
            fillcolor=255,
        )
        scale = (size[0] / self.width * size[1] / self.height) ** 0.5
        edge = min(pen / 2 + 0.5 + 0.3 * scale, _MARGIN * scale)
        return (edge - np.asarray(levels, dtype=np.float32) * (scale / _STEPS)).clip(0, 1)


def _lean(path: np.ndarray) -> float:
    rows, columns = path.nonzero()
    if not len(rows) or np.ptp(rows) < _SIDE / 2:
        return 0.0
    line = np.polyfit(rows, columns, 1)
    is_straight = np.std(columns - np.polyval(line, rows)) < 0.04 * _SIDE
    return float(-line[0] * is_straight)
