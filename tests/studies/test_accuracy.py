"""Accuracy floors on real handwriting, and that the figures the app shows are true."""

import zipfile
from functools import cache

import numpy as np
import pytest

from devcore import Recognition
from devcore.alphabets import ALPHABETS
from devcore.data.datasets import load_collections
from devcore.model import load_model
from devcore.paths import SHIPPED_MODELS
from devcore.recognizer import judge_of
from devcore.studies.evaluation import evaluate_model, load_reports
from tests.conftest import COLLECTIONS, NUMERALS, shipped

PAPER_FLOORS = {
    "segments-binary": 77,
    "segments-halftone": 77,
    "grid": 86,
    "shadow-chain": 95,
    "dct": 74,
    "terminals": 78,
}
CNN_FLOORS = {
    "devanagari": {"dhcd": 99.8, "nhcd": 99.5, "cmaterdb": 98.4, "dongre": 98.5},
    "arabic-indic": {"adbase": 98.7, "angka": 98},
    "persian": {"hoda": 99},
    "latin": {"mnist": 99, "pendigits": 99, "digilets": 99, "swiss": 98},
    "devanagari-characters": {"dhcd": 99.3, "dongre": 96, "nhcd": 97.5},
}


@cache
def measured(data, alphabet_id):
    alphabet = ALPHABETS[alphabet_id]
    model = load_model(SHIPPED_MODELS, alphabet)
    paths = [data / f"{name}.zip" for name in COLLECTIONS[alphabet_id]]
    return evaluate_model(model, load_collections(paths, alphabet, "test", judge=judge_of(model)))


@pytest.mark.parametrize("method", PAPER_FLOORS)
def test_paper_methods(data, method):
    assert 100 * measured(data, "devanagari")[method].accuracy >= PAPER_FLOORS[method]
    on_adbase = measured(data, "arabic-indic")[method].scores["adbase"]
    assert 100 * on_adbase.accuracy >= (85 if method == "terminals" else PAPER_FLOORS[method])


def test_shadow_chain_passes_its_paper_on_letters(data):
    assert measured(data, "devanagari-characters")["shadow-chain"].scores["dhcd"].accuracy > 0.734


@pytest.mark.parametrize(
    ("alphabet", "collection"), [(a, c) for a, floors in CNN_FLOORS.items() for c in floors]
)
def test_cnn(data, alphabet, collection):
    assert (
        100 * measured(data, alphabet)["cnn"].scores[collection].accuracy
        >= CNN_FLOORS[alphabet][collection] - 1e-9
    )


@pytest.mark.parametrize("alphabet", NUMERALS)
def test_few_real_numerals_are_unsure(data, alphabet):
    scores = measured(data, alphabet)["cnn"].scores.values()
    share = 0.035 if ALPHABETS[alphabet].ambiguous else 0.021  # one notch is unsure by design
    assert sum(score.unsure for score in scores) <= share * sum(score.count for score in scores)


@pytest.mark.parametrize("alphabet", NUMERALS)
def test_few_real_numerals_are_sure_and_wrong(data, alphabet):
    for name, score in measured(data, alphabet)["cnn"].scores.items():
        assert score.sure_wrong <= (0.005 if name == "adbase" else 0.012) * score.count


def test_few_real_letters_are_sure_and_wrong(data):
    for score in measured(data, "devanagari-characters")["cnn"].scores.values():
        assert score.sure_wrong <= 0.018 * score.count


def test_a_hooked_two_is_seldom_a_sure_three(data):
    with zipfile.ZipFile(data / "more/hoda.zip") as archive:
        twos = [archive.read(name) for name in archive.namelist() if name.startswith("test/۲/")]
    results = list(shipped("arabic-indic", "cnn").recognize_many(twos))
    wrong = sum(isinstance(r, Recognition) and r.sure and r.label != "٢" for r in results)
    print(f"sure and wrong: {wrong} of {len(twos)}")
    assert wrong <= 0.1 * len(twos) and len(twos) >= 300


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_the_saved_scores_are_those_of_the_shipped_models(data, alphabet):
    saved = load_reports(SHIPPED_MODELS / alphabet)
    assert saved.keys() == measured(data, alphabet).keys()
    for method, report in measured(data, alphabet).items():
        assert saved[method].sha256 == report.sha256
        for name, score in report.scores.items():
            assert saved[method].scores[name].count == score.count
            # Another processor may round a near tie the other way.
            assert abs(saved[method].scores[name].correct - score.correct) <= 1 + score.count / 2000


@pytest.mark.parametrize(
    ("name", "alphabet", "most_misses"),
    [
        ("canvas", "devanagari", 5),
        ("faint-crops", "devanagari", 5),
        ("screen", "devanagari", 4),
        ("photos", "devanagari", 1),
        ("photos", "arabic-indic", 1),
    ],
)
def test_strangers_handwriting(data, name, alphabet, most_misses):
    with zipfile.ZipFile(data / f"field/{alphabet}-{name}.zip") as archive:
        names = [each for each in archive.namelist() if not each.endswith("/")]
        results = list(shipped(alphabet, "cnn").recognize_many(map(archive.read, names)))
    labels = [result.label if isinstance(result, Recognition) else None for result in results]
    assert np.sum(np.array(labels) != [each.split("/")[1] for each in names]) <= most_misses


@pytest.mark.parametrize("name", ["mnist", "pendigits", "digilets", "swiss"])
def test_few_latin_digits_are_unsure_in_any_country(data, name):
    score = measured(data, "latin")["cnn"].scores[name]
    assert score.unsure <= 0.03 * score.count


@pytest.mark.parametrize(("chosen", "most"), [("latin", 0), ("devanagari", 0.02)])
def test_a_hooked_one_is_not_offered_as_another_script(data, chosen, most):
    recognizer, claims = shipped(chosen, "cnn"), []
    for name in ("swiss", "digilets"):
        with zipfile.ZipFile(data / f"more/{name}.zip") as archive:
            ones = [archive.read(each) for each in archive.namelist() if each.startswith("test/1/")]
        claims += map(recognizer.other_alphabet, recognizer.recognize_many(ones))
    assert len(claims) > 150
    assert sum(bool(claim) and claim.label != "1" for claim in claims) <= most * len(claims)
