import json

import numpy as np
import pytest

from devcore.alphabets import ALPHABETS
from tests.conftest import NUMERALS
from ui.visit.drawing import MOST_STROKES, Drawing, example_strokes
from ui.visit.reading import example_reading
from ui.visit.visitor import OPENING_VALUE


def drawn():
    drawing = Drawing("test")
    drawing.add([[10, 10], [80, 120.26]])
    drawing.set_aside()
    drawing.choose_pen(20, "Black")
    drawing.add([[150, 150]])
    return drawing


def test_a_record_restores_the_strokes_the_pen_and_what_was_cleared():
    copy = Drawing("copy")
    copy.restore(json.loads(json.dumps(drawn().record())))
    assert np.array_equal(copy.picture(), drawn().picture())
    assert (copy.pen, copy.ink, copy.picture()[150, 150]) == (20, "Black", 17)
    copy.undo()
    copy.undo()
    assert copy.strokes[0].points.tolist() == [[10, 10], [80, 120.3]]


def stroke(**changes):
    return {"points": [[1, 2]], "width": 12, "shade": 0} | changes


@pytest.mark.parametrize(
    "changes",
    [
        {"format": 2},
        {"pen": 900},
        {"ink": ["Black"]},
        {"strokes": None},
        {"strokes": [stroke(points=[])]},
        {"strokes": [stroke(points=[[1, 2], [3]])]},
        {"strokes": [stroke(points=[[1, float("nan")]])]},
        {"strokes": [stroke(points=[[1, 10**400]])]},
        {"strokes": [stroke(width="wide")]},
        {"aside": [stroke(shade=300)]},
        {"strokes": [stroke()] * (MOST_STROKES + 1)},
    ],
)
def test_a_damaged_record_changes_nothing(changes):
    drawing = drawn()
    with pytest.raises(ValueError, match=r"pen|drawing|stroke|shape"):
        drawing.restore(drawing.record() | changes)
    assert drawing.record() == drawn().record()


def test_a_full_canvas_says_so_until_there_is_room():
    drawing = Drawing("test")
    for _ in range(MOST_STROKES + 1):
        drawing.add([[5, 5]])
    assert (len(drawing.strokes), drawing.refused_stroke) == (MOST_STROKES, True)
    drawing.undo()
    assert not drawing.refused_stroke


def test_anothers_drawing_is_called_so_until_it_is_drawn_on():
    (drawing := Drawing("canvas")).load(example_strokes("३"), "A class’s drawing")
    assert drawing.origin == "A class’s drawing"
    drawing.add([[5, 5]])
    assert drawing.origin == "Your drawing"
    drawing.undo()
    assert drawing.origin == "A class’s drawing"


@pytest.mark.parametrize("alphabet", [ALPHABETS[each] for each in NUMERALS], ids=NUMERALS)
def test_every_method_reads_the_opening_example(alphabet):
    label = alphabet.labels[OPENING_VALUE]
    verdicts = example_reading(alphabet, label).result.verdicts.values()
    assert {verdict.label for verdict in verdicts} == {label}
