"""A read page's text, corrections and files, on pages made by hand."""

import csv
import io
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook

from devcore.alphabets import DEVANAGARI
from devcore.imaging.marks import Box
from devcore.sheets.output.corrections import revised
from devcore.sheets.output.excel import pages_xlsx
from devcore.sheets.output.export import CSV_HEADER, page_csv, page_json, pages_table
from devcore.sheets.results import SheetGlyph, SheetPage, SheetTable, numbered


def glyph(character, left, row, *, follows_gap=False, cell=None):
    box = Box(left, 100 * row, left + 30, 100 * row + 50)
    word = SheetGlyph(
        row, 0, box, None, None, None, "A word.", np.zeros((1, 1)), follows_gap, True, cell=cell
    )
    choice = DEVANAGARI.labels[int(character)] if character.isdigit() else character
    return word if character == "?" else word.corrected(choice, DEVANAGARI)


def page_of(*rows):
    glyphs = (
        glyph(character, 40 * at, row, follows_gap=text[at - 1] == " ")
        for row, text in enumerate(rows, start=1)
        for at, character in enumerate(text)
        if character != " "
    )
    return SheetPage(1, numbered(glyphs))


def form_of(*rows):
    texts = {(r, c): text for r, row in enumerate(rows, 1) for c, text in enumerate(row, 1)}
    cells = {(r, c): Box(300 * c, 100 * r, 300 * c + 300, 100 * r + 100) for r, c in texts}
    glyphs = (
        glyph(character, cells[cell].left + 40 * at, cell[0], cell=cell)
        for cell, text in texts.items()
        for at, character in enumerate(text)
    )
    return SheetPage(1, numbered(glyphs), table=SheetTable(len(rows), len(rows[0]), cells))


def test_signs_join_a_number_and_operators_and_words_part_two():
    page = page_of("12.5 19/12/26 -27", "3+4=7?8")
    assert page.lines(ascii_digits=True) == ["12.5 19/12/26 -27", "3 + 4 = 7 ? 8"]
    assert page.lines()[0].startswith("१२.५")


def test_corrections_renumber_the_page():
    page = page_of("1?5 67", "8", "90")
    _, word, _, six, _, eight, *_ = page.glyphs
    changes = {word.box: word.corrected(".", DEVANAGARI), six.box: None, eight.box: None}
    final = revised(page, changes)
    assert final.lines(ascii_digits=True) == ["1.5 7", "90"]
    assert [(g.row, g.number) for g in final.glyphs[-3:]] == [(1, 2), (2, 1), (2, 1)]


@pytest.mark.parametrize(
    ("left", "row", "lines"),
    [(80, 1, ["12534"]), (600, 1, ["12 34 5"]), (0, 0, ["5", "12 34"]), (0, 2, ["12 34", "5"])],
)
def test_an_added_glyph_finds_its_place(left, row, lines):
    new = glyph("5", left, row)
    page = SheetPage(1, page_of("12 34").glyphs, unread=(new.box,))
    final = revised(page, {}, [new])
    assert (final.lines(ascii_digits=True), final.note) == (lines, None)


def test_an_added_glyph_fills_an_empty_cell():
    final = revised(form_of(["1", "", "3"]), {}, [glyph("2", 700, 1)])
    assert page_json("a.png", final)["table"] == [["1", "2", "3"]]


def test_the_table_keeps_empty_cells_and_holds_no_formula():
    content = pages_table([form_of(["007", "", "-27"], ["=4", "-2-7", "1,250"]), page_of("1 2")])
    assert content.startswith("\ufeff")
    assert list(csv.reader(io.StringIO(content[1:]))) == [
        ["007", "", "-27"],
        ["'= 4", "'-2-7", "1,250"],
        [],
        ["1", "2"],
    ]


def test_the_excel_file_keeps_zeros_holds_no_formula_and_shades_doubt():
    pages = [
        ("=a[1].png", form_of(["007", "", "=4"], ["1?", "12.50", ""])),
        ("b" * 50, page_of("9")),
    ]
    first, second = load_workbook(io.BytesIO(pages_xlsx(pages)))
    assert list(first.values) == [("007", None, "= 4"), ("1 ?", "12.50", None)]
    assert {cell.data_type for row in first for cell in row if cell.value} == {"s"}
    assert [cell.coordinate for row in first for cell in row if cell.fill.fill_type] == ["A2"]
    assert (first.title, len(second.title), second["A1"].value) == ("1 _a_1_.png p1", 31, "9")


def test_a_sign_has_no_label_or_value_in_csv_or_json():
    page = form_of(["", "1.5"])
    point = list(csv.DictReader(io.StringIO(CSV_HEADER + page_csv("a.png", page))))[1]
    assert [point[key] for key in ("label", "value", "sign", "cell")] == ["", "", ".", "1 2"]
    point = page_json("a.png", page)["glyphs"][1]
    assert [point[key] for key in ("label", "value", "sign", "cell")] == [None, None, ".", [1, 2]]


@pytest.mark.parametrize(
    ("text", "value", "shown"),
    [
        ("48", 48, "General"),
        ("0", 0, "General"),
        ("-27", -27, "General"),
        ("12.50", 12.5, "0.00"),
        ("1,250.5", 1250.5, "#,##0.0"),
        ("1,250,000", 1250000, "#,##0"),
        ("1,25,000", 125000, "#,##0"),
        ("977981234567", 977981234567, "0"),
        *((text, text, "@") for text in ("007", "1,250", "12,5", "19/12/26", "8.11.26", "7:45")),
        *((text, text, "@") for text in ("2078-04", "5.", "-", "1234567890123456")),
    ],
)
def test_only_plain_numbers_become_numbers_in_excel(text, value, shown):
    content = pages_xlsx([("a.png", form_of([text, ""]))], numbers=True)
    cell, empty = load_workbook(io.BytesIO(content)).active["A1:B1"][0]
    assert (cell.value, cell.number_format, empty.number_format) == (value, shown, "General")


@pytest.mark.parametrize(
    ("file", "title"),
    [
        ("परीक्षा.png", "1 परीक्षा.png p1"),
        ("نمره\u200cها.png", "1 نمره\u200cها.png p1"),
        ("a" + "𑐀" * 30, "1 a" + "𑐀" * 12 + " p1"),  # each takes two of Excel's 31 units
        ("\udcff\x07'.png", "1 ___.png p1"),
    ],
)
def test_a_worksheet_is_named_after_its_file_in_any_script(file, title):
    assert load_workbook(io.BytesIO(pages_xlsx([(file, page_of("1"))]))).sheetnames == [title]


def test_two_tables_keep_their_own_widths_and_are_parted_by_an_empty_row():
    page = form_of(["1", "2", "3"], ["4", "5"], ["", "6"])
    page = replace(page, table=replace(page.table, starts=(1, 2)))
    first, second = [["1", "2", "3"]], [["4", "5"], ["", "6"]]
    found = page_json("a.png", page)
    assert (found["tables"], found["table"]) == ([first, second], first + second)
    assert list(csv.reader(io.StringIO(pages_table([page])[1:]))) == [*first, ["", ""], *second]
    sheet = load_workbook(io.BytesIO(pages_xlsx([("a.png", page)], numbers=True))).active
    assert [row[1] for row in sheet.values] == [2, None, 5, 6]


def test_taking_a_space_away_joins_two_cells():
    page = form_of(["1", "23", "4"])
    page = revised(page, {g.box: replace(g, follows_gap=g.value != 3) for g in page.glyphs})
    two = page.glyphs[1]
    final = revised(page, {two.box: replace(two, follows_gap=False)})
    assert page_json("a.png", final)["table"] == [["123", "", "4"]]


def test_a_dropped_glyph_leaves_no_gap_before_an_added_one():
    page = page_of("100")
    final = revised(page, {g.box: None for g in page.glyphs[1:]}, [glyph("5", 120, 1)])
    assert final.lines(ascii_digits=True) == ["15"]


def test_a_label_of_ones_own_is_never_a_formula():
    page = SheetPage(1, (replace(page_of("1").glyphs[0], label="=1+1", value=None),))
    assert '"\'=1+1"' in page_csv("a.png", page) and '"\'=1+1"' in pages_table([page])
    cell = load_workbook(io.BytesIO(pages_xlsx([("a.png", page)], numbers=True))).active["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
