"""What a file says about its pixels. Broken metadata never costs the picture."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress

from PIL import Image

from devcore.files import formats
from devcore.files.formats import Format

_ORIENTATION = 0x0112
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
# A fine fax, 204 x 196 dpi, is as good as square. No device makes pixels beyond 4 to 1.
_SQUARE, _LEAST_SQUARE = 1.05, 4.2
_PNG_PIXELS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
_PNG_GEOMETRY = (b"pHYs", b"eXIf")
_JPEG_NOTES = {*range(0xE0, 0xEE), 0xEF, 0xFE}  # all but Adobe's segment, which names the colours


def upright_turn(image: Image.Image) -> Image.Transpose | None:
    """Ask after loading, because Pillow turns a TIFF as it loads and drops the tag."""
    if image.info or image.format != "PNG":  # a bare PNG is the commonest file, and has no tags
        with suppress(Exception):  # broken EXIF raises nearly every type
            return _UPRIGHT.get(image.getexif().get(_ORIENTATION, 1))
    return None


def pixel_height(image: Image.Image) -> float:
    """A pixel's height over its width: about 2 in a fax of 204 x 98 dpi. Ask before loading."""
    with suppress(KeyError, TypeError, ValueError, ZeroDivisionError):
        key = next((k for k in ("dpi", "resolution", "aspect") if k in image.info), "jfif_density")
        across, down = map(float, image.info[key])
        if image.format == "TIFF" and getattr(image, "tag_v2", {}).get(_ORIENTATION, 1) > 4:
            across, down = down, across
        if _SQUARE < max(across / down, down / across) < _LEAST_SQUARE:
            return across / down
    return 1.0


def without_metadata(data: bytes, kind: Format) -> bytes:
    """The file with only what its pixels need, for a second try."""
    match kind:
        case formats.PNG:
            return b"".join([data[:8], *_needed_chunks(memoryview(data))])
        case formats.JPEG:
            return b"".join([data[:2], *_needed_segments(memoryview(data))])
        case formats.AVIF:
            return data.replace(b"Exif", b"none", 1)  # the first names the item's type
    return data


def _needed_chunks(data: memoryview) -> Iterator[memoryview]:
    start = kept_from = 8
    while start + 12 <= len(data):
        length, name = struct.unpack_from(">I4s", data, start)
        end = start + 12 + length
        is_needed = name in _PNG_PIXELS or (
            name in _PNG_GEOMETRY
            and zlib.crc32(data[start + 4 : end - 4]) == int.from_bytes(data[end - 4 : end])
        )
        if not is_needed:
            if kept_from < start:
                yield data[kept_from:start]
            kept_from = end
        start = end
    yield data[kept_from:]


def _needed_segments(data: memoryview) -> Iterator[memoryview]:
    start = 2
    while start + 4 <= len(data) and data[start] == 0xFF and data[start + 1] != 0xDA:
        end = start + 2 + int.from_bytes(data[start + 2 : start + 4])
        if data[start + 1] not in _JPEG_NOTES:
            yield data[start:end]
        start = end
    yield data[start:]
