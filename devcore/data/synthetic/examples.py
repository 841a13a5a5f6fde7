"""Example glyphs, drawn from stroke paths written for this project."""

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.synthetic.liberties import with_liberties
from devcore.imaging.strokes import Stroke, render_strokes, smooth_curve

# Waypoints on a 100 x 100 grid. "|" lifts the pen and ";" turns a sharp corner.
_A = "16,24 28,16 41,24 38,38 27,44; 42,50 45,66 33,77 20,70 11,54|38,47 56,50 74,46|74,16 74,88"
PATHS = {
    "०": "50,18 30,28 22,52 32,76 52,82 73,70 78,46 68,24 50,18",
    "१": "63,36 48,44 33,38 30,22 44,11 60,16 65,32 56,50 40,62; 56,72 66,82 62,92",
    "२": "30,22 44,12 62,16 68,32 58,50 40,58 29,54 32,46 44,52 58,70 72,90",
    "३": "32,16 48,9 63,15 62,29 46,37; 62,40 69,53 58,66 42,69 33,64 37,58 48,64 58,78 68,93",
    "४": "24,12 34,30 52,48 66,66 63,83 50,89 37,83 34,66 48,48 66,30 76,12",
    "५": "32,12 27,30 32,48 48,56 62,52 66,43 59,39 56,48 62,68 72,90",
    "६": "62,12 44,10 32,19 36,32 54,37; 36,41 29,54 38,67 56,69 67,62 63,54 56,60 61,76 70,93",
    "७": "18,22 22,50 34,76 54,84 74,72 80,48 72,28 56,24 47,36 54,50 70,52 79,46",
    "८": "66,12 46,34 30,56 28,74 42,86 60,84 76,72",
    "९": "42,46 58,42 66,28 58,13 42,11 30,22 32,38 46,52 64,66 70,78 58,90",
    "٠": "50,47 53,50 50,53 47,50 50,47 50,51",
    "١": "47,12 51,40 53,88",
    "٢": "72,14 66,30 50,35 38,28 32,14; 41,45 46,88",
    "٣": "78,13 75,30 65,34 57,28 55,15; 52,30 42,35 33,28 27,14; 36,45 41,88",
    "٤": "60,11 42,20 36,32 56,43; 38,54 30,72 44,86 72,82",
    "٥": "50,20 32,44 26,66 38,81 60,81 74,66 68,44 50,20",
    "٦": "26,16 44,22 64,18; 65,52 72,88",
    "٧": "24,16 40,50 50,86; 60,50 76,16",
    "٨": "24,86 40,52 50,16; 60,52 76,86",
    "٩": "63,44 46,48 32,40 33,22 48,13 61,22 64,44 66,66 71,88",
    "۰": "50,42 43,46 42,54 50,58 57,54 58,46 50,42",
    "۱": "46,12 51,40 52,88",
    "۲": "68,13 66,28 54,35 41,29 34,13; 43,45 46,88",
    "۳": "79,12 77,28 67,33 58,27 56,14; 53,29 43,34 34,27 28,13; 37,45 40,88",
    "۴": "70,15 58,11 49,19 52,31 64,35 76,32|76,32 62,40 46,38 36,28 30,13; 39,46 42,88",
    "۵": "46,14 64,36 77,62 73,82 60,84 51,72; 42,84 28,82 24,62 36,38 50,21",
    "۶": "66,15 50,10 37,19 37,35 52,44 70,40; 48,57 32,88",
    "۷": "24,14 41,50 50,87; 59,50 76,14",
    "۸": "24,87 41,51 50,14; 59,51 76,87",
    "۹": "62,43 45,46 32,38 34,20 48,12 60,22 63,44 65,66 70,88",
    "0": "50,12 32,24 26,52 33,79 50,88 67,79 74,50 68,23 50,12",
    "1": "36,28 54,12; 54,88",
    "2": "29,28 38,14 56,12 69,24 64,46 46,66 27,87; 75,87",
    "3": "30,20 48,11 66,19 64,37 46,47; 66,54 71,72 56,88 39,87 27,77",
    "4": "60,12 22,66; 80,66|62,12 62,89",
    "5": "70,13 36,13; 32,46; 52,40 69,50 70,73 54,88 38,87 27,78",
    "6": "65,13 44,22 30,48 30,75 48,88 67,78 68,57 51,47 31,60",
    "7": "25,14 75,14; 56,48 43,88",
    "8": "50,47 34,36 35,18 50,11 65,18 66,35 50,47 31,61 32,81 50,89 68,81 69,61 50,47",
    "9": "69,34 60,49 42,51 30,37 35,17 53,11 68,22 69,50 62,76 40,88",
    "क": "10,18 90,18|50,18 50,88|50,46 36,38 22,44 21,60 35,66 50,56 64,44 78,48 81,62 72,74",
    "ग": "14,18 88,18|38,18 38,58 32,66 24,60 28,52 38,54|70,18 70,88",
    "ट": "18,16 84,16|56,16 56,40; 38,43 28,60 36,80 56,85 76,76",
    "ठ": "16,16 84,16|50,16 50,38; 32,46 26,64 36,82 54,85 72,74 72,50 50,38",
    "त": "14,18 88,18|70,18 70,88|70,46 44,46 29,54 28,70 42,86",
    "न": "12,18 88,18|70,18 70,88|70,50 34,50 22,52 23,62 32,64 35,52",
    "प": "14,18 88,18|30,18 30,44 38,59 54,61 70,52|70,18 70,88",
    "म": "12,18 88,18|34,18 34,62 30,72 22,66 24,58 36,57 70,57|70,18 70,88",
    "र": "22,16 80,16|58,16 60,34 50,48 36,50 33,43 40,46 52,68 68,88",
    "उ": "18,14 82,14|52,14 64,24 62,40 46,47; 64,52 70,68 58,84 40,82 26,62 20,44",
    "अ": _A + "|58,16 92,16",
    "अं": _A + "|58,16 92,16|73,5 75,5",
}


def example_labels(alphabet: Alphabet) -> list[str]:
    """None of a user's alphabet, whose 7 may be any script's seven."""
    return [label for label in alphabet.labels if label in PATHS and not alphabet.is_own]


def example_picture(label: str, rng: np.random.Generator | None = None) -> np.ndarray:
    """The example as uint8, dark on white; with `rng`, as some other hand might draw it."""
    if rng is None:
        return render_strokes(path_strokes(PATHS[label], size=300, pen=12), 300, 300)
    return freehand_picture(PATHS[label], rng)


def path_strokes(path: str, *, size: float, pen: float) -> list[Stroke]:
    return [Stroke(curve * size / 100, pen) for curve in _curves(path)]


def freehand_picture(path: str, rng: np.random.Generator, *, is_loose: bool = False) -> np.ndarray:
    """A path with a random slant, sway, tremor and pen, on a 140-pixel page."""
    slant = np.eye(2) + rng.normal(0, 0.11, (2, 2))
    waves, phases = rng.normal(0, 0.045, (2, 2)), rng.uniform(0, 2 * np.pi, 2)
    pen, tremor = rng.uniform(2.5, 9), rng.choice([0, 0, 0.5, 0.9])
    strokes = []
    for curve in with_liberties(_curves(path), rng) if is_loose else _curves(path):
        swayed = (curve - 50) @ slant + 4.5 * np.sin(curve @ waves + phases)
        strokes.append(Stroke(70 + swayed + rng.normal(0, tremor, curve.shape), pen))
    return render_strokes(strokes, 140, 140)


def _curves(path: str) -> list[np.ndarray]:
    curves = []
    for stroke in path.split("|"):
        pieces: list[np.ndarray] = []
        for piece in stroke.split(";"):
            waypoints = np.array([point.split(",") for point in piece.split()], dtype=float)
            corner = [pieces[-1][-1:]] if pieces else []
            pieces.append(smooth_curve(np.concatenate([*corner, waypoints])))
        curves.append(np.concatenate(pieces))
    return curves
