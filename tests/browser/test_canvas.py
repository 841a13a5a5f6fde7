"""No stroke is ever lost, whatever the finger and the network do."""

from playwright.sync_api import expect

from benchmarks.harness import screen_strokes
from tests.browser.conftest import PHONE, settle, strokes_shown, touch

IS_WET = """canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    .data.some(value => value > 0)"""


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


def expect_answer(page, words, strokes):
    settle(page)
    expect(page.locator(".st-key-answer")).to_contain_text(words)
    expect(strokes_shown(page)).to_have_count(strokes)
    assert not page.locator("canvas.dc-canvas.lower-canvas").evaluate(IS_WET)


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
    tap(page, "Undo")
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
            expect(page.locator(".st-key-answer")).to_contain_text("Draw on the canvas")
    page.mouse.up()
    expect_answer(page, "saat", 1)
