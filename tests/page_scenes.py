"""Pages as people bring them, composed around any glyphs: ruled, marked, turned, on a desk."""

import io
from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.data.synthetic.sheet import SIGN_PATHS
from devcore.imaging.marks import Box
from devcore.imaging.polygons import from_above
from devcore.imaging.strokes import render_strokes

SIZE, LEFT, TOP, PITCH = 60, 90, 80, 140
ROWS = ("5830 174 96", "42 9068 715", "307 65 2481")
PAPER, INK = np.array([244, 241, 230]), np.array([30, 40, 110])


@cache
def drawn(path):
    """A path's ink from 0 to 1, as high as a glyph's square and no wider than it must be."""
    ink = 1 - render_strokes(path_strokes(path, size=SIZE, pen=4), SIZE, SIZE + 8) / 255
    return ink[:, Box.of_mask(ink > 0).slices[1]]


def drawn_digits(alphabet):
    return lambda value: drawn(PATHS[alphabet.labels[value]])


def write(ink, text, left, top, digits, gap=9):
    """Returns where the text ends."""
    for character in text:
        if character == " ":
            left += SIZE
            continue
        own = digits(int(character)) if character.isdigit() else drawn(SIGN_PATHS[character][0])
        place = ink[top : top + own.shape[0], left : left + own.shape[1]]
        np.maximum(place, own, out=place)
        left += own.shape[1] + gap
    return left - gap


def writing(digits, rows=ROWS, gap=9):
    ink = np.zeros((TOP + PITCH * len(rows) + 40, 1000))
    for index, text in enumerate(rows):
        write(ink, text, LEFT, TOP + PITCH * index, digits, gap)
    return ink


def on_page(ink, paper=None):
    paper = PAPER if paper is None else np.asarray(paper)
    return (paper * (1 - ink[..., None] * (1 - INK / 255))).astype(np.uint8)


def _paper(ink):
    paper = Image.new("RGB", ink.shape[::-1], tuple(PAPER.tolist()))
    return paper, ImageDraw.Draw(paper)


def _broken_lines(ink, dash, period, drop):
    paper, draw = _paper(ink)
    for top in range(TOP + SIZE + drop, len(ink) - 40, PITCH):
        for left in range(50, 940, period):
            draw.rectangle((left, top, left + dash - 1, top + 2), fill=(50, 50, 50))
    return on_page(ink, paper)


def _highlighted(ink, colour):
    paper, draw = _paper(ink)
    draw.rectangle((LEFT - 15, TOP + PITCH, 620, TOP + PITCH + SIZE), fill=colour)
    return on_page(ink, paper)


def _squared(ink):
    paper, draw = _paper(ink)
    for at in range(7, 1000, 38):
        draw.line((at, 0, at, len(ink)), fill=(170, 190, 215), width=2)
        draw.line((0, at, 1000, at), fill=(170, 190, 215), width=2)
    return on_page(ink, paper)


def _show_through(ink):
    back = Image.fromarray((np.roll(ink[:, ::-1], 62, axis=0) * 70).astype(np.uint8))
    return on_page(np.maximum(ink, np.asarray(back.filter(ImageFilter.GaussianBlur(1))) / 255))


def _screenshot(ink):
    screen = Image.new("RGB", (1000, 1900))
    screen.paste(Image.fromarray(on_page(ink)), (0, 650))
    for place, text in (((40, 30), "09:15"), ((820, 30), "5G 64%"), ((250, 1800), "Share   Edit")):
        ImageDraw.Draw(screen).text(place, text, "white", font_size=36)
    return np.asarray(screen)


def on_desk(page, corners=((330, 260), (1190, 330), (1330, 850), (170, 760))):
    homography, size = from_above(np.array(corners, dtype=float))
    back = np.linalg.inv(homography)
    paper = Image.fromarray(page).convert("RGBA").resize(size)
    paper = paper.transform(
        (1500, 1100), Image.Transform.PERSPECTIVE, (back / back[2, 2]).ravel()[:8], Image.BILINEAR
    )
    grain = np.random.default_rng(0).normal(1, 0.2, (1100, 15, 1)).repeat(100, axis=1)
    desk = Image.fromarray((grain * (95, 65, 40)).clip(0, 255).astype(np.uint8))
    desk.paste(paper, mask=paper)
    return np.asarray(desk)


def photographed(page, light=0.6):
    """Dim towards the corners, grainy, and saved as a JPEG."""
    y, x = np.ogrid[-1 : 1 : page.shape[0] * 1j, -1 : 1 : page.shape[1] * 1j]
    grey = np.asarray(Image.fromarray(page).convert("L").filter(ImageFilter.GaussianBlur(0.8)))
    dim = grey * light * (1 - 0.33 * (x * x + y * y)) + np.random.default_rng(0).normal(
        0, 2.5, grey.shape
    )
    buffer = io.BytesIO()
    Image.fromarray(dim.clip(0, 255).astype(np.uint8)).save(buffer, "JPEG", quality=80)
    return buffer.getvalue()


def _fax(ink):
    page = Image.fromarray(on_page(ink)).convert("L").resize((1000, round(len(ink) * 98 / 204)))
    buffer = io.BytesIO()
    page.point(lambda v: 255 * (v > 160), "1").save(buffer, "TIFF", dpi=(204, 98))
    return buffer.getvalue()


SCENES = {
    "plain": on_page,
    "dotted lines": lambda ink: _broken_lines(ink, 3, 10, 4),
    "dashed lines": lambda ink: _broken_lines(ink, 16, 25, -4),
    "squared paper": _squared,
    "yellow highlighter": lambda ink: _highlighted(ink, (250, 238, 60)),
    "pink highlighter": lambda ink: _highlighted(ink, (250, 130, 180)),
    "show-through": _show_through,
    "screenshot": _screenshot,
    "desk": lambda ink: on_desk(on_page(ink)),
    "dim photo": lambda ink: photographed(on_page(ink)),
    "chalk": lambda ink: (40 + 190 * ink).astype(np.uint8),
    "tiny": lambda ink: np.asarray(Image.fromarray(on_page(ink)).reduce(4)),
    "fax": _fax,
    "sideways": lambda ink: np.rot90(on_page(ink)),
    "upside down": lambda ink: np.rot90(on_page(ink), 2),
}


def enclosed(digits, numbers, shape):
    ink, left = np.zeros((260, 1000)), LEFT
    outlines = Image.new("L", ink.shape[::-1])
    for number in numbers:
        end = write(ink, number, left, 100, digits)
        getattr(ImageDraw.Draw(outlines), shape)(
            (left - 26, 78, end + 26, 182), outline=255, width=3
        )
        left = end + 130
    return on_page(np.maximum(ink, np.asarray(outlines) / 255))


def form(digits, cells, *, dotted=False, bend=0, framed=True):
    """A table of texts under a printed heading. `bend` is how far its middle sags, in pixels."""
    width, height = 230, 100
    right, bottom = LEFT + width * len(cells[0]), 150 + height * len(cells)
    lines = Image.new("L", (right + LEFT, bottom + 90))
    draw = ImageDraw.Draw(lines)
    draw.text((LEFT, 60), "Form 27: marks of Class 10", 255, font_size=34)
    for top in range(150, bottom + 1, height):
        draw.line((LEFT, top, right, top), 170, 2)
    for left in range(LEFT, right + 1, width)[slice(None) if framed else slice(1, -1)]:
        draw.line((left, 150, left, bottom), 170, 2)
    ink = np.asarray(lines) / 255
    if dotted:
        ink[140:] *= np.add(*np.indices(ink[140:].shape)) % 7 < 3
    for row, texts in enumerate(cells):
        for column, text in enumerate(texts):
            write(ink, text, LEFT + width * column + 22, 170 + height * row, digits)
    for x, sag in enumerate(bend * np.sin(np.linspace(0, np.pi, ink.shape[1]))):
        ink[:, x] = np.interp(np.arange(len(ink)) - sag, np.arange(len(ink)), ink[:, x])
    return on_page(ink)
