"""The liberties that a loose hand takes with any form: parts out of proportion, and flicks.

Curves lie on a 100 x 100 grid. Points are complex here, so a product both scales and turns.
"""

import numpy as np

_LENSES = 3
_LENS_REACH = 36  # about the size of a loop with its surroundings
_GROWTH = (-0.95, 0.55)  # as logarithms; a larger one would push strokes across each other
_TWIST = 0.25  # radians, one standard deviation
_FLICK_CHANCE = 0.2
_FLICK_LENGTH = (6, 22)


def with_liberties(curves: list[np.ndarray], rng: np.random.Generator) -> list[np.ndarray]:
    """The same strokes, which still meet and cross where they did, in a square of the same size."""
    strokes = [curve @ (1, 1j) for curve in curves]
    for _ in range(_LENSES):
        points = np.concatenate(strokes)
        # Between a point and one further on lies the middle of a loop or a bend.
        first = rng.integers(len(points))
        centre = points[first : first + len(points) // 3].mean()
        power = rng.uniform(*_GROWTH) + 1j * rng.normal(0, _TWIST)
        strokes = [_through_lens(stroke, centre, power) for stroke in strokes]
    strokes = [_flicked(_flicked(stroke, rng)[::-1], rng) for stroke in strokes]

    loose = [np.column_stack([stroke.real, stroke.imag]) for stroke in strokes]
    before, after = np.concatenate(curves), np.concatenate(loose)
    scale = np.ptp(before, axis=0).max() / np.ptp(after, axis=0).max()
    middle = (after.min(axis=0) + after.max(axis=0)) / 2
    return [50 + (curve - middle) * scale for curve in loose]


def _through_lens(points: np.ndarray, centre: complex, power: complex) -> np.ndarray:
    offsets = points - centre
    return centre + offsets * np.exp(power * np.exp(-((np.abs(offsets) / _LENS_REACH) ** 2)))


def _flicked(stroke: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Sometimes the pen curls away before it lifts."""
    if rng.random() > _FLICK_CHANCE:
        return stroke
    turns = np.angle(stroke[-1] - stroke[-2]) + np.linspace(0.4, 1, 6) * rng.uniform(-2.4, 2.4)
    steps = np.exp(1j * turns) * rng.uniform(*_FLICK_LENGTH) / len(turns)
    return np.concatenate([stroke, stroke[-1] + steps.cumsum()])
