"""No stroke is ever lost, whatever the finger and the network do."""

import re

from playwright.sync_api import expect

from benchmarks.harness import draw, screen_strokes
from tests.browser.conftest import PHONE, answer, settle, strokes_shown, touch

IS_WET = """canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    .data.some(value => value > 0)"""

# Streamlit loads a component anew for each render. Holding those loads back makes renders overlap,
# as they do by themselves on a busy phone.
SLOW_COMPONENTS = """
window.gate = Promise.resolve();
window.waiting = 0;
window.loadComponent = async (url) => { waiting++; await gate; waiting--; return import(url) };
"""


def with_a_gate_for_components(page):
    def gated(route):
        script, count = re.subn(r"await import\(", "await loadComponent(", route.fetch().text())
        assert count == 1
        route.fulfill(body=script, content_type="text/javascript")

    page.add_init_script(SLOW_COMPONENTS)
    page.route("**/BidiComponent.*.js", gated)


class Line:
    """The page's connection, which can hold back or lose what the page sends."""

    held = None

    def connect(self, page):
        def relay(socket):
            self.server = socket.connect_to_server()
            socket.on_message(self.carry)

        page.route_web_socket("**/_stcore/stream", relay)

    def carry(self, message):
        (self.server.send if self.held is None else self.held.append)(message)

    def hold(self):
        self.held = []

    def release(self, keep=slice(None)):
        held, self.held = self.held, None
        for message in held[keep]:
            self.server.send(message)


def tap(page, name):
    page.get_by_role("button", name=name, exact=True).tap()


def pending_strokes(page):
    return page.locator(".pad-pending path")


def expect_answer(page, words, strokes):
    settle(page)
    expect(answer(page)).to_contain_text(words)
    expect(strokes_shown(page)).to_have_count(strokes)
    expect(pending_strokes(page)).to_have_count(0)
    assert not any(canvas.evaluate(IS_WET) for canvas in page.locator(".dc-root canvas").all())


def test_a_finger_may_start_anywhere_and_be_interrupted(visit):
    page = visit(device=PHONE)
    box = page.locator(".pad-paper").bounding_box()
    top_edge = [[(box["x"] + box["width"] * part / 10, box["y"] + 8)] for part in range(1, 10)]
    touch(page, top_edge)  # where the library keeps its toolbar
    expect(strokes_shown(page)).to_have_count(9)
    expect(page.get_by_role("button", name="Edit")).to_have_count(0)

    tap(page, "Clear")
    touch(page, screen_strokes(page, "८"), end="touchCancel")
    expect_answer(page, "aath", 1)
    tap(page, "Clear")
    touch(page, screen_strokes(page, "८"))  # the very same stroke again
    expect_answer(page, "aath", 1)

    tap(page, "Pen")
    page.get_by_role("radio", name="Black").tap()
    tap(page, "Done")
    expect(page.get_by_role("button", name="Done")).to_be_hidden()
    touch(page, top_edge[:1])
    expect(strokes_shown(page).last).to_have_attribute("stroke", "#111111")


def test_strokes_and_presses_keep_their_order_on_a_bad_line(visit):
    line = Line()
    page = visit(device=PHONE, prepare=line.connect)
    four, seven, eight = (screen_strokes(page, label) for label in "४७८")

    line.hold()
    touch(page, four)
    tap(page, "Clear")
    touch(page, seven + eight)
    expect(pending_strokes(page)).to_have_count(2)
    tap(page, "Undo")
    expect(pending_strokes(page)).to_have_count(1)
    line.release()
    expect_answer(page, "saat", 1)

    line.hold()
    tap(page, "Clear")
    touch(page, four)
    line.release(keep=slice(0))  # all of it is lost, so the page must send it again
    expect_answer(page, "chaar", 1)

    # The server's answer to Clear arrives in the middle of the next stroke.
    line.hold()
    tap(page, "Clear")
    start, *rest = seven[0]
    page.mouse.move(*start)
    page.mouse.down()
    for index, point in enumerate(rest):
        page.mouse.move(*point)
        if index == len(rest) // 2:
            line.release()
            expect(answer(page)).to_contain_text("Draw on the canvas")
    page.mouse.up()
    expect_answer(page, "saat", 1)


def overlap(page, *causes):
    """Hold back the render that each cause leads to, until the page calls `openGate`."""
    page.evaluate("() => { gate = new Promise((open) => (window.openGate = open)) }")
    for cause in causes:
        before = page.evaluate("waiting")
        cause()
        page.wait_for_function(f"waiting > {before}")
        page.locator("[data-test-script-state=notRunning]").wait_for()


def test_a_stroke_outlives_renders_that_overlap(visit):
    page = visit(prepare=with_a_gate_for_components)
    overlap(page, lambda: draw(page, "४"), page.get_by_role("button", name="Clear").click)
    draw(page, "७", lift=False)
    page.evaluate("openGate()")
    expect(answer(page)).to_contain_text("Draw on the canvas")
    page.mouse.up()
    expect_answer(page, "saat", 1)


def test_drawing_goes_on_after_the_library_rebuilds_its_canvas(visit):
    page = visit(device=PHONE, prepare=with_a_gate_for_components)
    old_canvas = page.locator("canvas.upper-canvas").element_handle()
    tap(page, "Pen")
    overlap(page, *(page.get_by_role("radio", name=ink).tap for ink in ("Faint", "Black")))
    page.evaluate("openGate()")
    page.wait_for_function("canvas => !canvas.isConnected", arg=old_canvas)
    tap(page, "Done")
    expect(page.get_by_role("button", name="Done")).to_be_hidden()
    touch(page, screen_strokes(page, "८"))
    expect_answer(page, "aath", 1)
    expect(strokes_shown(page)).to_have_attribute("stroke", "#111111")


def test_an_example_puts_away_only_the_strokes_before_it(visit):
    line = Line()
    page = visit(device=PHONE, prepare=line.connect)
    line.hold()
    touch(page, screen_strokes(page, "४"))
    page.get_by_role("radio", name="७").dispatch_event("click")
    touch(page, screen_strokes(page, "८"))
    page.wait_for_timeout(500)  # for the last message to reach the line
    line.release(keep=slice(-1, None))  # as when the server merges what has queued up
    expect_answer(page, "aath", 1)
