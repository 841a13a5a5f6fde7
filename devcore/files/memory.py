"""How much memory decoding will take, told from a header, and whose turn it is to take it."""

import struct
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from PIL import ImageFile

from devcore.errors import ImageError
from devcore.files import formats
from devcore.files.formats import Format
from devcore.limits import MAX_DECODING_BYTES, check_pixels

# Peak bytes per pixel of the decoders that hold several copies. `benchmarks.files` checks them.
_WEBP_BYTES = 16
_AVIF_BYTES = {"L": 14, "RGB": 14, "RGBA": 18}  # the header's depth is not told, so allow 10 bits
_HEIC_BYTES = {"8 bits": 10, "more": 18}
JPEG_2000_BYTES_PER_BAND = 6
# Pillow decodes text PNM, and unusual depths, in Python. This is A4 at 300 dpi, and takes seconds.
_MOST_SLOW_PIXELS = 10_000_000

_freed = threading.Condition()
_taken = 0


@contextmanager
def reserved(size: int) -> Iterator[None]:
    """Wait until `size` bytes fit in the budget that all threads share."""
    global _taken
    with _freed:
        _freed.wait_for(lambda: _taken == 0 or _taken + size <= MAX_DECODING_BYTES)
        _taken += size
    try:
        yield
    finally:
        with _freed:
            _taken -= size
            _freed.notify_all()


def check_available(size: int) -> None:
    """Raise MemoryError where a library would blame the file, or leave a picture out in silence."""
    np.empty(size, dtype=np.uint8)


def checked_need(name: str, size: tuple[int, int], per_pixel: float, besides: int) -> int:
    """The bytes that decoding takes, if the limits allow it."""
    check_pixels(*size)
    _check_kind(name, size, (MAX_DECODING_BYTES - besides) / per_pixel)
    return round(size[0] * size[1] * per_pixel) + besides


def webp_need(data: bytes) -> int:
    """Merely opening a WebP allocates its canvas, so its size is read here."""
    if data.startswith(b"VP8X", 12):
        width, height = (int.from_bytes(data[at : at + 3], "little") + 1 for at in (24, 27))
    elif data.startswith(b"VP8L", 12):
        (bits,) = struct.unpack_from("<I", data, 21)
        width, height = (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    else:
        width, height = (side & 0x3FFF for side in struct.unpack_from("<HH", data, 26))
    return checked_need(formats.WEBP.name, (width, height), _WEBP_BYTES, 2 * len(data))


def image_need(image: ImageFile.ImageFile, kind: Format, data: bytes) -> int:
    """The bytes that an image, just opened, will take to decode, if the limits allow it."""
    check_pixels(*image.size)
    if kind is formats.PNM and image.tile[0].codec_name != "raw":
        _check_kind(kind.name, image.size, _MOST_SLOW_PIXELS)
    copies = 2 if kind in (formats.AVIF, formats.HEIC, formats.JPEG_2000) else 1
    return checked_need(kind.name, image.size, _per_pixel(image, kind, data), copies * len(data))


def _check_kind(name: str, size: tuple[int, int], most_pixels: float) -> None:
    if size[0] * size[1] > most_pixels:
        raise ImageError(
            f"The picture is too large: {size[0]} x {size[1]} pixels, and the limit for this kind "
            f"of {name} file is {most_pixels // 10**6:.0f} megapixels. Save it at a lower "
            "resolution, or as PNG."
        )


def _per_pixel(image: ImageFile.ImageFile, kind: Format, data: bytes) -> float:
    held = {"1": 1, "L": 1, "P": 1, "I;16": 2, "I;16B": 2}.get(image.mode, 4)
    match kind:
        case formats.JPEG:
            return 1 + _jpeg_coefficients(image, data)  # it is decoded at half its size, or less
        case formats.TIFF:
            return _tiff_per_pixel(image, held)
        case formats.AVIF:
            return _AVIF_BYTES.get(image.mode, max(_AVIF_BYTES.values()))
        case formats.HEIC:
            is_plain = image.info.get("bit_depth", 8) == 8 and image.mode != "RGBA"
            return _HEIC_BYTES["8 bits" if is_plain else "more"]
        case formats.JPEG_2000:
            return held + JPEG_2000_BYTES_PER_BAND * len(image.getbands())
    # An animation keeps what lies under its frame, and a packed BMP is unpacked first.
    is_packed = image.tile[0].codec_name == "bmp_rle"
    return held * (3 if is_packed or kind is formats.GIF or "blend" in image.info else 1)


def _jpeg_coefficients(image: Any, data: bytes) -> float:
    """A JPEG of several scans keeps two bytes for every sample until the last scan."""
    scan_header = image.fp.tell() - 8 - 2 * image.layers  # if the first scan has every band
    if not image.info.get("progressive") and data.startswith(b"\xff\xda", scan_header):
        return 0
    samples = [across * down for _, across, down, _ in image.layer]
    return 2 * sum(samples) / max(samples)


def _tiff_per_pixel(image: Any, held: int) -> float:
    """The picture, a turned copy of it, and one strip or tile, which may be of any size."""
    tags = image.tag_v2
    width, height = tags[256], tags[257]
    block = tags.get(322, width) * tags.get(323, min(tags.get(278, height), height))
    depth = max(held, max(tags.get(258, (1,))) * tags.get(277, 1) / 8)
    unpacking = 0 if image.info["compression"] == "raw" else depth * block / (width * height)
    return held * (1 if tags.get(274, 1) == 1 else 2) + unpacking
