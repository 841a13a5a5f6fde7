"""Firefox and WebKit, which Playwright drives only in builds of its own.

Both take the W3C WebDriver commands: Firefox over Marionette's socket, and WebKit over HTTP.
"""

import http.client
import json
import os
import signal
import socket
import subprocess
import time
from contextlib import closing, contextmanager, suppress

from benchmarks.harness import free_port

PATIENCE = 90  # seconds
# Each command's name in Marionette, and its path in HTTP.
COMMANDS = {
    "Navigate": "url",
    "Refresh": "refresh",
    "ExecuteScript": "execute/sync",
    "PerformActions": "actions",
    "SetWindowRect": "window/rect",
}
FIND = """const find = (selector, words = '') => [...document.querySelectorAll(selector)]
    .find((each) => each.getClientRects().length && each.textContent.includes(words));"""


class Window:
    def __init__(self, send):
        self.send = send
        send("SetWindowRect", {"width": 1366, "height": 860})

    def open(self, url):
        self.send("Navigate", {"url": url})

    def evaluate(self, expression, *arguments):
        script = f"{FIND} return ({expression}) ?? null"
        return self.send("ExecuteScript", {"script": script, "args": arguments})

    def wait_for(self, expression, *arguments):
        return retried(lambda: self.evaluate(expression, *arguments), f"{expression} {arguments}")

    def text(self, selector, words=""):
        """Waits until such an element is shown."""
        return self.wait_for("find(...arguments)?.textContent", selector, words)

    def box(self, selector, words=""):
        return self.wait_for(
            "find(...arguments)?.getBoundingClientRect().toJSON()", selector, words
        )

    def mouse(self, *steps):
        """Each step is "pointerDown", "pointerUp", or a place to move to."""
        actions = [
            {"type": step, "button": 0}
            if isinstance(step, str)
            else {"type": "pointerMove", "x": round(step[0]), "y": round(step[1]), "duration": 0}
            for step in steps
        ]
        mouse = {"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}}
        self.send("PerformActions", {"actions": [mouse | {"actions": actions}]})

    def click(self, selector, words=""):
        self.wait_for("find(...arguments) && !find(...arguments).disabled", selector, words)
        self.wait_for("!!document.querySelector('[data-test-script-state=notRunning]')")
        self.evaluate("find(...arguments).scrollIntoView({block: 'nearest'})", selector, words)
        box = self.box(selector, words)
        middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.mouse(middle, "pointerDown", "pointerUp")


def retried(attempt, what):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with suppress(ConnectionError):
            if result := attempt():
                return result
        time.sleep(0.1)
    raise TimeoutError(what)


@contextmanager
def process_group(command, home):
    """A browser is many processes, which must all end with the test."""
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME", "TMPDIR"), str(home))
    with subprocess.Popen(command, env=os.environ | places, start_new_session=True) as leader:
        try:
            yield
        finally:
            os.killpg(leader.pid, signal.SIGTERM)


@contextmanager
def firefox(home):
    port = free_port()
    preferences = {"marionette.port": port, "network.dns.disabled": True}  # no call home
    (home / "user.js").write_text(
        "".join(f'user_pref("{name}", {json.dumps(each)});\n' for name, each in preferences.items())
    )
    with (
        process_group(["firefox-esr", "--headless", "--marionette", "--profile", home], home),
        retried(lambda: socket.create_connection(("127.0.0.1", port), PATIENCE), "Firefox") as line,
        line.makefile("rb") as replies,
    ):

        def receive():
            length = b"".join(iter(lambda: replies.read(1) or b":", b":"))
            return json.loads(replies.read(int(length)))

        def send(command, body):
            message = json.dumps([0, 0, f"WebDriver:{command}", body])
            line.sendall(f"{len(message)}:{message}".encode())
            _, _, error, result = receive()
            assert error is None, error
            return result.get("value")

        receive()  # its greeting
        send("NewSession", {})
        yield Window(send)


@contextmanager
def webkit(home):
    port = free_port()

    def post(path, body):
        with closing(http.client.HTTPConnection("127.0.0.1", port, PATIENCE)) as line:
            line.request("POST", path, json.dumps(body))
            reply = line.getresponse()
            value = json.load(reply)["value"]
        assert reply.status == 200, value
        return value

    screen = "--server-args=-screen 0 1400x900x24"
    with process_group(["xvfb-run", "-a", screen, "WebKitWebDriver", f"--port={port}"], home):
        session = retried(lambda: post("/session", {"capabilities": {}}), "WebKit")["sessionId"]
        yield Window(lambda command, body: post(f"/session/{session}/{COMMANDS[command]}", body))
