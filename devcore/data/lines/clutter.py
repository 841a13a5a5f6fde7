"""What lies around real writing and what a camera does to it, on a strip of ink from 0 to 1."""

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from devcore.data.lines.classes import STRIP_HEIGHT

_ROWS = np.arange(STRIP_HEIGHT, dtype=np.float32)[:, None] + 0.5


def ruled_line(width: int, level: float, slope: float, rng: np.random.Generator) -> np.ndarray:
    """Solid, dotted or dashed, right across or for a stretch."""
    x = np.arange(width, dtype=np.float32)
    line = (rng.uniform(0.75, 1.3) - np.abs(_ROWS - level - slope * (x - width / 2))).clip(0, 1)
    if rng.random() < 0.3:
        period = rng.uniform(2.5, 10)
        dash = rng.uniform(1, max(1.5, 0.65 * period))
        line *= (dash / 2 + 0.5 - np.abs(x % period - period / 2)).clip(0, 1)
    if rng.random() < 0.2:
        line *= np.abs(x - rng.uniform(0, width)) < rng.uniform(0.3, 0.9) * width
    return line * rng.uniform(0.15, 1)


def upright_line(width: int, place: float, rng: np.random.Generator) -> np.ndarray:
    """A margin, or the side of a cell."""
    across = np.arange(width, dtype=np.float32) - place + rng.normal(0, 0.04) * (_ROWS - 16)
    return (rng.uniform(0.75, 1.3) - np.abs(across)).clip(0, 1) * rng.uniform(0.25, 1)


def enclosure(
    width: int,
    centre: tuple[float, float],
    radii: tuple[float, float],
    pen: float,
    rng: np.random.Generator,
) -> np.ndarray:
    """A circle or a box drawn by hand, which may overshoot or fail to close."""
    x, y = np.arange(width, dtype=np.float32) - centre[0], _ROWS - centre[1]
    x = x + rng.normal(0, 0.1) * y
    is_box = rng.random() < 0.25
    if is_box:
        outside = np.maximum(np.abs(x) - 0.9 * radii[0], np.abs(y) - 0.9 * radii[1])
        return (pen / 2 + 0.4 - np.abs(outside)).clip(0, 1)
    outside = (np.hypot(x / radii[0], y / radii[1]) - 1) * min(radii)
    angle = (np.arctan2(y, x) + np.float32(rng.uniform(0, 2 * np.pi))) % (2 * np.pi)
    outside += rng.normal(0, 0.25) * (angle - np.pi) + rng.normal(0, 0.5) * np.sin(2 * angle)
    return (pen / 2 + 0.5 - np.abs(outside)).clip(0, 1) * (angle > rng.uniform(-1.5, 0.8))


def comb(
    width: int, ticks: np.ndarray, top: float, bottom: float, rng: np.random.Generator
) -> np.ndarray:
    """A form's places for one digit each: ticks on a line, joined boxes, or boxes apart."""
    style = rng.choice(["ticks", "boxes", "apart"], p=[0.45, 0.4, 0.15])
    x, half = np.arange(width, dtype=np.float32) + 0.5, rng.uniform(0.7, 1.25)
    inset = rng.uniform(1, 2.2) if style == "apart" else 0
    tops = np.full(len(ticks), top)
    if style == "ticks":
        tops += rng.uniform(0.4, 0.85) * (bottom - top)
        tops[[0, -1]] = rng.choice([top, tops[0]])
    away = np.abs(x[:, None] - ticks)
    sides = (half - np.abs(away.min(axis=1) - inset)).clip(0, 1)
    ink = sides * (tops[away.argmin(axis=1)] < _ROWS) * (bottom > _ROWS)
    along = (x > ticks[0]) & (x < ticks[-1]) & (away.min(axis=1) >= inset)
    for level in [bottom] if style == "ticks" else [top, bottom]:
        ink = np.maximum(ink, (half - np.abs(_ROWS - level)).clip(0, 1) * along)
    return (ink * rng.uniform(0.35, 1.1)).astype(np.float32)


def strike(
    width: int,
    span: tuple[float, float],
    level: float,
    height: float,
    pen: float,
    rng: np.random.Generator,
) -> np.ndarray:
    """What cancels writing: a line or several, a cross, or a scribble."""
    left, right = span
    style = rng.choice(
        ["lines", "slope", "cross", "zigzag", "shading"], p=[0.55, 0.14, 0.17, 0.08, 0.06]
    )
    ends = np.array([left, (left + right) / 2, right])
    rise = np.array([1, 0, -1]) * rng.uniform(0.25, 0.55)
    if style == "lines":
        drops = [[0.0], [-0.13, 0.13], [-0.22, 0, 0.22]][rng.choice(3, p=[0.8, 0.14, 0.06])]
        paths = [(ends, drop + rng.normal(0, 0.07) + rise * rng.normal(0, 0.25)) for drop in drops]
    elif style in ("slope", "cross"):
        paths = [(ends, rise), (ends, -rise)][: 1 + (style == "cross")]
    elif style == "zigzag":
        x = np.linspace(left, right, 3 + int((right - left) / height * rng.uniform(2, 7)))
        paths = [(x, rise[0] * (-1) ** np.arange(len(x)))]
    else:
        x = np.resize([left, right], rng.integers(4, 9))
        paths = [(x, np.linspace(-rise[0], rise[0], len(x)))]
    zoom = 3  # Pillow draws lines with hard edges
    image = Image.new("L", (zoom * width, zoom * STRIP_HEIGHT))
    for x, y in paths:
        points = np.column_stack([x, level + y * height]) + rng.normal(
            0, 0.03 * height, (len(x), 2)
        )
        ImageDraw.Draw(image).line((zoom * points).ravel().tolist(), 255, max(2, round(zoom * pen)))
    return np.asarray(image.reduce(zoom), dtype=np.float32) / 255


def shifted(ink: np.ndarray, down: int) -> np.ndarray:
    moved = np.zeros_like(ink)
    if 0 < down < len(ink):
        moved[down:] = ink[:-down]
    elif -len(ink) < down < 0:
        moved[:down] = ink[-down:]
    return moved


def smooth_noise(width: int, grain: int, rng: np.random.Generator) -> np.ndarray:
    """Blotches about `grain` pixels across, with a spread of about 1."""
    coarse = rng.standard_normal((STRIP_HEIGHT // grain + 1, width // grain + 1), np.float32)
    image = Image.fromarray(coarse).resize((width, STRIP_HEIGHT), Image.Resampling.BILINEAR)
    return np.asarray(image) * 1.4


def photographed(ink: np.ndarray, glyph_height: float, rng: np.random.Generator) -> np.ndarray:
    """As sharp as a scan, or blurred, or taken with as few as nine pixels to a glyph."""
    image, luck = Image.fromarray((ink.clip(0, 1) * 255).astype(np.uint8)), rng.random()
    if luck < 0.3:
        scale = min(1, rng.uniform(9, 16) / glyph_height)
        small = image.resize(
            [round(side * scale) for side in image.size], Image.Resampling.BILINEAR
        )
        image = small.resize(image.size, Image.Resampling.BICUBIC)
    elif luck < 0.55:
        image = image.filter(ImageFilter.GaussianBlur(rng.uniform(0.02, 0.06) * glyph_height))
    return np.asarray(image, dtype=np.float32) / 255
