"""Many sources, a few at a time. A bad one becomes its error, and the rest go on."""

import os
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from devcore.errors import OUT_OF_MEMORY, ImageError
from devcore.files.decode import Source, load_picture, read_file
from devcore.files.picture import Picture
from devcore.limits import MEGABYTE

_Given = TypeVar("_Given")
_Made = TypeVar("_Made")
_BATCH = 32
_BATCH_PIXELS = 2_000_000  # a batch of photos is cut short, to keep memory flat


def load_in_batches(sources: Iterable[Source]) -> Iterator[list[Picture | ImageError]]:
    batch: list[Picture | ImageError] = []
    pixels = 0
    for source in _read_ahead(sources):
        batch.append(picture := _or_error(load_picture, source))
        del source  # a large file need not outlive its picture
        pixels += picture.pixels.size if isinstance(picture, Picture) else 0
        if len(batch) == _BATCH or pixels > _BATCH_PIXELS:
            yield batch
            batch, pixels = [], 0
    if batch:
        yield batch


def each_or_error(
    step: Callable[[_Given], _Made], batch: Iterable[_Given | ImageError]
) -> list[_Made | ImageError]:
    return [_or_error(step, each) for each in batch]


def _read_ahead(sources: Iterable[Source]) -> Iterator[Source | ImageError]:
    """Small files are read together: a system call between two decodings slows both."""
    ahead: list[Source | ImageError] = []
    size = 0
    for source in sources:
        ahead.append(
            _or_error(read_file, source) if isinstance(source, str | os.PathLike) else source
        )
        size += len(ahead[-1]) if isinstance(ahead[-1], bytes) else MEGABYTE
        if len(ahead) == _BATCH or size >= MEGABYTE:
            size = 0
            while ahead:
                yield ahead.pop(0)
    yield from ahead


def _or_error(step: Callable[[_Given], _Made], given: _Given | ImageError) -> _Made | ImageError:
    if isinstance(given, ImageError):
        return given
    try:
        return step(given)
    except ImageError as error:
        return type(error)(*error.args)  # without the traceback, which holds the file
    except MemoryError:
        return ImageError(OUT_OF_MEMORY)
