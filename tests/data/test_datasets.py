"""Every labelled image is used, or else it is reported; and writers are kept apart."""

import io
import json
import struct
import zipfile
import zlib

import numpy as np
import pytest

from devcore.alphabets import ALPHABETS, DEVANAGARI
from devcore.data.datasets import load_collections, load_outsiders
from devcore.data.samples import Samples, TrainingData
from devcore.data.synthetic.examples import example_picture
from devcore.files.archives import open_archive, zip_bytes
from devcore.methods.base import Verdict
from devcore.methods.dct import Dct
from devcore.studies.evaluation import load_reports
from tests.conftest import STORED
from tests.scenes import saved
from tests.studies.test_training import images


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def link(path, target):
    try:
        path.symlink_to(target, target_is_directory=True)
    except OSError:
        pytest.skip("needs the right to make symbolic links")


def measured(devcore, data, *flags):
    result = devcore("evaluate", data, "--method", "dct", "--json", *flags)
    (score,) = json.loads(result.stdout)["methods"]["dct"]["collections"].values()
    return score, result.stderr


def test_links_are_followed_and_loops_are_reported(devcore, tmp_path):
    data = write(tmp_path / "data", images({"1": "१", "raw/four": "४"}, 2))
    write(tmp_path / "elsewhere", images({"two": "२"}, 2))
    link(data / "2", tmp_path / "elsewhere/two")
    link(data / "4", data / "raw/four")
    link(data / "1/loop", data)
    link(data / "up", tmp_path)
    link(data / "3", tmp_path / "unplugged")
    score, notes = measured(devcore, data)
    assert (score["count"], list(score["confusion"])) == (6, ["१", "२", "४"])
    assert "left out 3: a broken link" in notes
    assert "and 1 more: a link back" in notes


@pytest.mark.parametrize("as_zip", [False, True])
def test_whatever_is_left_out_is_reported(devcore, tmp_path, as_zip):
    files = images({"1": "१", "three": "३", "2/more": "२", "٣": "٣", ".4": "४"}, 2)
    files |= {"1/notes.txt": b"x", "1/.DS_Store": b"x", "1/Thumbs.db": b"x"}
    data = write(tmp_path, {"d.zip": zip_bytes(files)}) / "d.zip" if as_zip else tmp_path / "d"
    write(tmp_path / "d", files)
    score, notes = measured(devcore, data)
    assert score["count"] == 2
    assert {line.rpartition(": ")[2] for line in notes.splitlines()} == {
        "hidden",
        "not a picture",
        "in no label's folder",
        "of another alphabet",
    }
    assert "left out 2/more/0.png and 3 more" in notes


@pytest.mark.filterwarnings("ignore:Empty unicode path")
@pytest.mark.parametrize(
    ("stored", "true_name", "checked_name", "expected"),
    [
        (b"?/a.png", "३/a.png", b"?/a.png", "३/a.png"),
        ("३/a.png".encode(), "३/a.png", "३/a.png".encode(), "३/a.png"),
        (b"4/a.png", "३/a.png", b"?/a.png", "4/a.png"),  # renamed by a tool that knows no better
        ("३\\a.png".encode(), "", b"", "३/a.png"),
        (b"3/caf\x82.png", "", b"", "3/café.png"),
    ],
)
def test_names_in_a_zip(stored, true_name, checked_name, expected):
    field = struct.pack("<BI", 1, zlib.crc32(checked_name)) + true_name.encode()
    info = zipfile.ZipInfo(stand_in := "#" * len(stored))
    info.extra = struct.pack("<HHB", 0x5455, 1, 0) + struct.pack("<HH", 0x7075, len(field)) + field
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(info, b"x")
    content = buffer.getvalue().replace(stand_in.encode(), stored)
    with open_archive(content, most_files=9, most_bytes=9) as members:
        assert [(str(member.path), member.read()) for member in members] == [(expected, b"x")]


def test_an_outsider_named_by_an_ascii_digit_is_never_ours(tmp_path):
    digit = next(each for each in "0123456789" if each not in DEVANAGARI.lookalikes)
    data = write(tmp_path, images({digit: "७"}, 2))
    assert len(load_outsiders(data, DEVANAGARI, is_foreign=True)) == 2
    assert load_outsiders(data, DEVANAGARI) == []


def test_sure_and_wrong_is_counted(devcore, tmp_path, monkeypatch):
    answers = [("१", None), ("२", None), ("२", "In doubt."), (None, None), ("४", None)]
    verdicts = [Verdict("dct", label, None, (), None, doubt) for label, doubt in answers]
    monkeypatch.setattr(Dct, "check", lambda self: None)
    monkeypatch.setattr(Dct, "classify", lambda self, glyphs: verdicts)
    score, _ = measured(devcore, write(tmp_path, images({"1": "१"}, 5)))
    assert (score["correct"], score["unsure"], score["sure_wrong"]) == (1, 1, 2)
    assert devcore("evaluate", tmp_path, "--method", "dct").stdout.endswith(" 40.00%\n")
    assert load_reports(STORED / "measurements-1")["cnn"].sure_wrong_share is None


def test_train_and_evaluate_keep_writers_apart(devcore, tmp_path):
    folders = {f"writer-{writer}/{label}": label for writer in range(10) for label in "१२"}
    data = write(tmp_path / "class", images(folders, 2) | {"samples.json": b'{"layout": 2}'})
    result = devcore("train", data, "--out", tmp_path, "--method", "dct")
    record = json.loads((tmp_path / "devanagari/model.json").read_bytes())["methods"]["dct"]
    assert (len(record["writers"]), record["validation_samples"]) == (8, 8)
    assert "and 7 more: by writers who are set aside" in result.stderr

    score, notes = measured(devcore, data, "--models", tmp_path)
    assert score["count"] == 8
    assert "and 31 more: by writers who are trained on" in notes
    (tested,) = load_collections([data], DEVANAGARI, "test")
    assert len(set(tested.samples.writers) - set(record["writers"])) == 2
    assert measured(devcore, data)[0]["count"] == 40  # the shipped model has met none of them

    met = write(tmp_path / "met", {f"{record['writers'][0]}/1/a.png": saved(example_picture("१"))})
    assert "flatters" in measured(devcore, met, "--models", tmp_path)[1]


@pytest.mark.parametrize("seed", range(5))
def test_validation_takes_whole_writers_but_never_a_whole_class(seed):
    writers = [*"aaabbbcccddd", *"eee", *[""] * 8]
    classes = [0, 0, 1] * 4 + [2] * 3 + [0, 1] * 4
    samples = Samples.of([None] * len(writers), classes, "room", writers)
    data = TrainingData.cut_from(samples, ALPHABETS["devanagari"], seed=seed)
    assert set(data.train.writers) & set(data.validation.writers) == {""}
    assert (len(data.validation), np.sum(data.train.classes == 2)) == (5, 3)
