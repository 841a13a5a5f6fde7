"""Synthetic handwritten words in Latin letters: the names and headings that stand beside marks."""

import numpy as np

from devcore.data.synthetic.examples import path_strokes
from devcore.imaging.strokes import Stroke, render_strokes

# Ways to write each letter, in the notation of `examples.PATHS`. Capitals and ascenders start at
# 10, small letters at 45, and all stand on 90.
_BOWL = "36,52 20,45 4,58 2,80 16,90 30,78 37,48"
_ARCH = "4,46 4,90; 10,58 24,46 35,56"
_STEM_AND_BOWL = "4,10 4,90|4,12 30,10 46,26 34,46 6,52"
_OVAL = "30,10 8,24 0,54 10,84 30,90 50,76 56,44 46,16 26,12"
_LETTERS = {
    "a": (
        f"{_BOWL}; 38,80 48,90",
        f"{_BOWL}; 38,90",
        "6,52 22,45 34,56 36,90|34,66 8,70 6,88 34,82",
    ),
    "b": (
        "4,10 4,90; 10,58 28,48 38,68 26,88 4,86",
        "0,80 18,30 12,10 4,40 8,86 28,86 30,52; 46,56",
    ),
    "c": ("34,52 20,45 4,58 2,78 18,90 38,82",),
    "d": (f"{_BOWL}; 39,10; 38,78 48,90", f"{_BOWL}|38,10 38,90"),
    "e": (
        "4,70 24,66 34,54 20,45 4,60 4,80 20,90 40,82",
        "0,84 20,68 26,50 14,48 8,70 20,90 38,80",
    ),
    "f": ("34,16 22,10 13,26 12,90|0,50 30,48", "0,80 22,30 16,10 8,50 8,118 20,104 10,80; 34,78"),
    "g": (f"{_BOWL}; 36,106 22,122 4,112", f"{_BOWL}; 34,110 18,124 10,110 48,84"),
    "h": (
        "4,10 4,90; 10,58 24,46 35,56 37,90",
        "0,80 20,28 14,10 6,50 6,90; 24,50 36,60 38,86 48,88",
    ),
    "i": ("5,46 5,90|5,26 6,27", "0,70 8,46; 8,82 20,88|10,26 12,27"),
    "j": ("22,46 22,108 10,122 0,112|22,26 23,27",),
    "k": (
        "4,10 4,90|32,46 6,68; 36,90",
        "4,10 4,90; 14,52 32,52 8,70; 38,90",
        "4,10 4,90|40,30 6,62; 42,90",
    ),
    "l": ("5,10 5,90", "5,10 5,80 18,90", "0,84 20,34 15,10 6,44 12,86 30,84"),
    "m": ("3,46 3,90; 8,56 20,46 28,58 28,90; 34,56 46,46 54,58 55,90",),
    "n": (f"{_ARCH} 36,90", f"{_ARCH} 36,84 48,88", "2,90 10,48; 30,90; 38,46"),
    "o": ("20,45 4,56 2,78 18,90 34,78 35,56 18,46", "20,45 2,62 10,88 32,82 34,54 20,48; 48,54"),
    "p": ("4,46 4,122|4,58 22,45 38,62 28,86 4,86",),
    "q": (f"{_BOWL}; 36,122; 48,108",),
    "r": (
        "4,46 4,90; 10,58 20,46 32,48",
        "0,88 12,44; 30,50; 28,82 40,88",
        "2,46 14,90; 24,48 38,46",
    ),
    "s": ("32,50 16,45 4,55 18,67 30,78 18,90 0,84", "0,84 18,44; 32,76 20,90 6,84"),
    "t": ("13,18 13,80 22,90 32,84|0,46 30,45", "15,14 15,90|0,44 34,42"),
    "u": ("3,46 3,78 16,90 30,78 35,46; 36,82 46,90", "3,46 5,80 20,90 33,78 36,46"),
    "v": ("0,46 18,90; 36,46",),
    "w": ("0,46 13,90; 27,56; 41,90; 54,46", "2,46 4,82 16,88 27,62; 36,88 50,80 52,46"),
    "x": ("0,46 36,90|36,46 0,90",),
    "y": ("0,46 20,88|38,46 8,122", "3,46 4,78 18,88 36,48; 34,108 18,124 8,112 46,86"),
    "z": ("2,47 36,47; 2,89; 38,89",),
    "A": ("0,90 28,10; 54,90|10,62 46,60", "2,90 8,34 26,10 44,34 48,90|4,58 48,56"),
    "B": ("4,10 4,90|2,12 30,10 42,28 14,48; 42,54 48,76 30,90 2,88",),
    "C": ("52,22 32,10 8,24 0,54 12,84 34,90 56,78",),
    "D": ("6,10 6,90|0,12 34,16 54,50 38,84 0,90",),
    "E": ("46,10 4,11; 4,89; 48,89|4,49 38,48", "44,16 20,10 8,28 30,46; 4,62 10,88 48,84"),
    "F": ("48,10 4,11; 4,90|4,49 38,48",),
    "G": (
        "52,20 30,10 6,26 0,58 16,88 42,84 52,58; 28,58",
        "48,14 16,14 0,52 14,82 40,70 50,54; 52,98",
    ),
    "H": ("4,10 4,90|48,10 48,90|4,50 48,49",),
    "I": ("18,10 18,90|0,10 36,10|0,90 36,90", "5,10 5,90"),
    "J": ("32,10 32,74 18,90 2,76|10,10 52,10",),
    "K": ("4,10 4,90|46,10 6,54; 50,90",),
    "L": ("5,10 4,89; 46,88",),
    "M": ("2,90 6,10; 32,66; 58,10; 62,90", "2,90 14,10; 30,84; 48,10; 62,90"),
    "N": ("3,90 4,10; 48,90; 50,10",),
    "O": (_OVAL,),
    "P": (_STEM_AND_BOWL,),
    "Q": (f"{_OVAL}|30,66 60,98",),
    "R": (f"{_STEM_AND_BOWL}; 50,90",),
    "S": ("46,18 26,10 6,24 22,46 46,66 30,90 0,80",),
    "T": ("0,11 58,10|29,11 29,90",),
    "U": ("3,10 4,68 24,90 46,70 50,10", "3,10 4,70 22,90 42,70 48,10; 50,90"),
    "V": ("0,10 26,90; 52,10",),
    "W": ("0,10 16,90; 36,34; 54,90; 72,10",),
    "X": ("0,10 50,90|50,10 0,90",),
    "Y": ("0,10 25,50|50,10 25,50; 25,90",),
    "Z": ("2,11 50,11; 2,89; 52,89",),
}
_VOWELS, _CONSONANTS = "aaaeeeiioouy", "bccddfghhjklllmmnnnppqrrrsssttttvwxyz"
_LIKE_DIGITS = set("oOQDlIijSsZzgqbBGxXtvVE")  # a word of these alone could be a number or a sign
_JOINED_SHARE = 0.35


def handwritten_word(rng: np.random.Generator, text: str | None = None) -> np.ndarray:
    """The text, or random letters, as uint8 ink on 0."""
    small = rng.uniform(0.85, 1.35)  # how high this hand's small letters stand
    is_joined = rng.random() < _JOINED_SHARE
    spacing = rng.uniform(4, 16) if is_joined else rng.triangular(2, 12, 34)
    curves: list[np.ndarray] = []
    left, exit_point = 0.0, None
    for letter in text or _random_text(rng):
        own = _letter(letter, small, rng)
        shift = np.array([left - min(curve[:, 0].min() for curve in own), 0])
        own = [curve + shift for curve in own]
        if is_joined and exit_point is not None and rng.random() < 0.8:
            curves.append(np.stack([exit_point, own[0][own[0][:, 1] > 40][0]]))
        curves += own
        exit_point = own[0][-1] if letter.islower() else None
        left = max(curve[:, 0].max() for curve in own) + spacing * rng.uniform(0.6, 1.4)
    strokes = [Stroke(0.5 * curve + 15, 3) for curve in curves]
    return 255 - render_strokes(strokes, round(0.5 * left) + 30, 100)


def _random_text(rng: np.random.Generator) -> str:
    length, start = rng.choice([1, 2, 3, 3, 4, 4, 5, 6, 7]), rng.integers(2)
    kinds = (
        _VOWELS if (start + n) % 2 and rng.random() < 0.8 else _CONSONANTS for n in range(length)
    )
    text = "".join(kind[rng.integers(len(kind))] for kind in kinds)
    text = (text, text, text.title(), text.title(), text.upper())[rng.integers(5)]
    could_be_number = set(text) <= _LIKE_DIGITS or text in set("acCJLTuUyY")
    return _random_text(rng) if could_be_number else text


def _letter(letter: str, small: float, rng: np.random.Generator) -> list[np.ndarray]:
    paths = _LETTERS[letter]
    skew = np.eye(2) + rng.normal(0, (0.13, 0.07), (2, 2))
    waves, phases = rng.normal(0, 0.06, (2, 2)), rng.uniform(0, 2 * np.pi, 2)
    drop, curves = rng.normal(0, 2.5), []
    for stroke in path_strokes(paths[rng.integers(len(paths))], size=100, pen=1):
        x, y = np.transpose(stroke.points)
        if letter.islower():
            x, y = x * small, np.interp(y, (10, 45, 90, 125), (10, 90 - 45 * small, 90, 125))
        points = np.column_stack([x, y - 70])
        curves.append(points @ skew + 3 * np.sin(points @ waves + phases) + (0, 70 + drop))
    return curves
