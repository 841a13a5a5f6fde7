import json

from PIL import Image
from playwright.sync_api import expect

from tests.browser.conftest import choose, download, go, press, settle, upload
from tests.scenes import saved
from tests.test_sheets import written


def test_correcting_the_example_sheet(visit):
    page = visit("/sheet")
    press(page, "Try a synthetic sheet")
    rows, readings = (
        page.locator(".st-key-rows"),
        page.locator(".st-key-review").get_by_role("combobox"),
    )
    expect(rows).to_contain_text("60 ? 725 489")
    expect(page.locator(".entry").first).to_contain_text("Unsure")
    choose(page, readings.first, "Drop it")
    choose(page, readings.nth(1), "2 · २")
    go(page, "Compare")
    go(page, "Sheet")
    expect(rows).to_contain_text("60 725 489")
    assert download(page, "Text").decode().splitlines()[0] == "२९४७ २०२६ ३५८"
    assert len(download(page, "CSV").splitlines()) == 1 + 28
    assert json.loads(download(page, "JSON"))[0]["ascii"][0] == "2947 2026 358"

    press(page, "Sobel edges", "radio")
    expect(page.get_by_text("The Sobel operator")).to_be_visible()
    press(page, "Add the crops")
    page.locator("[class*=st-key-open-]").nth(2).get_by_role("button", name="Open").click()
    expect(page.locator(".st-key-answer")).to_contain_text("nau")
    go(page, "Train")
    expect(page.locator(".st-key-tally")).to_contain_text("108 samples")


def test_clicking_a_glyph_brings_it_to_the_front(visit):
    page = visit("/sheet")
    press(page, "Try a synthetic sheet")
    point = page.locator(".scatterlayer .point").nth(27)
    point.wait_for()
    settle(page)
    point.hover(force=True)
    expect(page.locator(".hoverlayer")).to_contain_text("confidence")
    point.click(force=True)
    expect(page.locator(".entry").first).to_contain_text("row 3, number 2")


def test_several_files_with_a_bad_one(visit):
    page = visit("/sheet")
    first, second = (Image.fromarray(written(row)) for row in ("१२", "३४५"))
    upload(
        page,
        {"two.pdf": saved(first, "PDF", save_all=True, append_images=[second]), "*bad*.png": b""},
    )
    expect(page.get_by_role("alert")).to_contain_text("*bad*.png: The file is empty")
    choose(page, page.get_by_role("combobox", name="Page"), "page 2")
    expect(page.locator(".st-key-rows")).to_contain_text("345")
    assert download(page, "Text").decode() == "१२\n३४५\n"
