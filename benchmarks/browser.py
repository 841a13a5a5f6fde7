"""Launch, and pen-up to verdicts, in Chromium."""

import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.harness import chromium, draw, running
from benchmarks.measure import report
from devcore.alphabets import DEVANAGARI

# Started from the repository, so that it has the app's own Streamlit settings.
_BARE = (sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_canvas.py")))
_LOOPBACK = ("--server.headless=true", "--server.address=127.0.0.1", "--server.port")
_STOPWATCH = """() => {
  const verdicts = () => document.querySelector('.st-key-verdicts').innerHTML, before = verdicts();
  window.elapsed = new Promise(resolve => addEventListener('mouseup', () => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (verdicts() === before) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    const changes = {subtree: true, childList: true, characterData: true, attributes: true};
    observer.observe(document.body, changes);
  }, {once: true, capture: true}));
}"""


def main() -> None:
    with chromium() as browser:
        ours, bare = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
        ours.wait_for_timeout(2000)  # Chromium's own start is not ours
        start = time.perf_counter()
        with running() as app:
            ours.goto(app.url)
            ours.locator("canvas.upper-canvas").wait_for()
            report("Launch to a usable canvas", time.perf_counter() - start, "s", most=4)
            ours.wait_for_timeout(2000)
            start = time.perf_counter()
            with running((*_BARE, *_LOOPBACK)) as floor:
                bare.goto(floor.url)
                bare.locator("canvas.upper-canvas").wait_for()
                report(
                    "  the same for a page with only the canvas", time.perf_counter() - start, "s"
                )
                times = []
                for label in DEVANAGARI.labels * 2:
                    ours.get_by_role("button", name="Clear").first.click()
                    times.append([pen_up_milliseconds(page, label) for page in (ours, bare)])
    app_time, bare_time = map(statistics.median, zip(*times, strict=True))
    report("Pen-up to all verdicts on screen", app_time, "ms")
    report("Pen-up on a page with only the canvas", bare_time, "ms")
    report("  ratio", app_time / bare_time, "x", most=1.25)


def pen_up_milliseconds(page: Page, label: str) -> float:
    page.wait_for_timeout(700)
    draw(page, label, lift=False)
    page.evaluate(_STOPWATCH)
    page.mouse.up()
    return page.evaluate("window.elapsed")


if __name__ == "__main__":
    main()
