"""Data sets that come as one file (IDX, `.npz`, pixel CSV), shown as `<label>/<image>` files."""

import zlib
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath

from devcore.alphabets import label_folder
from devcore.data.published.idx import is_idx, read_idx
from devcore.data.published.npz import read_npz
from devcore.data.published.parts import Part
from devcore.data.published.pixel_csv import read_csv
from devcore.files.archives import Member
from devcore.files.picture import png_bytes

_TABLES = (".csv", ".tsv", ".txt")


def published_members(path: Path) -> list[Member] | None:
    """None if it is no such file. Raises DataError."""
    name = path.name.lower().removesuffix(".gz")
    if not path.is_file() or not (name.endswith((".npz", *_TABLES)) or is_idx(path)):
        return None
    status = path.stat()
    return _members(path.resolve(), path, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=2)  # one run of `train` opens each data set several times
def _members(_real: Path, path: Path, _size: int, _changed: int) -> list[Member]:
    name = path.name.lower().removesuffix(".gz")
    read = read_npz if name.endswith(".npz") else read_csv if name.endswith(_TABLES) else read_idx
    return [member for part in read(path) for member in _as_files(part)]


def _as_files(part: Part) -> list[Member]:
    """An image is named by its place in the file, counting from 1."""
    labels = set(part.labels)
    folders = {label: PurePosixPath(part.split, label_folder(label, labels)) for label in labels}
    return [
        Member(
            folders[label] / f"{number}.png",
            image.size,
            zlib.crc32(image.tobytes()),
            partial(png_bytes, image),
        )
        for number, (image, label) in enumerate(zip(part.images, part.labels, strict=True), 1)
    ]
