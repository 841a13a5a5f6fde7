import os
import signal
import socket
import subprocess
import sys
from urllib.request import urlopen

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.harness import DEVCORE, running
from devcore.data.synthetic.examples import example_picture
from devcore.paths import APP_ROOT
from tests.browser.conftest import PHONE, go, press, settle
from tests.conftest import require
from tests.scenes import saved

ROUTES = {
    "/": "teen",
    "/methods?method=dct": "Waves",
    "/sheet": "Try a synthetic sheet",
    "/compare": "The paper claims",
    "/train": "Collect samples",
    "/class": "Teach a class",
}
OVERFLOW = "main => main.scrollWidth - main.clientWidth"
STREAMLIT = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true")


@pytest.mark.parametrize("route", ROUTES)
def test_each_route_as_the_first_request(visit, route):
    with running((*STREAMLIT, "--server.address=127.0.0.1", "--server.port"), APP_ROOT) as server:
        page = visit(route, PHONE, server.url)
        expect(page.get_by_text(ROUTES[route]).first).to_be_visible()
        assert page.get_by_test_id("stMain").evaluate(OVERFLOW) <= 0
        go(page, "Recognize")
        expect(page.locator(".st-key-answer")).to_contain_text("teen")


def test_it_works_from_any_folder(visit, tmp_path):
    """`.ci/check-install` points DEVCORE at the command of a clean install."""
    command = [os.environ["DEVCORE"]] if "DEVCORE" in os.environ else list(DEVCORE)
    (tmp_path / "six.png").write_bytes(saved(example_picture("६")))
    assert b"chhah" in subprocess.check_output([*command, "recognize", "six.png"], cwd=tmp_path)
    with running([*command, "app", "--port"], tmp_path) as server:
        page = visit("/sheet", url=server.url)
        press(page, "Try a synthetic sheet")
        expect(page.get_by_role("button", name="Turn page")).to_be_visible()
        for route in ("/methods?method=dct", "/compare", "/train", "/class"):
            page.goto(server.url + route)
            expect(page.get_by_text(ROUTES[route]).first).to_be_visible()
        expect(page.locator(".stApp")).to_have_css("background-color", "rgb(251, 249, 244)")
        go(page, "Recognize")
        expect(page.locator(".st-key-answer")).to_contain_text("teen")


def test_it_listens_on_loopback_unless_asked(visit):
    require(sys.platform == "linux", "Linux, where 127.0.0.2 can stand for another address")
    with running() as server, socket.socket() as probe:
        assert probe.connect_ex(("127.0.0.2", int(server.url.rsplit(":", 1)[1]))) != 0
    with running([*DEVCORE, "app", "--host", "--port"]) as server:
        page = visit(url=server.url.replace("127.0.0.1", "127.0.0.2"))
        press(page, "Join")
        expect(page.get_by_role("img", name="QR code for http://")).to_be_visible()
        assert "Phones on this network" in server.log.read_text()
        assert "█" in server.log.read_text()


def test_classes_are_kept_in_the_folder_that_was_named(visit, tmp_path):
    with running([*DEVCORE, "app", "--data-dir", "my classes", "--port"], tmp_path) as server:
        page = visit("/class", url=server.url)
        press(page, "Start a class")
        expect(page.locator(".code")).to_be_visible()
    assert [path for path in (tmp_path / "my classes").iterdir() if path.stat().st_size]


def test_a_kill_frees_the_port(browser):
    with running() as server:
        os.kill(server.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        psutil.Process(server.pid).wait(30)
        with running(port=int(server.url.rsplit(":", 1)[1])) as second:
            assert b"ok" in urlopen(f"{second.url}/_stcore/health").read()
            assert "Numeral Lab is at" in second.log.read_text()


def test_a_phone_loads_little_and_under_a_base_path(browser):
    with running(env={"STREAMLIT_SERVER_BASE_URL_PATH": "lab"}) as server:
        page, requests = browser.new_page(**PHONE), []
        page.on("requestfinished", lambda request: requests.append(request))
        page.goto(f"{server.url}/lab")
        expect(page.locator(".st-key-answer")).to_contain_text("teen")
        expect(page.locator("canvas.upper-canvas")).to_be_visible()
        settle(page)
        assert 500_000 < sum(each.sizes()["responseBodySize"] for each in requests) <= 1_500_000
        assert f"{server.url}/lab " in server.log.read_text()
        page.close()
