"""What is on the screen while the pen is still down."""

import io

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import distance_transform_edt

from benchmarks.harness import screen_strokes
from devcore.imaging.strokes import Stroke, render_strokes
from tests.browser.conftest import DESKTOP, PHONE, go, press
from ui.visit.drawing import INKS, SIDE, Drawing

SCROLL = """(paper, top) => {
  const main = document.querySelector('[data-testid=stMain]');
  main.style.paddingBottom = '100vh';
  main.scrollTop += paper.getBoundingClientRect().top - top;
  return main.scrollTop;
}"""


class Finger:
    """The same calls as Playwright's mouse."""

    def __init__(self, page):
        self.screen, self.is_down = page.context.new_cdp_session(page), False

    def move(self, x, y):
        self.points = [{"x": x, "y": y}]
        if self.is_down:
            self.send("touchMove", self.points)

    def down(self):
        self.is_down = True
        self.send("touchStart", self.points)

    def up(self):
        self.is_down = False
        self.send("touchEnd", [])

    def send(self, kind, points):
        self.screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def paper_pixels(page):
    box = page.locator(".pad-paper").bounding_box()
    return np.asarray(Image.open(io.BytesIO(page.screenshot(clip=box))).convert("L"), dtype=int)


def assert_ink_follows(page, pointer):
    points = np.array(screen_strokes(page, "८")[0])[::3]  # sharp corners, which a brush would round
    box = page.locator(".pad-paper").bounding_box()
    before = paper_pixels(page)
    pointer.move(*points[0])
    pointer.down()
    for point in points[1:]:
        pointer.move(*point)
    page.evaluate("new Promise(requestAnimationFrame)")
    during = paper_pixels(page)
    pointer.up()

    path = points - [box["x"], box["y"]]
    off_path = distance_transform_edt(render_strokes([Stroke(path, 2)], *during.shape) > 200)
    columns, rows = path.astype(int).T
    assert np.abs(during[rows, columns] - INKS[Drawing.ink]).max() < 20
    assert off_path[during < before - 20].max() <= Drawing.pen / 2 * box["width"] / SIDE + 2


def each_canvas(page):
    yield "Recognize"
    for title in ("Methods", "Train"):
        go(page, title)
        yield title
    go(page, "Compare")
    press(page, "Stress bench", "tab")
    yield "Stress bench"
    go(page, "Class")
    press(page, "Start a class")
    page.goto(page.url.split("?")[0] + "?code=" + page.locator(".code").inner_text())
    press(page, "Join the class")
    yield "Class"


@pytest.mark.parametrize("device", [DESKTOP, PHONE], ids=["mouse", "touch"])
def test_the_ink_lies_on_the_path_of_a_pen_that_is_still_down(visit, device):
    page = visit(device=device)
    pointer = Finger(page) if device is PHONE else page.mouse
    paper = page.locator(".pad-paper")
    for title in each_canvas(page):
        print(title)
        paper.scroll_into_view_if_needed()
        assert_ink_follows(page, pointer)
        press(page, "Clear")
        assert paper.evaluate(SCROLL, 10) > 0
        assert_ink_follows(page, pointer)
        press(page, "Clear")
        paper.evaluate(SCROLL, 10_000)
