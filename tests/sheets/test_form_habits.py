"""Each habit of real forms, on pages composed from the example numerals."""

import pytest

from benchmarks.reader import Case, read, score
from benchmarks.scenes import Writer, compose, drawn_glyph
from devcore.sheets.output.export import page_json, table_rows

pytestmark = pytest.mark.slow

HABITS = (
    *("close-rows", "uneven-rows", "digit-rows", "desk", "table", "borderless", "row-lines"),
    *("tables-beside", "tables-stacked", "two-in-a-cell", "two-lines-in-a-cell"),
    *("comb-boxes", "comb-ticks", "rows", "wandering-rows", "notebook", "one-number", "sums"),
    *("brackets", "percent", "zero-runs", "small-zeros", "latin-column", "printed-serials"),
    *("named-rows", "turned", "broken-table"),
)


def read_scene(scene, alphabet="latin"):
    case = Case("", "", alphabet, scene.pixels, scene.cells, scene.compared)
    return (page := read(case)), score(case, page)


@pytest.mark.parametrize("alphabet", ["latin", "devanagari"])
@pytest.mark.parametrize("kind", HABITS)
def test_every_number_is_exact_and_in_its_place(kind, alphabet):
    scene = compose(kind, drawn_glyph, alphabet)
    page, result = read_scene(scene, alphabet)
    assert result["exact_pages"], (table_rows(page), scene.cells)


@pytest.mark.parametrize("alphabet", ["latin", "devanagari"])
@pytest.mark.parametrize("kind", ["two-sizes", "spaced-digits", "decimals", "circled", "struck"])
def test_a_harder_habit_is_right_or_flagged(kind, alphabet):
    page, result = read_scene(compose(kind, drawn_glyph, alphabet), alphabet)
    assert page.glyphs and not result["wrong_but_sure"]
    assert result["exact"] >= 2 * result["numbers"] // 3


@pytest.mark.parametrize("alphabet", ["latin", "devanagari", "persian"])
def test_a_speck_is_no_digit_or_else_an_unsure_zero(alphabet):
    scene = compose("specks", drawn_glyph, alphabet)
    _, result = read_scene(scene, alphabet)
    assert not result["wrong_but_sure"]
    assert result["right_digits"] == result["digits"] or alphabet == "persian"


@pytest.mark.parametrize("kind", ["tables-beside", "tables-stacked"])
def test_two_tables_stay_two(kind):
    scene = compose(kind, drawn_glyph, "latin", seed=1)
    assert page_json("", read_scene(scene)[0])["tables"] == [scene.cells[:3], scene.cells[3:]]


def test_a_printed_11_is_read_as_the_serials_under_it_are():
    scene = compose("printed-serials", drawn_glyph, "arabic-indic")
    page, result = read_scene(scene, "arabic-indic")
    assert [row[0] for row in table_rows(page)] == ["11", "12", "13", "14", "15"]
    assert not result["wrong_but_sure"]


def test_a_dotted_line_to_write_on_is_no_row_of_zeros():
    writer, cells = Writer(drawn_glyph, "persian", 0), [["45", "67"], ["83", "24"]]
    writer.rule(2, 2, 3, (7, 7), 3)
    writer.fill(cells, 2, 2, 7, 3)
    for step in range(20):
        writer.line(3 + step / 4, 9.5, 3.1 + step / 4, 9.5, pen=True)
    page, _ = read_scene(writer.scene(cells), "persian")
    assert table_rows(page)[:2] == cells
    assert [glyph.sure for glyph in page.glyphs if glyph.value == 0] in ([], [False])


def test_two_tables_without_lines_stay_two_and_a_name_is_one_cell():
    writer = Writer(drawn_glyph, "latin", 0)
    first, second = [["45", "67"], ["", "83"], ["90", "24"]], [["3", "58", "6"], ["72", "", "40"]]
    writer.fill(first, 10, 2, 5, 2)
    writer.fill(second, 2, 13, 6, 2)
    for row, name in enumerate(["Maya Thapa", "Ram", "Hanna Weber"]):
        writer.print(name, 1, 2.4 + 2 * row, 1)
    page, _ = read_scene(writer.scene([]))
    one, other = page_json("", page)["tables"]
    assert ([row[1:] for row in one], other) == (first, second)


def test_a_gap_that_may_part_two_numbers_in_a_cell_is_unsure():
    writer = Writer(drawn_glyph, "latin", 0)
    writer.spacing = 0.1
    writer.rule(2, 2, 2, (7, 7), 2)
    writer.fill([["45"], ["83"]], 2, 2, 7, 2)
    writer.write("90", writer.write("68", 9.5, 2.5) + 0.8, 2.5)
    page, _ = read_scene(writer.scene([]))
    assert table_rows(page) == [["45", "6890"], ["83", ""]]
    assert [glyph.label for glyph in page.glyphs if not glyph.sure] == ["9"]


def test_a_zero_that_is_a_dot_is_read_in_a_widely_spaced_row():
    writer, cells = Writer(drawn_glyph, "persian", 0), [list("5079"), list("8106")]
    writer.fill(cells, 2, 2, 5, 2)
    assert table_rows(read_scene(writer.scene(cells), "persian")[0]) == cells
