"""NumPy's `.npz`, as Keras keeps MNIST. Nothing is unpickled."""

import io
import math
from pathlib import Path

import numpy as np

from devcore.data.published.idx import labels_beside
from devcore.data.published.parts import Part, part_of
from devcore.errors import DataError
from devcore.files.archives import Member, open_archive
from devcore.limits import MAX_DATASET_BYTES

_PAIRS = (("x_train", "y_train", "train"), ("x_test", "y_test", "test"), ("images", "labels", ""))
_UNNAMED = "arr_0"  # Kannada-MNIST has one such file of images, and one of labels
_MOST_ARRAYS = 100


def read_npz(path: Path) -> list[Part]:
    arrays, names = _arrays(path)
    if names == [_UNNAMED] and _UNNAMED in (beside := _arrays(labels_beside(path))[0]):
        return [part_of(arrays[_UNNAMED], beside[_UNNAMED])]
    pairs = [pair for pair in _PAIRS if pair[0] in arrays or pair[1] in arrays][:2]
    if not pairs or not all(x in arrays and y in arrays for x, y, _ in pairs):
        raise DataError(
            f"It holds {', '.join(names) or 'no arrays'}. Expected x_train, y_train, x_test and "
            "y_test, or images and labels."
        )
    has_test = any(split == "test" for _, _, split in pairs)
    return [part_of(arrays[x], arrays[y], split * has_test) for x, y, split in pairs]


def _arrays(path: Path) -> tuple[dict[str, np.ndarray], list[str]]:
    """The arrays that we have a use for, and the names of all."""
    wanted = {_UNNAMED, *(name for pair in _PAIRS for name in pair[:2])}
    with open_archive(path, most_files=_MOST_ARRAYS, most_bytes=MAX_DATASET_BYTES) as members:
        by_name = {member.path.stem.lower(): member for member in members}
        return {name: _array(by_name[name]) for name in by_name.keys() & wanted}, list(by_name)


def _array(member: Member) -> np.ndarray:
    """`np.load` would set aside whatever memory a header asks for."""
    file, npy = io.BytesIO(content := member.read()), np.lib.format
    try:
        is_first = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, by_column, kind = read_header(file)
        if not kind.hasobject:
            flat = np.frombuffer(content, kind, math.prod(shape), file.tell())
            return flat.reshape(shape, order="F" if by_column else "C")
    except Exception as error:  # a header is parsed as Python, and can fail in any way
        raise DataError(f"{member.path.stem} is damaged.") from error
    raise DataError(
        f"{member.path.stem} holds pickled objects, which are never loaded, because they can run "
        "code. Save it as numbers or text."
    )
