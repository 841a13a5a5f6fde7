import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore.alphabets import DEVANAGARI
from devcore.data.synthetic.examples import example_picture
from devcore.data.synthetic.outsiders import SIGNS
from devcore.data.synthetic.sheet import example_sheet
from tests.browser.conftest import go, press, settle, strokes_shown, upload
from tests.scenes import FORMATS, saved


def answer(page):
    return page.locator(".st-key-answer")


def test_it_opens_on_an_example_with_everything_in_view(visit):
    page = visit()
    for words in ("३", "teen", "Synthetic"):
        expect(answer(page)).to_contain_text(words)
    cards = page.locator(".st-key-verdicts .card", has_text="right in tests")
    expect(cards).to_have_count(7)
    for part in (*cards.all(), answer(page), page.locator("canvas.upper-canvas")):
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Main menu")).to_be_in_viewport(ratio=1)


def test_drawing_undo_clear_and_coming_back(visit):
    page = visit()
    draw(page, "७")
    expect(answer(page)).to_contain_text("saat")
    go(page, "Methods")
    expect(page.get_by_text("Working on: Your drawing")).to_be_visible()
    go(page, "Recognize")
    expect(answer(page)).to_contain_text("saat")
    expect(strokes_shown(page)).to_have_count(1)

    draw(page, SIGNS["hash"])
    expect(answer(page)).to_contain_text("Not sure")
    expect(answer(page)).to_contain_text("Closest")
    settle(page)
    for _ in range(4):
        press(page, "Undo")
    expect(answer(page)).to_contain_text("saat")

    press(page, "Clear")
    expect(answer(page)).to_contain_text("Draw on the canvas")
    expect(page.locator(".glyph")).to_have_count(0)
    expect(strokes_shown(page)).to_have_count(0)
    press(page, "Undo")
    expect(answer(page)).to_contain_text("saat")


def test_the_keyboard_reaches_the_chart(visit):
    page = visit()
    for _ in range(30):
        page.keyboard.press("Tab")
        if page.locator(".st-key-chart :focus").count():
            break
    for key in ("ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(answer(page)).not_to_contain_text("teen")
    expect(answer(page)).to_contain_text("Synthetic example")


@pytest.mark.parametrize(
    ("alphabet", "label", "name"),
    [("Arabic-Indic", "٠", "sifr"), ("Devanagari letters", "ग", "“ga”")],
)
def test_other_alphabets(visit, alphabet, label, name):
    page = visit()
    press(page, alphabet, "radio")
    draw(page, label)
    expect(answer(page)).to_contain_text(name)


def test_uploads_good_bad_and_sideways(visit):
    page = visit()
    draw(page, "२")
    expect(answer(page)).to_contain_text("Your drawing")
    press(page, "Upload", "tab")
    for kind, label, name in (
        ("PDF", "५", "paanch"),
        ("fax", "६", "chhah"),
        ("white on transparent", "८", "aath"),
    ):
        upload(page, {f"अंक {kind}.DAT": FORMATS[kind](Image.fromarray(example_picture(label)))})
        expect(answer(page)).to_contain_text(name)

    upload(page, {"sideways.png": saved(np.rot90(example_picture("४")))})
    expect(answer(page)).to_contain_text("sideways.png")
    press(page, "Turn right")
    expect(answer(page)).to_contain_text("chaar")

    name = "<img src=x> **b** $x$ :red[c] :material_home:.png"
    upload(page, {name: b"not a picture"})
    expect(answer(page)).to_contain_text("not an image")
    expect(answer(page)).to_contain_text(name)
    press(page, "Draw", "tab")
    expect(answer(page)).to_contain_text("“do”")


def test_the_camera_gives_a_picture(visit):
    page = visit()
    press(page, "Camera", "tab")
    page.wait_for_function("document.querySelector('video')?.currentTime > 0.5")
    press(page, "Take Photo")
    expect(answer(page)).to_contain_text("Your photo")


def test_several_numerals_are_offered_as_a_sheet(visit):
    page = visit()
    press(page, "Upload", "tab")
    upload(page, {"page.png": saved(example_sheet(DEVANAGARI))})
    expect(answer(page)).to_contain_text("several glyphs")
    press(page, "Read it as a sheet")
    expect(page.locator(".st-key-rows")).to_contain_text("1947 2026 358")
