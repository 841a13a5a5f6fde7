"""A server and a browser on loopback, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from devcore.data.synthetic.examples import PATHS, path_strokes

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

DEVCORE = (sys.executable, "-m", "devcore")
_QUIET = ("background-networking", "component-update", "sync", "quic", "gpu")


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(
    command: Sequence[str] = (*DEVCORE, "app", "--port"),
    cwd: Path | None = None,
    *,
    env: Mapping[str, str] | None = None,
    port: int | None = None,
) -> Iterator[Server]:
    """Start `command`, with a port as its last argument, and wait until it listens.

    Unless `env` says otherwise, its data folder is a temporary one.
    """
    port = port or free_port()
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as output:
        process = subprocess.Popen(
            [*command, str(port)],
            stdout=output,
            stderr=output,
            cwd=cwd,
            env={**os.environ, "DEVCORE_DATA_DIR": folder, **(env or {})},
        )
        try:
            while not _listens(port):
                if process.poll() is not None:
                    raise RuntimeError(f"The server stopped:\n{log.read_text()}")
                time.sleep(0.02)
            yield Server(f"http://127.0.0.1:{port}", process.pid, log)
        finally:
            process.terminate()
            process.wait()


def chromium_path() -> str | None:
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator["Browser"]:
    from playwright.sync_api import sync_playwright

    flags = [f"--disable-{feature}" for feature in _QUIET]
    flags += [
        "--no-first-run",
        "--use-fake-device-for-media-stream",
        "--use-fake-ui-for-media-stream",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=flags)
        try:
            yield browser
        finally:
            browser.close()


def draw(page: "Page", path: str, *, lift: bool = True) -> None:
    """Draw an example's label, or a path of its kind, on the canvas with the mouse."""
    canvas = page.locator("canvas.upper-canvas")
    canvas.hover()
    for index, points in enumerate(screen_strokes(page, path)):
        if index:
            page.mouse.up()
        page.mouse.move(*points[0])
        page.mouse.down()
        for point in points:
            page.mouse.move(*point)
    if lift:
        page.mouse.up()


def screen_strokes(page: "Page", path: str) -> list[list[list[float]]]:
    """The points of each stroke on the screen, at whatever size the canvas is shown."""
    paper = page.locator(".pad-paper")
    box = (paper if paper.count() else page.locator("canvas.upper-canvas")).bounding_box()
    assert box is not None
    corner = np.array([box["x"], box["y"]]) + box["width"] / 15
    strokes = path_strokes(PATHS.get(path, path), size=box["width"] * 13 / 15, pen=1)
    return [(stroke.points[::2] + corner).tolist() for stroke in strokes]


def _listens(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False
