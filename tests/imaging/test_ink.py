"""Finding the ink: how a glyph was photographed does not change what it is read as."""

import csv
import os
import zipfile

import numpy as np
import pytest
from PIL import Image, ImageOps
from skimage.filters import threshold_otsu

from devcore import Recognition
from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI
from devcore.data.datasets import load_collections
from devcore.data.synthetic.examples import example_picture
from devcore.data.synthetic.outsiders import scribble_picture
from devcore.files.archives import zip_bytes
from devcore.files.decode import load_picture
from devcore.files.picture import Picture
from devcore.imaging.glyph import glyph_ink
from devcore.imaging.ink import otsu
from devcore.imaging.marks import Box
from devcore.imaging.proposals import propose
from devcore.recognizer import shipped_judge
from devcore.sheets.reading import SheetReader
from tests.conftest import COLLECTIONS, NUMERALS, shipped
from tests.scenes import cropped_to_ink, saved, staged

pytestmark = pytest.mark.slow

PER_COLLECTION = int(os.environ.get("STAGED_GLYPHS", 50))


def on_desk(picture, border=(150, 90, 220, 130)):
    slip = Image.fromarray((picture * 0.9).astype(np.uint8))
    return np.asarray(ImageOps.expand(slip, border, 40).rotate(4, Image.BILINEAR, fillcolor=40))


@pytest.mark.parametrize(("stage", "most"), [(staged, 0.005), (cropped_to_ink, 0.01)])
def test_the_staging_of_a_real_glyph_does_not_change_its_answer(data, stage, most):
    rng, tried, changed = np.random.default_rng(2026), 0, []
    for alphabet in NUMERALS:
        recognizer, known = shipped(alphabet, "cnn"), ALPHABETS[alphabet]
        for name in COLLECTIONS[alphabet]:
            with zipfile.ZipFile(data / f"{name}.zip") as archive:
                files = [
                    file
                    for file in archive.namelist()
                    if file.lower().startswith("test/")
                    and known.label_of_folder(file.split("/")[1]) in known.labels
                ]
                chosen = rng.choice(files, PER_COLLECTION, replace=False)
                results = list(recognizer.recognize_many(map(archive.read, chosen)))
            for clean in results:
                if isinstance(clean, Recognition) and clean.sure:
                    picture, how = stage(clean.ink.strength, rng)
                    (result,) = recognizer.recognize_many([picture])
                    tried += 1
                    if getattr(result, "label", None) != clean.label:
                        changed.append((name, clean.label, result, how))
    print(f"{tried - len(changed)} of {tried} unchanged", *changed, sep="\n")
    assert len(changed) <= round(most * tried)


@pytest.mark.parametrize("alphabet", [DEVANAGARI, ARABIC_INDIC], ids=lambda alphabet: alphabet.id)
def test_a_box_dragged_on_a_sheet_is_read_as_a_file_is(data, alphabet):
    reader = SheetReader(shipped_judge(alphabet), shipped_judge(alphabet))
    crops = [load_picture(path) for path in (data / "awkward").glob("tight-*")]
    assert len(crops) > 3
    assert [reader.read_box(crop, Box(0, 0, 999, 999)).label for crop in crops] == [
        result.label for result in shipped(alphabet.id, "cnn").recognize_many(crops)
    ]


def test_awkward_crops_and_slips(data):
    with (data / "awkward/labels.tsv").open(encoding="utf-8") as file:
        rows = [r for r in csv.DictReader(file, delimiter="\t") if r["command"] == "recognize"]
    answers = [shipped(r["alphabet"], "cnn").recognize(data / "awkward" / r["file"]) for r in rows]
    assert len(rows) > 10
    assert [str(answer.value) for answer in answers] == [row["text"] for row in rows]


@pytest.mark.parametrize("is_inverted", [False, True])
@pytest.mark.parametrize("border", [(150, 90, 220, 130), (200, 0, 0, 0), (120, 100, 0, 0)])
def test_a_slip_on_a_desk_is_not_a_zero(border, is_inverted):
    for label in "٠١٥٧":
        picture = on_desk(example_picture(label), border)
        result = shipped("arabic-indic", "cnn").recognize(~picture if is_inverted else picture)
        assert result.label == label
        assert result.ink.box.side < 260  # the slip is 300 pixels wide


@pytest.mark.parametrize("alphabet", NUMERALS)
def test_a_scribble_stays_unsure_however_it_is_staged(alphabet):
    rng, known = np.random.default_rng(2026), ALPHABETS[alphabet]
    inks = [glyph_ink(scribble_picture(rng), known).strength for _ in range(40)]
    pictures = [staged(ink, rng, largest=300)[0] for ink in inks]
    results = shipped(alphabet, "cnn").recognize_many(pictures)
    assert sum(isinstance(result, Recognition) and result.sure for result in results) <= 2


@pytest.mark.parametrize("alphabet", NUMERALS)
def test_a_glyph_cropped_to_its_ink_is_never_blank(alphabet):
    rng, known = np.random.default_rng(0), ALPHABETS[alphabet]
    inks = [glyph_ink(example_picture(label), known).strength for label in known.labels[1:10]]
    results = shipped(alphabet, "cnn").recognize_many(cropped_to_ink(ink, rng)[0] for ink in inks)
    assert all(isinstance(result, Recognition) for result in results)


@pytest.mark.parametrize("label", "14")
def test_a_toolbar_is_no_part_of_a_drawing(label):
    picture = np.pad(~example_picture(label)[::2, ::2], ((14, 0), (0, 0)), constant_values=240)
    result = shipped("latin", "cnn").recognize(picture)
    assert result.label == label and result.ink.box.top > 14


def test_the_hole_of_a_loop_explains_less_than_the_loop():
    ring = example_picture("०")
    tight = ring[Box.of_mask(ring < 128).slices] * 0.8
    fits = {
        bool(each.ink.strength[each.ink.box.height // 2, each.ink.box.width // 2]): each.fit
        for each in reversed(list(propose(Picture(tight.astype(np.uint8)), letters=False)))
    }
    assert fits[False] > 0.9 > 0.6 > fits[True]


@pytest.mark.parametrize("alphabet", [DEVANAGARI, ARABIC_INDIC], ids=lambda alphabet: alphabet.id)
def test_a_data_set_gets_the_glyphs_that_recognition_gets_whatever_their_labels(tmp_path, alphabet):
    rng = np.random.default_rng(0)
    inks = [glyph_ink(example_picture(label), alphabet).strength for label in alphabet.labels]
    files = {f"1/{n}.png": saved(staged(ink, rng, largest=200)[0]) for n, ink in enumerate(inks)}
    (path := tmp_path / "mislabelled.zip").write_bytes(zip_bytes(files))
    (collection,) = load_collections([path], alphabet, "test", judge=shipped_judge(alphabet))
    results = shipped(alphabet.id, "cnn").recognize_many(files.values())
    for glyph, result in zip(collection.samples.glyphs, results, strict=True):
        assert np.array_equal(glyph.grey, result.glyph.grey)


def test_otsu_is_the_librarys():
    for seed in range(10):
        counts = np.random.default_rng(seed).integers(1, 1000, 256) ** 2
        assert otsu(counts) == threshold_otsu(hist=counts)
