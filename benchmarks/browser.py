"""Launch, and pen-up to verdicts, in Chromium."""

import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.harness import DEVCORE, chromium, draw, running
from benchmarks.measure import report
from devcore.alphabets import DEVANAGARI

_APP = (*DEVCORE, "app", "--port")
# Started from the repository, so that it has the app's own Streamlit settings.
_BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_canvas.py"))),
    *("--server.headless=true", "--server.address=127.0.0.1", "--server.port"),
)
_HAS_CANVAS = """() => [...document.querySelectorAll('div')]
  .some(each => each.shadowRoot?.querySelector('canvas.upper-canvas'))"""
_STOPWATCH = """() => {
  const verdicts = () => document.querySelector('.st-key-verdicts').innerHTML, before = verdicts();
  window.elapsed = new Promise(resolve => addEventListener('mouseup', () => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (verdicts() === before || document.querySelector('.is-provisional')) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    const changes = {subtree: true, childList: true, characterData: true, attributes: true};
    observer.observe(document.body, changes);
  }, {once: true, capture: true}));
}"""


def main() -> None:
    with chromium() as browser:
        launches = [[launch_seconds(browser, each) for each in (_APP, _BARE)] for _ in range(5)]
        app_launch, bare_launch = map(statistics.median, zip(*launches, strict=True))
        report("Launch to a usable canvas", app_launch, "s", most=4)
        report("  the same for a page with only the canvas", bare_launch, "s")

        ours, bare = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
        with running(_APP) as app, running(_BARE) as floor:
            ours.goto(app.url)
            bare.goto(floor.url)
            times = []
            for label in DEVANAGARI.labels * 2:
                ours.get_by_role("button", name="Clear").first.click()
                times.append([pen_up_milliseconds(page, label) for page in (ours, bare)])
    app_time, bare_time = map(statistics.median, zip(*times, strict=True))
    report("Pen-up to all verdicts on screen", app_time, "ms")
    report("Pen-up on a page with only the canvas", bare_time, "ms")
    report("  ratio", app_time / bare_time, "x", most=1.15)


def launch_seconds(browser: Browser, command: tuple[str, ...]) -> float:
    """From starting the command, in a browser that has nothing cached."""
    with browser.new_context() as context:
        page = context.new_page()
        page.wait_for_timeout(500)  # the tab's own start is not ours
        start = time.perf_counter()
        with running(command) as server:
            page.goto(server.url)
            page.wait_for_function(_HAS_CANVAS)  # a locator polls too slowly to time with
            return time.perf_counter() - start


def pen_up_milliseconds(page: Page, label: str) -> float:
    page.wait_for_timeout(700)
    draw(page, label, lift=False)
    page.evaluate(_STOPWATCH)
    page.mouse.up()
    return page.evaluate("window.elapsed")


if __name__ == "__main__":
    main()
