from functools import cache

import numpy as np

from devcore.alphabets import DEVANAGARI, new_alphabet
from devcore.classroom.records import Entry, Visibility
from devcore.classroom.rehearsal import simulated_strokes
from devcore.classroom.sketch import Sketch
from devcore.data.samples import Samples
from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.imaging.glyph import prepare_glyph
from devcore.model import load_model
from devcore.paths import SHIPPED_MODELS
from tests.conftest import STORED
from tests.teaching import teach

KEY = "teacher's key"
SCHEMA_1 = STORED / "classes-schema-1.sql"
SCRIBBLE = "10,10 90,20 10,30 90,45 10,60 90,75 10,90|30,5 35,95|70,5 62,95"


@cache
def model():
    return load_model(SHIPPED_MODELS, DEVANAGARI)


def strokes(path, size=300):
    return path_strokes(PATHS.get(path, path), size=size, pen=12)


def send(student, label, drawn=None, size=300):
    student.send(label, strokes(drawn or label, size), model())


def entry(number, writer, label, answers=(), visibility=Visibility.SHOWN):
    sketch = Sketch.of(simulated_strokes(label, writer, number))
    return Entry(number, writer, label, dict(answers), visibility, True, sketch)


def on_disk(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


# Labels are users' text. Each is drawn as the Devanagari numeral beside it.
SHAPES = {"<i>*x*</i>": "१", "../a b": "४", "๓": "८"}
OWN = new_alphabet("<b>*Mine*", SHAPES)


@cache
def own_model():
    drawings = [
        Sketch.of(simulated_strokes(shape, writer, 0)).picture()
        for shape in SHAPES.values()
        for writer in range(5)
    ]
    glyphs = [prepare_glyph(each, OWN) for each in drawings]
    return teach(Samples.of(glyphs, np.repeat(range(3), 5).tolist(), "mine"), OWN)
