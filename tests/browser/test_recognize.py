import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore.alphabets import DEVANAGARI
from devcore.data.synthetic.examples import example_picture
from devcore.data.synthetic.outsiders import SIGNS
from devcore.data.synthetic.sheet import example_sheet
from tests.browser.conftest import PHONE, answer, go, press, settle, strokes_shown, upload
from tests.scenes import FORMATS, saved

WATCH_FOR_FLASH = """window.heightsBeforeStyle = new Set();
new MutationObserver(() => {
  const app = document.querySelector('.st-key-app');
  if (app && getComputedStyle(app).overflow !== 'visible') heightsBeforeStyle.add(app.offsetHeight);
}).observe(document, {subtree: true, childList: true});"""
INK_AREA = """path => [...path.getAttribute('d').matchAll(/h(\\d+)v1/g)]
    .reduce((sum, [, length]) => sum + Number(length), 0)"""
COPY_PICTURE = """bytes => navigator.clipboard.write([
  new ClipboardItem({'image/png': new Blob([new Uint8Array(bytes)], {type: 'image/png'})})])"""


def card(page, title):
    return page.locator(".st-key-verdicts .card").filter(has=page.get_by_role("link", name=title))


def test_it_opens_on_a_dotted_example_and_each_card_leads_to_its_lesson(visit):
    page = visit(prepare=lambda page: page.add_init_script(WATCH_FOR_FLASH))
    assert page.evaluate("[...heightsBeforeStyle]") == [1]
    for words in ("३", "teen", "Synthetic"):
        expect(answer(page)).to_contain_text(words)
    cards = page.locator(".st-key-verdicts .card", has_text="right in tests")
    expect(cards).to_have_count(7)
    expect(page.locator(".card")).to_have_count(7)
    expect(page.get_by_role("heading", level=1)).to_contain_text("five published methods")
    for part in (*cards.all(), answer(page), page.locator("canvas.upper-canvas")):
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.get_by_role("button", name="Main menu")).to_be_in_viewport(ratio=1)
    solid, dotted = (
        card(page, title).locator("path.ink").first.evaluate(INK_AREA)
        for title in ("binary", "halftone")
    )
    assert 0.5 < dotted / solid < 0.7

    press(page, "४ 4", "radio")
    expect(page).to_have_url(re.compile("example=4"))
    card(page, "7 × 5 grid").click()
    expect(page).to_have_url(re.compile("/methods.*method=grid"))
    settle(page)
    assert page.evaluate("history.length") == 3  # the empty tab, Recognize and Methods
    page.go_back()
    expect(answer(page)).to_contain_text("chaar")


def test_a_phone_shows_the_header_the_canvas_and_every_verdict_at_once(visit):
    page = visit(device=PHONE | {"viewport": {"width": 360, "height": 640}})
    verdicts = page.locator(".verdict-row a")
    expect(verdicts).to_have_count(7)
    expect(verdicts.last).to_have_text("CNN३ 3")
    header = page.locator(".brand b, button.menu").all()
    for part in (*verdicts.all(), *header, page.locator(".pad")):
        expect(part).to_be_in_viewport(ratio=1)
        assert part.evaluate("each => each.scrollWidth <= each.clientWidth + 1")
    draw(page, "७")
    expect(verdicts.last).to_have_text("CNN७ 7")


def test_drawing_a_scribble_undo_clear_and_coming_back(visit):
    page = visit()
    draw(page, "७")
    expect(answer(page)).to_contain_text("saat")
    go(page, "Sheet")
    page.go_back()
    expect(answer(page)).to_contain_text("saat")
    expect(strokes_shown(page)).to_have_count(1)
    settle(page)

    draw(page, SIGNS["hash"])
    settle(page)
    expect(answer(page)).to_contain_text("Not sure")
    expect(answer(page)).to_contain_text("Press Clear first")
    expect(card(page, "CNN")).to_contain_text("None of these")
    expect(page.locator(".st-key-verdicts")).not_to_contain_text("agrees")
    expect(card(page, "7 × 5 grid")).to_contain_text("a guess")
    for _ in range(2):
        page.get_by_role("button", name="Undo").click()
        page.keyboard.press("Control+z")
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
    expect(answer(page)).to_contain_text("chaar")
    expect(answer(page)).to_contain_text("Synthetic example")


def test_a_glyph_of_another_alphabet_is_one_click_from_its_answer(visit):
    page = visit()
    draw(page, "ग")
    expect(answer(page)).to_contain_text("Not sure")
    settle(page)
    press(page, "Switch to Devanagari letters")
    expect(answer(page)).to_contain_text("“ga”")
    expect(page.get_by_role("radio", name="Devanagari letters")).to_be_checked()

    press(page, "Arabic-Indic", "radio")
    press(page, "Clear")
    draw(page, "٠")
    expect(answer(page)).to_contain_text("sifr")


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
    expect(page.locator(".st-key-verdicts")).to_contain_text("Taken for ink")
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


def test_a_number_is_answered_in_place_and_a_page_goes_to_the_sheet(visit):
    page = visit()
    press(page, "Upload", "tab")
    digits = np.hstack([example_picture(label)[:, 40:260] for label in "३४५"])
    upload(page, {"number.png": saved(np.pad(digits, 80, constant_values=255))})
    expect(answer(page)).to_contain_text("३४५ · 345")
    answer(page).get_by_role("button", name="४ 4").click()
    expect(card(page, "CNN").locator(".verdict b")).to_have_text("४")

    upload(page, {"page.png": saved(example_sheet(DEVANAGARI))})
    expect(answer(page)).to_contain_text("several glyphs")
    press(page, "Read it as a sheet")
    expect(page).to_have_url(re.compile("/sheet"))
    expect(page.get_by_role("button", name="Excel")).to_be_visible()


def test_a_newcomers_nine_is_one_tap_from_latin_until_an_alphabet_is_chosen(visit):
    page = visit()
    draw(page, "9")
    expect(answer(page)).to_contain_text("Devanagari 1")
    expect(answer(page)).to_contain_text("Did you mean 9?")
    page.reload()
    press(page, "Switch to Latin")
    expect(answer(page)).to_contain_text("Latin 9")
    press(page, "Devanagari", "radio", exact=True)
    expect(answer(page)).to_contain_text("Devanagari 1")
    expect(answer(page)).not_to_contain_text("Did you mean")


def test_a_picture_is_read_when_dropped_on_the_canvas_or_pasted_on_either_page(visit, tmp_path):
    page = visit()
    (five := tmp_path / "five.png").write_bytes(saved(example_picture("५")))
    box = page.locator(".pad-paper").bounding_box()
    drag = {"items": [], "files": [str(five)], "dragOperationsMask": 1}
    screen = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        place = {"x": box["x"] + 50, "y": box["y"] + 50}
        screen.send("Input.dispatchDragEvent", {"type": kind, "data": drag, **place})
    expect(answer(page)).to_contain_text("five.png")
    expect(answer(page)).to_contain_text("paanch")

    settle(page)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate(COPY_PICTURE, list(saved(example_picture("८"))))
    page.keyboard.press("Control+v")
    expect(answer(page)).to_contain_text("aath")
    go(page, "Sheet")
    page.locator("input[type=file]").first.wait_for(state="attached")
    page.keyboard.press("Control+v")
    expect(page.get_by_role("button", name="Excel")).to_be_visible()
