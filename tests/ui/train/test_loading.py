"""Files on the Train page, and a visitor's own alphabets."""

import numpy as np
import pytest

from devcore import Recognizer
from devcore.alphabets import DEVANAGARI, new_alphabet
from devcore.data.sample_book import crops_zip
from devcore.data.synthetic.examples import example_picture
from devcore.errors import DevcoreError
from devcore.files.archives import zip_bytes
from devcore.files.picture import png_bytes
from tests.sheet_pages import collection_form
from ui.train.loading import load_alphabet, load_file, turn_form
from ui.train.neighbour_score import neighbour_score
from ui.train.state import TrainState
from ui.visit.stored import restore_work, unsent_records
from ui.visit.visitor import Visitor

ODD = new_alphabet("<i>Odd</i>", ["../up", "<b>", "a b"])
FORM = png_bytes(collection_form(["457"] * 4, is_ruled=True))


@pytest.fixture
def visitor():
    (visitor := Visitor()).add_alphabet(ODD)
    load_file(visitor, "form.png", FORM)
    return visitor


def message(visitor, place):
    return visitor.state(TrainState).messages[place][0]


def test_a_form_is_loaded_and_can_be_taken_back(visitor):
    assert message(visitor, "samples").startswith("Loaded 12 samples. Each column")
    assert [len(visitor.book.of_class(label)) for label in ODD.labels] == [4, 4, 4]
    visitor.work.sample_history.undo()
    assert visitor.book.samples == {}


@pytest.mark.parametrize("content", [b"", b"junk", b"PK junk", FORM[:200]])
def test_a_bad_file_is_refused_by_name_and_costs_nothing(visitor, content):
    load_file(visitor, "bad.bin", content)
    assert message(visitor, "samples").startswith("bad.bin: ")
    assert len(visitor.book.samples) == 12


def test_a_zip_of_samples_makes_an_alphabet_of_its_folders(visitor):
    load_alphabet(other := Visitor(), "Again", "samples.zip", visitor.book.to_zip())
    assert sorted(other.alphabet.labels) == sorted(ODD.labels)
    assert (other.alphabet.title, len(other.book.samples), other.has_model) == ("Again", 12, False)


def test_an_alphabet_is_kept_in_the_browser_until_it_is_removed(visitor):
    records = unsent_records(visitor.work)
    assert restore_work((back := Visitor()).work, dict(sorted(records.items(), reverse=True))) == 0
    assert back.work.books[back.alphabets[ODD.id]].samples.keys() == visitor.book.samples.keys()
    visitor.remove_alphabet()
    assert unsent_records(visitor.work) == dict.fromkeys(records)
    visitor.work.sample_history.undo()
    assert (visitor.alphabet, unsent_records(visitor.work)) == (ODD, records)


def test_another_alphabet_of_the_same_name_replaces_nothing(visitor):
    with pytest.raises(DevcoreError, match="already another alphabet"):
        visitor.add_alphabet(new_alphabet(ODD.title, ["x", "y"]))
    assert (visitor.alphabet, len(visitor.book.samples)) == (ODD, 12)


def test_a_neighbour_is_neither_synthetic_nor_the_visitor_again():
    (visitor := Visitor()).book.add_starters()
    load_file(visitor, "own.zip", crops_zip([("३", example_picture("३"))]))
    theirs = visitor.work.neighbours[DEVANAGARI] = Visitor().book
    theirs.add_zip(visitor.book.to_zip())
    theirs.add_crops((label, example_picture(drawn)[::2, ::2]) for label, drawn in ("४४", "७८"))
    assert neighbour_score(visitor, visitor.model.methods["cnn"]) == (1, 2)


@pytest.mark.parametrize("turns", [1, 2, 3])
def test_a_form_that_was_scanned_sideways_can_be_turned(turns):
    (visitor := Visitor()).add_alphabet(ODD)
    load_file(
        visitor, "form.png", png_bytes(np.rot90(collection_form(["457"] * 2, is_ruled=True), turns))
    )
    for _ in range(turns):
        turn_form(visitor)
    samples = visitor.book.samples.values()
    results = Recognizer.load(methods=["cnn"]).recognize_many(each.crop for each in samples)
    read = sorted((result.label, each.label) for result, each in zip(results, samples, strict=True))
    assert read == sorted(2 * list(zip("४५७", ODD.labels, strict=True)))


def test_pictures_kept_for_testing_are_not_left_out_in_silence():
    names = {"train/1/a.png": "१", "test/1/b.png": "१", "test/2/c.png": "२"}
    files = {name: png_bytes(example_picture(label)) for name, label in names.items()}
    load_file(visitor := Visitor(), "split.zip", zip_bytes(files))
    assert message(visitor, "samples") == "Loaded 1 sample. Left out the 2 under “test”."
