"""Sheets of real handwriting: the field pages, and pages composed from the test splits."""

import csv
import zipfile
from collections import Counter
from difflib import SequenceMatcher

import numpy as np
import pytest

from benchmarks.composed import STYLES, composed_sheet
from benchmarks.pages import awkward_misses, form_scores, number_score
from benchmarks.reader import SETS, read, score
from devcore import Recognition
from devcore.alphabets import ALPHABETS, DEVANAGARI, DEVANAGARI_CHARACTERS
from devcore.files.decode import load_picture
from tests.conftest import shipped

COLLECTIONS = {
    "devanagari": ("dhcd", "cmaterdb", "nhcd", "dongre"),
    "arabic-indic": ("adbase", "angka") * 2,
}


@pytest.fixture(scope="module")
def truths(data):
    with (data / "field/sheets/labels.tsv").open(encoding="utf-8") as file:
        return {row["file"]: row["rows"] for row in csv.DictReader(file, delimiter="\t")}


def matches(expected, found):
    return sum(
        block.size
        for block in SequenceMatcher(None, expected, found, autojunk=False).get_matching_blocks()
    )


def test_the_numeral_pages(data, truths):
    right = total = 0
    for name, rows in truths.items():
        if name != "alphabet.jpg":
            sheet = shipped().read_sheet(data / "field/sheets" / name)
            assert sheet.pages[0].turn == 90 * (name == "sideways.jpg")
            numerals = [label for label in rows if label in DEVANAGARI.labels]
            right, total = (
                right + matches(numerals, [g.label for g in sheet.glyphs]),
                total + len(numerals),
            )
            if name == "arithmetic.jpg":
                assert [g.sign for g in sheet.glyphs if not g.label] == list("+-/×")
            else:
                assert [[len(n) for n in row.split()] for row in sheet.text.splitlines()] == [
                    [len(n) for n in row.split()] for row in rows.split("|")
                ]
    print(f"numerals right: {right} of {total}")
    assert right >= 0.98 * total


def test_the_alphabet_page(data, truths):
    expected = [
        label
        for label in truths["alphabet.jpg"].replace("|", " ").split()
        if label in DEVANAGARI_CHARACTERS.labels
    ]
    sheet = shipped("devanagari-characters").read_sheet(data / "field/sheets/alphabet.jpg")
    right = matches(expected, [glyph.label for glyph in sheet.glyphs])
    print(f"letters right: {right} of {len(expected)}")
    assert right >= 0.9 * len(expected)


def test_numbers_from_notebooks(data):
    score = number_score(data)
    assert score.errors <= 0.1 * score.digits, score.misses
    assert score.wrong_but_sure <= 1


def test_real_forms(data):
    scores = form_scores(data)
    least = {"scanned-grid.tif": 0.99, "dim-grid-1.jpg": 0.96, "dim-grid-2.jpg": 0.96}
    for name, share in (least | {"dotted-grid.jpg": 0.9, "boxes.png": 0.9}).items():
        assert scores[name][0] >= share * scores[name][1], scores
    assert scores["words.jpg"][0] <= 1


def test_awkward_pages(data):
    misses = awkward_misses(data)
    assert len(misses) > 25
    assert {name: miss for name, miss in misses.items() if miss is not None} == {}


def summed_score(cases):
    return sum((score(case, read(case)) for case in cases), Counter())


def test_the_traps_are_in_place_and_right_or_flagged(data):
    result = summed_score(SETS["traps"](data))
    assert result["in_place"] == result["pages"] > 20
    assert result["wrong_but_sure"] <= 0.01 * result["numbers"]


def test_latin_numbers_sums_and_rows(data):
    result = summed_score(case for case in SETS["field/pages"](data) if case.group == "latin lines")
    assert result["pages"] == 56 and result["exact_pages"] >= 50


def test_touching_digits_on_cheques(data):
    result = summed_score(SETS["orand-test"](data))
    assert result["exact_pages"] >= 0.75 * result["pages"] > 0


def test_each_slip_on_a_desk_gives_its_marks(data):
    slips = [case for case in SETS["field/pages"](data) if case.group == "desk"]
    assert len(slips) == 4
    for slip in slips:
        marks = [each for row in slip.cells for each in "".join(row) if each.isdigit()]
        found = matches(marks, [glyph.label for glyph in read(slip).glyphs if glyph.label])
        print(f"{slip.name}: {found} of {len(marks)} marks")
        assert found > 0.9 * len(marks)


def hundred_glyphs(path, alphabet, rng):
    with zipfile.ZipFile(path) as archive:
        names = [
            n
            for n in archive.namelist()
            if n.lower().startswith("test/")
            and alphabet.label_of_folder(n.split("/")[1]) in alphabet.labels
        ]
        chosen = rng.choice([name for name in names if not name.endswith("/")], 100, replace=False)
        return [load_picture(archive.read(name)) for name in chosen], [
            alphabet.label_of_folder(name.split("/")[1]) for name in chosen
        ]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("alphabet", COLLECTIONS)
def test_composed_sheets(data, alphabet, style):
    recognizer, rng = shipped(alphabet, "cnn"), np.random.default_rng(0)
    found_once = right = right_singly = extra = 0
    for name in COLLECTIONS[alphabet]:
        pictures, labels = hundred_glyphs(
            data / f"collections/{name}.zip", ALPHABETS[alphabet], rng
        )
        page, centres = composed_sheet(pictures, style, dots=[label == "٠" for label in labels])
        glyphs = recognizer.read_sheet(page).glyphs
        cells = [
            np.linalg.norm(centres - np.reshape(g.box, (2, 2)).mean(axis=0), axis=1).argmin()
            for g in glyphs
        ]
        assert cells == sorted(cells)
        found_once += sum(cells.count(cell) == 1 for cell in range(100))
        extra += len(cells) - len(set(cells))
        right += len(
            {cell for cell, glyph in zip(cells, glyphs, strict=True) if glyph.label == labels[cell]}
        )
        singly = zip(recognizer.recognize_many(pictures), labels, strict=True)
        right_singly += sum(
            isinstance(result, Recognition) and result.label == label for result, label in singly
        )
    print(
        f"{alphabet}, {style}: of 400, {found_once} found once, {extra} extra, {right} right, "
        f"{right_singly} singly"
    )
    assert found_once >= 0.995 * 400
    assert right >= right_singly - 4
