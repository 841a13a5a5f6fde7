"""A simulated class, for a teacher alone. Its hands are synthetic, and prove nothing."""

import numpy as np

from devcore.classroom.order import asked_index
from devcore.classroom.records import State
from devcore.classroom.sketch import SIDE
from devcore.classroom.store import ClassStore
from devcore.classroom.teacher import Teacher
from devcore.data.synthetic.examples import PATHS, example_labels, path_strokes
from devcore.imaging.strokes import Stroke
from devcore.model import Model

STUDENTS = 20
DRAWINGS_EACH = 20
_PEN, _SHADE = 12, 102  # the canvas's pencil
_WAVERING = (
    0.45  # how far one drawing strays from its writer's habit, beside how far writers differ
)


def rehearse(store: ClassStore, teacher: Teacher, key: str, model: Model, most: int) -> None:
    """Have up to `most` simulated students send one more drawing each, by the ordinary way in."""
    info = teacher.info()
    if not info.is_rehearsal or info.state != State.OPEN:
        return
    # Their tokens come from the teacher's key, so nobody else can send in their place.
    students = [store.join(info.code, f"{key} {n}", is_synthetic=True) for n in range(STUDENTS)]
    labels = example_labels(info.alphabet)
    waiting = sorted((student.task().sent, student.number, student) for student in students)
    for sent, number, student in waiting[:most]:
        if sent < DRAWINGS_EACH:
            label = labels[asked_index(len(labels), number, sent)]
            student.send(label, simulated_strokes(label, number, sent), model)


def simulated_strokes(label: str, writer: int, attempt: int) -> list[Stroke]:
    """The example, bent by the writer's habit for that label and a little by chance."""
    habit = np.random.default_rng([writer, *map(ord, label)])
    chance = np.random.default_rng([writer, attempt, 0])
    curves = [stroke.points - 50 for stroke in path_strokes(PATHS[label], size=100, pen=1)]
    bent = _bent(_bent(curves, habit, 1), chance, _WAVERING)
    scale = SIDE / 100 * habit.uniform(0.6, 0.85)
    return [Stroke(SIDE / 2 + scale * curve, _PEN, _SHADE) for curve in bent]


def _bent(curves: list[np.ndarray], rng: np.random.Generator, amount: float) -> list[np.ndarray]:
    """A slant and a slow sway, on a grid of 100 whose middle is 0."""
    slant = np.eye(2) + amount * rng.normal(0, 0.16, (2, 2))
    waves, phases = rng.normal(0, 0.05, (2, 2)), rng.uniform(0, 2 * np.pi, 2)
    return [curve @ slant + amount * 7 * np.sin(curve @ waves + phases) for curve in curves]
