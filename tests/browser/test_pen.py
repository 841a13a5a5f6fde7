"""Which pointer is the pen. The rules run on a bare page, and one case in the app itself."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import screen_strokes
from devcore.paths import APP_ROOT
from tests.browser.conftest import PHONE, answer, strokes_shown
from tests.browser.test_ink import paper_pixels
from ui.widgets.component import bundled

PLAY = """async ([script, events]) => {
  const { followPen } = await import(`data:text/javascript,${encodeURIComponent(script)}`);
  document.body.innerHTML = '<div style="position: fixed; inset: 0; width: 300px; height: 300px">';
  const paper = document.body.firstChild, stop = new AbortController(), kept = [], painted = [];
  let wet = [];
  followPen(paper, 300, {
    isOnPaper: (target) => target === paper,
    move: (points) => (wet = [...points]),
    lift: (points) => (kept.push(points), painted.push(wet)),
  }, stop.signal);
  for (const [type, options] of events) {
    const target = options.clientX > 300 ? document.body : paper;
    target.dispatchEvent(new PointerEvent(type, {...options, bubbles: true}));
  }
  stop.abort();
  return {kept, painted, wet};
}"""


class Pointer:
    count = 0

    def __init__(self, start, end=None, kind="touch", width=20):
        Pointer.count += 1
        self.points = np.linspace(start, end or start, 11).tolist()
        common = {"pointerId": Pointer.count, "pointerType": kind, "width": width}
        first, *rest = (common | {"clientX": x, "clientY": y} for x, y in self.points)
        self.down, self.moves = [("pointerdown", first)], [("pointermove", each) for each in rest]
        self.up, self.cancel = [("pointerup", rest[-1])], [("pointercancel", rest[-1])]
        self.whole = self.down + self.moves + self.up


def together(one, other):
    return [event for pair in zip(one.moves, other.moves, strict=True) for event in pair]


finger, dot = Pointer((50, 50), (50, 250)), Pointer((150, 150))
other_finger, stylus = Pointer((100, 250), (100, 90)), Pointer((20, 20), (220, 20), "pen")
palm, smear = Pointer((250, 250)), Pointer((250, 250), (220, 230))
broad_palm, broad_thumb = (
    Pointer((250, 250), (230, 230), width=90),
    Pointer((9, 9), (9, 209), width=90),
)
thumb_beside, finger_beside = Pointer((350, 200)), Pointer((320, 200), (480, 200))

CASES = {
    "a finger": (finger.whole, [finger]),
    "a dot": (dot.whole, [dot]),
    "a palm first": (palm.down + finger.whole + palm.up, [finger]),
    "a palm first, and gone first": (
        palm.down + finger.down + palm.up + finger.moves + finger.up,
        [finger],
    ),
    "a palm under two strokes": (palm.down + finger.whole + dot.whole + palm.up, [finger, dot]),
    "a palm just after": (finger.down + palm.down + finger.moves + finger.up + palm.up, [finger]),
    "a palm at the end": (finger.down + finger.moves + palm.down + finger.up + palm.up, [finger]),
    "a smear first": (smear.down + smear.moves + finger.whole + smear.up, [finger]),
    "a smear alongside": (
        smear.down + finger.down + together(smear, finger) + smear.up + finger.up,
        [finger],
    ),
    "a broad palm alone": (broad_palm.whole, []),
    "a broad thumb that draws": (broad_thumb.whole, [broad_thumb]),
    "a palm that the system refuses": (palm.down + palm.cancel, []),
    "a stroke that the system ends": (finger.down + finger.moves + finger.cancel, [finger]),
    "a thumb beside the paper": (
        thumb_beside.down + finger.whole + dot.whole + thumb_beside.up,
        [finger, dot],
    ),
    "a long smear under a stylus": (
        finger.down + finger.moves + stylus.whole + finger.up,
        [stylus],
    ),
    "a smear during a stylus": (stylus.down + smear.whole + stylus.moves + stylus.up, [stylus]),
    "a smear between a stylus's strokes": (
        stylus.whole + smear.whole + stylus.whole,
        [stylus, stylus],
    ),
    "a pinch": (
        finger.down
        + other_finger.down
        + together(finger, other_finger)
        + finger.up
        + other_finger.up,
        [],
    ),
    "a pinch across the edge": (
        finger.down
        + finger_beside.down
        + together(finger, finger_beside)
        + finger_beside.up
        + finger.up,
        [],
    ),
}


@pytest.fixture(scope="module")
def bare_page(browser):
    with browser.new_page() as page:
        yield page


@pytest.mark.parametrize("case", CASES)
def test_only_the_pen_is_kept_and_it_is_what_was_painted(bare_page, case):
    events, pens = CASES[case]
    seen = bare_page.evaluate(PLAY, [bundled(APP_ROOT / "ui/widgets/pen.js"), events])
    assert [(each[0], each[-1]) for each in seen["kept"]] == [
        (p.points[0], p.points[-1]) for p in pens
    ]
    assert seen["painted"] == seen["kept"]
    assert seen["wet"] == []


def test_a_seven_stays_a_seven_beside_a_palm_that_landed_first(visit):
    page = visit("/?alphabet=arabic-indic", PHONE)
    box, screen = page.locator(".pad-paper").bounding_box(), page.context.new_cdp_session(page)
    resting = {"id": 0, "x": box["x"] + 280, "y": box["y"] + 250}

    def send(kind, *points):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": list(points)})

    send("touchStart", resting)
    for index, (x, y) in enumerate(screen_strokes(page, "٧")[0]):
        send("touchMove" if index else "touchStart", resting, {"id": 1, "x": x, "y": y})
    pixels = paper_pixels(page)
    assert pixels[int(y - box["y"]), int(x - box["x"])] < 120
    assert pixels[250, 280] > 240
    send("touchEnd")
    expect(answer(page)).to_contain_text("Your drawing")
    expect(answer(page)).to_contain_text("sab'a")
    expect(strokes_shown(page)).to_have_count(1)
