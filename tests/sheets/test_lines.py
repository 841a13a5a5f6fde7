"""Habits of forms that must be read rightly, or else doubted. Every scene is synthetic."""

import re

import numpy as np
import pytest

from benchmarks.scenes import Writer, drawn_glyph
from devcore.alphabets import LATIN
from devcore.imaging.marks import Box, Mark
from devcore.recognizer import shipped_cnn
from devcore.sheets.lines.classification import Reading
from devcore.sheets.lines.pieces import with_pieces_joined
from devcore.sheets.lines.words import doubted_beside_words
from tests.conftest import shipped


def read(writer, alphabet=None):
    (page,) = shipped(alphabet or writer.alphabet, "cnn").read_pages(np.asarray(writer.page()))
    return page


def written(alphabet, *rows):
    writer = Writer(drawn_glyph, alphabet, seed=0)
    for index, text in enumerate(rows):
        writer.write(text, 2, 3 + 2.5 * index)
    return writer


@pytest.mark.parametrize("alphabet", ["latin", "devanagari", "persian"])
def test_brackets_percent_and_division_are_signs(alphabet):
    page = read(written(alphabet, "(47)", "38%", "96÷4"))
    assert page.lines(ascii_digits=True) == ["(47)", "38%", "96 ÷ 4"]


@pytest.mark.parametrize("alphabet", ["latin", "devanagari", "arabic-indic"])
@pytest.mark.parametrize("strokes", [[(0.5, 0.45)], [(0.15, 0.85), (0.85, 0.15)]], ids=["-", "x"])
def test_a_struck_out_number_is_unread_and_its_correction_stands_alone(alphabet, strokes):
    writer = written(alphabet, "", "784")
    end = writer.write("649", 2, 3)
    for first, last in strokes:
        writer.line(1.9, 3 + first, end + 0.1, 3 + last, pen=True)
    writer.write("986", end + 0.7, 3)
    page = read(writer)
    assert page.lines(ascii_digits=True) == ["986", "784"]
    (box,) = page.unread
    assert box.width == pytest.approx((end - 1.8) * writer.size, abs=writer.size / 2)


def test_a_bare_stroke_is_a_one_or_a_slash_and_unsure_between_them():
    def stroke(lean):
        writer = written("latin", "", "485")
        end = writer.write("36", 2, 3) + 0.25
        writer.line(end, 4, end + lean, 3, pen=True)
        writer.write("9", end + lean + 0.25, 3)
        return read(writer).glyphs[2]

    strokes = [stroke(lean) for lean in np.arange(0, 0.65, 0.05)]
    assert re.fullmatch("1+/+", "".join(each.text() for each in strokes))
    assert re.fullmatch(r"[1?]*\?/+", "".join(s.text() if s.sure else "?" for s in strokes))


def test_a_slash_at_the_end_of_a_number_is_unsure():
    last = read(written("latin", "485", "36/")).glyphs[-1]
    assert (last.sign, last.sure) == ("/", False)


def test_a_plain_one_at_the_start_of_a_tight_crop_is_read():
    writer = Writer(drawn_glyph, "latin", seed=0)
    writer.line(2, 3, 2, 4, pen=True)
    writer.write("457", 2.35, 3)
    (page,) = shipped("latin", "cnn").read_pages(np.asarray(writer.page(margin=0.15)))
    assert page.lines() == ["1457"]


def test_a_latin_number_on_a_devanagari_page_has_its_own_value_and_is_unsure():
    writer = written("devanagari", "5830", "6174", "")
    writer.write("284", 2, 8, alphabet="latin")
    page = read(writer)
    assert page.lines(ascii_digits=True) == ["5830", "6174", "284"]
    assert [glyph.sure for glyph in page.glyphs[:8]] == [True] * 8
    assert "Latin" in page.glyphs[-1].doubt and page.better_alphabet is None


def test_printed_serial_numbers_are_read():
    writer = Writer(drawn_glyph, "devanagari", seed=0)
    for index, text in enumerate(("5830", "6174", "9407")):
        writer.print(str(14 + index), 2, 3 + 2.5 * index, 1)
        writer.write(text, 7, 3 + 2.5 * index)
    assert read(writer).lines(ascii_digits=True) == ["14 5830", "15 6174", "16 9407"]


@pytest.mark.parametrize(
    ("written_in", "read_in"),
    [("persian", "devanagari"), ("latin", "devanagari"), ("devanagari", "latin")],
)
def test_a_page_in_another_alphabet_says_which(written_in, read_in):
    writer = written(written_in, "4569 175", "9684 457")
    assert read(writer, read_in).better_alphabet == written_in
    assert read(writer).better_alphabet is None


def test_a_page_says_its_alphabet_though_half_of_its_digits_could_be_the_chosen_one():
    writer, cells = Writer(drawn_glyph, "latin", seed=0), [list("9305"), list("0927"), list("3029")]
    writer.table(cells)
    page = read(writer, "devanagari")
    assert page.better_alphabet == "latin"
    assert not any(
        g.sure and str(g.value) != cells[g.cell[0] - 1][g.cell[1] - 1] for g in page.glyphs
    )


def dots_after(text, places):
    """An Arabic-Indic number, then dots halfway up it, at these distances from its end."""
    writer = written("arabic-indic", "", "4569", "7814")
    end = writer.write(text, 2, 3)
    for place in places:
        writer.line(end + place, 3.5, end + place + 0.15, 3.5, pen=True)
    return read(writer)


@pytest.mark.parametrize("count", [4, 6, 8])
def test_a_run_of_dot_zeros_is_not_erased_as_a_dotted_line(count):
    page = dots_after("84", 0.15 + 0.36 * np.arange(count))
    assert page.lines(ascii_digits=True)[0] == "84" + "0" * count


def test_a_number_that_a_gap_parts_from_its_zeros_is_unsure_on_both_sides():
    writer = written("arabic-indic", "", "4569", "7814")
    writer.write("00", writer.write("84", 2, 3) + 1, 3)
    page = read(writer)
    assert page.lines(ascii_digits=True)[0] == "84 00"
    assert not page.glyphs[1].sure and not page.glyphs[2].sure


def test_brackets_stay_with_their_number_across_a_small_gap():
    writer = written("latin", "", "4569")
    writer.write(")", writer.write("558", writer.write("(", 2, 3) + 0.85, 3) + 0.85, 3)
    assert read(writer).lines()[0] == "(558)"


def test_dots_that_nearly_touch_are_a_zero_each():
    writer = written("arabic-indic", "", "4569", "7814")
    writer.dot_size, writer.spacing = 0.16, 0.08
    writer.write("840000", 2, 3)
    assert read(writer).lines(ascii_digits=True)[0] == "840000"


def test_a_gap_inside_brackets_parts_nothing():
    writer = written("latin", "", "4569")
    writer.write("8)", writer.write("(55", 2, 3) + 0.8, 3)
    assert read(writer).lines()[0] == "(558)"


def test_a_gap_is_unsure_between_joining_two_numbers_and_parting_them():
    def row(gap):
        writer = written("latin", "", "4569")
        writer.spacing = 0.1
        writer.write("836", writer.write("452", 2, 3) + gap, 3)
        page = read(writer)
        is_sure = [glyph.sure for glyph in page.glyphs[:6]]
        if " " not in page.lines()[0]:
            return "j" if all(is_sure) else "?"
        return "p" if all(is_sure) else "?" if not any(is_sure[2:4]) else "one side is sure"

    assert re.fullmatch(r"j+\?+p+", "".join(map(row, np.arange(0.3, 1, 0.05))))


def test_a_handwritten_name_is_a_word_and_a_digit_that_runs_into_one_is_unsure():
    writer = written("latin", "", "", "4569")
    writer.write_word("Hanna", 2, 3)
    writer.write("83", 9, 3)
    writer.write_word("Mark", writer.write("48", 2, 5.5) + 0.15, 5.5)
    page = read(writer)
    assert page.lines() == ["? 83", "48 ?", "4569"]
    assert [glyph.sure for glyph in page.glyphs[1:5]] == [True, True, True, False]


@pytest.mark.parametrize(("crack", "count"), [(2, 1), (30, 2)])
def test_doubtful_pieces_are_one_glyph_if_they_all_but_touch(crack, count):
    ink = (255 * drawn_glyph("latin", 8, None)).astype(np.uint8)
    left, right = np.array_split(ink, 2, axis=1)
    pieces = [
        Reading(Mark(Box(x, 0, x + half.shape[1], len(half)), half), "3", 0.5, "Doubtful.")
        for x, half in ((0, left), (left.shape[1] + crack, right))
    ]
    whole = with_pieces_joined(pieces, len(ink), shipped_cnn(LATIN))
    assert [each.label for each in whole] == (["8"] if count == 1 else ["3", "3"])
    assert all(each.doubt for each in whole)


@pytest.mark.parametrize(("gap", "is_sure"), [(4, False), (20, True)])
def test_a_digit_that_touches_the_word_in_the_next_cell_may_be_its_letter(gap, is_sure):
    word, digit = (Mark(Box(x, 0, x + 30, 40), np.ones((40, 30), np.uint8)) for x in (0, 30 + gap))
    row = doubted_beside_words([Reading(word, doubt="A word."), Reading(digit, "9", 0.99)], 40)
    assert row[1].label == "9" and row[1].is_sure_glyph == is_sure


def test_a_digit_that_a_stray_line_ties_to_the_next_cell_stays_in_its_own():
    writer, cells = Writer(drawn_glyph, "latin", 0), [["45", "67"], ["", ""], ["83", "24"]]
    writer.rule(2, 2, 3, (4, 4), 2.5)
    writer.fill(cells, 2, 2, 4, 2.5)
    writer.write("3", 4.6, 5.6)
    curve = [(5 + step / 4, 6.6 + 0.15 * np.sin(step / 2)) for step in range(19)]
    writer.line(*np.ravel(curve), pen=True)
    columns = [glyph.cell[1] for glyph in read(writer).glyphs if glyph.label and glyph.cell[0] == 2]
    assert columns == [1]
