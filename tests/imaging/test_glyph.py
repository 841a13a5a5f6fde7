"""The one path from a picture to a glyph."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import ndimage

from devcore import ImageError, Recognition
from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI, DEVANAGARI_CHARACTERS
from devcore.data.synthetic.examples import PATHS, example_labels, example_picture, path_strokes
from devcore.imaging.glyph import prepare_glyph
from devcore.imaging.marks import Box
from devcore.imaging.strokes import render_strokes
from tests.conftest import shipped

numerals = st.sampled_from(DEVANAGARI.labels)


def drawn(label, size=200, pen=8):
    return render_strokes(path_strokes(PATHS[label], size=size, pen=pen), size, size)


def overlap(first, second):
    a, b = (prepare_glyph(picture, DEVANAGARI).binary for picture in (first, second))
    return (a & b).sum() / (a | b).sum()


def parts(picture, alphabet):
    return ndimage.label(prepare_glyph(picture, alphabet).binary, np.ones((3, 3)))[1]


@given(numerals, st.integers(0, 400), st.integers(0, 400))
def test_position_does_not_matter(label, left, top):
    moved = np.pad(drawn(label), ((top, 400 - top), (left, 400 - left)), constant_values=255)
    assert overlap(drawn(label), moved) > 0.93


@given(numerals, st.integers(100, 900))
def test_scale_hardly_matters(label, size):
    assert overlap(drawn(label), drawn(label, size, size / 25)) > 0.7


@given(numerals)
def test_polarity_does_not_matter(label):
    assert overlap(drawn(label), 255 - drawn(label)) == 1


@given(numerals, st.integers(1, 26))
def test_any_pen_is_read(label, pen):
    assert shipped("devanagari", "cnn").recognize(drawn(label, 300, pen)).label == label


def test_a_speck_is_dropped():
    picture = example_picture("२").copy()
    picture[20:24, 270:274] = 0
    assert overlap(example_picture("२"), picture) == 1


def test_a_glyphs_own_dot_is_kept():
    assert (
        parts(example_picture("अं"), DEVANAGARI_CHARACTERS)
        == parts(example_picture("अ"), DEVANAGARI_CHARACTERS) + 1
    )


def test_a_headline_across_a_narrow_crop_is_not_taken_for_ruling():
    picture = render_strokes(
        path_strokes("0,30 100,30|50,30 50,45; 35,55 45,70 65,68", size=200, pen=4), 200, 200
    )
    assert prepare_glyph(picture, DEVANAGARI_CHARACTERS).binary[:8].sum(axis=1).max() > 55


def test_a_straight_stem_in_a_form_cell_is_not_taken_for_ruling():
    cell = render_strokes(
        path_strokes("60,22 60,80|60,28 45,28 38,38 46,48 60,46", size=200, pen=3), 200, 200
    ).copy()
    cell[[6, 7, 192, 193]] = cell[:, [6, 7, 192, 193]] = 0
    assert shipped("arabic-indic").recognize(cell).label == "٩"


def test_a_numeral_on_its_side_is_still_one_glyph():
    assert isinstance(shipped().recognize(example_picture("४"), rotate=90), Recognition)


def test_a_dash_of_a_zero_is_one_glyph():
    assert (
        shipped("arabic-indic")
        .recognize(render_strokes(path_strokes("35,52 65,48", size=60, pen=9), 60, 60))
        .label
        == "٠"
    )


def test_a_tight_crop_that_is_mostly_ink():
    blot = np.zeros((14, 12), np.uint8)
    blot[:2, :2] = blot[-2:, -3:] = blot[:3, -2:] = 255
    assert prepare_glyph(blot, ARABIC_INDIC).binary.mean() > 0.7


def test_a_crossing_of_fat_strokes_is_not_taken_for_shadow():
    cross = render_strokes(path_strokes("20,15 80,85|80,15 20,85", size=400, pen=26), 400, 400)
    lit = (cross * 0.7 + 30) * np.linspace(0.7, 1, 400)
    assert prepare_glyph(lit.astype(np.uint8), DEVANAGARI).binary[28:32, 28:32].all()


def test_arabic_indic_keeps_its_narrowness():
    assert Box.of_mask(prepare_glyph(example_picture("١"), ARABIC_INDIC).binary).width < 20


@pytest.mark.parametrize("alphabet", ALPHABETS.values(), ids=ALPHABETS)
def test_every_example_is_read_surely(alphabet):
    results = [
        shipped(alphabet.id).recognize(example_picture(label)) for label in example_labels(alphabet)
    ]
    assert [result.label for result in results] == example_labels(alphabet)
    assert {result.label for result in results if not result.sure} <= {"٢"}  # it has one notch


@given(
    arrays(bool, st.tuples(st.integers(1, 70), st.integers(1, 70))),
    st.sampled_from(list(ALPHABETS)),
)
def test_any_bitmap_gives_an_answer_or_a_message(bitmap, alphabet):
    (result,) = shipped(alphabet).recognize_many([bitmap])
    assert isinstance(result, Recognition | ImageError)
