"""A visitor's first minute, a lesson and a class, in Firefox and in the engine of every iPhone."""

import shutil

import numpy as np
import pytest

from benchmarks.harness import running
from devcore.data.synthetic.examples import PATHS, path_strokes
from tests.browser.webdriver import firefox, webkit
from tests.conftest import require

pytestmark = pytest.mark.slow

BROWSERS = {
    "firefox": (firefox, ["firefox-esr"]),
    "webkit": (webkit, ["WebKitWebDriver", "xvfb-run"]),
}
IS_INK_AT = """((x, y) => {
  const host = document.querySelector('[class*=st-key-ink-] [data-testid*=Isolated]');
  const canvas = host.shadowRoot.querySelector('.upper-canvas');
  const box = canvas.getBoundingClientRect(), scale = canvas.width / box.width;
  const place = [(x - box.x) * scale, (y - box.y) * scale];
  return canvas.getContext('2d').getImageData(...place, 1, 1).data[3] > 0;
})(...arguments)"""


@pytest.fixture(scope="module")
def url():
    with running() as server:
        yield server.url
        assert "Traceback" not in server.log.read_text()


@pytest.fixture(params=BROWSERS)
def window(request, tmp_path):
    launch, programs = BROWSERS[request.param]
    require(all(map(shutil.which, programs)), " and ".join(programs))
    with launch(tmp_path) as opened:
        yield opened


def draw(window, label, before_lift=lambda: None):
    window.box(".pad[aria-busy=false]")
    box = window.box(".pad-paper")
    for stroke in path_strokes(PATHS[label], size=box["width"], pen=1):
        first, *rest = (stroke.points[::3] + np.array([box["x"], box["y"]])).tolist()
        window.mouse(first, "pointerDown", *rest)
        assert window.evaluate(IS_INK_AT, *rest[-1])
        before_lift()
        window.mouse("pointerUp")


def test_it_draws_reloads_plays_a_lesson_and_sends_to_a_class(url, window):
    window.open(url)
    window.text("h1", "five published methods")
    draw(window, "9", lambda: window.text(".card .provisional", "so far"))
    window.text(".answer", "Did you mean 9?")
    window.send("Refresh", {})
    window.box(".pad[aria-busy=false]")
    window.click(".answer button", "Switch to Latin")
    window.text(".answer", "Latin 9")

    window.click(".card a", "7 × 5 grid")
    frame = "find('.lesson input[type=range]')?.value"
    first = window.wait_for(frame)
    window.wait_for(f"{frame} > +arguments[0]", first)

    window.click("a", "Class")
    window.click("button", "Start a class")
    window.open(f"{url}/class?code={window.text('.code')}")
    window.click("button", "Join the class")
    draw(window, window.text(".asked > b"))
    window.click("button", "Send")
    window.text(".asked", "Sent so far: 1")
