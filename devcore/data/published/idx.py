"""IDX, as MNIST comes: a file of images, and a file of labels beside it."""

import math
import re
import struct
from pathlib import Path

import numpy as np

from devcore.data.published.parts import Part, check_size, opened, part_of
from devcore.errors import DataError

_TYPES = {0x08: "u1", 0x09: "i1", 0x0B: ">i2", 0x0C: ">i4", 0x0D: ">f4", 0x0E: ">f8"}


def is_idx(path: Path) -> bool:
    with opened(path) as file:
        return _is_magic(file.read(4))


def read_idx(path: Path) -> list[Part]:
    images = _array(path)
    if images.ndim == 1:
        raise DataError("This IDX file holds labels. Name the images file that is beside it.")
    if images.ndim == 3 and path.name.lower().startswith("emnist"):  # it stores them by column
        images = images.swapaxes(1, 2)
    return [part_of(images, _array(labels_beside(path)))]


def labels_beside(path: Path) -> Path:
    name = labels_name(path.name.removesuffix(".gz"))
    for candidate in (path.with_name(name), path.with_name(f"{name}.gz")):
        if name != path.name.removesuffix(".gz") and candidate.is_file():
            return candidate
    raise DataError(
        f"Its labels are missing. Expected {name} beside it."
        if name != path.name.removesuffix(".gz")
        else "Its labels are missing. Put `images` in its name, and `labels` in their file's."
    )


def labels_name(name: str) -> str:
    """
    >>> labels_name("t10k-images.idx3-ubyte"), labels_name("X_kannada_MNIST_test-idx3-ubyte")
    ('t10k-labels.idx1-ubyte', 'y_kannada_MNIST_test-idx1-ubyte')
    """
    for old, new in (("image", "label"), ("Image", "Label"), ("idx3", "idx1")):
        name = name.replace(old, new)
    return re.sub("^[Xx]_", "y_", name)


def _is_magic(start: bytes) -> bool:
    return len(start) == 4 and start[:2] == b"\0\0" and start[2] in _TYPES and 1 <= start[3] <= 4


def _array(path: Path) -> np.ndarray:
    with opened(path) as file:
        magic = file.read(4)
        if not _is_magic(magic) or len(sizes := file.read(4 * magic[3])) < 4 * magic[3]:
            raise DataError(f"{path.name} is not an IDX file.")
        shape, kind = struct.unpack(f">{magic[3]}I", sizes), np.dtype(_TYPES[magic[2]])
        if not (size := math.prod(shape) * kind.itemsize):
            raise DataError(f"{path.name} is empty.")
        check_size(shape[0], size)
        if len(content := file.read(size)) < size:
            raise DataError(f"{path.name} is cut short: it promises {shape[0]:,} entries.")
    return np.frombuffer(content, kind).reshape(shape)
