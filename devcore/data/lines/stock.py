"""The digits, signs and words that lines are composed of, all from `train` splits or synthetic."""

import io
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from devcore.alphabets import ARABIC_INDIC, DEVANAGARI, DEVANAGARI_CHARACTERS, LATIN, PERSIAN
from devcore.data.lines.classes import LINE_ALPHABETS, SIGNS
from devcore.data.lines.shapes import Shape
from devcore.data.lines.words import joined_letters, printed, printed_words
from devcore.data.synthetic.examples import freehand_picture
from devcore.data.synthetic.fonts import fonts_with
from devcore.data.synthetic.hands import hand_picture
from devcore.data.synthetic.outsiders import scribble_picture
from devcore.errors import DataError, ImageError
from devcore.imaging.glyph import glyph_ink
from devcore.progress import SILENT, Progress

# Each collection, and the most digits taken from it. Dongre comes first, because the three after
# it were stretched square and borrow its proportions.
DIGIT_SOURCES = {
    "devanagari": {
        "collections/dongre.zip": 4200,
        "collections/dhcd.zip": 7000,
        "collections/cmaterdb.zip": 2500,
        "collections/nhcd.zip": 2200,
    },
    "arabic-indic": {"collections/adbase.zip": 5000, "collections/angka.zip": 3500},
    "persian": {"more/hoda.zip": 7000},
    "latin": {"more/mnist.zip": 6000},
}
WORD_SOURCE = "more/nepali-words.zip"
_LETTER_SOURCES = ("collections/dongre.zip", "collections/dhcd.zip")
_ALPHABETS = {each.id: each for each in (DEVANAGARI, ARABIC_INDIC, PERSIAN, LATIN)}
_HELD_OUT = 12  # one shape in this many is kept for validation
_SIGN_SIDES = {".": 4, ",": 14, ":": 16, "/": 40}
_DOT_SIDE = 12
_SIGN_PATHS = {
    ".": ("46,46 54,48 52,55 45,53 48,48",),
    ",": ("58,10 58,50 35,90", "62,10 38,90", "55,22 42,18 50,8 62,22 56,60 35,90"),
    "/": ("68,5 32,95", "75,5 25,95", "70,5 54,50 30,95"),
    "-": ("10,50 90,50", "10,52 50,48 90,50"),
    ":": ("46,14 54,18 48,22|46,80 54,84 48,88",),
    "+": ("50,12 50,88|12,50 88,50",),
    "=": ("12,34 88,34|12,66 88,66", "18,36 80,34|12,66 90,64"),
    "×": ("16,16 84,84|84,16 16,84",),
}
# Drawn, because the collections hold few of them: Europe's hooked 1 and barred 7.
_LATIN_PATHS = {
    1: ("25,42 58,8; 56,92", "32,28 54,8; 54,90|30,91 76,91"),
    7: ("22,12 78,12; 42,92|34,54 78,52",),
}
_BRACKETS = ("35,5 58,30 58,68 35,95", "65,5 42,30 42,68 65,95")
_OTHER_SIGNS = (
    "10,50 90,50|49,22 51,24|49,76 51,78",
    "10,50 90,50|49,28 51,28|49,72 51,72",
    "8,50 92,50|68,30 92,50; 68,70",
    "38,10 32,90|68,10 62,90|12,36 90,36|10,64 88,64",
    "50,10 50,90|14,30 86,70|86,30 14,70",
)


@dataclass(frozen=True, eq=False)
class Stock:
    digits: dict[str, list[list[Shape]]]  # by alphabet and value
    signs: dict[str, list[Shape]]
    others: dict[str, list[Shape]]  # by kind: words of each script, letters, brackets, scribbles

    def split(self) -> tuple["Stock", "Stock"]:
        """For training and for validation."""

        def part(is_held_out: bool) -> Stock:
            def some(shapes: list[Shape]) -> list[Shape]:
                return [s for i, s in enumerate(shapes) if (i % _HELD_OUT == 0) == is_held_out]

            return Stock(
                {name: list(map(some, lists)) for name, lists in self.digits.items()},
                {name: some(shapes) for name, shapes in self.signs.items()},
                {name: some(shapes) for name, shapes in self.others.items()},
            )

        return part(False), part(True)


def load_stock(data: Path, rng: np.random.Generator, progress: Progress = SILENT) -> Stock:
    """`data` holds collections/ and more/."""
    digits = {}
    for done, name in enumerate(LINE_ALPHABETS):
        progress.update("Preparing digits", done, len(LINE_ALPHABETS))
        digits[name] = _digits(data, name, rng)
    signs = {sign: _drawn(_SIGN_PATHS[sign], 300, rng, _SIGN_SIDES.get(sign, 20)) for sign in SIGNS}
    return Stock(digits, signs, _others(data, rng))


def _digits(data: Path, name: str, rng: np.random.Generator) -> list[list[Shape]]:
    shapes: list[list[Shape]] = [[] for _ in range(10)]
    true_aspects: list[list[float]] = []
    alphabet = _ALPHABETS[name]
    longest = [_DOT_SIDE if alphabet.has_dot_glyph else 80] + [80] * 9
    for source, most in DIGIT_SOURCES[name].items():
        for folder, content in _training_files(data / source, _is_digit, most):
            value = unicodedata.digit(folder[-1])
            aspect = rng.choice(true_aspects[value]) ** 0.7 if true_aspects else None
            with suppress(ImageError):
                shapes[value].append(
                    Shape.of(glyph_ink(content, alphabet).strength, aspect, longest[value])
                )
        if "dongre" in source:
            true_aspects = [[shape.aspect for shape in own] for own in shapes]
    for value, own in enumerate(shapes):
        label = alphabet.labels[value]
        fonts = fonts_with(label)
        inks = (printed(label, font) for font in fonts[:: 1 + len(fonts) // 40])
        own += [Shape.of(ink, None, longest[value]) for ink in inks if ink.any()]
        own += [Shape.of(255 - hand_picture(label, rng), None, longest[value]) for _ in range(90)]
        if name == "latin" and value in _LATIN_PATHS:
            own += _drawn(_LATIN_PATHS[value], 200, rng)
    return shapes


def _others(data: Path, rng: np.random.Generator) -> dict[str, list[Shape]]:
    letters, lone = [], []
    for source in _LETTER_SOURCES:
        for folder, content in _training_files(data / source, lambda f: not _is_digit(f), 1800):
            with suppress(ImageError):
                letters.append(glyph_ink(content, DEVANAGARI_CHARACTERS).strength)
                if (DEVANAGARI.label_of_folder(folder) or "") not in DEVANAGARI.lookalikes:
                    lone.append(letters[-1])
    notebook = [
        _notebook_word(content, rng)
        for _, content in _training_files(data / WORD_SOURCE, lambda _: True, 2000)
        for _ in range(2)
    ]
    return {
        "notebook": notebook,
        "joined": [Shape.of(joined_letters(letters, rng)) for _ in range(2500)],
        "letter": [Shape.of(ink) for ink in lone[::2]],
        "bracket": _drawn(_BRACKETS, 200, rng),
        "danda": _drawn(("50,5 50,95",), 50, rng),
        "sign": _drawn(_OTHER_SIGNS, 200, rng, 24),
        "scribble": [Shape.of(255 - scribble_picture(rng)) for _ in range(400)],
    } | {
        script: [Shape.of(ink) for ink in printed_words(script, count, rng)]
        for script, count in (("devanagari", 1000), ("arabic", 2500), ("latin", 2000))
    }


def _notebook_word(content: bytes, rng: np.random.Generator) -> Shape:
    """Redrawn like every other shape, or the grain of a photo would come to mean "word"."""
    grey = np.asarray(Image.open(io.BytesIO(content)).convert("L"))
    depth = ndimage.grey_closing(grey, (11, 21)) - grey
    ink = np.maximum(depth, floor := np.uint8(np.median(depth))) - floor
    # All were stretched to one size, so the strokes that a row crosses must tell the length.
    strokes = np.count_nonzero(np.diff(ink[12:24] > 0.35 * ink.max(), axis=1)) / 24
    return Shape.of(ink, float(np.clip(0.4 + 0.28 * strokes, 0.9, 4) * rng.uniform(0.8, 1.25)))


def _drawn(
    paths: tuple[str, ...], count: int, rng: np.random.Generator, longest: int = 40
) -> list[Shape]:
    return [
        Shape.of(255 - freehand_picture(rng.choice(paths), rng), None, longest)
        for _ in range(count)
    ]


def _is_digit(folder: str) -> bool:
    return folder.removeprefix("digit_").isdigit()


def _training_files(
    path: Path, is_wanted: Callable[[str], bool], most: int
) -> Iterator[tuple[str, bytes]]:
    """The folder and content of up to `most` files under train/, evenly spread."""
    if not zipfile.is_zipfile(path):
        raise DataError(f"The line network is trained on {path}, which is missing or not a zip.")
    with zipfile.ZipFile(path) as archive:
        names = [
            name
            for name in sorted(archive.namelist())
            if name.lower().startswith("train/") and name[-1] != "/"
            if is_wanted(name.split("/")[1])
        ]
        for index in np.linspace(0, len(names) - 1, min(most, len(names))).astype(int):
            yield names[index].split("/")[1], archive.read(names[index])
