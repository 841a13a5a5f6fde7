from dataclasses import replace

import pytest

from devcore.classroom.export import class_zip
from devcore.classroom.limits import ClassError
from devcore.classroom.tally import up_to_date
from devcore.data.sample_book import SampleBook
from tests.classroom.helpers import KEY, OWN, SHAPES, own_model, strokes
from ui.classroom.wall import wall


@pytest.fixture
def code(store):
    return store.start(KEY, OWN).code


def test_a_class_keeps_its_alphabet_and_its_labels_stay_text(store, code, teacher):
    student = store.join(code, "a")
    for label, shape in SHAPES.items():
        assert student.task().asked.label == label
        student.send(label, strokes(shape), own_model())
    student.send("<i>*x*</i>", strokes("४", 280), own_model())

    tally = up_to_date(teacher)
    assert (tally.info.alphabet, tally.score("cnn")) == (OWN, (3, 4))
    markup = wall(tally, {}, "http://localhost/class")
    assert "&lt;i&gt;*x*" in markup
    assert "<i>*x*" not in markup
    book = SampleBook(OWN)
    book.add_zip(class_zip(teacher))
    assert {sample.label for sample in book.samples.values()} == set(SHAPES)


def test_a_method_that_the_model_lacks_gets_no_score(store, code, teacher):
    model = replace(own_model(), methods={"cnn": own_model().methods["cnn"]})
    store.join(code, "a").send("๓", strokes("८"), model)
    tally = up_to_date(teacher)
    assert (tally.score("cnn"), tally.score("dct")) == ((1, 1), (0, 0))


def test_it_cannot_be_rehearsed(store):
    with pytest.raises(ClassError, match="shipped alphabet"):
        store.start(KEY, OWN, is_rehearsal=True)
