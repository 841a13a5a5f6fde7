"""A user's alphabet: its names, its model's files, and every command. The samples are synthetic."""

import csv
import io
import json
import shutil
import sys

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from devcore import DevcoreError, ModelError, Recognizer
from devcore.alphabets import SCRIPT_DIGITS, Alphabet, new_alphabet
from devcore.cli import main
from devcore.data.datasets import labels_of
from devcore.data.synthetic.examples import example_picture
from devcore.files.archives import open_archive, zip_bytes
from devcore.methods import METHODS
from devcore.model import alphabets_in, load_model, model_zip
from tests.conftest import STORED
from tests.scenes import saved

# Each label, and the numeral that is drawn for it.
DRAWN = {"๓": "३", "=1+1": "२", "../x": "४", "none": "७", "test": "८"}
NAME = "My signs"
FORMAT_2 = STORED / "format-2"


def samples_zip(path, drawn, count=5):
    alphabet, rng = new_alphabet("x", drawn), np.random.default_rng(0)
    files = {
        f"{alphabet.folder_of(label)}/{n}.png": saved(example_picture(numeral, rng))
        for label, numeral in drawn.items()
        for n in range(count)
    }
    path.write_bytes(zip_bytes(files))
    return path


@pytest.fixture(scope="module")
def taught(tmp_path_factory):
    """The samples and the models, trained as on a plain install."""

    folder = tmp_path_factory.mktemp("taught")
    data = samples_zip(folder / "signs.zip", DRAWN)
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "torch", None)
        patch.setitem(sys.modules, "sklearn", None)
        patch.setattr("devcore.methods.network._MOST_EPOCHS", 1000)
        arguments = ["train", str(data), "--new-alphabet", NAME, "--out", str(folder / "models")]
        assert CliRunner().invoke(main, arguments, catch_exceptions=False).exit_code == 0
    return data, folder / "models"


@pytest.mark.parametrize(
    ("name", "labels", "cause"),
    [
        (" ", "ab", "name is empty"),
        ("../", "ab", "needs a letter"),
        ("Latin", "ab", "is taken"),
        ("lines", "ab", "is taken"),
        ("NUL", "ab", "is taken"),
        ("x", "a", "2 to 100 labels, and this one has 1"),
        ("x", list(map(str, range(101))), "has 101"),
        ("x", ["é", "e\u0301"], "twice"),
        ("x", ["a", " "], "label is empty"),
        ("x", ["a", "\x1b[2J"], "not text"),
        ("x", ["a", "b" * 41], "longer than 40"),
    ],
)
def test_what_makes_no_alphabet_is_explained(name, labels, cause):
    with pytest.raises(DevcoreError, match=cause):
        new_alphabet(name, labels)


def test_only_a_digit_has_a_value():
    assert [s.value for s in new_alphabet("x", ["๗", "7", "10", "七", "x"]).symbols] == [
        7,
        7,
        None,
        None,
        None,
    ]
    for digits in SCRIPT_DIGITS.values():
        assert [s.value for s in new_alphabet("x", digits).symbols] == list(range(10))


AWKWARD = [
    "A",
    "a",
    "..",
    ".",
    "*",
    "%41",
    "a/b",
    "a\\b",
    "CON",
    "nul.txt",
    "Train",
    "writer-1",
    "__MACOSX",
]


@given(
    st.lists(
        st.sampled_from(AWKWARD) | st.text("aA.%/:<1é", min_size=1, max_size=4),
        min_size=2,
        unique=True,
    )
)
def test_labels_come_back_from_their_folders(labels):
    alphabet = new_alphabet("x", labels)
    folders = [alphabet.folder_of(label) for label in labels]
    assert len({folder.casefold() for folder in folders}) == len(labels)
    assert not set("".join(folders)) & set('<>:"/\\|?*')
    assert [alphabet.label_of_folder(folder) for folder in folders] == labels
    content = zip_bytes({f"{folder}/1.png": b"" for folder in folders})
    with open_archive(content, most_files=100, most_bytes=1) as members:
        assert set(labels_of(members)) == set(labels)
    assert Alphabet.from_json(json.loads(json.dumps(alphabet.to_json()))) == alphabet


def test_every_method_learns_it(taught):
    recognizer = Recognizer.load(NAME, models=taught[1])
    results = [recognizer.recognize(example_picture(numeral)) for numeral in DRAWN.values()]
    assert [(r.label, r.value, r.sure) for r in results] == [
        (label, 3 if label == "๓" else None, True) for label in DRAWN
    ]
    assert list(results[0].verdicts) == list(METHODS)


def test_recognize_and_evaluate(devcore, taught, tmp_path):
    data, models = taught
    (file := tmp_path / "a.png").write_bytes(saved(example_picture("४")))
    flags = ("--alphabet", "my-signs", "--models", models, "--json", "--method", "shadow-chain")
    assert json.loads(devcore("recognize", file, *flags).stdout)["label"] == "../x"
    score = json.loads(devcore("evaluate", data, *flags).stdout)["methods"]["shadow-chain"]
    assert set(score["collections"]["signs"]["confusion"]) == set(DRAWN)
    assert score["accuracy"] > 0.9
    missing = devcore("recognize", file, "--alphabet", "other", "--models", models)
    assert (missing.exit_code, "my-signs" in missing.stderr) == (2, True)


def test_a_sheet_keeps_labels_as_text(devcore, taught, tmp_path):
    gap = np.full((100, 160), 255, np.uint8)
    row = [part for n in DRAWN.values() for part in (example_picture(n)[::3, ::3], gap)]
    (page := tmp_path / "page.png").write_bytes(
        saved(np.pad(np.hstack(row), 80, constant_values=255))
    )
    flags = ("--alphabet", NAME, "--models", taught[1], "--format")
    rows = csv.DictReader(io.StringIO(devcore("read", page, *flags, "csv").stdout))
    assert [row["label"] for row in rows] == ["๓", "'=1+1", "../x", "none", "test"]
    devcore("read", page, *flags, "xlsx", "--output", tmp_path / "a.xlsx")
    (cells,) = openpyxl.load_workbook(tmp_path / "a.xlsx").active.rows
    assert [(c.value, c.data_type) for c in cells] == [(t, "s") for t in ["3", *list(DRAWN)[1:]]]


def test_the_model_holds_all_that_it_needs(taught, monkeypatch, tmp_path):
    (alphabet,) = alphabets_in(taught[1])
    content = model_zip(load_model(taught[1], alphabet))
    monkeypatch.setattr("devcore.recognizer.shipped_cnn", None)
    assert alphabets_in(content) == [alphabet]
    assert (
        Recognizer.load(NAME, models=content, methods=["dct"]).recognize(example_picture("४")).label
        == "../x"
    )
    recognizer, pictures = (
        Recognizer.load(NAME, models=content),
        load_model(content, alphabet).pictures,
    )
    assert {recognizer.recognize(png).label: label for label, png in pictures.items()} == {
        x: x for x in DRAWN
    }


def test_other_labels_under_the_same_name_replace_the_whole_model(devcore, taught, tmp_path):
    models = shutil.copytree(taught[1], tmp_path / "models")
    data = samples_zip(tmp_path / "two.zip", {"a": "१", "b": "२"}, 3)
    result = devcore(
        "train", data, "--new-alphabet", NAME, "--out", models, "--method", "dct", "--resume"
    )
    assert "replaces" in result.stderr and "grid" in result.stderr
    (alphabet,) = alphabets_in(models)
    assert (alphabet.labels, list(load_model(models, alphabet).methods)) == (
        ("a", "b"),
        ["dct", "cnn"],
    )


@pytest.mark.parametrize(
    ("drawn", "warns"),
    [({"1": "१", "4": "४"}, False), ({"1": "क", "4": "अ"}, True), ({"a": "१", "b": "४"}, True)],
)
def test_training_on_another_alphabet_names_the_flag(devcore, tmp_path, drawn, warns):
    data = samples_zip(tmp_path / "data.zip", drawn)
    result = devcore("train", data, "--out", tmp_path, "--method", "dct")
    assert ("--new-alphabet" in result.stderr) == warns


def test_a_model_of_format_2_keeps_its_answers():
    (alphabet,) = alphabets_in(FORMAT_2)
    assert (alphabet.title, alphabet.labels) == (
        "Synthetic signs",
        ("๑", "=1+1", "../x", "thumbs up"),
    )
    pictures = load_model(FORMAT_2, alphabet).pictures
    assert [Image.open(io.BytesIO(pictures[label])).size for label in alphabet.labels] == [
        (60, 60)
    ] * 4
    recognizer = Recognizer.load(alphabet.id, models=FORMAT_2)
    for name, answers in json.loads((STORED / "format-2-answers.json").read_bytes()).items():
        verdicts = recognizer.recognize(STORED / "pictures" / name).verdicts
        for method, (label, confidence) in answers.items():
            assert verdicts[method].label == label
            assert verdicts[method].confidence == pytest.approx(confidence, abs=0.02)


@pytest.mark.parametrize(
    "change",
    [
        {"labels": ["a"]},
        {"labels": ["a", "b"]},
        {"name": 3},
        {"max_stretch": 1e9},
        {"pictures": {"๑": "AAAA"}},
    ],
)
def test_a_damaged_manifest_is_named(tmp_path, change):
    folder = shutil.copytree(FORMAT_2 / "synthetic-signs", tmp_path / "synthetic-signs")
    manifest = json.loads((folder / "model.json").read_bytes())
    (folder / "model.json").write_text(json.dumps(manifest | change))
    with pytest.raises(ModelError, match="is damaged"):
        Recognizer.load("synthetic-signs", models=tmp_path)
