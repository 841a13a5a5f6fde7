"""A few fixed warps of the network's input, which stand in for other hands."""

from functools import cache

import numpy as np
from scipy import ndimage

VIEWS = 9  # the image itself, and then pairs of opposite warps
_SWELL, _TURN, _SLANT = 0.22, 0.2, 0.25
_ROOM = 1.1  # a tilted view is shrunk by this, to keep its corners


def view(images: np.ndarray, number: int) -> np.ndarray:
    """float32 (n, side, side, 1) -> the same, warped."""
    if number == 0:
        return images
    places = _places(images.shape[1])[number - 1]
    warped = [ndimage.map_coordinates(image[..., 0], places, order=1) for image in images]
    return np.stack(warped)[..., None]


@cache
def _places(side: int) -> np.ndarray:
    """For each warp, the row and the column that each pixel is taken from."""
    x, y = np.meshgrid(*2 * [np.linspace(-1, 1, side)])
    places = [
        *((y, x + k * (1 - x * x)) for k in (_SWELL, -_SWELL)),
        *((y + k * (1 - y * y), x) for k in (_SWELL, -_SWELL)),
        *((_ROOM * (y + k * x), _ROOM * (x - k * y)) for k in (_TURN, -_TURN)),
        *((_ROOM * y, _ROOM * (x + k * y)) for k in (_SLANT, -_SLANT)),
    ]
    return (np.array(places) + 1) / 2 * (side - 1)
