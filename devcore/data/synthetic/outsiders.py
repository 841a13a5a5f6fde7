"""Scribbles and signs that belong to no alphabet, from which the CNN learns to say "not sure"."""

import numpy as np

from devcore.data.synthetic.examples import freehand_picture
from devcore.imaging.strokes import Stroke, render_strokes, smooth_curve

_FACE = "50,8 20,22 8,50 20,80 50,92 80,80 92,50 80,22 50,8"
SIGNS = {
    "plus": "50,12 50,88|12,50 88,50",
    "times": "16,16 84,84|84,16 16,84",
    "minus": "8,50 92,50",
    "equals": "12,36 88,36|12,64 88,64",
    "divide": "10,50 90,50|49,26 51,26|49,74 51,74",
    "hash": "38,10 32,90|68,10 62,90|12,36 90,36|10,64 88,64",
    "asterisk": "50,10 50,90|14,30 86,70|86,30 14,70",
    "star": "50,8 75,88; 10,38; 90,38; 25,88; 50,8",
    "arrow": "8,50 92,50|64,26 92,50; 64,74",
    "up arrow": "50,92 50,8|26,36 50,8; 74,36",
    "face": _FACE + "|35,36 36,39|65,36 64,39|30,62 50,75 70,62",
    "crossed ring": _FACE + "|22,22 78,78|78,22 22,78",
    "window": "14,14 86,14; 86,86; 14,86; 14,14|50,14 50,86|14,50 86,50",
    "house": "18,46 18,90; 82,90; 82,46; 50,10; 18,46; 82,46",
    "bars": "24,12 24,88|50,12 50,88|76,12 76,88",
    "wave": "6,50 20,30 35,70 50,30 65,70 80,30 94,50",
    "heart": "50,90 16,50 14,22 34,14 50,34; 66,14 86,22 84,50 50,90",
    "square": "14,14 86,14; 86,86; 14,86; 14,14",
}
# An angular ٥ is a triangle, ١ is a line and ٧ is a tick, so only Devanagari can refuse these.
SIGNS_OUTSIDE_DEVANAGARI = {
    "triangle": "50,12 90,86; 10,86; 50,12",
    "slash": "76,10 24,90",
    "backslash": "24,10 76,90",
    "bar": "50,10 50,90",
}
PRINTED_SIGNS = "ABCDEFGHJKLMNPRSTUVWXYZabdefhkmnprstuwxyz23456789@#$%&+=×÷?!£€¥§¶±≠≈∞√∑πΩλΨΔ←→↑↓★"


def sign_picture(rng: np.random.Generator, *, devanagari: bool) -> np.ndarray:
    paths = list((SIGNS | SIGNS_OUTSIDE_DEVANAGARI if devanagari else SIGNS).values())
    return freehand_picture(paths[rng.integers(len(paths))], rng)


def scribble_picture(rng: np.random.Generator) -> np.ndarray:
    """A tangle, zigzag, spiral, coil, random walk or heap of lines, dark on white."""
    kinds = (_tangle, _tangle, _zigzag, _spiral, _coil, _walk, _walk, _heap)
    curves = kinds[rng.integers(len(kinds))](rng)
    angle = rng.uniform(0, 2 * np.pi)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    curves = [curve @ turn for curve in curves]
    points = np.concatenate(curves)
    corner, side = points.min(axis=0), np.ptp(points, axis=0).max()
    pen = rng.uniform(2, 8)
    strokes = [Stroke(20 + (curve - corner) * 100 / side, pen) for curve in curves]
    return render_strokes(strokes, 140, 140)


def _tangle(rng: np.random.Generator) -> list[np.ndarray]:
    waypoints = rng.random((rng.integers(7, 20), 2))
    return [smooth_curve(waypoints) if rng.random() < 0.6 else waypoints]


def _zigzag(rng: np.random.Generator) -> list[np.ndarray]:
    steps = np.arange(rng.integers(6, 16))
    corners = np.column_stack([steps / len(steps), steps % 2 * rng.uniform(0.3, 1.2)])
    return [corners + rng.normal(0, 0.05, corners.shape)]


def _spiral(rng: np.random.Generator) -> list[np.ndarray]:
    angles = np.linspace(0, rng.uniform(2.2, 4.5) * 2 * np.pi, 90) * rng.choice([-1, 1])
    return [np.column_stack([np.cos(angles), np.sin(angles)]) * angles[:, None]]


def _coil(rng: np.random.Generator) -> list[np.ndarray]:
    angles = np.linspace(0, rng.uniform(3, 6) * 2 * np.pi, 90)
    return [np.column_stack([np.cos(angles) + angles * rng.uniform(0.1, 0.3), np.sin(angles)])]


def _walk(rng: np.random.Generator) -> list[np.ndarray]:
    headings = np.cumsum(rng.normal(0, rng.uniform(0.8, 2), rng.integers(25, 80)))
    return [np.cumsum(np.column_stack([np.cos(headings), np.sin(headings)]), axis=0)]


def _heap(rng: np.random.Generator) -> list[np.ndarray]:
    return [smooth_curve(rng.random((rng.integers(2, 5), 2))) for _ in range(rng.integers(3, 7))]
