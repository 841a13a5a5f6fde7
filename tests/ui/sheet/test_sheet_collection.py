"""The Sheet page's files and corrections, without a browser."""

from dataclasses import replace

import numpy as np
import pytest

from devcore.alphabets import DEVANAGARI
from devcore.errors import DataError
from devcore.files.picture import png_bytes
from devcore.imaging.marks import Box
from devcore.sheets.results import SheetGlyph, SheetPage, SheetTable
from tests.sheet_pages import page_of, reader, square, tiff_of
from ui.sheet.actions import PageActions
from ui.sheet.forms import form_places
from ui.sheet.output import final_pages, pages_text
from ui.visit import sheet_collection
from ui.visit.edits import DROPPED, Edit, edited
from ui.visit.sheet_collection import SheetCollection

THREE_PAGES = tiff_of(page_of("456  78", "2026"), page_of("24"), page_of("75"))


@pytest.fixture
def sheets():
    (sheets := SheetCollection()).add("three.tif", THREE_PAGES)
    return sheets


@pytest.fixture
def actions():
    (sheets := SheetCollection()).add("one.png", png_bytes(page_of("456  78", "2026")))
    read(sheets)
    return PageActions(sheets, sheets.shown)


def read(sheets, method_id="cnn"):
    return [number for _, number, _ in sheets.read(reader(method_id))]


def lines(sheets):
    return [line for _, page in final_pages(sheets) for line in page.lines(ascii_digits=True)]


def box(actions, index):
    return actions.sheets.edited(actions.key).page.glyphs[index].box


def test_an_interrupted_reading_goes_on_where_it_stopped(sheets):
    next(sheets.read(reader()))
    assert read(sheets) == [2, 3]
    assert read(sheets) == []


def test_only_a_first_reading_has_new_pages(sheets):
    assert [is_new for *_, is_new in sheets.read(reader())] == [True] * 3
    assert [is_new for *_, is_new in sheets.read(reader("shadow-chain"))] == [False] * 3


def test_one_page_can_be_turned_and_turned_back(sheets):
    read(sheets)
    sheets.turn(second := (sheets.shown[0], 2))
    assert read(sheets) == [2]
    assert sheets.pages[second].as_read.turn == 90
    sheets.history.undo()
    assert read(sheets) == [2]
    assert lines(sheets) == ["456 78", "2026", "24", "75"]


@pytest.mark.parametrize(("line", "rest"), [("row", ["20 26"]), ("column", ["78", "26"])])
def test_a_whole_row_or_column_is_dropped_and_comes_back(line, rest):
    (sheets := SheetCollection()).add("one.png", png_bytes(page_of("45  78", "20  26")))
    read(sheets)
    actions = PageActions(sheets, sheets.shown)
    assert actions.drop_line(box(actions, 1), line).message == "Dropped 4 glyphs."
    assert lines(sheets) == rest
    sheets.history.undo()
    assert lines(sheets) == ["45 78", "20 26"]


def test_every_kind_of_correction_shows_and_can_be_undone(actions):
    sheets = actions.sheets
    steps = [
        (lambda: actions.label(box(actions, 1), "."), ["4.6 78", "2026"]),
        (lambda: actions.toggle_space(box(actions, 3)), ["4.678", "2026"]),
        (lambda: actions.drop(box(actions, 6)), ["4.678", "226"]),
        (lambda: actions.add(square(1, 1)), ["4.678", "2026"]),
        (lambda: actions.label(actions.join(box(actions, 7)).focus, "९"), ["4.678", "209"]),
        (lambda: actions.split(box(actions, 7)), ["4.678", "2026"]),
    ]
    for act, expected in steps:
        act()
        assert lines(sheets) == expected
    unsure = [glyph.label for glyph in sheets.edited(actions.key).page.glyphs if not glyph.sure]
    assert unsure == ["०", "२", "६"]  # new boxes are there to be checked
    sheets.history.undo()
    assert lines(sheets) == ["4.678", "209"]
    while sheets.history.last:
        sheets.history.undo()
    assert lines(sheets) == ["456 78", "2026"]
    assert sheets.edits == {}


def test_what_cannot_be_done_says_why_and_changes_nothing(actions):
    for act, words in (
        (lambda: actions.add(Box(2, 2, 40, 40)), "No writing"),
        (lambda: actions.join(box(actions, 4)), "no further glyph"),
        (lambda: actions.label(box(actions, 0), "٣"), "neither a glyph"),
        (lambda: actions.drop(Box(2, 2, 40, 40)), "changed meanwhile"),
    ):
        with pytest.raises(DataError, match=words):
            act()
    assert (actions.sheets.edits, actions.sheets.history.last) == ({}, None)


def test_corrections_outlive_another_reader_a_removal_and_a_new_name(actions):
    sheets, content = actions.sheets, actions.sheets.files[actions.key[0]].content
    actions.label(box(actions, 0), "९")
    read(sheets, "shadow-chain")
    assert lines(sheets)[0][0] == "9"
    sheets.remove(actions.key[0])
    assert lines(sheets) == []
    sheets.history.undo()
    assert lines(sheets)[0][0] == "9"
    sheets.remove(actions.key[0])
    sheets.add("renamed.png", content)
    read(sheets)
    assert lines(sheets) == ["956 78", "2026"]


def test_a_correction_finds_its_glyph_in_a_slightly_different_box(actions):
    page = actions.sheets.pages[actions.key].as_read
    first, second = (glyph.box.shifted(3, -2) for glyph in page.glyphs[:2])
    edits = Edit(first, "९"), Edit(second, DROPPED)
    assert edited(page, edits, DEVANAGARI, lambda box: None).page.lines()[0] == "९६ ७८"


def test_a_file_that_was_held_up_says_so_and_goes_on_when_there_is_room(sheets, monkeypatch):
    monkeypatch.setattr(sheet_collection, "MAX_PAGES", 4)
    first = sheets.shown[0]
    sheets.add("more.tif", tiff_of(page_of("58"), page_of("68"), page_of("78")))
    assert read(sheets) + read(sheets) == [1, 2, 3, 1]
    assert pages_text(final_pages(sheets)).endswith(
        "# more.tif, page 1\n५८\n\n# more.tif, page 2: Not read from page 2 on. "
        "You can hold 4 pages at most. Remove a file to go on.\n"
    )
    sheets.remove(first)
    assert read(sheets) == [2, 3]
    assert [page.problem for _, page in final_pages(sheets)] == [None] * 3
    sheets.history.undo()
    assert read(sheets) == []
    assert len(sheets.pages) == 4


def test_a_file_that_just_fits_is_complete(sheets, monkeypatch):
    monkeypatch.setattr(sheet_collection, "MAX_PAGES", 3)
    read(sheets)
    assert sheets.files[sheets.shown[0]].shortfall is None


def test_a_bad_file_is_refused_by_name_and_the_others_are_read(sheets):
    sheets.add("bad.png", b"junk")
    assert read(sheets) + read(sheets) == [1, 2, 3]
    assert [refusal[:34] for refusal in sheets.refusals] == ["bad.png: The file is not an image:"]


def test_a_column_is_labelled_on_every_page_of_the_same_shape():
    form = page_of("4   5   6", "4   5   6")
    with_a_gap, narrower = page_of("4   5   6", "    5   6"), page_of("4   5")
    (sheets := SheetCollection()).add("forms.tif", tiff_of(form, with_a_gap, narrower))
    read(sheets)
    actions = PageActions(sheets, sheets.shown)
    outcome = actions.label_line(box(actions, 1), "९", "column", on_every_page=True)
    assert lines(sheets) == ["4 9 6", "4 9 6", "4 9 6", "9 6", "4 5"]
    assert outcome.message.startswith("Labelled 4 glyphs on 2 pages. Skipped 1 page")
    sheets.history.undo()
    actions.label_line(box(actions, 3), "०", "row", on_every_page=False)
    assert lines(sheets) == ["4 5 6", "0 0 0", "4 5 6", "5 6", "4 5"]


def test_a_forms_headings_and_crowded_cells_are_not_labelled():
    digit = SheetGlyph(1, 1, Box(0, 0, 1, 1), "१", 1, 1.0, None, np.zeros((1, 1)), True, False)
    word = replace(digit, label=None, value=None, is_sign=True)
    rows = [[word, digit, digit, digit], [word, word, digit, digit], [word, digit, digit, digit]]
    cells = [((r, c), each) for r, row in enumerate(rows, 1) for c, each in enumerate(row, 1)]
    glyphs = [
        replace(glyph, cell=cell, box=glyph.box.shifted(index, 0))
        for index, (cell, glyph) in enumerate([*cells, ((3, 3), digit)])
    ]
    page = SheetPage(1, tuple(glyphs), table=SheetTable(3, 4, {}))
    expected = {(row, column) for row in (1, 2, 3) for column in (2, 3, 4)} - {(3, 3)}
    assert set(form_places(page).values()) == expected
