"""bytes -> pictures. The format is recognised by content, never by file name."""

import io
import os
import warnings
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TypeAlias

import numpy as np
from PIL import Image

from devcore.errors import DevcoreError, ImageError
from devcore.files.picture import Picture, picture_from_array, picture_from_image
from devcore.limits import MAX_FILE_BYTES, MAX_PIXELS, check_file_size, check_page_count

Source: TypeAlias = str | os.PathLike[str] | bytes | np.ndarray | Image.Image | Picture
FORMAT_NAMES = "PNG, JPEG, BMP, GIF, WebP, TIFF, HEIC or PDF"

# Pillow's own guard starts below a 108-megapixel photo; `check_pixels` stands in for it.
if Image.MAX_IMAGE_PIXELS is not None:
    Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, MAX_PIXELS)
warnings.filterwarnings("ignore", category=Image.DecompressionBombWarning)
warnings.filterwarnings("ignore", module="PIL.TiffImagePlugin")  # damage is reported as an error

_SIGNATURES = (
    ("PNG", 0, (b"\x89PNG",)),
    ("JPEG", 0, (b"\xff\xd8",)),
    ("GIF", 0, (b"GIF8",)),
    ("BMP", 0, (b"BM",)),
    ("TIFF", 0, (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")),
    ("WEBP", 8, (b"WEBP",)),
    ("HEIF", 4, (b"ftyphe", b"ftypmif1", b"ftypmsf1")),
)


def load_picture(source: Source) -> Picture:
    """The picture in a file, its bytes or an array; of several pages, the first."""
    with closing(load_pages(source)) as pages:
        return next(pages)


def load_pages(source: Source, *, skip: int = 0) -> Generator[Picture, None, None]:
    """Each page in turn, so that only one is in memory at a time. Files can skip pages."""
    if isinstance(source, Picture):
        yield source
    elif isinstance(source, np.ndarray):
        yield picture_from_array(source)
    elif isinstance(source, Image.Image):
        with _explained(source.format or "image"):
            yield picture_from_image(source.copy())
    else:
        yield from _decode(_read(source), skip)


def _read(source: str | os.PathLike[str] | bytes) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif isinstance(source, str | os.PathLike) and "\0" not in str(source):
        try:
            size = Path(source).stat().st_size
            check_file_size(size)
            with Path(source).open("rb") as file:
                data = file.read(size or MAX_FILE_BYTES + 1)  # a pipe reports no size
        except OSError as error:
            raise ImageError(f"The file cannot be opened: {error.strerror}.") from error
    else:
        raise ImageError(f"Expected a path, bytes or an array; got {type(source).__name__}.")
    check_file_size(len(data))
    if not data:
        raise ImageError("The file is empty (0 bytes).")
    return data


def _sniff(data: bytes) -> str:
    for name, offset, signatures in _SIGNATURES:
        if data.startswith(signatures, offset):
            return name
    if b"%PDF-" in data[:1024]:
        return "PDF"
    raise ImageError(f"The file is not an image: expected {FORMAT_NAMES}.")


def _decode(data: bytes, skip: int) -> Iterator[Picture]:
    kind = _sniff(data)
    with _explained(kind):
        if kind == "PDF":
            from devcore.files.pdf import render_pages

            yield from render_pages(data, skip)
        else:
            yield from _decode_frames(data, kind, skip)


@contextmanager
def _explained(kind: str) -> Iterator[None]:
    try:
        yield
    except DevcoreError:
        raise
    except (Image.DecompressionBombError, MemoryError) as error:
        raise ImageError(
            f"The picture is too large: the limit is {MAX_PIXELS // 10**6} megapixels."
        ) from error
    except Exception as error:  # decoders raise nearly every type on damaged input
        name = "HEIC" if kind == "HEIF" else kind
        raise ImageError(
            f"The {name} file is truncated or damaged. Save or send it again."
        ) from error


def _decode_frames(data: bytes, kind: str, skip: int) -> Iterator[Picture]:
    if kind == "HEIF":
        from pi_heif import HeifImageFile

        image: Image.Image = HeifImageFile(io.BytesIO(data))
    else:
        image = Image.open(io.BytesIO(data), formats=[kind])
    with image:
        # In other formats, further frames are animation or previews, not pages.
        for page in range(skip, _count_frames(image) if kind == "TIFF" else 1):
            if kind == "TIFF":
                image.seek(page)
            yield picture_from_image(image)


def _count_frames(image: Image.Image) -> int:
    """Stop at the limit, where `n_frames` would walk a file of any length."""
    count = 1
    while True:
        try:
            image.seek(count)
        except EOFError:
            return count
        count += 1
        check_page_count(count)
