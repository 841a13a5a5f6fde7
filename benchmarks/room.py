"""A full room on loopback: 40 visitors drawing, while one more uploads and trains."""

import asyncio
import io
import time

import numpy as np
import psutil
from PIL import Image

from benchmarks.harness import Server, chromium, running
from benchmarks.measure import report
from benchmarks.visitor import visit
from devcore.alphabets import DEVANAGARI
from devcore.data.synthetic.examples import example_picture

VISITORS, SECONDS, PAUSE = 40, 120, 5
VISITS = 400


def main() -> None:
    with running() as server:
        asyncio.run(full_room(server))
    with running() as server:
        asyncio.run(many_visits(server))


async def full_room(server: Server) -> None:
    photo = huge_photo()
    answers: list[tuple[float, float, bool]] = []  # when, how long, and whether it was their own

    async def student(seat: int) -> None:
        await asyncio.sleep(PAUSE * seat / VISITORS)
        async with visit(server.url) as visitor:
            for turn in range(SECONDS // PAUSE):
                label, sent = DEVANAGARI.labels[(seat + turn) % 10], time.perf_counter()
                is_own = await visitor.draw(label) == label
                answers.append((sent, time.perf_counter() - sent, is_own))
                await asyncio.sleep(sent + PAUSE - time.perf_counter())

    async def researcher() -> tuple[float, float]:
        await asyncio.sleep(SECONDS / 2)
        began = time.perf_counter()
        await asyncio.to_thread(upload_and_train, server.url, photo)
        return began, time.perf_counter()

    heavy = asyncio.create_task(researcher())
    room = asyncio.gather(heavy, *map(student, range(VISITORS)))
    peak = 0.0
    while not room.done():
        peak = max(peak, megabytes(server))
        await asyncio.sleep(0.1)
    await room
    began, ended = heavy.result()
    report(
        f"{VISITORS} visitors, {len(answers)} drawings: wrong or missing answers",
        sum(not own for *_, own in answers),
        "",
        most=0,
    )
    report(
        "  95% answered within",
        float(np.quantile([wait for _, wait, _ in answers], 0.95)),
        "s",
        most=1,
    )
    report(
        "  slowest, during a 108-megapixel upload and a training",
        max(wait for sent, wait, _ in answers if began < sent < ended),
        "s",
    )
    report("  peak memory", peak, "MB", most=1000)
    report("  errors in the log", server.log.read_text().count("Traceback"), "", most=0)


async def many_visits(server: Server) -> None:
    levels = []
    for count in range(1, VISITS + 1):
        async with visit(server.url) as visitor:
            await visitor.draw(DEVANAGARI.labels[count % 10])
        if count % (VISITS // 4) == 0:
            levels.append(megabytes(server))
            report(f"Memory after {count} visits", levels[-1], "MB")
    report("  growth over the last quarter", 100 * (levels[-1] / levels[-2] - 1), "%", most=3)


def upload_and_train(url: str, photo: bytes) -> None:
    with chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(60_000)
        page.goto(url)
        page.get_by_role("tab", name="Upload").click()
        page.locator("input[type=file]").set_input_files(
            {"name": "huge.jpg", "mimeType": "image/jpeg", "buffer": photo}
        )
        page.locator(".st-key-answer", has_text="huge.jpg").wait_for()
        page.get_by_role("link", name="Train").click()
        page.get_by_role("button", name="Train", exact=True).click()
        page.locator(".outcome").wait_for()


def huge_photo() -> bytes:
    page = Image.new("L", (12_000, 9000), 255)
    page.paste(Image.fromarray(example_picture("५")).resize((3000, 3000)), (4000, 3000))
    page.convert("RGB").save(buffer := io.BytesIO(), "JPEG")
    return buffer.getvalue()


def megabytes(server: Server) -> float:
    launcher = psutil.Process(server.pid)
    return sum(process.memory_info().rss for process in (launcher, *launcher.children())) / 2**20


if __name__ == "__main__":
    main()
