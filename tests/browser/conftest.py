from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from benchmarks.harness import chromium, chromium_path, running
from tests.conftest import require

DESKTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
# The server's messages come one by one, so the page shows every state on the way through a run.
SLOW_WIRE = """(() => {
  const listen = WebSocket.prototype.addEventListener;
  let queue = Promise.resolve();
  WebSocket.prototype.addEventListener = function (kind, call) {
    const pause = () => new Promise((go) => setTimeout(go, 15));
    const late = (event) => (queue = queue.then(pause).then(() => call(event)));
    listen.call(this, kind, kind === "message" ? late : call);
  };
})();"""


@pytest.fixture(scope="module")
def browser():
    require(find_spec("playwright") and chromium_path(), "Playwright, and Chromium on the PATH")
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(browser):
    with running() as started:
        yield started
        log = started.log.read_text()
    assert "Traceback" not in log
    assert "deprecat" not in log.lower()


@pytest.fixture
def visit(browser, request):
    """Opens a page as a new visitor. No test may end in an exception or an outside request."""
    pages, outside = [], []

    def keep_inside(route):
        outside.append(route.request.url)
        route.abort()

    def open_page(path="/", device=DESKTOP, url=None, prepare=lambda page: None):
        url = url or request.getfixturevalue("server").url
        context = contexts.enter_context(browser.new_context(**device))
        context.route(lambda address: not address.startswith((url, "blob:", "data:")), keep_inside)
        pages.append(page := context.new_page())
        prepare(page)
        page.goto(url + path)
        page.locator(".brand").wait_for()
        settle(page)
        return page

    with ExitStack() as contexts:
        yield open_page
        assert [page.get_by_test_id("stException").all_inner_texts() for page in pages] == [
            []
        ] * len(pages)
    assert outside == []


def settle(page):
    for _ in range(2):  # a run may only just be starting
        page.wait_for_timeout(250)
        page.locator("[data-test-script-state=notRunning]").wait_for()
        page.locator(".pad[aria-busy=true]:visible").wait_for(state="detached")


def touch(page, strokes, end="touchEnd"):
    """Draw with a finger: each stroke is a list of points on the screen."""
    screen = page.context.new_cdp_session(page)
    for points in strokes:
        for index, (x, y) in enumerate(points):
            kind = "touchMove" if index else "touchStart"
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        screen.send("Input.dispatchTouchEvent", {"type": end, "touchPoints": []})


def answer(page):
    return page.locator(".st-key-answer")


def strokes_shown(page):
    """The strokes that the server holds, without the example behind them."""
    return page.locator(".pad-paper > svg > path")


def press(page, name, role="button", exact=False):
    page.get_by_role(role, name=name, exact=exact).first.click()
    settle(page)


def unfold(page, menu):
    """On a narrow screen, the header's choices lie in menus."""
    # Until the style arrives and opens the page, the menus seem visible on any screen.
    page.wait_for_function("document.querySelector('.st-key-app')?.offsetHeight > 10")
    if (button := page.get_by_role("button", name=menu)).is_visible():
        button.click()


def go(page, title):
    unfold(page, "Menu of pages")
    press(page, title, "link", exact=True)


def choose_alphabet(page, title):
    unfold(page, "Alphabet:")
    press(page, title, "radio", exact=True)


def upload(place, files):
    payload = [
        {"name": n, "mimeType": "application/octet-stream", "buffer": b} for n, b in files.items()
    ]
    place.locator("input[type=file]").first.set_input_files(payload)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value.path().read_bytes()


def choose(page, box, option):
    box.scroll_into_view_if_needed()
    settle(page)  # scrolling would close the list again
    box.click()
    page.get_by_role("option", name=option).click()
    settle(page)


def slide(page, name, key, times=1):
    for _ in range(times):
        page.get_by_role("slider", name=name).press(key)
    settle(page)
