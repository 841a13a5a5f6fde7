"""Record docs/tour.webp, the README's animation: `python -m benchmarks.animation`.

It draws a synthetic example while the methods follow, then scrubs through some lessons. Each frame
is posed and then photographed, so the result does not depend on the machine's speed.
"""

import io
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image

from benchmarks.harness import chromium, running, screen_strokes

if TYPE_CHECKING:
    from playwright.sync_api import Page

TARGET = Path(__file__).parents[1] / "docs" / "tour.webp"
_LABEL = "३"
_SCREEN, _SIZE = (1366, 768), (1024, 576)
_PEN_FRAMES, _SCRUB_FRAMES = 14, 10
_CATCHING_UP = 700  # milliseconds for the provisional figures to reach the pen
_MOVING, _PAUSE, _LONG_PAUSE = 130, 1100, 2600  # milliseconds
# The method, the step, and the share of it that is played.
_SCENES = (
    ("segments-halftone", "Black and white", 0.7),
    ("segments-halftone", "Segments", 1),
    ("grid", "Training", 1),
    ("shadow-chain", "Outline", 1),
    ("terminals", "Thinning", 1),
    ("dct", "Waves", 0.19),
    ("cnn", "All layers", 1),
)


class Film:
    def __init__(self, page: "Page") -> None:
        self.page = page
        self.frames: list[Image.Image] = []
        self.durations: list[int] = []

    def shoot(self, duration: int = _MOVING) -> None:
        picture = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
        self.frames.append(picture.resize(_SIZE, Image.Resampling.LANCZOS))
        self.durations.append(duration)

    def save(self, path: Path) -> None:
        first, *rest = self.frames
        # With no key frames (kmax), each frame holds only what changed.
        first.save(
            path, save_all=True, append_images=rest, duration=self.durations, quality=70, kmax=0
        )


def draw_and_read(film: Film) -> None:
    page = film.page
    page.locator("canvas.upper-canvas").wait_for()
    page.get_by_role("button", name="Clear").click()
    page.locator(".card.waiting").first.wait_for()
    (points,) = screen_strokes(page, _LABEL)
    page.mouse.move(*points[0])
    page.mouse.down()
    for stretch in np.array_split(points, _PEN_FRAMES):
        for point in stretch.tolist():
            page.mouse.move(*point)
        page.wait_for_timeout(_CATCHING_UP)
        film.shoot(2 * _MOVING)
    page.mouse.up()
    page.get_by_text("Your drawing").wait_for()
    page.mouse.move(0, 0)
    film.shoot(_LONG_PAUSE)
    # Open on the answer, for viewers that show only the first frame.
    film.frames.insert(0, film.frames[-1])
    film.durations.insert(0, _PAUSE)


def scrub(film: Film, method_id: str, step: str, share: float) -> None:
    page = film.page
    page.locator(f".methods [data-press={method_id}]").click()
    page.locator(f".st-key-replay-{method_id} .steps").get_by_role("button", name=step).click()
    page.locator(".lesson[aria-busy=false]").wait_for()
    page.mouse.move(0, 0)
    slider = page.locator(".player input")
    last = share * float(slider.get_attribute("max") or 0)
    positions = np.unique(np.linspace(0, last, _SCRUB_FRAMES + 1)[1:].round())
    for position in positions:
        slider.fill(f"{position:.0f}")
        slider.blur()
        film.shoot(_PAUSE if position == positions[-1] else _MOVING * 18 // len(positions))


def main() -> None:
    with running() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": _SCREEN[0], "height": _SCREEN[1]})
        page.set_default_timeout(120_000)
        page.goto(server.url)
        film = Film(page)
        draw_and_read(film)
        page.get_by_role("link", name="Methods", exact=True).click()
        for scene in _SCENES:
            scrub(film, *scene)
    film.save(TARGET)
    print(f"{TARGET.name}: {len(film.frames)} frames, {TARGET.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
