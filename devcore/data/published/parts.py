"""What the three formats share: arrays of any usual shape and range -> pictures with labels."""

import gzip
import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, cast

import numpy as np

from devcore.errors import DataError
from devcore.limits import MAX_DATASET_BYTES, MAX_DATASET_FILES, MEGABYTE

SMALLEST_SIDE = 4  # pixels; a last axis that is no longer than this holds colours
_GZIP = b"\x1f\x8b"


class Part(NamedTuple):
    split: str  # "train", "test", or "" where the file has no splits
    images: np.ndarray  # uint8 (n, height, width)
    labels: list[str]


def part_of(images: np.ndarray, labels: np.ndarray, split: str = "") -> Part:
    pictures, names = _pictures(images), _label_names(labels)
    if len(pictures) != len(names):
        raise DataError(f"It has {len(pictures):,} images but {len(names):,} labels.")
    return Part(split, pictures, names)


def check_size(images: int, size: int) -> None:
    if images > MAX_DATASET_FILES:
        raise DataError(f"It holds too many images: the limit is {MAX_DATASET_FILES:,}.")
    if size > MAX_DATASET_BYTES:
        raise DataError(
            f"It is too large: the limit is {MAX_DATASET_BYTES // MEGABYTE} MB, unpacked."
        )


def square_side(pixels: int) -> int | None:
    side = math.isqrt(max(0, pixels))
    return side if side * side == pixels and side >= SMALLEST_SIDE else None


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """The file's content, unpacked as it is read if it is gzipped."""
    try:
        with path.open("rb") as file:
            is_packed = file.peek(2).startswith(_GZIP)
            yield cast(IO[bytes], gzip.GzipFile(fileobj=file)) if is_packed else file
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise DataError(f"{path.name} is damaged or cut short.") from error
    except OSError as error:
        raise DataError(f"{path.name} cannot be opened: {error.strerror}.") from error


def _pictures(images: np.ndarray) -> np.ndarray:
    if images.dtype.kind not in "buif" or not images.size:
        raise DataError("It holds no pixels.")
    check_size(len(images) if images.ndim else 0, images.size)
    shape = images.shape
    if images.ndim == 2 and (side := square_side(shape[1])):
        images = images.reshape(-1, side, side)
    elif images.ndim == 4 and shape[3] <= SMALLEST_SIDE:
        images = _grey(images)
    elif images.ndim == 4 and shape[1] <= SMALLEST_SIDE:
        images = _grey(np.moveaxis(images, 1, 3))
    if images.ndim != 3 or min(images.shape[1:]) < SMALLEST_SIDE:
        raise DataError(
            f"Its images have the shape {shape}. Expected (images, height, width), "
            "or a row of a square picture's pixels for each image."
        )
    lows, highs = (np.sort(end(images, axis=(1, 2))).astype(float) for end in (np.min, np.max))
    if not math.isfinite(highs[-1] - lows[0]):
        raise DataError("Some of its pixels are not numbers.")
    stray = len(images) // 10  # images; one mistyped pixel must not set the scale for all
    low, high = float(lows[stray]), float(highs[-1 - stray])
    if images.dtype == np.uint8 and high >= 128:
        return images
    if low >= 0 and 128 <= high <= 255:
        low, high = 0, 255
    # Pixels also come as 0 to 1, as -1 to 1, as 0 to 16, and with 16 bits.
    scale = 255 / (high - low or 1)
    return np.stack(
        [
            np.rint((each.astype(float) - low) * scale).clip(0, 255).astype(np.uint8)
            for each in images
        ]
    )


def _grey(images: np.ndarray) -> np.ndarray:
    if images.shape[3] in (2, 4) and np.ptp(images[..., -1].astype(np.float32)):
        return images[..., -1]  # ink on a clear ground
    return images[..., 0] if images.shape[3] < 3 else images[..., :3].mean(axis=3, dtype=np.float32)


def _label_names(labels: np.ndarray) -> list[str]:
    if labels.ndim == 2 and labels.shape[1] == 1:
        labels = labels[:, 0]
    elif labels.ndim == 2 and labels.dtype.kind in "buif" and _is_one_hot(labels):
        labels = labels.argmax(axis=1)
    if labels.ndim != 1:
        raise DataError(f"Its labels have the shape {labels.shape}. Expected one for each image.")
    if labels.dtype.kind == "U":
        return labels.tolist()
    if labels.dtype.kind == "S":
        return [label.decode("utf-8", "backslashreplace") for label in labels.tolist()]
    if labels.dtype.kind not in "buif" or not all(float(x).is_integer() for x in np.unique(labels)):
        raise DataError("Its labels are neither whole numbers nor text.")
    return [str(int(label)) for label in labels.tolist()]


def _is_one_hot(labels: np.ndarray) -> bool:
    return bool(np.isin(labels, (0, 1)).all() and (labels.sum(axis=1) == 1).all())
