"""The picture: any decoded image as upright, opaque, 8-bit pixels of a workable size."""

import io
import math
from dataclasses import dataclass

import numpy as np
from PIL import Image

from devcore.errors import ImageError
from devcore.files.metadata import pixel_height, upright_turn
from devcore.limits import check_pixels

WORKING_PIXELS = 4_000_000
_MOST_TURNED_PIXELS = 10_000_000  # any page fits at any angle; only a long strip must shrink
_STRIP_PIXELS = 2_000_000
_SIDEWAYS = (
    Image.Transpose.ROTATE_90,
    Image.Transpose.ROTATE_270,
    Image.Transpose.TRANSPOSE,
    Image.Transpose.TRANSVERSE,
)


@dataclass(frozen=True, eq=False)
class Picture:
    pixels: np.ndarray  # uint8, (height, width) or (height, width, 3); 255 is white
    scale: float = 1.0  # pixels of the file per pixel here, across
    stretch: float = 1.0  # how much taller it was made, where the file's pixels are not square

    @property
    def scales(self) -> tuple[float, float]:
        """Pixels of the file per pixel here: across, and down."""
        return self.scale, self.scale / self.stretch

    def turned(self, degrees: float) -> "Picture":
        """The picture turned clockwise; new corners take the colour of the paper."""
        if not math.isfinite(degrees):
            raise ImageError(f"Expected an angle in degrees; got {degrees}.")
        if (degrees := degrees % 360) == 0:
            return self
        if degrees % 90 == 0:
            pixels, shrink = np.rot90(self.pixels, -int(degrees // 90)), 1.0
        else:
            pixels, shrink = _slanted(self.pixels, degrees)
        if round(degrees / 90) % 2:
            return Picture(pixels, self.scales[1] * shrink, 1 / self.stretch)
        return Picture(pixels, self.scale * shrink, self.stretch)


def picture_from_image(image: Image.Image) -> Picture:
    """Decode a Pillow image of any mode, shrinking it to about WORKING_PIXELS."""
    full_side, tallness = max(image.size), pixel_height(image)
    if (factor := _shrink_factor(image)) > 1 and image.format == "JPEG":
        image.draft(None, (max(1, image.width // factor), max(1, image.height // factor)))
    image.load()
    small = _opaque(_shrunk_to_8_bits(image))
    if (turn := upright_turn(image)) is not None:
        small, tallness = small.transpose(turn), 1 / tallness if turn in _SIDEWAYS else tallness
    scale = full_side / max(small.size)
    if tallness == 1:
        return Picture(np.asarray(small), scale)
    square = _with_square_pixels(small, tallness)
    across, down = square.width / small.width, square.height / small.height
    return Picture(np.asarray(square), scale / across, down / across)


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


def _slanted(pixels: np.ndarray, degrees: float) -> tuple[np.ndarray, float]:
    """The pixels turned in a frame that holds them all, and by how much they had to shrink."""
    image = Image.fromarray(pixels)
    cos, sin = abs(math.cos(math.radians(degrees))), abs(math.sin(math.radians(degrees)))
    frame = (image.width * cos + image.height * sin) * (image.width * sin + image.height * cos)
    if (shrink := max(1.0, math.sqrt(frame / _MOST_TURNED_PIXELS))) > 1:
        image = _resized(image, 1 / shrink, 1 / shrink)
    paper = np.median(pixels[::4, ::4], axis=(0, 1)).astype(int).reshape(-1)
    turned = image.rotate(
        -degrees, Image.Resampling.BILINEAR, expand=True, fillcolor=tuple(paper.tolist())
    )
    return np.asarray(turned), shrink


def _with_square_pixels(image: Image.Image, tallness: float) -> Image.Image:
    """Stretch the coarser axis, so that the finer keeps its detail where there is room."""
    across, down = max(1, 1 / tallness), max(1, tallness)
    room = min(1, math.sqrt(WORKING_PIXELS / (image.width * across * image.height * down)))
    return _resized(image, across * room, down * room)


def _resized(image: Image.Image, across: float, down: float) -> Image.Image:
    size = max(1, round(image.width * across)), max(1, round(image.height * down))
    return image.resize(size, Image.Resampling.BILINEAR)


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

    step = factor * max(1, _STRIP_PIXELS // (image.width * factor))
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
