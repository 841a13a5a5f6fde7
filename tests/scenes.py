"""One clean picture, saved and photographed in the ways that people do it."""

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from devcore.imaging.marks import Box


def saved(image, kind="PNG", **options):
    image = Image.fromarray(image) if isinstance(image, np.ndarray) else image
    image.save(buffer := io.BytesIO(), kind, **options)
    return buffer.getvalue()


def _turned_by_exif(image, kind):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(image.rotate(90, expand=True), kind, exif=exif)


def _sixteen_bit(image, order, mode, top=65535):
    values = (np.asarray(image) / 255 * top).astype(f"{order}u2")
    return Image.frombytes(mode, image.size, values.tobytes())


def _on_transparent(image, shade):
    return Image.merge("RGBA", [Image.new("L", image.size, shade)] * 3 + [ImageOps.invert(image)])


def _one_bit(image):
    return image.convert("1", dither=Image.Dither.NONE)


FORMATS = {
    **{
        kind: lambda image, kind=kind: saved(image, kind)
        for kind in ("JPEG", "BMP", "GIF", "WEBP", "TIFF", "PDF")
    },
    "fax": lambda image: saved(_one_bit(image), "TIFF", compression="group4"),
    "multi-page TIFF": lambda image: saved(
        image, "TIFF", save_all=True, append_images=[image.rotate(90)]
    ),
    **{
        f"EXIF {kind}": lambda image, kind=kind: _turned_by_exif(image, kind)
        for kind in ("JPEG", "TIFF", "PNG", "WEBP")
    },
    "CMYK JPEG": lambda image: saved(image.convert("CMYK"), "JPEG"),
    "CMYK TIFF": lambda image: saved(image.convert("CMYK"), "TIFF"),
    "palette": lambda image: saved(image.convert("RGB").quantize(8)),
    "transparent palette": lambda image: saved(
        _one_bit(image).convert("L").convert("P"), transparency=255
    ),
    "1-bit": lambda image: saved(_one_bit(image)),
    "16-bit PNG": lambda image: saved(_sixteen_bit(image, "<", "I;16")),
    "16-bit little-endian": lambda image: saved(_sixteen_bit(image, "<", "I;16"), "TIFF"),
    "16-bit big-endian": lambda image: saved(_sixteen_bit(image, ">", "I;16B"), "TIFF"),
    "12 bits in 16": lambda image: saved(_sixteen_bit(image, "<", "I;16", top=4095), "TIFF"),
    "black on transparent": lambda image: saved(_on_transparent(image, 0)),
    "white on transparent": lambda image: saved(_on_transparent(image, 255)),
    "grey and alpha": lambda image: saved(_on_transparent(image, 0).convert("LA")),
}


def _photo(image, ink, paper, noise=3, light=1.0):
    pixels = (
        np.asarray(ImageOps.colorize(image, ink, paper).filter(ImageFilter.GaussianBlur(1))) * light
    )
    grain = noise * np.random.default_rng(0).standard_normal(
        (*pixels.shape[:2], 1), dtype=np.float32
    )
    return saved((pixels + grain).clip(0, 255).astype(np.uint8), "JPEG", quality=85)


def _shadow(image, steepness):
    down, across = np.indices(image.size[::-1]) / image.width
    return (0.68 + 0.3 * np.tanh(steepness * (across + 0.3 * down - 0.65)))[..., None]


def _boxed(image, margin, inset):
    cell = ImageOps.expand(image, margin, 255)
    ImageDraw.Draw(cell).rectangle(
        [inset, inset, cell.width - inset - 1, cell.height - inset - 1], outline=0, width=4
    )
    return saved(cell)


def _ruled(image):
    page = ImageOps.expand(image, 100, 255)
    paper = Image.new("L", page.size, 255)
    for y in range(40, page.height, 140):
        ImageDraw.Draw(paper).line([(0, y), (page.width, y)], fill=150, width=2)
    return saved(np.minimum(page, paper))


def _in_corner(image):
    page = Image.new("L", (4000, 3000), 255)
    page.paste(image.resize((200, 200)), (3700, 2720))
    return _photo(
        page,
        (30, 30, 60),
        (205, 200, 190),
        light=np.linspace(0.75, 1, 4000, dtype=np.float32)[:, None],
    )


def _tight(image):
    return image.crop(Box.of_mask(np.asarray(image) < 128))


def _specked(image):
    page = ImageOps.expand(image, 60, 255)
    for x, y in np.random.default_rng(0).integers(0, page.width, (25, 2)):
        ImageDraw.Draw(page).ellipse([x, y, x + 2, y + 2], fill=0)
    return saved(page)


SCENES = {
    "chalk": lambda image: _photo(image, (225, 228, 220), (35, 65, 50), noise=7),
    "faint pencil": lambda image: _photo(image, (188, 188, 190), (222, 220, 215)),
    "red ink": lambda image: _photo(image, (205, 30, 40), (245, 240, 230)),
    "blue ink": lambda image: _photo(image, (30, 50, 190), (235, 235, 200)),
    "soft shadow": lambda image: _photo(
        image, (40, 40, 40), (245, 245, 245), light=_shadow(image, 4)
    ),
    "hard shadow": lambda image: _photo(
        image, (40, 40, 40), (245, 245, 245), light=_shadow(image, 40)
    ),
    "form cell": lambda image: _boxed(image, 30, 12),
    "form cell cut on its lines": lambda image: _boxed(image, 10, 0),
    "ruled paper": _ruled,
    "corner of a photo": _in_corner,
    "tight crop": lambda image: saved(_tight(image)),
    "tight crop, light on dark": lambda image: saved(ImageOps.invert(_tight(image))),
    "specks": _specked,
}


def staged(ink, rng, largest=2000):
    """A mark's ink as a stranger might photograph it, and the choices that made the picture."""
    how = {
        "side": int(28 * (largest / 28) ** rng.random() ** 1.5),
        "margin": rng.choice([0, 0, 0.04, 0.15, 0.5]),
        "paper": int(rng.integers(140, 256)),
        "pen": rng.choice(["plain", "blotchy", "fat"]),
        "inverted": rng.random() < 0.3,
        "desk": rng.random() < 0.25,
    }
    size = np.array(ink.shape[::-1]) * 96 / max(ink.shape)
    depth = Image.fromarray((ink * (255 / ink.max())).astype(np.uint8))
    depth = ImageOps.expand(depth.resize(np.maximum(2, size.astype(int)), Image.BICUBIC), 4)
    if how["pen"] == "fat":
        depth = depth.filter(ImageFilter.MaxFilter(5))
    depth = np.asarray(depth.crop(Box.of_mask(np.asarray(depth) > 64))) / 255
    if how["pen"] == "blotchy":
        blots = Image.fromarray(rng.random((12, 12), np.float32)).resize(depth.shape[::-1], 3)
        depth = depth * np.where(np.asarray(blots) > 0.7, 0.6, 1)

    # A slip on a desk has a margin of its own, and the glyph on it is still 28 pixels or more.
    margin = max(how["margin"], 0.3) if how["desk"] else how["margin"]
    depth = np.pad(depth, int(96 * margin))
    shades = how["paper"] * np.linspace(0.92, 1, depth.shape[1]) * (1 - 0.8 * depth)
    image = Image.fromarray(shades.astype(np.uint8))
    if how["desk"]:
        desk = int(rng.integers(15, 70))
        image = ImageOps.expand(image, tuple(rng.integers(15, 120, 4).tolist()), desk)
        image = image.rotate(rng.uniform(-5, 5), Image.BICUBIC, fillcolor=desk)
    scale = min(how["side"] / 96, largest / max(image.size))
    image = image.resize([max(2, round(side * scale)) for side in image.size], Image.BILINEAR)
    grain = 2 * rng.standard_normal(image.size[::-1], dtype=np.float32)
    pixels = (np.asarray(image) + grain).clip(0, 255).astype(np.uint8)
    return (~pixels if how["inverted"] else pixels), how


def cropped_to_ink(ink, rng):
    """A mark's ink, blurred and grainy, in a picture that ends where its strokes do."""
    how = {
        "side": int(rng.integers(24, 140)),
        "blur": rng.uniform(0.5, 3.5),
        "fat": rng.random() < 0.5,
        "cut at": rng.uniform(0.3, 0.7),
        "paper": int(rng.integers(130, 256)),
        "depth": rng.uniform(0.5, 0.9),
        "inverted": rng.random() < 0.2,
    }
    size = np.array(ink.shape[::-1]) * 96 / max(ink.shape)
    depth = Image.fromarray((ink * (255 / ink.max())).astype(np.uint8))
    depth = ImageOps.expand(depth.resize(np.maximum(2, size.astype(int)), Image.BICUBIC), 12)
    depth = depth.filter(ImageFilter.MaxFilter(5)) if how["fat"] else depth
    depth = depth.filter(ImageFilter.GaussianBlur(how["blur"]))
    peak = depth.getextrema()[1]
    depth = depth.crop(Box.of_mask(np.asarray(depth) > how["cut at"] * peak))
    depth = depth.resize([max(2, round(n * how["side"] / max(depth.size))) for n in depth.size])
    shades = how["paper"] * (1 - how["depth"] * np.asarray(depth) / peak)
    pixels = rng.normal(shades, rng.uniform(0, 4)).clip(0, 255).astype(np.uint8)
    return (~pixels if how["inverted"] else pixels), how
