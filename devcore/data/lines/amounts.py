"""Real lines: amounts cut from cheques, with touching digits on patterned paper."""

import csv
import io
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from devcore.data.lines.classes import STRIP_HEIGHT
from devcore.data.lines.line import Item, Line
from devcore.imaging.marks import EIGHT_NEIGHBOURS

_INK = 0.4  # of the pen's darkness; the paper's pattern is paler


@dataclass(frozen=True, eq=False)
class Amount:
    ink: np.ndarray  # float32; about 1 is the pen's darkness
    digits: list[int]
    boxes: np.ndarray  # (digits, 4): left, top, right, bottom

    def lone_digits(self) -> Iterator[tuple[int, np.ndarray]]:
        """The value and uint8 ink of each digit that is clearly written in one piece."""
        for value, (left, top, right, bottom) in zip(self.digits, self.boxes, strict=True):
            ink = self.ink[top:bottom, left:right]
            labels, count = ndimage.label(ink > _INK, EIGHT_NEIGHBOURS)
            areas = np.bincount(labels.ravel())[1:]
            if count and areas.max() > 0.93 * areas.sum():
                own = ndimage.binary_dilation(labels == areas.argmax() + 1)
                yield value, (ink.clip(0, 1) * own * 255).astype(np.uint8)


def training_amounts(archive_path: Path) -> Iterator[Amount]:
    with zipfile.ZipFile(archive_path) as archive:
        for row in csv.DictReader(archive.read("labels.tsv").decode().splitlines(), delimiter="\t"):
            if row["file"].startswith("train/"):
                grey = np.asarray(Image.open(io.BytesIO(archive.read(row["file"]))).convert("L"))
                paper = ndimage.uniform_filter(ndimage.grey_closing(grey, 15).astype(np.float32), 9)
                ink = 1 - grey / paper
                ink = (ink - np.median(ink)).clip(0)
                boxes = np.array([box.split(",") for box in row["boxes"].split()], dtype=int)
                digits = [int(digit) for digit in row["digits"]]
                yield Amount(ink / np.quantile(ink, 0.985), digits, boxes.clip(0))


def line_of_amounts(amounts: Sequence[Amount], width: int, rng: np.random.Generator) -> Line:
    """As many as fit, each at its own size, slant and level."""
    strip, writing, centres = np.zeros((3, STRIP_HEIGHT, width), dtype=np.float32)
    items, start = [], rng.uniform(0, 14)
    rows, columns = np.indices(strip.shape, dtype=np.float32) + 0.5
    while start < width - STRIP_HEIGHT:
        amount = amounts[int(rng.integers(len(amounts)))]
        lefts, tops, rights, bottoms = amount.boxes.T
        scale = rng.triangular(13, 19, 25) / np.median(bottoms - tops)
        stretch, slant = scale * np.exp(rng.normal(0, 0.13)), rng.normal(0, 0.13)
        level = np.mean(tops + bottoms) / 2 + rng.normal(0, 1.3) / scale
        y = level + (rows - STRIP_HEIGHT / 2) / scale
        x = (columns - start) / stretch + slant * (y - level)
        smooth = ndimage.gaussian_filter(amount.ink, rng.uniform(0.25, 0.5) / scale)
        ink = ndimage.map_coordinates(smooth, [y - 0.5, x - 0.5], order=1)
        ink /= max(0.3, np.quantile(smooth, 0.985))
        middles = (lefts + rights) / 2
        places = start + stretch * (middles - slant * ((tops + bottoms) / 2 - level))
        depths = np.maximum(
            np.abs(x[..., None] - middles) / (rights - lefts),
            np.abs(y[..., None] - (tops + bottoms) / 2) / (bottoms - tops),
        )
        is_own = (depths.min(axis=2) < 0.53) & (ink > _INK)
        writing[is_own], centres[is_own] = ink[is_own], places[depths.argmin(axis=2)][is_own]
        np.maximum(strip, ink, out=strip)
        items += [
            Item(digit, float(place), size, "latin")
            for digit, place, size in zip(
                amount.digits, places, stretch * (rights - lefts), strict=True
            )
            if 0 <= place < width
        ]
        start += stretch * amount.ink.shape[1] + rng.uniform(6, 20)
    strip = (strip ** rng.uniform(0.75, 1.4) * rng.uniform(0.8, 1.2)).clip(0, 1.5)
    return Line(strip.astype(np.float32), writing, centres, items, "latin", lists_signs=False)
