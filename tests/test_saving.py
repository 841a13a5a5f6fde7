"""A write that fails, or is killed, at any step leaves the old results whole."""

import errno
import itertools
import json
import os
import shutil
from pathlib import Path

import pytest

from devcore import ModelError
from devcore.alphabets import DEVANAGARI
from devcore.model import Model, load_model, save_model
from devcore.paths import SHIPPED_MODELS
from devcore.studies.evaluation import load_reports
from tests.conftest import STORED

SAMPLES = STORED / "samples-layout-1.zip"
METHODS = ["grid", "dct"]


@pytest.fixture
def old(tmp_path):
    save_model(load_model(STORED / "format-1", DEVANAGARI, METHODS), tmp_path / "old")
    return tmp_path / "old"


@pytest.fixture(scope="module")
def new():
    return load_model(SHIPPED_MODELS, DEVANAGARI, METHODS)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def checksums(model: Model):
    return [model.records[method]["sha256"] for method in METHODS]


def before_each_step(monkeypatch, action):
    for owner, name in ((os, "fsync"), (Path, "replace"), (Path, "unlink")):
        step = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, step=step: action(step.__name__) or step(*a))


def disk_full(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("failing", range(8))  # three files staged, two swapped, and the manifest
def test_a_failed_save_changes_nothing(old, new, monkeypatch, failing):
    before, steps = files(old), itertools.count()
    before_each_step(monkeypatch, lambda _: next(steps) == failing and disk_full())
    with pytest.raises(ModelError, match="No space left"):
        save_model(new, old)
    assert files(old) == before


def test_a_save_killed_at_any_step_leaves_a_whole_model(old, new, tmp_path, monkeypatch):
    former, moments = checksums(load_model(old, DEVANAGARI)), []
    with monkeypatch.context() as patch:
        before_each_step(
            patch, lambda _: moments.append(shutil.copytree(old, tmp_path / str(len(moments))))
        )
        save_model(new, old)
    found = [checksums(load_model(moment, DEVANAGARI)) for moment in moments]
    assert found == [former] * 8 + [checksums(new)] * (len(moments) - 8)

    for moment, expected in zip(moments, found, strict=True):  # the next save tidies up
        save_model(load_model(STORED / "format-1", DEVANAGARI, ["terminals"]), moment)
        assert checksums(load_model(moment, DEVANAGARI)) == expected
        assert not list(moment.rglob("*.old"))


def test_a_full_disk_costs_no_scores(devcore, old, monkeypatch):
    assert devcore("evaluate", SAMPLES, "--models", old, "--save").exit_code == 0
    before = files(old)
    monkeypatch.setattr(os, "fsync", disk_full)
    result = devcore("evaluate", SAMPLES, "--models", old, "--save", "--method", "dct")
    assert (result.exit_code, files(old)) == (1, before)
    assert "No space left" in result.stderr


@pytest.mark.parametrize("is_there", [True, False])
def test_out_and_models_mean_the_same_folder(devcore, old, is_there):
    folder = old / "devanagari" if is_there else old / "more/devanagari"
    result = devcore("train", SAMPLES, "--out", folder, "--method", "dct")
    assert ("replaces dct" in result.stderr) == is_there
    for models in (folder, folder.parent):
        record = load_model(models, DEVANAGARI).records["dct"]
        assert list(record["training_data"]) == [SAMPLES.stem]


def test_scores_of_replaced_weights_are_not_current(devcore, old):
    devcore("evaluate", SAMPLES, "--models", old, "--save")
    assert list(load_reports(old / "devanagari")) == METHODS
    result = devcore("train", SAMPLES, "--out", old, "--method", "dct")
    assert "no longer shown" in result.stderr
    assert list(load_reports(old / "devanagari")) == ["grid"]


def test_resume_keeps_only_what_is_sound_and_of_the_same_inputs(devcore, tmp_path):
    def trains(data, *flags):
        flags = ("--out", tmp_path / "out", "--method", "dct", "--resume", *flags)
        return "held-out" in devcore("train", data, *flags).stdout

    more = shutil.copy(SAMPLES, tmp_path / "more.zip")
    assert [trains(SAMPLES), trains(SAMPLES), trains(SAMPLES, "--seed", 1)] == [True, False, True]
    assert [trains(SAMPLES, more), trains(SAMPLES, more)] == [True, False]
    (tmp_path / "out/devanagari/dct.npz").write_bytes(b"junk")
    assert trains(SAMPLES, more)


def test_a_data_folder_whose_name_is_not_utf_8(devcore, tmp_path):
    try:
        shutil.unpack_archive(SAMPLES, data := tmp_path / "caf\udce9")
    except (OSError, UnicodeError):
        pytest.skip("needs a file system that allows such a name")
    flags = ("--method", "dct")
    assert devcore("train", data, "--out", tmp_path, *flags).exit_code == 0
    assert devcore("evaluate", data, "--models", tmp_path, "--save", *flags).exit_code == 0
    scores = json.loads((tmp_path / "devanagari/scores.json").read_bytes())
    assert list(scores["methods"]["dct"]["collections"]) == ["caf\\udce9"]
