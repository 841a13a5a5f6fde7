"""A full hall on loopback: 100 visitors drawing, on the Recognize page and in a class.

`python -m benchmarks.room` runs every part; name any (alone, hall, class, heavy, visits) for fewer.
"""

import asyncio
import io
import sqlite3
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, closing
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np
import psutil
from PIL import Image

from benchmarks.harness import Server, chromium, running
from benchmarks.measure import report
from benchmarks.visitor import Visitor, visit
from devcore.alphabets import DEVANAGARI
from devcore.classroom.database import DATA_DIR, FILE_NAME
from devcore.data.synthetic.examples import example_picture

HALL, ROOM = 100, 40
ROUNDS, PAUSE = 5, 5
STROKE_SECONDS = 1.5  # how long the pen is down before each lift on the Recognize page
VISITS = 400
# Draws once, the given size, and says whether the answer was to that drawing.
Turn: TypeAlias = Callable[[Visitor, float], Awaitable[bool]]


class Answer(NamedTuple):
    sent: float
    received: float
    is_own: bool


async def alone(server: Server, _: Path) -> None:
    """What each kind of message costs, with nobody else there."""
    labels, sizes = DEVANAGARI.labels * 3, []
    async with visit(server.url) as visitor:
        await recognize(visitor, 299)  # the first one loads the models
        spent = cpu_seconds(server)
        for index, label in enumerate(labels):
            await visitor.draw("canvas", label, 260 + index)
            sizes.append(visitor.answer_bytes)
        report("CPU time per drawing", 1000 * (cpu_seconds(server) - spent) / len(labels), "ms")
        report("The largest answer to a stroke, on the wire", max(sizes) / 1000, "KB", most=20)
        await asyncio.sleep(2)  # or the server would count as busy
        spent = cpu_seconds(server)
        for label in DEVANAGARI.labels:
            await visitor.move_pen(label, STROKE_SECONDS)
        spent, shown = cpu_seconds(server) - spent, visitor.updates["shown"]
    report("Provisional updates", shown / (10 * STROKE_SECONDS), "a second", least=5)
    report("  CPU time per update", 1000 * spent / max(shown, 1), "ms")
    report("  the last one, on the wire", visitor.answer_bytes / 1000, "KB")


async def hall(server: Server, _: Path) -> None:
    async with crowd(server, HALL) as visitors:
        await measure(
            f"Recognize page, {HALL} visitors", server, visitors, recognize, STROKE_SECONDS
        )


async def a_class(server: Server, folder: Path) -> None:
    async with visit(server.url, "class") as teacher:
        await teacher.press("Start a class")
        code = teacher.found('class="code">(.*?)<')
        await teacher.choose("class-view", "Wall")
        async with crowd(server, HALL, "class", f"code={code}") as students:
            for student in students:
                await student.press("Join the class")
            await measure_class(f"A class of {HALL}, wall open", server, teacher, students)
            count = multiply_drawings(folder, 10)
            for student in students:
                await student.run()  # to learn their new counts
            await measure_class(f"The same, with {count:,} on the wall", server, teacher, students)


async def heavy(server: Server, _: Path) -> None:
    photo = huge_photo()
    async with crowd(server, ROOM) as visitors:
        researcher = asyncio.create_task(asyncio.to_thread(upload_and_train, server.url, photo))
        title = f"{ROOM} visitors, while one sends 108 megapixels and trains"
        answers = await measure(title, server, visitors, recognize, STROKE_SECONDS)
        report("  slowest", max(each.received - each.sent for each in answers), "s")
        await researcher


async def visits(server: Server, _: Path) -> None:
    levels = []
    for count in range(1, VISITS + 1):
        async with visit(server.url) as visitor:
            await recognize(visitor, 300 - count / 10)
        if count % (VISITS // 4) == 0:
            levels.append(megabytes(server))
            report(f"Memory after {count} visits", levels[-1], "MB")
    report("  growth over the last quarter", 100 * (levels[-1] / levels[-2] - 1), "%", most=3)


async def recognize(visitor: Visitor, size: float) -> bool:
    label = DEVANAGARI.labels[round(size * 10) % 10]
    await visitor.draw("canvas", label, size)
    return visitor.found('class="glyph">(.*?)<.*Your drawing') == label


async def send(student: Visitor, size: float) -> bool:
    label, sent = student.found('class="asked.*?<b>(.*?)<'), student.found(r"so far: (\d+)")
    await student.draw_and_send("class", label, size)
    return student.found(r"so far: (\d+)") == str(int(sent) + 1) and "✓ CNN" in student.markup


@asynccontextmanager
async def crowd(server: Server, count: int, *link: str) -> AsyncIterator[list[Visitor]]:
    async with AsyncExitStack() as stack:
        yield [await stack.enter_async_context(visit(server.url, *link)) for _ in range(count)]


async def measure(
    title: str, server: Server, visitors: Sequence[Visitor], turn: Turn, pen_down: float = 0
) -> list[Answer]:
    """Each draws every PAUSE seconds from a random start, and no two drawings are alike.

    For `pen_down` seconds before each lift, they ask for provisional updates.
    """
    rng, answers = np.random.default_rng(list(title.encode())), []

    async def keep_drawing(visitor: Visitor, start: float) -> None:
        for due in start + PAUSE * np.arange(ROUNDS):
            if pen_down:
                await asyncio.sleep(due - pen_down - time.perf_counter())
                await visitor.move_pen(rng.choice(DEVANAGARI.labels), due - time.perf_counter())
            await asyncio.sleep(due - time.perf_counter())
            is_own = await turn(visitor, rng.uniform(220, 300))
            answers.append(Answer(due, time.perf_counter(), is_own))  # lateness is waiting too

    starts = time.perf_counter() + pen_down + rng.uniform(0, PAUSE, len(visitors))
    spent, peak = cpu_seconds(server), 0.0
    everyone = asyncio.gather(*map(keep_drawing, visitors, starts))
    while not everyone.done():
        peak = max(peak, megabytes(server))
        await asyncio.sleep(0.2)
    await everyone
    waits = [each.received - each.sent for each in answers]
    print(f"{title}: {len(answers)} drawings")
    report("  wrong or missing answers", sum(not each.is_own for each in answers), "", most=0)
    report("  95% answered within", float(np.quantile(waits, 0.95)), "s", most=1)
    report(
        "  server's CPU time per drawing", 1000 * (cpu_seconds(server) - spent) / len(waits), "ms"
    )
    if pen_down:
        for fate in ("shown", "dropped"):
            report(f"  provisional updates {fate}", sum(v.updates[fate] for v in visitors), "")
    report("  peak memory", peak, "MB", most=1000)
    report("  errors in the log", server.log.read_text().count("Traceback"), "", most=0)
    return answers


async def measure_class(
    title: str, server: Server, teacher: Visitor, students: Sequence[Visitor]
) -> None:
    interval, fragment_id = teacher.ticking
    walls: list[tuple[float, int]] = []  # when, and how many drawings it counted

    async def tick() -> float:
        began = time.perf_counter()
        await teacher.run(fragment_id)
        count = teacher.found(r"([\d,]+) drawings? by").replace(",", "")
        walls.append((time.perf_counter(), int(count or 0)))
        return time.perf_counter() - began

    catching_up = await tick()
    drawing = asyncio.create_task(measure(title, server, students, send))
    while not drawing.done():
        await asyncio.sleep(interval - await tick())
    await tick()
    # Drawings are taken to reach the wall in the order in which they were acknowledged.
    delays = [
        next((when for when, shown in walls if shown >= count), np.inf) - answer.sent
        for count, answer in enumerate(await drawing, walls[0][1] + 1)
    ]
    report("  95% on the wall within", float(np.quantile(delays, 0.95)), "s", most=2)
    report("  the wall's first showing", catching_up, "s")


def multiply_drawings(folder: Path, times: int) -> int:
    """Copy the rows, since drawing so many would take minutes. Returns how many there are."""
    columns = "class_id, participant_id, label, standing, answers, strokes"
    with closing(sqlite3.connect(folder / FILE_NAME)) as connection, connection:
        rows = connection.execute(f"SELECT {columns} FROM drawings").fetchall()
        insert = f"INSERT INTO drawings ({columns}) VALUES (?, ?, ?, ?, ?, ?)"
        connection.executemany(insert, rows * (times - 1))
    return times * len(rows)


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


def processes(server: Server) -> list[psutil.Process]:
    launcher = psutil.Process(server.pid)
    return [launcher, *launcher.children()]


def megabytes(server: Server) -> float:
    return sum(process.memory_info().rss for process in processes(server)) / 2**20


def cpu_seconds(server: Server) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes(server))


def main() -> None:
    parts = {"alone": alone, "hall": hall, "class": a_class, "heavy": heavy, "visits": visits}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as folder, running(env={DATA_DIR: folder}) as server:
            asyncio.run(parts[name](server, Path(folder)))


if __name__ == "__main__":
    main()
