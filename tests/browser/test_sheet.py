import io
import json
import re

import numpy as np
import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from benchmarks.scenes import Writer, drawn_glyph
from devcore.files.picture import png_bytes
from tests.browser.conftest import PHONE, choose, download, go, press, settle, touch, upload
from tests.sheet_pages import page_of, square, tiff_of

PAGE = page_of("456  78", "2026")


def shows(page, *rows):
    """Wait until the server has made every edit, and the text is these rows of values."""
    page.wait_for_function(
        """rows => {
            const value = (chip) => chip.lastChild.textContent || chip.firstChild.textContent;
            const spelled = (parts, each, space) => [...parts].map(each).join(space);
            const number = (each) => spelled(each.children, value, "");
            const line = (each) => spelled(each.querySelectorAll(".number"), number, " ");
            const lines = document.querySelectorAll(".editor[aria-busy=false] :is(.line, tr)");
            return spelled(lines, line, "|") === rows.join("|");
        }""",
        arg=list(rows),
    )


def on_screen(page, box):
    """The corners of a box of PAGE."""
    scan = page.locator(".scan").bounding_box()
    scale = scan["width"] / PAGE.shape[1]
    return [(scan["x"] + x * scale, scan["y"] + y * scale) for x, y in (box[:2], box[2:])]


def middle(corners):
    return [(a + b) / 2 for a, b in zip(*corners, strict=True)]


def from_menu(page, title):
    press(page, "Other downloads")
    content = download(page, f"{title}:")
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name=f"{title}:")).to_be_hidden()
    return content


def type_keys(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def test_correcting_a_page_with_the_keys(visit):
    page = visit("/sheet")
    upload(page, {"page.png": png_bytes(PAGE)})
    shows(page, "456 78", "2026")
    expect(page.locator(".scan")).to_have_css("background-image", re.compile("data:image/jpeg"))
    page.mouse.click(*middle(on_screen(page, square(0, 1))))
    expect(page.locator(".editor .reading")).to_contain_text("५5")
    type_keys(page, ". ArrowRight")
    page.locator(".editor").dispatch_event("keydown", {"key": "٩", "bubbles": True})
    shows(page, "4.9 78", "2026")

    # Typed ahead, without waiting for the server to change the boxes.
    type_keys(page, "ArrowRight Space ArrowDown ArrowLeft j s 1 Enter 3 ArrowLeft ArrowLeft Delete")
    shows(page, "4.978", "213")
    start, end = on_screen(page, square(1, 1))
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
    shows(page, "4.978", "2013")
    expect(page.locator(".editor .status")).to_contain_text("1 of 9 unsure")
    type_keys(page, "Enter")
    expect(page.locator(".editor .status")).to_contain_text("0 of 9 unsure")
    type_keys(page, "7 Control+z")
    expect(page.locator(".editor .status")).to_contain_text("Undid setting ७")

    page.reload()
    shows(page, "4.978", "2013")
    press(page, "Remove file")
    expect(page.locator(".editor")).to_have_count(0)
    press(page, "Undo")
    shows(page, "4.978", "2013")
    assert from_menu(page, "Text").decode() == "४.९७८\n२०१३\n"
    assert len(from_menu(page, "CSV").splitlines()) == 1 + 9
    assert json.loads(from_menu(page, "JSON"))[0]["ascii"] == ["4.978", "2013"]

    for words in ("Added 8 samples.", "Nothing new to add. You already had 8."):
        press(page, "Add the crops")
        expect(page.get_by_text(words)).to_be_visible()
    page.get_by_role("radio", name="Sobel edges").click()
    expect(page.get_by_text("The Sobel operator")).to_be_visible()
    page.locator(".editor .text .chip").first.click()
    press(page, "See every method")
    expect(page.locator(".st-key-answer")).to_contain_text("chaar")


def test_a_stack_of_forms_is_labelled_by_column(visit):
    page = visit("/sheet")
    form = page_of("4   5   6", "4   5   6")
    upload(page, {"forms.tif": tiff_of(form, form), "*bad*.png": b""})
    expect(page.get_by_role("alert")).to_contain_text("*bad*.png: The file is empty")
    page.locator(".editor .text .chip").first.click()
    type_keys(page, "c e 0 1 2")
    shows(page, "0 1 2", "0 1 2")
    expect(page.locator(".editor .status")).to_contain_text("Labelled 4 glyphs on 2 pages")
    choose(page, page.get_by_role("combobox", name="Page"), "page 2")
    page.locator(".editor .text .chip").nth(3).click()
    type_keys(page, "r 9")
    shows(page, "0 1 2", "9 9 9")
    assert from_menu(page, "Text").decode() == (
        "# forms.tif, page 1\n० १ २\n९ ९ ९\n\n# forms.tif, page 2\n० १ २\n९ ९ ९\n"
    )
    assert from_menu(page, "Table").decode("utf-8-sig").split()[0] == '"0","1","2"'
    book = load_workbook(io.BytesIO(download(page, "Excel")))
    assert [next(sheet.values) for sheet in book] == [(0, 1, 2)] * 2


@pytest.mark.parametrize(("key", "rest"), [("r", ["", "20 6"]), ("c", ["8", "6"])])
def test_delete_takes_just_the_glyphs_that_are_marked(visit, key, rest):
    page = visit("/sheet")
    upload(page, {"page.png": png_bytes(page_of("45  8", "20  6"))})
    shows(page, "45 8", "20 6")
    chips = page.locator(".editor .text .chip")
    chips.first.click()
    type_keys(page, key)
    marked = page.locator(".editor .text .chip:is(.in-line, .in-scope)").count()
    type_keys(page, "Delete")
    shows(page, *rest)
    assert chips.count() == 6 - marked


def test_correcting_on_a_phone(visit):
    page = visit("/sheet", PHONE)
    upload(page, {"page.png": png_bytes(PAGE)})
    shows(page, "456 78", "2026")
    page.locator(".scan").scroll_into_view_if_needed()
    page.touchscreen.tap(*middle(on_screen(page, square(1, 1))))
    expect(key := page.locator(".keys").get_by_role("button", name="९")).to_be_in_viewport()
    key.tap()
    shows(page, "456 78", "2926")
    page.get_by_role("button", name="Add a box").tap()
    page.locator(".scan").scroll_into_view_if_needed()
    settle(page)
    corners = on_screen(page, square(1, 2)._replace(right=square(1, 3).right))
    touch(page, [[corners[0], middle(corners), corners[1]]])
    settle(page)  # a tap that follows a drag at once may give no click
    key.tap()
    shows(page, "456 78", "299")
    go(page, "Train")
    go(page, "Sheet")
    shows(page, "456 78", "299")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]


def test_a_form_in_the_wrong_alphabet_ends_as_a_column_that_excel_can_sum(visit):
    writer = Writer(drawn_glyph, "persian", 0)
    cells = writer.numbers(14, 2)
    writer.rule(2, 2, 14, (5.2, 5.2), 1.8)
    writer.fill(cells, 2, 2, 5.2, 1.8)
    page = visit("/sheet")
    upload(page, {"marks.png": png_bytes(np.asarray(writer.page()))})
    press(page, "Read it as Persian")
    shows(page, *map(" ".join, cells))
    expect(page.get_by_role("button", name="Read it as")).to_have_count(0)
    expect(page.locator(".editor")).to_be_focused()

    page.locator(".editor .text .chip").first.click()
    page.get_by_role("button", name="more rows").click()
    expect(page.locator(".editor tr").last).to_be_in_viewport()
    expect(page.locator(".editor .more")).to_be_hidden()
    sheet = load_workbook(io.BytesIO(download(page, "Excel"))).active
    assert sum(row[0] for row in sheet.values) == sum(int(row[0]) for row in cells)
