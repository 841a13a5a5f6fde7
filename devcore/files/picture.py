"""The picture: any decoded image as upright, opaque, 8-bit pixels of a workable size."""

import io
import math
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from devcore.errors import ImageError
from devcore.limits import check_pixels

WORKING_PIXELS = 4_000_000
_STRIP_ROWS = 256
_EXIF_ORIENTATION = 0x0112
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@dataclass(frozen=True, eq=False)
class Picture:
    pixels: np.ndarray  # uint8, (height, width) or (height, width, 3); 255 is white
    scale: float = 1.0  # pixels of the file per pixel here

    def turned(self, degrees: float) -> "Picture":
        """The picture turned clockwise; new corners take the colour of the paper."""
        if not math.isfinite(degrees):
            raise ImageError(f"Expected an angle in degrees; got {degrees}.")
        if degrees % 360 == 0:
            return self
        if degrees % 90 == 0:
            return replace(self, pixels=np.rot90(self.pixels, -int(degrees // 90) % 4))
        paper = np.median(self.pixels[::4, ::4], axis=(0, 1)).astype(int).reshape(-1)
        image = Image.fromarray(self.pixels).rotate(
            -degrees, Image.Resampling.BILINEAR, expand=True, fillcolor=tuple(paper.tolist())
        )
        return replace(self, pixels=np.asarray(image))


def picture_from_image(image: Image.Image) -> Picture:
    """Decode a Pillow image of any mode, shrinking it to about WORKING_PIXELS."""
    check_pixels(*image.size)
    full_side = max(image.size)
    if (factor := _shrink_factor(image)) > 1 and image.format in ("JPEG", "MPO"):
        image.draft(None, (max(1, image.width // factor), max(1, image.height // factor)))
    image.load()
    # Read after loading, because Pillow turns a TIFF as it loads and drops the tag.
    has_tags = image.info or image.format != "PNG"
    orientation = image.getexif().get(_EXIF_ORIENTATION) if has_tags else None
    small = _shrunk_to_8_bits(image)
    if orientation in _UPRIGHT:
        small = small.transpose(_UPRIGHT[orientation])
    return Picture(np.asarray(_opaque(small)), full_side / max(small.size))


def picture_from_array(array: np.ndarray) -> Picture:
    """Accept (height, width) or (height, width, 1 to 4 channels); floats run to 1 or to 255."""
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[..., 0]
    if not (array.ndim == 2 or (array.ndim == 3 and array.shape[2] <= 4)) or array.size == 0:
        raise ImageError(f"Expected an array of height x width [x channels]; got {array.shape}.")
    check_pixels(array.shape[1], array.shape[0])
    if array.dtype.kind not in "buif" or not np.isfinite(array).all():
        raise ImageError(f"Expected finite numbers as pixels; got other {array.dtype} values.")
    if array.dtype != np.uint8 or array.max() == 1:
        array = _to_8_bits(array, float(array.min()), float(array.max()))
    return picture_from_image(Image.fromarray(array))


def png_bytes(pixels: np.ndarray) -> bytes:
    buffer = io.BytesIO()
    Image.fromarray(pixels).save(buffer, "PNG")
    return buffer.getvalue()


def _shrink_factor(image: Image.Image) -> int:
    return max(1, math.ceil(math.sqrt(image.width * image.height / WORKING_PIXELS)))


def _to_8_bits(values: np.ndarray, lowest: float, highest: float) -> np.ndarray:
    black = min(lowest, 0.0)
    white = 1.0 if highest <= 1 else max(highest, 255.0)
    return np.rint((values.astype(np.float32) - black) * (255 / (white - black))).astype(np.uint8)


def _shrunk_to_8_bits(image: Image.Image) -> Image.Image:
    """Convert strip by strip, so that a huge picture is never held twice."""
    factor = _shrink_factor(image)
    is_deep = image.mode.startswith(("I", "F"))
    mode = "L" if is_deep or image.mode in ("1", "L") else "RGB"
    if image.has_transparency_data and not is_deep:
        mode = "RGBA"
    if factor == 1 and not is_deep:
        return image if image.mode == mode else image.convert(mode)

    step = _STRIP_ROWS * factor
    boxes = [
        (0, top, image.width, min(top + step, image.height)) for top in range(0, image.height, step)
    ]

    def values(box: tuple[int, int, int, int]) -> np.ndarray:
        return np.nan_to_num(np.asarray(image.crop(box)), posinf=0, neginf=0)

    ranges = np.array([(v.min(), v.max()) for v in map(values, boxes)] if is_deep else [0])
    small = Image.new(mode, (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    for box in boxes:
        if is_deep:
            strip = Image.fromarray(
                _to_8_bits(values(box), *map(float, (ranges.min(), ranges.max())))
            )
        else:
            strip = image.crop(box).convert(mode)
        small.paste(strip.reduce(factor), (0, box[1] // factor))
    return small


def _opaque(image: Image.Image) -> Image.Image:
    """Put paper behind transparent pixels: of the opposite shade, if all that shows is ink."""
    if image.mode != "RGBA":
        return image
    alpha = np.asarray(image.getchannel("A"))
    if alpha.min() == 255:
        return image.convert("RGB")
    visible = np.asarray(image.convert("L"))[alpha >= alpha.max() * 0.8]
    shade = int(np.median(visible))
    shows_paper = visible.size > alpha.size / 2 and np.ptp(visible) > 60
    paper = shade if shows_paper else (0 if shade > 150 else 255)
    backing = Image.new("RGBA", image.size, (paper, paper, paper, 255))
    return Image.alpha_composite(backing, image).convert("RGB")
