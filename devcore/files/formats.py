"""Which format a file has, told by its content and never by its name, and who decodes it."""

import ctypes
import io
import logging
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from PIL import Image, ImageFile

from devcore.errors import ImageError
from devcore.limits import MAX_PIXELS

FORMAT_NAMES = "PNG, JPEG, JPEG 2000, BMP, GIF, WebP, TIFF, HEIC, AVIF, PNM or PDF"
SAVE_AGAIN = "Save it as PNG or JPEG."
_HEADER_BYTES = 1024
_SUFFIXES = {
    *(".png", ".jpg", ".jpeg", ".jp2", ".j2k", ".jxl", ".bmp", ".gif", ".webp", ".tif", ".tiff"),
    *(".heic", ".heif", ".avif", ".pbm", ".pgm", ".ppm", ".pnm", ".pdf"),
}


@dataclass(frozen=True)
class Format:
    name: str
    signature: bytes  # a pattern that the start of the file matches
    decoder: str = ""  # a Pillow image class, imported on use

    def open(self, data: bytes) -> ImageFile.ImageFile:
        """Reads the header only. Unlike `Image.open`, it passes on why a file was refused."""
        module, _, name = self.decoder.rpartition(".")
        return getattr(import_module(module), name)(io.BytesIO(data))


PNG = Format("PNG", rb"\x89PNG", "PIL.PngImagePlugin.PngImageFile")
JPEG = Format("JPEG", rb"\xff\xd8", "PIL.JpegImagePlugin.JpegImageFile")
GIF = Format("GIF", rb"GIF8", "PIL.GifImagePlugin.GifImageFile")
BMP = Format("BMP", rb"BM.{12}.\x00\x00\x00", "PIL.BmpImagePlugin.BmpImageFile")
TIFF = Format("TIFF", rb"II[*+]\x00|MM\x00[*+]", "PIL.TiffImagePlugin.TiffImageFile")
WEBP = Format("WebP", rb"RIFF....WEBP", "PIL.WebPImagePlugin.WebPImageFile")
AVIF = Format(
    "AVIF", rb"....ftyp(avi[fs]|m[is]f1(....){1,6}avi[fs])", "PIL.AvifImagePlugin.AvifImageFile"
)
HEIC = Format("HEIC", rb"....ftyp(he|m[is]f1)", "pi_heif.HeifImageFile")
JPEG_2000 = Format(
    "JPEG 2000",
    rb"\x00\x00\x00\x0cjP  |\xff\x4f\xff\x51",
    "PIL.Jpeg2KImagePlugin.Jpeg2KImageFile",
)
PNM = Format("PNM", rb"P[1-6]\s+[#0-9]", "PIL.PpmImagePlugin.PpmImageFile")
PDF = Format("PDF", rb".{0,1019}?%PDF-")

_READ = (PNG, JPEG, GIF, BMP, TIFF, WEBP, AVIF, HEIC, JPEG_2000, PNM, PDF)
# What people take for a picture, and deserve a better answer for than "not an image".
_NOT_READ = (
    Format("JPEG XL", rb"\xff\x0a|\x00\x00\x00\x0cJXL "),
    Format("JPEG XR", rb"II\xbc"),
    Format("SVG", rb"\s*(<[?!].{0,500})?<svg"),
    Format("Photoshop", rb"8BPS"),
    Format("DjVu", rb"AT&TFORM"),
    Format("PostScript", rb"%!PS|\xc5\xd0\xd3\xc6"),
    Format("PAM", rb"P7\n"),
    Format("QOI", rb"qoif"),
    Format("Camera raw", rb"....ftypcrx |FUJIFILMCCD|IIR[OS]|IIU\x00"),
    Format("Video", rb"....ftyp(isom|mp4|qt  |3gp)|\x1aE\xdf\xa3"),
    Format("Zip and Office", rb"PK\x03\x04"),
)


def format_of(data: bytes) -> Format:
    for kind in (*_READ, *_NOT_READ):
        if re.match(kind.signature, data, re.DOTALL):
            if kind in _NOT_READ:
                raise ImageError(
                    f"The file is not an image that can be read: {kind.name} files are not "
                    f"supported. Use {FORMAT_NAMES}."
                )
            return kind
    raise ImageError(f"The file is not an image: expected {FORMAT_NAMES}.")


def may_be_picture(path: Path) -> bool:
    """Whether a file met in a folder is worth reading. If it is only named so, that is an error."""
    if path.suffix.lower() in _SUFFIXES:
        return True
    try:
        with path.open("rb") as file:
            format_of(file.read(_HEADER_BYTES))
    except ImageError:
        return False
    except OSError:
        pass  # reading it will say why
    return True


def _set_up_libraries() -> None:
    """Our limits stand in for Pillow's, and our messages for what decoders would print."""
    if Image.MAX_IMAGE_PIXELS is not None:  # it starts below a 108-megapixel photo
        Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, MAX_PIXELS)
    warnings.filterwarnings("ignore", category=Image.DecompressionBombWarning)
    for library in ("PIL", "pi_heif", "pypdfium2"):
        warnings.filterwarnings("ignore", module=rf"{library}\.")
        logging.getLogger(library).addHandler(logging.NullHandler())
    with suppress(OSError, AttributeError):  # a Pillow that links libtiff statically hides it
        ctypes.CDLL(Image.core.__file__).TIFFSetErrorHandler(None)


_set_up_libraries()
