"""Training, evaluation, and what users store."""

import json
import shutil

import numpy as np
import pytest

from devcore import ModelError, Recognizer
from devcore.alphabets import ARABIC_INDIC, DEVANAGARI
from devcore.data import glyph_cache
from devcore.data.datasets import load_collections
from devcore.data.sample_book import SampleBook
from devcore.data.samples import Samples, TrainingData
from devcore.data.synthetic.examples import example_picture
from devcore.errors import DataError
from devcore.files.archives import zip_bytes
from devcore.methods import METHODS
from devcore.model import Model, load_model, model_zip
from devcore.paths import SHIPPED_MODELS
from devcore.studies import experiments
from tests.conftest import STORED
from tests.scenes import saved

pytestmark = pytest.mark.slow


def images(folders, count, seed=0):
    rng = np.random.default_rng(seed)
    return {
        f"{folder}/{n}.png": saved(example_picture(label, rng))
        for folder, label in folders.items()
        for n in range(count)
    }


@pytest.fixture
def collection(tmp_path):
    files = images({"train/1": "१", "train/digit_2": "२", "train/४": "४"}, 12)
    files |= images({"test/1": "१", "test/2": "२"}, 5, seed=1)
    files |= {
        "test/2/broken.png": b"x",
        "__MACOSX/train/1/._0.png": b"x",
        "train/1/notes.txt": b"x",
    }
    (path := tmp_path / "hand.zip").write_bytes(zip_bytes(files))
    return path


@pytest.fixture
def models(tmp_path):
    return shutil.copytree(SHIPPED_MODELS / "devanagari", tmp_path / "devanagari")


def test_train_then_evaluate_then_recognize(devcore, collection, tmp_path):
    methods = [method for method in METHODS if method != "cnn"]
    out = tmp_path / "out"
    for method in methods:
        assert devcore("train", collection, "--out", out, "--method", method).exit_code == 0
    records = json.loads((out / "devanagari/model.json").read_text())["methods"]
    assert [record["training_data"] for record in records.values()] == [{"hand": 27}] * 6

    scores = json.loads(devcore("evaluate", collection, "--models", out, "--json").stdout)[
        "methods"
    ]
    assert list(scores) == methods
    on_hand = scores["shadow-chain"]["collections"]["hand"]
    assert on_hand["count"] == 11
    assert on_hand["correct"] >= 8
    assert on_hand["confusion"]["२"]["none"] == 1  # the broken image counts as an error
    assert Recognizer.load(models=out, methods=["grid"]).recognize(example_picture("४")).value == 4


def test_training_is_seeded(devcore, collection, tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        devcore("train", collection, "--out", tmp_path / name, "--method", "grid", "--seed", seed)
    a, b, c = ((tmp_path / name / "devanagari/grid.npz").read_bytes() for name in "abc")
    assert a == b != c


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (images({"1": "१", "2": "२"}, 2), "Too few samples"),
        (images({"test/1": "१"}, 3), "No readable"),
        (images({"Test/writer/1": "१"}, 3), "No readable"),
        (images({"cats": "१"}, 3), "<label>/<image>"),
    ],
)
def test_unusable_data_is_explained(devcore, tmp_path, files, cause):
    (tmp_path / "data.zip").write_bytes(zip_bytes(files))
    result = devcore("train", tmp_path / "data.zip", "--out", tmp_path / "out", "--method", "dct")
    assert result.exit_code == 1
    assert cause in result.stderr


def test_the_cache_serves_the_same_glyphs_until_the_data_changes(collection, monkeypatch):
    def load():
        return np.array(
            [g.grey for g in load_collections([collection], DEVANAGARI, "train")[0].samples.glyphs]
        )

    monkeypatch.setattr(glyph_cache, "_FEWEST", 1)
    fresh = load()
    with monkeypatch.context() as patch:
        patch.setattr("devcore.data.datasets.prepare_glyph", None)
        assert np.array_equal(load(), fresh)
    collection.write_bytes(zip_bytes(images({"1": "१"}, 2)))
    assert len(load()) == 2


def test_a_large_collection_does_not_drown_a_small_one():
    samples = Samples.pooled(
        [Samples.of([None] * 900, [0] * 900, "large"), Samples.of([None] * 100, [0] * 100, "small")]
    )
    assert samples.weights()[900:].sum() == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("grid.npz", None, "is missing"),
        ("cnn.npz", b"junk", "is damaged"),
        ("model.json", None, "is missing"),
        ("model.json", b"[", "is damaged"),
        ("model.json", b'{"format": 1, "methods": []}', "is damaged"),
        ("model.json", b'{"format": 3}', "newer format 3.*Upgrade"),
    ],
)
def test_a_bad_model_file_is_named(models, name, content, cause):
    (models / name).unlink()
    if content:
        (models / name).write_bytes(content)
    with pytest.raises(ModelError, match=f"{name}.*{cause}"):
        Recognizer.load(models=models.parent)


@pytest.mark.parametrize(
    ("method_id", "name", "change"),
    [
        ("grid", "network.weight0", lambda a: a[:-1]),
        ("grid", "network.bias1", lambda a: a * np.nan),
        ("terminals", "children", lambda a: np.where(a == a.max(), 10**6, a)),
        ("cnn", "conv0.weight", lambda a: np.zeros((3, 3, 1, 5000))),
    ],
)
def test_arrays_that_make_no_method_are_refused(method_id, name, change):
    model = load_model(SHIPPED_MODELS, DEVANAGARI, [method_id])
    arrays = model.methods[method_id].arrays
    broken = METHODS[method_id](DEVANAGARI, arrays | {name: change(arrays[name])})
    with pytest.raises(ModelError, match=f"{method_id}.npz is damaged"):
        load_model(model_zip(Model(DEVANAGARI, {method_id: broken}, model.records)), DEVANAGARI)


def test_a_model_of_another_alphabet_is_refused():
    with pytest.raises(ModelError, match="a model of devanagari"):
        load_model(model_zip(load_model(SHIPPED_MODELS, DEVANAGARI, ["grid"])), ARABIC_INDIC)


def test_the_shipped_models_fit_in_twelve_megabytes():
    assert sum(path.stat().st_size for path in SHIPPED_MODELS.rglob("*.*")) < 12 * 10**6


def test_a_model_of_format_1_still_opens():
    result = Recognizer.load(models=STORED / "format-1").recognize(example_picture("४"))
    assert {method: verdict.label for method, verdict in result.verdicts.items()} == dict.fromkeys(
        METHODS, "४"
    )


def test_samples_come_back_from_their_zip_unchanged():
    (book := SampleBook(ARABIC_INDIC)).add_starters()
    book.add_crops([("٣", example_picture("٣")[::2, ::2])])
    again = SampleBook(ARABIC_INDIC)
    for _ in range(2):
        assert again.add_zip(book.to_zip()) == (81, [])
    assert {n: (s.label, s.is_synthetic) for n, s in again.samples.items()} == {
        n: (s.label, s.is_synthetic) for n, s in book.samples.items()
    }


def test_a_bad_zip_loses_no_samples():
    (book := SampleBook(DEVANAGARI)).add_starters()
    for content in (b"", zip_bytes({"1/a.png": b"x"}), zip_bytes(images({"٣": "٣"}, 1))):
        with pytest.raises(DataError):
            book.add_zip(content)
    assert len(book.samples) == 80


def test_validation_samples_are_not_trained_on():
    (book := SampleBook(DEVANAGARI)).add_starters()
    data = TrainingData.cut_from(book.for_training(), DEVANAGARI, seed=0)
    assert (len(data.train), len(data.validation)) == (60, 20)
    assert not set(data.train.glyphs) & set(data.validation.glyphs)


def test_the_experiments_run_and_are_saved(devcore, collection, models, monkeypatch):
    monkeypatch.setattr(experiments, "SEEDS", 2)
    monkeypatch.setattr("devcore.methods.network._MOST_EPOCHS", 600)
    assert devcore("experiments", collection, "--models", models).exit_code == 0
    found = experiments.load_experiments(models)
    assert found["combining"].test_samples == 10
    assert found["combining"].mean("combined")[0] >= 0.9


@pytest.mark.parametrize("command", [["evaluate", "--save"], ["experiments"]])
def test_the_shipped_measurements_are_not_overwritten_by_default(devcore, collection, command):
    result = devcore(*command, collection)
    assert result.exit_code == 2
    assert "--models" in result.stderr


def test_a_paired_interval_by_hand():
    experiment = experiments.Experiment(
        ["clean"], {"a": [[0.6], [0.8], [0.7]], "b": [[0.5], [0.5], [0.5]]}, 9
    )
    gain, margin = experiment.advantage("a", "b")
    assert (gain[0], margin[0]) == pytest.approx((0.2, 4.303 * 0.1 / 3**0.5), abs=1e-3)
