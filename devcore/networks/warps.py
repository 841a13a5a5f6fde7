"""Fresh tilt, slant, shake, pen and blur for every batch the CNN trains on. Needs PyTorch."""

import math

import numpy as np
import torch
from torch.nn import functional

from devcore.alphabets import DEVANAGARI, DEVANAGARI_CHARACTERS, Alphabet
from devcore.imaging.glyph import SIZE

_AXIS = (torch.arange(SIZE) + 0.5) * 2 / SIZE - 1
_PIXELS = torch.stack(torch.meshgrid(_AXIS, _AXIS, indexing="xy"), dim=-1).reshape(-1, 2)
_BLUR = torch.exp(-(((_AXIS[:, None] - _AXIS) * SIZE / 2 / 1.7) ** 2) / 2) / (1.7 * math.tau**0.5)
_BLUR[_BLUR < 1e-4] = 0  # denormal numbers are very slow to multiply


def outline_points(grey: np.ndarray) -> torch.Tensor:
    """The ends of every third row of ink, (n, 42, 2): enough to find a warped glyph's box."""
    ink = grey > 64
    occupied = ink.max(axis=2)
    top, bottom = occupied.argmax(axis=1), SIZE - 1 - occupied[:, ::-1].argmax(axis=1)
    rows = np.rint(np.linspace(top, bottom, 21, axis=1)).astype(int)
    rows = np.where(np.take_along_axis(occupied, rows, axis=1), rows, top[:, None])
    lines = ink[np.arange(len(ink))[:, None], rows]
    columns = np.hstack([lines.argmax(axis=2), SIZE - 1 - lines[..., ::-1].argmax(axis=2)])
    return _AXIS[torch.from_numpy(np.stack([columns, np.hstack([rows, rows])], axis=-1))]


def warped(
    grey: torch.Tensor, outlines: torch.Tensor, alphabet: Alphabet, force: float
) -> torch.Tensor:
    """uint8 (n, 60, 60) -> network input (n, 1, 32, 32). `force` runs from 0 to 1."""
    count = len(grey)
    strength = force * (torch.rand(count, 1, 1) * 1.3).clamp(max=1)
    places = _source_places(outlines, alphabet.max_stretch, strength)
    if alphabet not in (DEVANAGARI, DEVANAGARI_CHARACTERS):  # they gain nothing on validation data
        # Writers swell one end of a numeral at the cost of the other.
        swell = (
            (2 * torch.rand(count, 1, 1, 2) - 1) * torch.tensor([0.25, 0.48]) * strength[..., None]
        )
        places = places + swell * (1 - places * places).clamp(min=0)
    places = places + strength[..., None] * (_waves(count, 4, 0.075) + _waves(count, 12, 0.014))
    ink = functional.grid_sample(grey[:, None] / 255, places, align_corners=False)[:, 0]

    # Cutting a blurred stroke low makes a fat pen, high a thin one; a soft cut leaves the blur.
    level = 0.55 - 0.42 * torch.rand(count, 1, 1) ** 1.5
    sharpness = 1.2 + 4 * torch.rand(count, 1, 1)
    soft = _BLUR @ ink @ _BLUR
    soft = soft / soft.amax(dim=(1, 2), keepdim=True).clamp(min=0.1)
    repenned = torch.minimum(((soft - level) * sharpness + 0.5).clamp(0, 1), soft * 8)
    ink = torch.where(torch.rand(count, 1, 1) < 0.45 * force, repenned, ink)
    return functional.pad(functional.avg_pool2d(ink[:, None], 2), (1, 1, 1, 1))


def _source_places(
    outlines: torch.Tensor, max_stretch: float, strength: torch.Tensor
) -> torch.Tensor:
    """Turn and shear, then fit to the square again, as `normalize` would fit a tilted glyph."""
    count = len(outlines)
    angle = (2 * torch.rand(count) - 1) * math.radians(24) * strength.flatten()
    turn = torch.stack([angle.cos(), angle.sin(), -angle.sin(), angle.cos()], 1).reshape(-1, 2, 2)
    shear = (
        torch.eye(2)
        + torch.randn(count, 2, 2) * torch.tensor([[0.1, 0.05], [0.15, 0.1]]) * strength
    )
    matrix = shear @ turn
    moved = outlines @ matrix
    low, high = moved.amin(dim=1, keepdim=True), moved.amax(dim=1, keepdim=True)
    half = (high - low) / 2 + 1 / SIZE
    was_square = (outlines.amax(dim=1) - outlines.amin(dim=1)).amin(dim=1) > 1.8
    stretch = torch.where(was_square, max_stretch, 1.0)[:, None, None]
    fitted = (stretch * half / half.amax(dim=2, keepdim=True)).clamp(max=1)
    fitted = fitted * (1 - (0.2 * torch.rand(count, 1, 2) ** 3 - 0.01) * strength)
    centre = (high + low) / 2 + torch.randn(count, 1, 2) * 0.025 * strength
    inverse = torch.linalg.inv(matrix)
    places = _PIXELS @ ((half / fitted).transpose(1, 2) * inverse) + centre @ inverse
    return places.reshape(count, SIZE, SIZE, 2)


def _waves(count: int, knots: int, height: float) -> torch.Tensor:
    """A smooth random shift of each pixel, (count, 60, 60, 2)."""
    spread = functional.interpolate(
        torch.eye(knots)[None], SIZE, mode="linear", align_corners=True
    )[0]
    return (spread.T @ (torch.randn(count, 2, knots, knots) * height) @ spread).permute(0, 2, 3, 1)
