"""An alphabet from `app --models`, with awkward labels, on every page that reads."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import DEVCORE, draw, running
from devcore.alphabets import new_alphabet
from devcore.data.samples import Samples
from devcore.data.synthetic.examples import example_picture
from devcore.imaging.glyph import prepare_glyph
from devcore.model import save_model
from tests.browser.conftest import answer, go, press, settle, upload
from tests.browser.test_lessons import STILL, TOUR, step, switch
from tests.scenes import saved
from tests.teaching import teach

NO_FONT, TWO_WITHOUT_FONT = "\U000f0001", "\U000f0002\U000f0003"  # for private use
TAG = "<s>x</s>"
DRAWN = {TAG: "४", "=1+1": "२", '../"*': "७", "thumbs up": "८", NO_FONT: "०", TWO_WITHOUT_FONT: "९"}
NAMING_STEPS = {  # of each lesson, one that shows the labels
    "segments-halftone": "Training",
    "grid": "Network",
    "shadow-chain": "Vote",
    "terminals": "Tree",
    "dct": "Codebook",
    "cnn": "All layers",
}
# Each label as a canvas paints it: whether there is ink at its left edge, and at its centre.
PAINTED = """(label) => {
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `100px ${getComputedStyle(document.body).getPropertyValue("--scripts")}`;
  pen.fillText(label, 0, 100);
  const {width} = pen.measureText(label);
  return [8, width / 2].map((x) => pen.getImageData(x, 64, 1, 1).data[3] > 128).concat(width);
}"""


def taught(name, drawn, each=4):
    alphabet, rng = new_alphabet(name, drawn), np.random.default_rng(0)
    numerals = np.repeat(list(drawn.values()), each)
    glyphs = [prepare_glyph(example_picture(numeral, rng), alphabet) for numeral in numerals]
    classes = np.repeat(range(len(drawn)), each)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("devcore.methods.network._MOST_EPOCHS", 1000)
        return teach(Samples.of(glyphs, classes, "synthetic"), alphabet)


@pytest.fixture(scope="module")
def url(browser, tmp_path_factory):
    save_model(taught(f"Signs {TAG}", DRAWN), models := tmp_path_factory.mktemp("models"))
    with running((*DEVCORE, "app", "--models", str(models), "--port")) as server:
        yield server.url
        assert "Traceback" not in server.log.read_text()


def has_no_markup(page):
    return page.locator(".stApp s").count() == 0


def test_labels_stay_text_on_every_page(visit, url):
    page = visit("/?alphabet=signs-s-x-s", STILL, url)
    expect(page.locator(".samples img")).to_have_count(len(DRAWN))
    draw(page, "४")
    expect(answer(page).locator(".answer:not(.so-far) .glyph")).to_have_text(TAG)
    assert has_no_markup(page)

    go(page, "Methods")
    for method_id, title in NAMING_STEPS.items():
        switch(page, method_id)
        step(page, title)
        said = " ".join(page.locator(".lesson").evaluate(TOUR))
        assert not any(fault in said for fault in ("undefined", "NaN", "&lt;")), said
        assert has_no_markup(page)

    go(page, "Compare")
    expect(page.get_by_text(f"There are no test figures for Signs {TAG}.")).to_be_visible()
    press(page, "Stress bench", "tab")
    expect(page.get_by_text(f"read {TAG} before the damage").first).to_be_visible()

    go(page, "Sheet")
    gap = np.full((100, 160), 255, np.uint8)
    row = [part for numeral in "४२७८" for part in (example_picture(numeral)[::3, ::3], gap)]
    upload(page, {"row.png": saved(np.pad(np.hstack(row), 80, constant_values=255))})
    expect(page.locator(".editor .text .chip b")).to_have_text(list(DRAWN)[:4])
    settle(page)
    assert has_no_markup(page)


def test_a_label_without_a_font_is_drawn_as_its_sample(visit, url):
    page = visit("/?alphabet=signs-s-x-s", STILL, url)
    page.wait_for_function("[...document.fonts].some((face) => face.family === 'Samples')")
    *ring, width = page.evaluate(PAINTED, NO_FONT)
    assert ring == [True, False]
    assert 70 < width < 85  # a font's box for a missing glyph is narrower
    assert 40 < page.evaluate(PAINTED, TWO_WITHOUT_FONT)[2] < 85  # one picture, not two boxes
