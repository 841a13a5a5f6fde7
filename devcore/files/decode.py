"""bytes -> pictures. The format is recognised by content, never by file name."""

import io
import itertools
import os
import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import numpy as np
from PIL import Image, ImageFile

from devcore.errors import OUT_OF_MEMORY, DevcoreError, ImageError
from devcore.files import formats, memory
from devcore.files.formats import FORMAT_NAMES as FORMAT_NAMES
from devcore.files.formats import Format
from devcore.files.metadata import without_metadata
from devcore.files.picture import Picture, picture_from_array, picture_from_image
from devcore.limits import MAX_PIXELS, MEGABYTE, check_file_size, check_page_count, check_pixels

Source: TypeAlias = str | os.PathLike[str] | bytes | np.ndarray | Image.Image | Picture

# Decoders have no error type for a sound file that they cannot read; these are their words.
_UNSUPPORTED = re.compile(
    "unsupported|not supported|cannot handle|unknown (pixel|raw) mode|not (available|installed)"
    "|not implemented|no decoding plugin",
    re.IGNORECASE,
)
_TIFF_PREVIEW_OR_MASK = 0b101  # bits of NewSubfileType
_TIFF_FRAMES_PER_PAGE = 4


def load_picture(source: Source) -> Picture:
    """The picture in a file, its bytes or an array; of several pages, the first."""
    with closing(load_pages(source)) as pages:
        return next(pages)


def load_pages(source: Source, *, skip: int = 0) -> Generator[Picture, None, None]:
    """Each page in turn, so that only one is in memory at a time. Files can skip pages."""
    if isinstance(source, Picture):
        yield source
    elif isinstance(source, np.ndarray):
        with _explained("array"):
            picture = picture_from_array(source)
        yield picture
    elif isinstance(source, Image.Image):
        with _explained(source.format or "image"):
            check_pixels(*source.size)
            picture = picture_from_image(source.copy())
        yield picture
    else:
        yield from _decode(read_file(source), skip)


def read_stream(stream: BinaryIO) -> bytes:
    """All of a pipe, which tells no size beforehand; but never much more than the limit."""
    content = io.BytesIO()
    while part := stream.read(MEGABYTE):
        content.write(part)
        check_file_size(content.tell())
    return content.getvalue()


def read_file(source: str | os.PathLike[str] | bytes) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif isinstance(source, str | os.PathLike) and "\0" not in str(source):
        try:
            size = Path(source).stat().st_size
            check_file_size(size)
            with Path(source).open("rb") as file:
                data = file.read(size) if size else read_stream(file)
        except MemoryError as error:
            raise ImageError(OUT_OF_MEMORY) from error
        except OSError as error:
            raise ImageError(f"The file cannot be opened: {error.strerror}.") from error
    else:
        raise ImageError(f"Expected a path, bytes or an array; got {type(source).__name__}.")
    check_file_size(len(data))
    if not data:
        raise ImageError("The file is empty (0 bytes).")
    return data


def _decode(data: bytes, skip: int) -> Iterator[Picture]:
    kind = formats.format_of(data)
    with _explained(kind.name):
        if kind is formats.PDF:
            from devcore.files.pdf import render_pages

            yield from render_pages(data, skip)
        else:
            # In other formats, further frames are animation or previews, not pages.
            for frame in (_tiff_pages(data) if kind is formats.TIFF else [0])[skip:]:
                yield _decode_tolerantly(data, kind, frame)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except DevcoreError:
        raise
    except MemoryError as error:
        raise ImageError(OUT_OF_MEMORY) from error
    except Image.DecompressionBombError as error:
        raise ImageError(
            f"The picture is too large: the limit is {MAX_PIXELS // 10**6} megapixels."
        ) from error
    except Exception as error:  # decoders raise nearly every type on damaged input
        if isinstance(error, NotImplementedError | ImportError) or _UNSUPPORTED.search(str(error)):
            raise ImageError(
                f"This kind of {name} file is not supported ({error}). {formats.SAVE_AGAIN}"
            ) from error
        raise ImageError(
            f"The {name} file is truncated or damaged. Save or send it again."
        ) from error


def _decode_tolerantly(data: bytes, kind: Format, frame: int) -> Picture:
    try:
        return _decode_frame(data, kind, frame)
    except (DevcoreError, MemoryError):
        raise
    except Exception:
        if (bare := without_metadata(data, kind)) == data:
            raise
    return _decode_frame(bare, kind, frame)


def _decode_frame(data: bytes, kind: Format, frame: int) -> Picture:
    """Opened afresh for each page, so that no full-size picture outlives its reservation."""
    image = None if kind is formats.WEBP else _opened(data, kind, frame)
    need = memory.image_need(image, kind, data) if image else memory.webp_need(data)
    with memory.reserved(need):
        try:
            return picture_from_image(image := image or kind.open(data))
        except (OSError, RuntimeError, ValueError):
            memory.check_available(need // 2)  # decoders call a lack of memory damage
            raise
        finally:
            if image:
                image.close()
            del image


def _opened(data: bytes, kind: Format, frame: int) -> ImageFile.ImageFile:
    image = _open_tiff(data) if kind is formats.TIFF else kind.open(data)
    if frame:
        image.seek(frame)
    if kind is formats.PNM and data.startswith(b"P6") and image.tile[0].args == ("RGB", 65535):
        # Scanners write 16-bit colour, which Pillow would otherwise unpack in Python.
        image.tile = [image.tile[0]._replace(codec_name="raw", args="RGB;16B")]
    return image


def _open_tiff(data: bytes) -> Any:
    try:
        return formats.TIFF.open(data)
    except SyntaxError as error:
        if isinstance(error.__cause__, KeyError):  # Pillow looks the compression up in a table
            raise NotImplementedError(f"compression {error.__cause__}") from error
        raise


def _tiff_pages(data: bytes) -> list[int]:
    """The frames that are pages. It stops at the limit, where `n_frames` would walk any length."""
    image, pages = _open_tiff(data), []
    with suppress(EOFError):
        for frame in itertools.count():
            image.seek(frame)
            tags = image.tag_v2
            if not (tags.get(254, 0) & _TIFF_PREVIEW_OR_MASK or tags.get(255) == 2):
                pages.append(frame)
            check_page_count(max(len(pages), frame // _TIFF_FRAMES_PER_PAGE))
    if not pages and 330 in image.tag_v2:  # SubIFDs, where a raw file keeps its sensor data
        raise NotImplementedError("camera raw")
    return pages or [0]
