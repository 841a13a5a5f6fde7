"""Numbers, dates and forms on pages as people bring them. Every scene is synthetic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw

from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI
from devcore.data.synthetic.sheet import (
    FORM_CELLS,
    NOTEBOOK_ROWS,
    example_form,
    example_notebook,
)
from devcore.files.picture import Picture
from devcore.imaging.marks import Box, Mark
from devcore.sheets.lines.classification import Reading
from devcore.sheets.lines.habits import notches, settled_by_habit
from devcore.sheets.output.export import table_rows
from devcore.sheets.output.stages import page_stages
from tests import page_scenes as scenes
from tests.conftest import shipped

pytestmark = pytest.mark.slow

NUMERALS = [each for each in ALPHABETS.values() if not each.has_letters]
both_scripts = pytest.mark.parametrize("alphabet", [DEVANAGARI, ARABIC_INDIC], ids=lambda a: a.id)
CELLS = [["007", "48", "1.5"], ["16", "", "0"], ["", "", "963"], ["5", "80", "71"]]
DIGITS = scenes.drawn_digits(DEVANAGARI)
A_FORM = scenes.form(DIGITS, CELLS)


def read(source, alphabet=DEVANAGARI, **options):
    (page,) = shipped(alphabet.id, "cnn").read_pages(source, **options)
    return page


def text_of(page):
    return tuple(page.lines(ascii_digits=True))


@both_scripts
@pytest.mark.parametrize("scene", scenes.SCENES)
def test_the_scene_changes_nothing(alphabet, scene):
    page = read(scenes.SCENES[scene](scenes.writing(scenes.drawn_digits(alphabet))), alphabet)
    assert text_of(page) == scenes.ROWS
    assert page.turn == {"sideways": 90, "upside down": 180}.get(scene, 0)
    assert page.table is None
    assert bool(page.unread) == (scene == "show-through")


@pytest.mark.parametrize("alphabet", NUMERALS, ids=lambda alphabet: alphabet.id)
def test_the_examples_with_signs_and_cells(alphabet):
    assert text_of(read(example_notebook(alphabet), alphabet)) == NOTEBOOK_ROWS
    assert table_rows(read(example_form(alphabet), alphabet)) == list(map(list, FORM_CELLS))


@both_scripts
def test_signs_stand_within_their_numbers(alphabet):
    rows = "25/03/1998 7:45", "64.8 1,375 -56", "8.11.2047 30-6"
    page = read(scenes.on_page(scenes.writing(scenes.drawn_digits(alphabet), rows)), alphabet)
    assert text_of(page) == rows
    point = next(glyph for glyph in page.glyphs if glyph.sign == ".")
    assert (point.row, point.number, point.label, point.value) == (2, 1, None, None)


@both_scripts
@pytest.mark.parametrize("shape", ["ellipse", "rectangle"])
def test_a_circle_or_a_box_is_no_part_of_its_number(alphabet, shape):
    page = read(scenes.enclosed(scenes.drawn_digits(alphabet), ("4", "67", "9"), shape), alphabet)
    assert (text_of(page), page.unread) == (("4 67 9",), ())
    assert max(glyph.box.height for glyph in page.glyphs) <= scenes.SIZE


def test_a_number_cut_tight_from_a_page_at_twelve_pixels():
    ink = scenes.writing(DIGITS, ["2078/04"])
    crop = Image.fromarray(scenes.on_page(np.pad(ink[Box.of_mask(ink > 0).slices], 5)))
    assert text_of(read(np.asarray(crop.reduce(5)))) == ("2078/04",)


def test_words_are_not_digits_and_their_rows_are_counted():
    image = Image.fromarray(scenes.on_page(scenes.writing(DIGITS, ["", "       456", ""])))
    for row, words in enumerate(("Homework   today", "Marks", "Thanks")):
        place = scenes.LEFT, scenes.TOP + scenes.PITCH * row
        ImageDraw.Draw(image).text(place, words, tuple(scenes.INK), font_size=60)
    page = read(np.asarray(image))
    assert text_of(page) == ("? 456",)
    assert [box.top // scenes.PITCH for box in page.unread] == [0, 0, 2]
    assert page.note == "3 pieces of writing were found but not read."


def test_a_row_in_pencil_is_read_beside_rows_in_ink():
    ink = scenes.writing(DIGITS)
    ink[scenes.TOP + scenes.PITCH :][: scenes.PITCH - 20] *= 0.3
    assert text_of(read(scenes.on_page(ink))) == scenes.ROWS


@given(st.integers(1, 140), st.integers(1, 400), st.integers(0, 9999), st.sampled_from(NUMERALS))
def test_any_scrap_of_a_page_is_read_or_refused_and_its_boxes_lie_on_it(
    height, width, seed, alphabet
):
    top, left = np.random.default_rng(seed).integers((60, 60), (400, 380))
    scrap = A_FORM[top : top + height, left : left + width]
    page = read(scrap, alphabet, rotate=0)
    assert bool(page.glyphs) != bool(page.problem)
    for box in (*page.unread, *(glyph.box for glyph in page.glyphs)):
        assert 0 <= box.left < box.right <= width and 0 <= box.top < box.bottom <= height


def test_a_page_is_taken_as_told_and_a_found_turn_is_said():
    upright = scenes.on_page(scenes.writing(DIGITS))
    found, told = read(np.rot90(upright, -1)), read(np.rot90(upright, -1), rotate=0)
    assert found.note == "The page was turned 270° clockwise to read it."
    assert [g.box for g in found.glyphs] == [g.box for g in read(upright).glyphs]
    assert (told.turn, told.turned_itself) == (0, False) and text_of(told) != scenes.ROWS


def test_a_page_that_reads_both_ways_is_not_turned():
    ink = scenes.writing(scenes.drawn_digits(ARABIC_INDIC), ["7817"])
    page = read(scenes.on_page(ink), ARABIC_INDIC)
    assert (text_of(page), page.turn) == (("7817",), 0)


def test_boxes_on_a_desk_are_in_the_files_own_pixels():
    photo = scenes.on_desk(scenes.on_page(scenes.writing(DIGITS))).repeat(2, 0).repeat(2, 1)
    is_ink = photo[..., 2] > photo[..., 0].astype(int) + 40
    boxes = [glyph.box for glyph in read(photo).glyphs]
    assert Box.around(boxes) == pytest.approx(Box.of_mask(is_ink), abs=5)
    for box in boxes:
        is_ink[box.slices] = False
    assert is_ink.sum() < 20 * len(boxes)


FORMS = {
    "solid": lambda digits: scenes.form(digits, CELLS),
    "dotted": lambda digits: scenes.form(digits, CELLS, dotted=True),
    "without a frame": lambda digits: scenes.form(digits, CELLS, framed=False),
    "curved and dim": lambda digits: scenes.photographed(scenes.form(digits, CELLS, bend=18), 0.4),
    "sideways on a desk": lambda digits: np.rot90(scenes.on_desk(scenes.form(digits, CELLS))),
}


@both_scripts
@pytest.mark.parametrize("form", FORMS)
def test_a_table_is_given_as_it_stood(alphabet, form):
    page = read(FORMS[form](scenes.drawn_digits(alphabet)), alphabet)
    assert table_rows(page) == CELLS
    assert text_of(page) == ("007 48 1.5", "16 0", "963", "5 80 71")
    assert page.unread  # the heading
    for glyph in page.glyphs:
        assert Box.around([glyph.box, page.table.cells[glyph.cell]]) == page.table.cells[glyph.cell]


def test_a_gap_in_a_line_does_not_join_two_cells():
    form = scenes.form(DIGITS, [["1", "4", "5"], ["6", "7", "8"], ["9", "0", "4"]]).copy()
    form[345:356, 556:] = scenes.PAPER
    form[345:356, 780:782] = form[330, 780]
    assert table_rows(read(form)) == [["1", "4", "5"], ["6", "7", "8"], ["9", "0", "4"]]


def test_a_cell_holds_one_number_however_it_is_spaced():
    assert table_rows(read(scenes.form(DIGITS, [["4 5", "6"], ["7", "8 0"]]))) == [
        ["45", "6"],
        ["7", "80"],
    ]


C_SHAPE = "72,12 40,18 28,42 42,74 72,88"
ONE_NOTCH = "30,12 40,36 58,36 68,12|30,12 36,50 40,90"
TWO_NOTCHES = "20,12 28,36 42,36 48,14; 56,36 70,36 78,12|20,12 28,50 32,90"


def judged(path, label, doubt=None):
    ink = (scenes.drawn(path) > 0.5).astype(np.uint8)
    box = Box.of_mask(ink)
    return Reading(Mark(box, ink[box.slices]), label, 0.9, doubt, is_of_pair=True)


@pytest.mark.parametrize(
    ("others", "label", "is_sure"),
    [
        ([], "٢", False),
        ([(C_SHAPE, "٢")], "٣", False),
        ([(C_SHAPE, "٢")] * 2, "٣", True),
        ([(TWO_NOTCHES, "٣")] * 2, "٢", True),
        ([(C_SHAPE, "٢"), (TWO_NOTCHES, "٣")] * 2, "٢", False),
    ],
)
def test_a_page_settles_what_one_notch_means(others, label, is_sure):
    page = [judged(ONE_NOTCH, "٢", "It could be ٢ or ٣."), *(judged(*each) for each in others)]
    settled, *rest = settled_by_habit(page)
    assert (settled.label, settled.doubt is None, rest) == (label, is_sure, page[1:])


def test_a_writer_of_c_shaped_twos_means_three_by_one_notch():
    shapes = {2: scenes.drawn(C_SHAPE), 3: scenes.drawn(ONE_NOTCH)}
    assert [notches(judged(path, "٢").ink) for path in (C_SHAPE, ONE_NOTCH, TWO_NOTCHES)] == [
        0,
        1,
        2,
    ]
    usual = scenes.drawn_digits(ARABIC_INDIC)
    ink = scenes.writing(lambda value: shapes.get(value, usual(value)), ["2436 829"])
    assert text_of(read(scenes.on_page(ink), ARABIC_INDIC)) == ("2436 829",)


def test_each_stage_adds_to_the_one_before_and_the_bands_cover_the_writing():
    stages = page_stages(Picture(scenes.SCENES["dashed lines"](scenes.writing(DIGITS))))
    blobs = stages.blobs
    assert not blobs.writing[:, 800:].any() and stages.levelled[:, 800:].any()
    assert blobs.edges.sum() < blobs.dilated.sum() < blobs.filled.sum()
    assert stages.bands[blobs.writing].mean() > 0.99 and stages.bands.mean() < 0.3
