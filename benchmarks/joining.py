"""A hall scans the QR code: 100 phones load the app within ten seconds, on loopback."""

import asyncio
import time
from urllib.parse import urlsplit

import numpy as np

from benchmarks.harness import Server, chromium, running
from benchmarks.measure import report
from benchmarks.visitor import visit

PHONES, SECONDS = 100, 10
CONNECTIONS = 6  # what a browser opens to one host


def first_load(server: Server) -> list[str]:
    """The paths that a real browser asks for, up to a usable canvas."""
    urls: list[str] = []
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 390, "height": 844}, has_touch=True)
        page.on("request", lambda request: urls.append(request.url))
        page.goto(server.url)
        page.locator("canvas.upper-canvas").wait_for()
        page.wait_for_load_state("networkidle")
    return [urlsplit(url).path for url in urls if url.startswith(server.url)]


async def download(server: Server, paths: list[str]) -> int:
    """The bytes that come for these paths, over one connection."""
    address, total = urlsplit(server.url), 0
    reader, writer = await asyncio.open_connection(address.hostname, address.port)
    for path in paths:
        request = f"GET {path} HTTP/1.1\r\nHost: {address.netloc}\r\nAccept-Encoding: gzip\r\n\r\n"
        writer.write(request.encode())
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        length = int(head.split(b"content-length:")[1].split(b"\r")[0])
        total += len(head) + len(await reader.readexactly(length))
    writer.close()
    return total


async def join(server: Server, paths: list[str], delay: float) -> tuple[float, int]:
    await asyncio.sleep(delay)
    start = time.perf_counter()
    shares = (paths[first::CONNECTIONS] for first in range(CONNECTIONS))
    sizes = await asyncio.gather(*(download(server, share) for share in shares))
    async with visit(server.url):
        return time.perf_counter() - start, sum(sizes)


async def hall(server: Server, paths: list[str]) -> None:
    delays = np.linspace(0, SECONDS, PHONES).tolist()
    joins = await asyncio.gather(*(join(server, paths, delay) for delay in delays))
    seconds, sizes = zip(*joins, strict=True)
    report(f"A phone's first load, {len(paths)} files", max(sizes) / 1e6, "MB", most=1.5)
    title = f"{PHONES} phones in {SECONDS} s: scan to first page"
    report(f"{title}, median", float(np.median(seconds)), "s")
    report(f"{title}, slowest", max(seconds), "s")


if __name__ == "__main__":
    with running() as started:
        asyncio.run(hall(started, first_load(started)))
