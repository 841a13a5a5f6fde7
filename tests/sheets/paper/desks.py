"""Synthetic photographs of a page lying on a desk."""

from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from devcore.imaging.lighting import resized
from devcore.imaging.polygons import from_above

_SIDE = 1100


def _texture(rng: np.random.Generator, rows: int, columns: int) -> np.ndarray:
    return resized(rng.standard_normal((rows, columns), np.float32), (_SIDE, _SIDE))[..., None]


def _cluttered(rng: np.random.Generator) -> np.ndarray:
    """With the corner of a white laptop, and a pen."""
    image = Image.fromarray(_wood(rng).clip(0, 255).astype(np.uint8))
    ImageDraw.Draw(image).polygon([(300, 0), (_SIDE, 0), (_SIDE, rng.uniform(80, 200))], "#eee")
    ImageDraw.Draw(image).line([(30, 700), (rng.uniform(40, 200), 1060)], "#ccd", 18)
    return np.asarray(image, dtype=np.float32)


def _wood(rng: np.random.Generator) -> np.ndarray:
    return (1 + 0.2 * _texture(rng, 300, 8)) * (1, 0.72, 0.5) * rng.uniform(50, 170)


DESKS: dict[str, Callable[[np.random.Generator], np.ndarray]] = {
    "wood": _wood,
    "cloth": lambda rng: (1 + 0.3 * _texture(rng, 220, 220)) * rng.uniform(70, 170, 3),
    "pale": lambda rng: (1 + 0.02 * _texture(rng, 60, 60)) * rng.uniform(185, 205) * np.ones(3),
    "cluttered": _cluttered,
}


def lying_on(
    page: Image.Image,
    desk: str,
    rng: np.random.Generator,
    *,
    angle: float,
    runs_off: bool = False,
    is_shaded: bool = False,
) -> np.ndarray:
    """In perspective, and with one side out of focus. Only its blank margin `runs_off`."""
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * page.size
    corners = (corners * rng.uniform(0.94, 1.06, (4, 2))) @ [[cos, sin], [-sin, cos]]
    corners *= _SIDE * rng.uniform(0.6, 0.8) / np.ptp(corners, axis=0).max()
    corners += -corners.min(axis=0) - 25 if runs_off else _SIDE / 2
    homography, size = from_above(corners)
    back = np.linalg.inv(homography)
    terms = (back / back[2, 2]).ravel()[:8].tolist()
    slip = page.convert("LA").resize(size)
    slip = slip.transform(
        (_SIDE,) * 2, Image.Transform.PERSPECTIVE, terms, Image.Resampling.BICUBIC
    )
    paper, cover = np.asarray(slip, dtype=np.float32).transpose(2, 0, 1)
    soft = np.asarray(slip.getchannel("A").filter(ImageFilter.BoxBlur(14)))
    cover = np.where(np.arange(_SIDE) > corners[:, 0].mean(), np.minimum(soft, cover), cover) / 255
    photo = DESKS[desk](rng) * (1 - cover[..., None]) + (paper * cover)[..., None]
    y, x = np.ogrid[-1 : 1 : _SIDE * 1j, -1 : 1 : _SIDE * 1j]
    light = rng.uniform(0.7, 1) * (1 - 0.15 * (x * x + y * y))
    if is_shaded:
        light *= 0.78 + 0.22 * np.tanh(rng.uniform(4, 30) * (x * rng.normal() + y + 0.1))
    grain = 2 * rng.standard_normal((_SIDE, _SIDE, 1), np.float32)
    return (photo * light[..., None] + grain).clip(0, 255).astype(np.uint8)
