"""Print is read, and what is outside the alphabet is not. All of it is synthetic."""

import numpy as np
import pytest

from devcore import Recognition
from devcore.alphabets import ALPHABETS
from devcore.data.synthetic.examples import example_picture, freehand_picture
from devcore.data.synthetic.fonts import printed_pictures
from devcore.data.synthetic.hands import hand_picture
from devcore.data.synthetic.outsiders import PRINTED_SIGNS, scribble_picture, sign_picture
from tests.conftest import NUMERALS, require, shipped

pytestmark = pytest.mark.slow

UNSEEN_PRINT = "ЖФЩДЯЮБΞΦ®©Æ½¼♣♠☺♫⊕⊗≡‡№"
UNSEEN_DRAWINGS = [
    "15,90 50,10; 85,90|28,62 72,62",
    "20,10 20,90|80,10 80,90|20,50 80,50",
    "25,10 25,90|78,10 25,55; 80,90",
    "12,90 20,10; 50,65; 80,10; 88,90",
    "10,25 90,25; 90,75; 10,75; 10,25; 50,55; 90,25",
    "15,15 85,85; 85,15; 15,85; 15,15",
    "10,30 90,30|10,50 90,50|10,70 90,70",
    "50,5 50,20|50,80 50,95|5,50 20,50|80,50 95,50|50,28 28,50 50,72 72,50 50,28",
]


def plain_labels(alphabet):
    return [label for label in ALPHABETS[alphabet].labels if label != "٢"]  # it has one notch


def sure_labels(alphabet, pictures):
    results = shipped(alphabet, "cnn").recognize_many(pictures)
    return [
        result.label if isinstance(result, Recognition) and result.sure else None
        for result in results
    ]


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_scribbles_and_signs_are_unsure(alphabet):
    rng = np.random.default_rng(2026)
    assert not set(UNSEEN_PRINT) & set(PRINTED_SIGNS)
    groups = {
        "scribbles": [scribble_picture(rng) for _ in range(200)],
        "signs like those in training": [sign_picture(rng, devanagari=False) for _ in range(100)],
        "unseen signs": [freehand_picture(path, rng) for path in UNSEEN_DRAWINGS * 10]
        + [
            picture for sign in UNSEEN_PRINT for picture in printed_pictures(sign, most_fonts=3)[:3]
        ],
    }
    shares = {
        name: sure_labels(alphabet, group).count(None) / len(group)
        for name, group in groups.items()
    }
    print(alphabet, shares)
    assert min(shares.values()) >= 0.9


@pytest.mark.parametrize("alphabet", NUMERALS)
def test_printed_numerals(alphabet):
    pairs = [
        (label, picture) for label in plain_labels(alphabet) for picture in printed_pictures(label)
    ]
    require(pairs, f"a font with {alphabet} numerals")
    answers = sure_labels(alphabet, [picture for _, picture in pairs])
    assert (
        np.mean([answer == label for answer, (label, _) in zip(answers, pairs, strict=True)])
        >= 0.95
    )


@pytest.mark.parametrize("alphabet", NUMERALS)
def test_shaky_copies_of_the_chart(alphabet):
    rng, labels = np.random.default_rng(2026), plain_labels(alphabet) * 20
    answers = sure_labels(alphabet, [hand_picture(label, rng) for label in labels])
    assert np.mean(np.array(answers) == labels) >= 0.95


def test_loose_copies_of_the_devanagari_chart():
    rng, labels = np.random.default_rng(2026), plain_labels("devanagari") * 50
    pictures = [hand_picture(label, rng, is_loose=True) for label in labels]
    assert np.mean(np.array(sure_labels("devanagari", pictures)) == labels) >= 0.93


@pytest.mark.parametrize("angle", [-20, 20])
@pytest.mark.parametrize("alphabet", NUMERALS)
def test_tilt(alphabet, angle):
    labels = list(ALPHABETS[alphabet].labels)
    assert [
        shipped(alphabet, "cnn").recognize(example_picture(label), rotate=angle).label
        for label in labels
    ] == labels


def test_doubt_comes_with_a_reason_and_a_best_guess():
    result = shipped().recognize(
        freehand_picture("50,10 50,90|10,50 90,50", np.random.default_rng(0))
    )
    assert not result.sure
    assert "alphabet" in result.doubt
    assert result.label == result.verdicts["cnn"].ranking[0][0]


def test_one_notch_is_an_unsure_two_or_three():
    rng = np.random.default_rng(2026)
    pictures = [example_picture("٢"), *(hand_picture("٢", rng) for _ in range(30))]
    chart, *copies = shipped("arabic-indic", "cnn").recognize_many(pictures)
    assert (chart.label, chart.doubt) == ("٢", "It could be ٢ or ٣.")
    assert not any(copy.sure and copy.label != "٢" for copy in copies)
    assert sum("٢" in (copy.doubt or "") and "٣" in copy.doubt for copy in copies) >= 24


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("22,52 57,12; 56,90", 1),
        ("24,15 76,13; 42,90|34,54 76,51", 7),
        ("34,12 26,54; 76,55|65,16 63,90", 4),
        ("58,12 22,64; 80,64|60,12 61,90", 4),
    ],
    ids=["hooked 1", "barred 7", "open 4", "closed 4"],
)
def test_european_digits(path, value):
    rng = np.random.default_rng(2026)
    answers = sure_labels("latin", [freehand_picture(path, rng) for _ in range(20)])
    assert answers.count(str(value)) >= 18


@pytest.mark.parametrize(
    ("chosen", "drawn", "meant"),
    [
        ("devanagari", "5", "latin"),
        ("devanagari", "7", "latin"),
        ("arabic-indic", "५", "devanagari"),
        ("arabic-indic", "8", "latin"),
        ("latin", "क", "devanagari-characters"),
    ],
)
def test_a_refused_glyph_is_offered_in_the_alphabet_that_reads_it(chosen, drawn, meant):
    recognizer = shipped(chosen, "cnn")
    other = recognizer.other_alphabet(recognizer.recognize(example_picture(drawn)))
    assert (other.alphabet, other.label, other.sure) == (meant, drawn, True)


@pytest.mark.parametrize(
    "drawn",
    [example_picture("٢"), example_picture("٧"), scribble_picture(np.random.default_rng(0))],
    ids=["ambiguous", "sure", "scribble"],
)
def test_no_other_alphabet_is_offered_without_cause(drawn):
    recognizer = shipped("arabic-indic", "cnn")
    assert recognizer.other_alphabet(recognizer.recognize(drawn)) is None
