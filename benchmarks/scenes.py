"""Synthetic pages with known answers, composed around any glyphs: a kind for each habit of forms.

With glyphs from the train splits they are the validation pages, on which the reader is tuned.
"""

import io
import zipfile
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from devcore.alphabets import ALPHABETS
from devcore.data.lines.latin_words import handwritten_word
from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.data.synthetic.sheet import SIGN_PATHS
from devcore.imaging.glyph import glyph_ink
from devcore.imaging.lighting import resized
from devcore.imaging.marks import Box
from devcore.imaging.strokes import render_strokes

# (alphabet, value, chance) -> ink from 0 to 1, cropped tight
Glyphs: TypeAlias = Callable[[str, int, np.random.Generator], np.ndarray]
Cells: TypeAlias = list[list[str]]

COLLECTIONS = {
    "devanagari": ("collections/dhcd", "collections/dongre", "collections/cmaterdb"),
    "arabic-indic": ("collections/adbase",),
    "latin": ("more/mnist", "more/digilets", "more/swiss", "more/pendigits"),
    "persian": ("more/hoda",),
}
_SIGNS = {sign: path for sign, (path, _) in SIGN_PATHS.items()} | {
    "(": "60,0 42,28 40,70 58,102",
    ")": "40,0 58,30 60,72 42,102",
    "%": "74,10 26,92|30,14 18,24 28,38 40,26 30,14|70,62 58,74 70,88 82,74 70,62",
    "÷": "22,52 78,52|50,26 51,27|50,76 51,77",
}


class Scene(NamedTuple):
    pixels: np.ndarray
    cells: Cells  # rows of cells in ASCII digits; several tables follow one another
    compared: str  # "cells" by place, "numbers" in order, or "rows" with spaces aside


def drawn_glyph(alphabet: str, value: int, rng: np.random.Generator) -> np.ndarray:
    """The example numerals, which need no data."""
    ink = _drawn(PATHS[ALPHABETS[alphabet].labels[value]], 100)
    return ink[Box.of_mask(ink > 0).slices]


def train_glyphs(data: Path) -> Glyphs:
    @cache
    def opened(name: str, alphabet: str) -> tuple[zipfile.ZipFile, dict[int, list[str]]]:
        archive, own = zipfile.ZipFile(data / f"{name}.zip"), ALPHABETS[alphabet]
        files: dict[int, list[str]] = {}
        for file in archive.namelist():
            if file.lower().startswith("train/") and not file.endswith("/"):
                label = own.label_of_folder(file.split("/")[1])
                if label in own.labels:
                    files.setdefault(own.labels.index(label), []).append(file)
        return archive, files

    def glyph(alphabet: str, value: int, rng: np.random.Generator) -> np.ndarray:
        archive, files = opened(str(rng.choice(COLLECTIONS[alphabet])), alphabet)
        content = archive.read(files[value][rng.integers(len(files[value]))])
        ink = glyph_ink(content, ALPHABETS[alphabet]).strength
        return (ink / np.quantile(ink[ink > 0], 0.8)).clip(0, 1).astype(np.float32)

    return glyph


@cache
def _drawn(path: str, size: int) -> np.ndarray:
    strokes = path_strokes(path, size=size, pen=0.075 * size)
    return (1 - render_strokes(strokes, size, round(1.1 * size)) / 255).astype(np.float32)


class Writer:
    """A page being written. Places and lengths are in glyph heights."""

    def __init__(self, glyphs: Glyphs, alphabet: str, seed: int) -> None:
        self.glyphs, self.alphabet, self.rng = glyphs, alphabet, np.random.default_rng(seed)
        self.size = int(self.rng.integers(32, 52))
        self.spacing = self.rng.uniform(0.08, 0.3)
        self.unevenness = 0.04  # how far a glyph strays up or down
        self.scale = 1.0  # of the digits that are written next
        self.dot_size = 0.28  # of a zero that is a dot
        self.ink = np.zeros((30 * self.size, 44 * self.size), dtype=np.float32)
        self.printed = Image.new("L", self.ink.shape[::-1])
        self.shade = int(self.rng.integers(130, 230))

    def number(self, most: int = 3, least: int = 2) -> str:
        length = self.rng.integers(least, most + 1)
        return str(self.rng.integers(10 ** (length - 1), 10**length))

    def numbers(self, rows: int, columns: int, blanks: float = 0) -> Cells:
        """Blanks leave the first row whole, and at least half of any other."""
        cells = [[self.number() for _ in range(columns)] for _ in range(rows)]
        for row in cells[1:]:
            for column in self.rng.permutation(columns)[: columns // 2]:
                row[column] = "" if self.rng.random() < 2 * blanks else row[column]
        return cells

    def write(
        self, text: str, x: float, y: float, *, align: float = 0, alphabet: str | None = None
    ) -> float:
        """`y` is the top, and `align` the share of the text left of `x`. Returns where it ends."""
        pieces, left = [], 0.0
        for character in text:
            if character == " ":
                left += self.rng.uniform(1.0, 1.5) * self.size
                continue
            ink, drop = self._character(character, alphabet or self.alphabet)
            pieces.append((ink, left, drop + self.rng.normal(0, self.unevenness) * self.size))
            left += ink.shape[1] + self.spacing * self.rng.uniform(0.5, 1.5) * self.size
        width = pieces[-1][1] + pieces[-1][0].shape[1] if pieces else 0
        start = x * self.size - align * width
        for ink, left, drop in pieces:
            place = self.ink[round(y * self.size + drop) :, round(start + left) :]
            place = place[: ink.shape[0], : ink.shape[1]]
            np.maximum(place, ink, out=place)
        return (start + width) / self.size

    def _character(self, character: str, alphabet: str) -> tuple[np.ndarray, float]:
        if not character.isdigit():
            ink = _drawn(_SIGNS[character], round(1.15 * self.size))
            return ink[:, Box.of_mask(ink > 0).slices[1]], -0.08 * self.size
        ink = self.glyphs(alphabet, int(character), self.rng)
        is_dot = character == "0" and ALPHABETS[alphabet].has_dot_glyph
        scale = self.size * self.rng.uniform(0.88, 1.1) / max(ink.shape)
        scale *= self.scale * (self.dot_size if is_dot else 1)
        ink = resized(ink, tuple(max(3, round(side * scale)) for side in ink.shape)).clip(0, 1)
        return ink, (self.size - len(ink)) / 2

    def line(self, *points: float, pen: bool = False) -> None:
        width, shade = (max(2, self.size // 14), 255) if pen else (2, self.shade)
        ImageDraw.Draw(self.printed).line([each * self.size for each in points], shade, width)

    def print(self, text: str, x: float, y: float, size: float = 0.7) -> None:
        place = x * self.size, y * self.size
        ImageDraw.Draw(self.printed).text(place, text, 235, font_size=round(size * self.size))

    def write_word(self, text: str, x: float, y: float) -> None:
        """In Latin letters, with capitals as high as a digit."""
        ink = handwritten_word(self.rng, text) / np.float32(255)
        ink = resized(ink, tuple(round(side * self.size / 40) for side in ink.shape)).clip(0, 1)
        place = self.ink[round((y - 0.5) * self.size) :, round((x - 0.4) * self.size) :]
        place = place[: ink.shape[0], : ink.shape[1]]
        np.maximum(place, ink, out=place)

    def rule(self, x: float, y: float, rows: int, widths: Sequence[float], pitch: float) -> None:
        for row in range(rows + 1):
            self.line(x, y + row * pitch, x + sum(widths), y + row * pitch)
        for left in x + np.cumsum([0, *widths]):
            self.line(left, y, left, y + rows * pitch)

    def fill(self, cells: Cells, x: float, y: float, width: float, pitch: float) -> None:
        """Set left, centred or right in their columns, as loosely as a hand does."""
        align = self.rng.choice([0, 0, 0.5, 1])
        for row, texts in enumerate(cells):
            for column, text in enumerate(texts):
                left = x + column * width + 0.5 + align * (width - 1) + self.rng.uniform(-0.2, 0.2)
                self.write(text, left, y + row * pitch + (pitch - 1) / 2, align=align)

    def table(self, cells: Cells, x: float = 2, y: float = 3, width: float = 5.2) -> float:
        """Returns where it ends below."""
        pitch = self.rng.uniform(1.6, 2.3)
        self.rule(x, y, len(cells), [width] * len(cells[0]), pitch)
        self.fill(cells, x, y, width, pitch)
        return y + len(cells) * pitch

    def page(self, margin: float = 1.5) -> Image.Image:
        ink = np.maximum(self.ink, np.asarray(self.printed) / np.float32(255))
        ink = np.pad(ink[Box.of_mask(ink > 0).slices], round(margin * self.size))
        return Image.fromarray((244 - 205 * ink).astype(np.uint8))

    def scene(
        self, cells: Cells, compared: str = "cells", page: Image.Image | None = None
    ) -> Scene:
        """Half are photographs: tilted, unevenly lit, soft and grainy."""
        page = page or self.page()
        if self.rng.random() < 0.5:
            corner = page.getpixel((0, 0))
            page = page.rotate(
                self.rng.uniform(-3, 3), Image.Resampling.BICUBIC, True, None, None, corner
            )
            light = np.linspace(self.rng.uniform(0.55, 1), self.rng.uniform(0.55, 1), page.width)
            grey = np.asarray(page.filter(ImageFilter.GaussianBlur(0.7))) * light
            grey += self.rng.normal(0, 2.5, grey.shape)
            buffer = io.BytesIO()
            Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(buffer, "JPEG", quality=80)
            page = Image.open(buffer)
        return Scene(np.asarray(page), cells, compared)


def _rows(w: Writer, *, pitch: float = 2.2, wander: float = 0.0, specks: int = 0) -> Scene:
    cells = [[w.number(5, 1) for _ in range(w.rng.integers(2, 5))] for _ in range(4)]
    for row, texts in enumerate(cells):
        x, slope = 2 + w.rng.uniform(0, 1), w.rng.uniform(-wander, wander)
        for text in texts:
            y = 3 + row * pitch + slope * x + w.rng.uniform(-2, 2) * wander
            x = w.write(text, x, y) + w.rng.uniform(1.0, 2.2)
    for x, y in w.rng.uniform((1, 1), (28, 15), (specks, 2)):
        w.line(x, y, x + w.rng.uniform(0.04, 0.2), y + w.rng.uniform(0, 0.1), pen=True)
    return w.scene(cells, "numbers")


def _uneven_rows(w: Writer) -> Scene:
    w.unevenness = 0.17
    return _rows(w, pitch=2.8, wander=0.08)


def _two_sizes(w: Writer) -> Scene:
    cells = [[w.number(4, 3) for _ in range(2)] for _ in range(4)]
    for row, (texts, w.scale) in enumerate(zip(cells, (1.7, 1, 0.55, 1), strict=True)):
        w.write(texts[1], w.write(texts[0], 2, 3 + 2.5 * row) + 2 * w.scale, 3 + 2.5 * row)
    return w.scene(cells, "numbers")


def _digit_rows(w: Writer) -> Scene:
    """As on a collection form. In two scripts, the row of zeros is nothing but dots."""
    cells = [[digit] * 6 for digit in "5017"]
    w.fill(cells, 2, 3, 2.6, 2)
    return w.scene(cells)


def _notebook(w: Writer) -> Scene:
    forms = ("{}.{}", "{}/{}/20{}", "{}:{}", "-{}", "{},{}0", "{}-{}", "{}{}")
    cells = [
        [str(form).format(*(w.number(2) for _ in range(3))) for form in w.rng.choice(forms, 2)]
        for _ in range(4)
    ]
    for row, texts in enumerate(cells):
        w.write(" ".join(texts), 2, 3 + 2 * row)
    for row in range(-1, 5):
        w.line(0, 4.05 + 2 * row, 26, 4.05 + 2 * row)
    return w.scene(cells, "numbers")


def _spaced_digits(w: Writer) -> Scene:
    cells = [[str(value) for value in w.rng.integers(10, size=7)] for _ in range(3)]
    for row, texts in enumerate(cells):
        w.write(" ".join(texts), 2, 3 + 2 * row)
    return w.scene(cells, "numbers")


def _one_number(w: Writer) -> Scene:
    w.spacing = w.rng.uniform(-0.03, 0.45)
    w.write(text := w.number(8, 3), 2, 3)
    return w.scene([[text]], "numbers", page=w.page(w.rng.uniform(0.2, 1.5)))


def _sums(w: Writer) -> Scene:
    forms = ("{} + {} = {}", "{} × {} - {}", "{} ÷ {} + {}", "({} + {}) / {}", "{} - {} = {}")
    texts = [str(f).format(*(w.number(2, 1) for _ in range(3))) for f in w.rng.choice(forms, 3)]
    for row, text in enumerate(texts):
        x = 2.0
        for part in text.split():
            x = w.write(part, x, 3 + 2.4 * row) + w.rng.uniform(0.3, 0.7)
    return w.scene([text.split() for text in texts], "rows")


def _table(w: Writer) -> Scene:
    cells = w.numbers(4, 4, blanks=0.15)
    cells[1][1], cells[2][2] = f"{w.number(1, 1)}.{w.number(1, 1)}", w.number(1, 1)
    w.print("Marks of the class", 2, 1.2)
    w.table(cells)
    return w.scene(cells)


def _broken_table(w: Writer) -> Scene:
    """Gaps in its lines, and specks in its cells."""
    cells = w.numbers(4, 3, blanks=0.1)
    pitch = (w.table(cells) - 3) / 4
    for x, y in ((2 + 5.2 * 1.5, 3 + 2 * pitch), (2 + 5.2, 3 + 3.5 * pitch)):
        gap = np.array([x - 0.6, y - 0.4, x + 0.6, y + 0.4]) * w.size
        ImageDraw.Draw(w.printed).rectangle(gap.tolist(), 0)
    for x, y in w.rng.uniform((2, 3), (17, 3 + 4 * pitch), (5, 2)):
        w.line(x, y, x + 0.05, y)
    return w.scene(cells)


def _merged_cells(w: Writer) -> Scene:
    """Every other row is one cell, whose number stands where a column's line would be."""
    cells, width, pitch = [], 5.2, w.rng.uniform(1.7, 2.3)
    for row in range(7):
        top = 3 + row * pitch
        if row % 2:
            cells.append([f"{w.number(1, 1)}1{w.number(1, 1)}"])
            w.rule(2, top, 1, [3 * width], pitch)
            x = 2 + width * w.rng.integers(1, 3) + w.rng.uniform(-0.4, 0.4)
            w.write(cells[-1][0], x, top + (pitch - 1) / 2, align=0.5)
        else:
            cells += w.numbers(1, 3)
            w.rule(2, top, 1, [width] * 3, pitch)
            w.fill(cells[-1:], 2, top, width, pitch)
    return w.scene(cells, "numbers")


def _borderless(w: Writer, *, row_lines: bool = False, form: str = "{}") -> Scene:
    cells = [[text and form.format(text) for text in row] for row in w.numbers(5, 4, blanks=0.2)]
    width, pitch = w.rng.uniform(5, 7) + 0.7 * (len(form) - 2), w.rng.uniform(1.7, 2.3)
    w.fill(cells, 2, 3, width, pitch)
    for row in range(6 * row_lines):
        w.line(2, 3 + row * pitch, 2 + 4 * width, 3 + row * pitch)
    return w.scene(cells)


def _two_tables(w: Writer, *, beside: bool) -> Scene:
    first, second = w.numbers(3, 2 if beside else 4), w.numbers(4, 3, blanks=0.1)
    bottom = w.table(first)
    x, y = (12.4 + w.rng.uniform(1, 4), w.rng.uniform(3, 4)) if beside else (2, bottom + 2)
    w.table(second, x, y)
    return w.scene(first + second)


def _two_in_a_cell(w: Writer) -> Scene:
    cells = [[w.number(), f"{w.number()} {w.number()}"] for _ in range(4)]
    w.table(
        [[first, rest.replace(" ", " " * w.rng.integers(1, 3))] for first, rest in cells], width=12
    )
    return w.scene(cells)


def _two_lines_in_a_cell(w: Writer) -> Scene:
    cells = [[w.number(), f"{w.number()} {w.number()}"] for _ in range(3)]
    w.rule(2, 3, 3, (5.2, 5.2), 3.6)
    for row, (first, rest) in enumerate(cells):
        w.write(first, 2.5, 4.2 + 3.6 * row)
        for line, text in enumerate(rest.split()):
            w.write(text, 7.7, 3.5 + 3.6 * row + 1.55 * line)
    return w.scene(cells)


def _struck(w: Writer) -> Scene:
    cells = w.numbers(4, 2)
    w.rule(2, 3, 4, (10, 10), 2)
    for row, texts in enumerate(cells):
        for column, text in enumerate(texts):
            x, y = 2.5 + 10 * column, 3.5 + 2 * row
            if (row + column) % 2:
                end, (a, b) = w.write(w.number(), x, y), w.rng.uniform(0.3, 0.7, 2)
                for start, stop in ((a, b),) if w.rng.random() < 0.6 else ((0.1, 0.9), (0.9, 0.1)):
                    w.line(x - 0.1, y + start, end + 0.1, y + stop, pen=True)
                x = end + w.rng.uniform(0.5, 1)
            w.write(text, x, y)
    return w.scene(cells)


def _combs(w: Writer, *, boxes: bool) -> Scene:
    cells, width = [[w.number(8, 4)] for _ in range(3)], w.rng.uniform(1.3, 1.6)
    for row, (text,) in enumerate(cells):
        y = 3 + 3 * row
        w.line(6, y + 1.6, 6 + 8 * width, y + 1.6)
        for x in 6 + width * np.arange(9):
            w.line(x, y + (0 if boxes else 1.05), x, y + 1.6)
        if boxes:
            w.line(6, y, 6 + 8 * width, y)
            w.print(("Phone", "Account", "Code")[row], 2, y + 0.4, 0.6)
        for place, character in enumerate(text):
            w.write(character, 6 + (place + 0.5) * width, y + 0.3, align=0.5)
    return w.scene(cells)


def _latin_column(w: Writer, *, printed: bool) -> Scene:
    cells = w.numbers(5, 3)
    w.rule(2, 3, 5, (5.2,) * 3, 2)
    w.fill([row[1:] for row in cells], 7.2, 3, 5.2, 2)
    for index, row in enumerate(cells):
        if printed:
            row[0] = str(11 + index)
            w.print(row[0], 2.5, 3.5 + 2 * index, 0.9)
        else:
            w.write(row[0], 2.5, 3.5 + 2 * index, alphabet="latin")
    return w.scene(cells)


def _named_rows(w: Writer) -> Scene:
    names = w.rng.choice(["Maya", "Hanna", "Peter", "OMAR", "Lena", "Nepali", "Art", "Sum"], 4)
    cells = w.numbers(4, 2)
    w.rule(2, 3, 4, (7, 5.2, 5.2), 2.2)
    w.fill(cells, 9, 3, 5.2, 2.2)
    for row, name in enumerate(names):
        w.write_word(str(name), 2.5, 3.5 + 2.2 * row)
    return w.scene(cells, "numbers")


def _zero_runs(w: Writer) -> Scene:
    cells = [[w.number(2, 1) + "0" * w.rng.integers(2, 6) for _ in range(2)] for _ in range(4)]
    w.fill(cells, 2, 3, 11, 2.2)
    return w.scene(cells)


def _small_zeros(w: Writer) -> Scene:
    """Small and level, so that a run of dots looks like a dotted line."""
    w.unevenness, w.dot_size = 0.01, 0.16
    return _zero_runs(w)


def _circled(w: Writer) -> Scene:
    """A question's number, cut out with its circle."""
    text = w.number(2, 1)
    across = max(0.7, (w.write(text, 4, 3, align=0.5) - 4) * w.rng.uniform(1.1, 1.6))
    down, angles = w.rng.uniform(0.7, 1.2), np.linspace(0, 2 * np.pi, 40)
    ring = np.stack([4 + across * np.cos(angles), 3.5 + down * np.sin(angles)], axis=1)
    w.line(*(ring + w.rng.normal(0, 0.06, 2)).flat, pen=True)
    return w.scene([[text]], "numbers", w.page(margin=0.1))


def _on_desk(w: Writer) -> Scene:
    cells = w.numbers(3, 3)
    w.fill(cells, 2, 3, 5.5, 2)
    slip = w.page(2).convert("LA").rotate(w.rng.uniform(-35, 35), Image.Resampling.BICUBIC, True)
    size = round(1.5 * slip.width), round(1.5 * slip.height)
    grain = w.rng.normal(w.rng.uniform(60, 150), 18, (size[1] // 3, 12)).clip(0, 255)
    desk = Image.fromarray(grain.astype(np.uint8)).resize(size)
    desk.paste(slip, (slip.width // 4, slip.height // 4), slip)
    return w.scene(cells, "numbers", page=desk)


def _turned(w: Writer) -> Scene:
    scene = _rows(w)
    return scene._replace(
        pixels=np.ascontiguousarray(np.rot90(scene.pixels, int(w.rng.integers(1, 4))))
    )


KINDS: dict[str, Callable[[Writer], Scene]] = {
    "rows": _rows,
    "close-rows": partial(_rows, pitch=1.15),
    "wandering-rows": partial(_rows, pitch=2.6, wander=0.06),
    "uneven-rows": _uneven_rows,
    "two-sizes": _two_sizes,
    "digit-rows": _digit_rows,
    "specks": partial(_rows, specks=12),
    "notebook": _notebook,
    "spaced-digits": _spaced_digits,
    "one-number": _one_number,
    "sums": _sums,
    "brackets": partial(_borderless, form="({})"),
    "percent": partial(_borderless, form="{}%"),
    "decimals": partial(_borderless, form="{}.5"),
    "zero-runs": _zero_runs,
    "small-zeros": _small_zeros,
    "circled": _circled,
    "table": _table,
    "broken-table": _broken_table,
    "merged-cells": _merged_cells,
    "borderless": _borderless,
    "row-lines": partial(_borderless, row_lines=True),
    "tables-beside": partial(_two_tables, beside=True),
    "tables-stacked": partial(_two_tables, beside=False),
    "two-in-a-cell": _two_in_a_cell,
    "two-lines-in-a-cell": _two_lines_in_a_cell,
    "struck": _struck,
    "comb-boxes": partial(_combs, boxes=True),
    "comb-ticks": partial(_combs, boxes=False),
    "latin-column": partial(_latin_column, printed=False),
    "printed-serials": partial(_latin_column, printed=True),
    "named-rows": _named_rows,
    "desk": _on_desk,
    "turned": _turned,
}


def compose(kind: str, glyphs: Glyphs, alphabet: str, seed: int = 0) -> Scene:
    own_seed = int.from_bytes(f"{kind} {alphabet} {seed}".encode())
    return KINDS[kind](Writer(glyphs, alphabet, own_seed))
