"""The digits, signs, words and amounts that make up lines: from `train` splits, or synthetic."""

import io
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
from PIL import Image
from scipy import ndimage

from devcore.alphabets import ALPHABETS, DEVANAGARI, DEVANAGARI_CHARACTERS, LATIN
from devcore.data.lines.amounts import Amount, training_amounts
from devcore.data.lines.classes import LINE_ALPHABETS, SIGNS
from devcore.data.lines.latin_words import handwritten_word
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
    "latin": {
        "more/mnist.zip": 6000,
        "more/pendigits.zip": 2400,
        "more/digilets.zip": 2900,
        "more/swiss.zip": 2740,
    },
}
WORD_SOURCE = "more/nepali-words.zip"
SIGN_SOURCE = "more/signs.zip"
AMOUNT_SOURCE = "more/orand.zip"
_SIGN_FOLDERS = {"slash": "/", "plus": "+", "minus": "-", "times": "×"}
_LETTER_SOURCES = ("collections/dongre.zip", "collections/dhcd.zip")
_HELD_OUT = 12  # one shape in this many is kept for validation
_SIGN_SIDES = {".": 4, ",": 14, ":": 16, "/": 40, "(": 40, ")": 40, "%": 40}
_DOT_SIDE = 12
_SIGN_PATHS = {
    ".": ("46,46 54,48 52,55 45,53 48,48",),
    ",": ("58,10 58,50 35,90", "62,10 38,90", "55,22 42,18 50,8 62,22 56,60 35,90"),
    "/": ("68,5 32,95", "75,5 25,95", "70,5 54,50 30,95"),
    "-": ("10,50 90,50", "10,52 50,48 90,50"),
    ":": ("46,14 54,18 48,22|46,80 54,84 48,88",),
    "+": ("50,12 50,88|12,50 88,50",),
    "=": ("12,34 88,34|12,66 88,66", "18,36 80,34|12,66 90,64"),
    "×": ("16,16 84,84|84,16 16,84", "24,12 76,88|78,14 22,86", "14,24 50,46 86,80|76,14 28,88"),
    "÷": (
        "10,50 90,50|49,22 51,24|49,76 51,78",
        "10,50 90,50|49,28 51,28|49,72 51,72",
        "14,50 86,50|46,14 54,18|46,82 54,86",
        "8,50 92,50|50,12 42,20 50,28 58,20 50,12|50,72 42,80 50,88 58,80 50,72",
    ),
    "(": ("65,5 42,30 42,68 65,95", "60,5 46,32 46,68 58,95", "70,6 42,34 38,72 62,94"),
    ")": ("35,5 58,30 58,68 35,95", "42,5 54,32 54,68 40,95", "38,6 62,28 58,66 30,94"),
    "%": (
        "76,8 24,92|26,12 13,25 26,39 39,25 26,12|74,61 61,75 74,88 87,75 74,61",
        "68,5 32,95|28,18 19,28 28,38 37,28 28,18|72,62 63,72 72,82 81,72 72,62",
        "30,12 16,26 28,40 40,24 30,12 52,18 76,8; 28,92|72,62 60,75 72,88 84,75 72,62",
        "72,8 28,92|26,24 30,28|70,72 74,76",
    ),
}
_PRINTED_SIGNS = "+=×÷()%"
# Drawn, because the collections hold few of them: a 1 that is a bare upright stroke.
_PLAIN_ONES = ("50,5 50,95", "51,5 49,50 50,95")
_OTHER_SIGNS = (
    "8,50 92,50|68,30 92,50; 68,70",
    "38,10 32,90|68,10 62,90|12,36 90,36|10,64 88,64",
    "50,10 50,90|14,30 86,70|86,30 14,70",
)


_Piece = TypeVar("_Piece")


@dataclass(frozen=True, eq=False)
class Stock:
    digits: dict[str, list[list[Shape]]]  # by alphabet, or "print" for Latin type, and by value
    signs: dict[str, list[Shape]]
    others: dict[str, list[Shape]]  # by kind: words of each script, letters, scribbles
    amounts: list[Amount]

    def split(self) -> tuple["Stock", "Stock"]:
        """For training and for validation."""

        def part(is_held_out: bool) -> Stock:
            def some(pieces: list[_Piece]) -> list[_Piece]:
                return [s for i, s in enumerate(pieces) if (i % _HELD_OUT == 0) == is_held_out]

            return Stock(
                {name: list(map(some, lists)) for name, lists in self.digits.items()},
                {name: some(shapes) for name, shapes in self.signs.items()},
                {name: some(shapes) for name, shapes in self.others.items()},
                some(self.amounts),
            )

        return part(False), part(True)


def load_stock(data: Path, rng: np.random.Generator, progress: Progress = SILENT) -> Stock:
    """`data` holds collections/ and more/."""
    digits = {}
    for done, name in enumerate(LINE_ALPHABETS):
        progress.update("Preparing digits", done, len(LINE_ALPHABETS))
        digits[name] = _digits(data, name, rng)
    digits["print"] = [_in_print(digit, 150) for digit in LATIN.labels]
    digits["latin"][1] += _drawn(_PLAIN_ONES, 350, rng)
    signs, others = _signs(data, rng), _others(data, rng)
    amounts = list(training_amounts(_checked(data / AMOUNT_SOURCE)))
    for index, amount in enumerate(amounts):
        for value, ink in amount.lone_digits() if index % _HELD_OUT else ():
            digits["latin"][value].append(Shape.of(ink, None, 80))
    return Stock(digits, signs, others, amounts)


def _signs(data: Path, rng: np.random.Generator) -> dict[str, list[Shape]]:
    sides = dict.fromkeys(SIGNS, 24) | _SIGN_SIDES
    signs = {sign: _drawn(_SIGN_PATHS[sign], 300, rng, sides[sign]) for sign in SIGNS}
    for sign in _PRINTED_SIGNS:
        signs[sign] += _in_print(sign, 60, sides[sign])
    for folder, content in _training_files(data / SIGN_SOURCE, _SIGN_FOLDERS.__contains__, 1200):
        sign, grey = _SIGN_FOLDERS[folder], Image.open(io.BytesIO(content)).convert("L")
        signs[sign].append(Shape.of(255 - np.asarray(grey), None, sides[sign]))
    return signs


def _in_print(text: str, most: int, longest: int = 80) -> list[Shape]:
    """One shape for each font that draws it in its own way."""
    inks = list({(ink := printed(text, font)).tobytes(): ink for font in fonts_with(text)}.values())
    return [Shape.of(ink, None, longest) for ink in inks[:: 1 + len(inks) // most] if ink.any()]


def _digits(data: Path, name: str, rng: np.random.Generator) -> list[list[Shape]]:
    shapes: list[list[Shape]] = [[] for _ in range(10)]
    true_aspects: list[list[float]] = []
    alphabet = ALPHABETS[name]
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
        own += _in_print(label, 60, longest[value])
        own += [Shape.of(255 - hand_picture(label, rng), None, longest[value]) for _ in range(90)]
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
        "handwritten": [Shape.of(handwritten_word(rng)) for _ in range(12_000)],
        "letter": [Shape.of(ink) for ink in lone[::2]],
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


def _checked(path: Path) -> Path:
    if not zipfile.is_zipfile(path):
        raise DataError(f"The line network is trained on {path}, which is missing or not a zip.")
    return path


def _training_files(
    path: Path, is_wanted: Callable[[str], bool], most: int
) -> Iterator[tuple[str, bytes]]:
    """The folder and content of up to `most` files under train/, evenly spread."""
    with zipfile.ZipFile(_checked(path)) as archive:
        names = [
            name
            for name in sorted(archive.namelist())
            if name.lower().startswith("train/") and name[-1] != "/"
            if is_wanted(name.split("/")[1])
        ]
        for index in np.linspace(0, len(names) - 1, min(most, len(names))).astype(int):
            yield names[index].split("/")[1], archive.read(names[index])
