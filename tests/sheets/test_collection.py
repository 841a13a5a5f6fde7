"""A collection form is labelled by place, whichever way its labels run."""

import pytest

from devcore import Recognizer
from devcore.alphabets import DEVANAGARI, new_alphabet
from devcore.errors import DataError
from devcore.files.picture import Picture
from devcore.sheets.collection import form_samples
from tests.sheet_pages import collection_form

THREE = new_alphabet("Three", ["four", "five", "seven"])
NAMES = dict(zip("४५७", THREE.labels, strict=True))


@pytest.mark.parametrize("is_ruled", [True, False])
@pytest.mark.parametrize(
    ("rows", "line"),
    [
        (["4444", "5555", "7777"], "row"),
        (["457"] * 4, "column"),
        (["444", "555", "777"], "row"),
        (["457"] * 3, "column"),
        (["457", "4 7", "457", "457"], "column"),
    ],
)
def test_each_glyph_gets_the_label_of_its_line(rows, line, is_ruled):
    found = form_samples(Picture(collection_form(rows, is_ruled=is_ruled)), THREE)
    crops = found.labelled(THREE)
    results = Recognizer.load().recognize_many(crop for _, crop in crops)
    assert found.line == line
    assert [label for label, _ in crops] == [NAMES[result.label] for result in results]
    usable = [row for row in rows if is_ruled or " " not in row]
    assert len(crops) == len("".join(usable).replace(" ", ""))


def test_a_form_of_another_shape_is_refused_with_its_shape():
    with pytest.raises(DataError, match=r"each of the 10 labels.*rows number 2, and the columns 3"):
        form_samples(Picture(collection_form(["457", "457"], is_ruled=True)), DEVANAGARI)
